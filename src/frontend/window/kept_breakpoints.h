// Breakpoints between one build of a program and the next. One that was set on a line follows it as the file is edited.
#ifndef FRONTEND_WINDOW_KEPT_BREAKPOINTS_H
#define FRONTEND_WINDOW_KEPT_BREAKPOINTS_H

#include "debug/debugger.h"

typedef struct KeptBreakpoint KeptBreakpoint;

// Zeroed, there are none.
typedef struct KeptBreakpoints {
    ARRAY(KeptBreakpoint) list;
} KeptBreakpoints;

void kept_breakpoints_take(KeptBreakpoints *kept, const Engine *engine);
// Sets them in a started engine, tells of those that no longer fit, and leaves none.
void kept_breakpoints_give(KeptBreakpoints *kept, Engine *engine, const Reporter *reporter);
void kept_breakpoints_free(KeptBreakpoints *kept);

#endif
