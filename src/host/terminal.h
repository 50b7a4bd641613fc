// The user's terminal and desktop.
#ifndef HOST_TERMINAL_H
#define HOST_TERMINAL_H

#include <stdbool.h>
#include <stdint.h>

typedef struct TerminalSize {
    uint32_t columns;
    uint32_t rows;
} TerminalSize;

// Of standard output; 80 by 24 if it does not say.
TerminalSize terminal_size(void);
// Whether standard output is a terminal that knows the ANSI escape sequences.
bool terminal_can_draw(void);
// Whether standard input is a terminal that this process may read now: a background job may not.
bool terminal_has_keyboard(void);

// Makes standard input give each key as it is struck, without echo. Ctrl-C still interrupts, and Ctrl-Z is a key.
bool terminal_take_keys(void);
// Sets the escape sequence, a string that outlives the process, that undoes what is being done to standard output.
// NULL: none.
void terminal_set_undo(const char *sequence);
// Undoes both. It also happens at exit and, after signals_install(), on a fatal signal.
void terminal_restore(void);

// For signal handlers: lends the terminal back to the shell, and takes its keys again.
void terminal_suspend(void);
void terminal_resume(void);

// Whether there seems to be a desktop to open a window on.
bool host_has_display(void);

#endif
