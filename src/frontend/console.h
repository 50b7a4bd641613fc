// Standard output during a run: the program's text, or on a terminal its whole screen, with lab86's messages fitted in.
#ifndef FRONTEND_CONSOLE_H
#define FRONTEND_CONSOLE_H

#include "base/charset.h"
#include "host/stream.h"
#include "sim/part.h"

typedef struct Console Console;

// `charset` outlives it.
Console *console_create(Charset *charset);
void console_destroy(Console *console);

// For two machines, before any text: each line starts with `a: ` or `b: `, and no screen is drawn. On a pipe a line
// waits until it is whole.
void console_share(Console *console);
// A byte of a program's console text.
void console_put(Console *console, uint8_t computer, uint8_t byte);
// A script's own lines. While the screen is being drawn, they wait.
void console_print(Console *console, const char *lines);
// Writes what is ready. On a pipe, that leaves out an unfinished line, which a backspace may yet correct.
void console_flush(Console *console);
void console_flush_line(Console *console);
// On a terminal: from now on console_draw() draws this screen, from when the program does more than print until it sets
// a graphics mode.
void console_watch(Console *console, const Part *video);
void console_draw(Console *console);
// For standard error. While the screen is being drawn, it waits.
void console_show_message(Console *console, const char *text);
// For the debugger. From now until console_resume() text only scrolls; a screen that was being drawn is left in view.
// The next thing written starts a line.
void console_pause(Console *console);
void console_resume(Console *console);
// While paused: the machine has gone back in time, and its screen with it.
void console_turn_back(Console *console);
// While paused: a new machine, with this screen, takes the old one's place.
void console_restart(Console *console, const Part *video);
// Writes the rest, and leaves the last screen in view.
void console_finish(Console *console);

// WRITE_DONE until a write has failed; then why, and for WRITE_FAILED the errno value.
WriteResult console_result(const Console *console, int *error);

#endif
