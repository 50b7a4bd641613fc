// Going back: by steps, or to a breakpoint.
#include <stdlib.h>
#include <string.h>

#include "debug/debugger_inside.h"
#include "debug/history.h"

typedef struct PastHit {
    Hit hit;
    uint64_t cycles;
} PastHit;

typedef struct Search {
    Engine *engine;
    ARRAY(PastHit) hits;
} Search;

static void forget_sentries(Debugger *debugger) {
    memset(debugger->breakpoints.sentries, 0, sizeof debugger->breakpoints.sentries);
    memset(debugger->owes_int3_stop, 0, sizeof debugger->owes_int3_stop);
}

static uint64_t cycles_of(const Engine *engine, uint8_t computer) {
    return cpu_state(machine_cpu(engine->machine, computer))->cycles;
}

static bool is_step_boundary(void *context, uint8_t computer, bool is_first) {
    (void)is_first;
    const Engine *engine = context;
    const Registers *regs = &cpu_state(machine_cpu(engine->machine, computer))->regs;
    return computer == engine->focus && code_is_visible(engine->machine, computer, (FarAddress){regs->cs, regs->ip});
}

static bool is_hit(void *context, uint8_t computer, bool is_first) {
    Search *search = context;
    Engine *engine = search->engine;
    if (is_first) {
        forget_sentries(engine->debugger);
        breakpoints_take_values(&engine->debugger->breakpoints);
    }
    const Boundary at = boundary_of(engine->machine, computer);
    const Trap *trap = breakpoints_check(&engine->debugger->breakpoints, engine->machine, &at);
    if (trap != NULL) {
        const Hit hit = {.reason = trap->shown.kind == BREAK_WATCH ? STOP_WATCH : STOP_BREAKPOINT,
                         .number = trap->shown.number,
                         .computer = computer};
        *ARRAY_PUSH(search->hits) = (PastHit){.hit = hit, .cycles = cycles_of(engine, computer)};
    }
    return trap != NULL;
}

static bool check_history(const Engine *engine, Text *problem) {
    if (engine->history == NULL) {
        text_append_string(problem, "no history is kept: `lab86 debug` keeps one");
    }
    return engine->history != NULL;
}

static void arrive(Engine *engine, Hit hit) {
    Debugger *debugger = engine_debugger(engine);
    engine->has_faulted = false;
    forget_sentries(debugger);
    breakpoints_take_values(&debugger->breakpoints);
    hit.is_backwards = true;
    debugger_stop(engine, hit);
}

bool debugger_go_back(Engine *engine, uint64_t count, Text *problem) {
    if (!check_history(engine, problem)) {
        return false;
    }
    const HistorySearch search = {.context = engine, .matches = is_step_boundary, .count = count};
    const bool has_arrived = history_go_back(engine->history, &search) >= count;
    arrive(engine, (Hit){.reason = has_arrived ? STOP_STEP : STOP_HISTORY_START, .computer = engine->focus});
    return true;
}

bool debugger_run_back(Engine *engine, Text *problem) {
    if (!check_history(engine, problem)) {
        return false;
    }
    Debugger *debugger = engine_debugger(engine);
    Search search = {.engine = engine};
    debugger->is_searching = true;
    const bool has_arrived =
        history_go_back(engine->history, &(HistorySearch){.context = &search, .matches = is_hit}) > 0;
    debugger->is_searching = false;
    Hit hit = {.reason = STOP_HISTORY_START, .computer = engine->focus};
    for (size_t i = 0; has_arrived && i < search.hits.count; i++) {
        const PastHit *past = &search.hits.items[i];
        hit = past->cycles == cycles_of(engine, past->hit.computer) ? past->hit : hit;
    }
    free(search.hits.items);
    arrive(engine, hit);
    return true;
}
