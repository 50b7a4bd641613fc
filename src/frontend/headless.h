// A run without a window, on a terminal or on pipes.
#ifndef FRONTEND_HEADLESS_H
#define FRONTEND_HEADLESS_H

#include "frontend/session_control.h"

// Returns when the script or the programs have ended, or the session is over.
void headless_run(Session *session);

#endif
