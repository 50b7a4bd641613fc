// The command interpreter. To the guest it is a small program that calls GATE_SHELL in a loop, and each call does one
// short step.
#ifndef DOS_SHELL_SHELL_H
#define DOS_SHELL_SHELL_H

#include "dos/image.h"

#define SHELL_NAME "COMMAND.COM"

void shell_add_state(Dos *dos);
void shell_forget_all(Dos *dos);
// Whether a path that names no file stands for the built-in shell.
bool shell_is_named(const Dos *dos, const char *text);
Image shell_image(void);
DosResult shell_step(Dos *dos, Registers *regs);

#endif
