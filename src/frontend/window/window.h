// The SDL window: the screen and the bench, worked by mouse and keyboard, with sound.
#ifndef FRONTEND_WINDOW_WINDOW_H
#define FRONTEND_WINDOW_WINDOW_H

#include "frontend/session.h"

// Runs the session until the user closes the window or the session is over. If no window can be opened it runs nothing,
// and returns false with the cause in `problem`.
bool window_run(Session *session, Text *problem);

#endif
