// Runs a session in step with the host's clock and sound device, in bursts short enough for the window to answer.
#ifndef FRONTEND_WINDOW_RUNNER_H
#define FRONTEND_WINDOW_RUNNER_H

#include "frontend/session.h"
#include "frontend/window/hands.h"
#include "frontend/window/playback.h"

typedef struct Runner {
    Session *session;
    SessionState state;
    Playback *playback; // NULL: silent
    Sound *sound;
    bool lacks_device;
    SimTime due;       // where the machine should be...
    double due_moment; // ...at this time of runner_seconds()
    bool behind;
} Runner;

// The host's clock.
double runner_seconds(void);

void runner_start(Runner *runner, Session *session);
void runner_stop(Runner *runner);

void runner_catch_up(Runner *runner, Hands *hands);
// In seconds, how soon it must catch up again.
double runner_patience(const Runner *runner);

#endif
