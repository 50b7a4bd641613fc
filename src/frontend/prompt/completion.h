// What the Tab key does with the words that could complete a line.
#ifndef FRONTEND_PROMPT_COMPLETION_H
#define FRONTEND_PROMPT_COMPLETION_H

#include "debug/debugger.h"

// Adds a command of the prompt's own, if the line is the start of it.
void completion_offer_command(Completions *completions, const char *line, const char *command);
// Appends to `replacement` as much as all the words share, if that is more than is typed; else lists them in `choices`,
// in lines of at most `columns`.
void completion_settle(const Completions *completions, const char *line, uint32_t columns, Text *replacement,
                       Text *choices);

#endif
