// The commands that show the machine.
#include "debug/command.h"

const CommandSpec view_commands[] = {{0}};
