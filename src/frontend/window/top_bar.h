// The strip along the top of the window: what runs, how, and for how long.
#ifndef FRONTEND_WINDOW_TOP_BAR_H
#define FRONTEND_WINDOW_TOP_BAR_H

#include "frontend/window/runner.h"
#include "frontend/window/ui.h"

enum { TOP_BAR_HEIGHT = 40 };

// `focus` is the computer that gets the host's keys.
void top_bar_draw(Ui *ui, Rect bar, const Runner *runner, uint8_t focus);
// Appends "running", or how the program ended.
void top_bar_state(const Runner *runner, uint8_t computer, Text *out);

#endif
