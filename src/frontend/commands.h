// lab86's commands: `run`, `debug`, `test`, `asm`, `shell`, `board`, `dap`.
#ifndef FRONTEND_COMMANDS_H
#define FRONTEND_COMMANDS_H

// Does what the command line says, and returns the exit status.
int commands_run(int argc, char **argv);

#endif
