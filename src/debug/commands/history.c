// The commands that search the past.
#include "debug/command.h"

const CommandSpec history_commands[] = {{0}};
