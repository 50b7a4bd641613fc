// One run of a program, as the terminal and the window share it: the engine, its time limit and its recordings.
#ifndef FRONTEND_SESSION_H
#define FRONTEND_SESSION_H

#include "machine/machine.h"

typedef struct Session Session;

typedef enum SessionState {
    SESSION_RUNNING,
    SESSION_EXITED, // the script, or without one every program, has ended; the board may run on
    SESSION_OVER,   // --limit, a fault, `quit` or Ctrl-C: nothing runs any more
} SessionState;

// Runs the machine to `until` (sim_now()'s time), or less far if it stops or the state changes, and feeds the
// recordings.
SessionState session_run(Session *session, SimTime until);

Machine *session_machine(const Session *session);
const Board *session_board(const Session *session);
// The program's file name, without folders.
const char *session_title(const Session *session);
CpuModel session_cpu(const Session *session);
// Machine seconds for each real second; 0 is as fast as possible.
double session_speed(const Session *session);
// Whether a script is letting time pass that will end by itself, so that nothing waits for the user.
bool session_runs_for_script(const Session *session);
// Prints on standard error.
const Reporter *session_reporter(const Session *session);

#endif
