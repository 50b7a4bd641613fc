#include "frontend/window/runner.h"

#include <SDL.h>
#include <math.h>
#include <string.h>

#include "devices/speaker.h"

enum { SLICE_CLOCKS = 20000 }; // between looks at the host's clock

// In the host's seconds.
#define LONGEST_BURST 0.012
#define LONGEST_LAG 0.1 // what a slow host owes beyond this is forgiven
#define FEEDING_INTERVAL 0.004
#define REACTION_TIME 0.1 // within which a program answers a key with a sound

// Like a tape, the sound is higher at a higher speed. Beyond these it would be noise.
#define SLOWEST_AUDIBLE 0.1
#define FASTEST_AUDIBLE 10.0

double runner_seconds(void) {
    return (double)SDL_GetPerformanceCounter() / (double)SDL_GetPerformanceFrequency();
}

static bool has_speaker(const Sim *sim) {
    for (uint32_t i = 0; i < sim_part_count(sim); i++) {
        if (sim_part(sim, i)->type == &speaker_type) {
            return true;
        }
    }
    return false;
}

static void listen_afresh(Runner *runner) {
    if (runner->session == NULL) {
        return;
    }
    Sim *sim = machine_sim(session_machine(runner->session));
    const double speed = runner->pace.factor;
    const bool is_audible = has_speaker(sim) && !runner->is_muted && runner->pace.steps_rate == 0 &&
                            speed >= SLOWEST_AUDIBLE && speed <= FASTEST_AUDIBLE;
    if (is_audible && runner->playback == NULL && !runner->lacks_device) {
        runner->playback = playback_open(runner->meter);
        runner->lacks_device = runner->playback == NULL;
        if (runner->lacks_device) {
            report(session_reporter(runner->session), SEVERITY_WARNING, (Place){0}, "no-sound",
                   "there is no sound device, so lab86 runs silently");
        }
    }
    if (runner->playback != NULL) {
        playback_rest(runner->playback);
    }
    sound_destroy(runner->sound);
    runner->sound = is_audible && runner->playback != NULL
                        ? sound_create(sim, playback_rate(runner->playback) / speed, playback_sink(runner->playback))
                        : sound_create(sim, SOUND_RATE, (SoundSink){0});
}

static void owe_nothing(Runner *runner) {
    runner->due = sim_now(machine_sim(session_machine(runner->session)));
    runner->due_moment = runner_seconds();
    runner->behind = false;
}

void runner_start(Runner *runner, Session *session, Errand script) {
    runner->session = session;
    runner->state = SESSION_RUNNING;
    runner->errand = session_is_busy(session) ? script : ERRAND_NONE;
    runner->has_stopped = false;
    listen_afresh(runner);
    owe_nothing(runner);
}

void runner_stop(Runner *runner) {
    sound_destroy(runner->sound);
    runner->sound = NULL;
    runner->session = NULL;
    runner->errand = ERRAND_NONE;
}

void runner_free(Runner *runner) {
    playback_close(runner->playback);
    window_meter_finish(runner->meter);
}

// A step, or the whole run. Once the programs have ended, the board runs on.
static void go_on(Runner *runner) {
    Engine *engine = session_engine(runner->session);
    const bool is_by_steps = runner->pace.steps_rate > 0;
    const bool has_ended = engine_all_exited(engine);
    Text problem = {0};
    if (is_by_steps && !has_ended && engine_move(engine, MOTION_STEP, &problem)) {
        runner->next_step = runner_seconds() + 1.0 / runner->pace.steps_rate;
    } else if (has_ended || engine_history(engine) != NULL || !engine_move(engine, MOTION_RUN, &problem)) {
        engine_run_freely(engine);
    }
    text_free(&problem);
    owe_nothing(runner);
}

void runner_set_pace(Runner *runner, Pace pace) {
    const bool changes_gait = (pace.steps_rate > 0) != (runner->pace.steps_rate > 0);
    runner->pace = pace;
    listen_afresh(runner);
    if (runner->errand == ERRAND_RUN && changes_gait) {
        session_pause(runner->session, "the new speed");
        go_on(runner);
    } else if (runner->session != NULL) {
        owe_nothing(runner);
    }
}

void runner_set_muted(Runner *runner, bool is_muted) {
    runner->is_muted = is_muted;
    listen_afresh(runner);
}

bool runner_is_running(const Runner *runner) {
    return runner->errand != ERRAND_NONE;
}

bool runner_crawls(const Runner *runner) {
    const Pace pace = runner->pace;
    return !runner_is_running(runner) || pace.steps_rate > 0 || (pace.factor > 0 && pace.factor < SLOWEST_AUDIBLE);
}

bool runner_waits_for_user(const Runner *runner) {
    const Machine *machine = session_machine(runner->session);
    for (uint8_t computer = 0; computer < machine_computer_count(machine); computer++) {
        ProgramStatus status = machine_status(machine, computer);
        if (status.loaded && !status.exited && machine_key_demand(machine, computer) != KEYS_AWAITED) {
            return false;
        }
    }
    return true;
}

// Decides what follows an activity that has ended.
static void settle(Runner *runner) {
    if (runner->errand == ERRAND_NONE || session_is_busy(runner->session)) {
        return;
    }
    const StopReason reason = engine_last_stop(session_engine(runner->session))->reason;
    const bool is_plain = reason == STOP_DONE || reason == STOP_PAUSE;
    if (runner->errand == ERRAND_RUN && runner->pace.steps_rate > 0 && reason == STOP_STEP) {
        if (runner_seconds() >= runner->next_step) {
            go_on(runner);
        }
    } else if (runner->errand != ERRAND_STEP && (is_plain || reason == STOP_EXIT)) {
        runner->errand = ERRAND_RUN;
        go_on(runner);
    } else {
        runner->errand = ERRAND_NONE;
        runner->has_stopped = true;
    }
}

void runner_pause(Runner *runner) {
    session_pause(runner->session, "the debugger");
    runner->errand = ERRAND_NONE;
}

bool runner_move(Runner *runner, Motion motion, Text *problem) {
    Engine *engine = session_engine(runner->session);
    runner_pause(runner);
    if (motion == MOTION_RUN && engine_state(engine) != ENGINE_FAULT) {
        runner->errand = ERRAND_RUN;
        go_on(runner);
        return true;
    }
    if (!engine_move(engine, motion, problem)) {
        return false;
    }
    runner->errand = ERRAND_STEP;
    owe_nothing(runner);
    settle(runner);
    return true;
}

static bool is_run_command(const char *line) {
    line += strspn(line, " \t");
    return name_starts_with(line, "run") && strcspn(line, " \t;") == strlen("run");
}

void runner_command(Runner *runner, const char *line) {
    const Engine *engine = session_engine(runner->session);
    const bool was_running = runner->errand == ERRAND_RUN || runner->errand == ERRAND_INTERLUDE;
    runner_pause(runner);
    const uint64_t serial = engine_last_stop(engine)->serial;
    session_command(runner->session, line);
    owe_nothing(runner);
    if (session_is_busy(runner->session) || engine_last_stop(engine)->serial != serial) {
        runner->errand = was_running && !is_run_command(line) ? ERRAND_INTERLUDE : ERRAND_STEP;
        settle(runner);
    } else if (was_running && engine_state(engine) == ENGINE_IDLE) {
        runner->errand = ERRAND_RUN;
        go_on(runner);
    }
}

// Nobody wants to wait for a single step in slow motion.
static double present_speed(const Runner *runner) {
    const double factor = runner->pace.factor;
    return runner->errand != ERRAND_RUN && factor > 0 ? fmax(1, factor) : factor;
}

static void move_due_time(Runner *runner, double moment) {
    SimTime now = sim_now(machine_sim(session_machine(runner->session)));
    double speed = present_speed(runner);
    double passed = moment - runner->due_moment;
    runner->due_moment = moment;
    if (speed == 0) {
        // Even at full speed, there is no hurry in waiting.
        const bool waits = runner_waits_for_user(runner) && !session_runs_for_script(runner->session);
        runner->due = waits ? now + (SimTime)(fmin(passed, LONGEST_LAG) * TIME_S) : TIME_NEVER;
        return;
    }
    speed *= runner->playback != NULL ? playback_pace(runner->playback) : 1;
    SimTime gain = (SimTime)fmin(passed * speed * TIME_S, (double)TIME_LIMIT);
    SimTime lag = (SimTime)fmin(LONGEST_LAG * speed * TIME_S, (double)TIME_LIMIT);
    runner->due = time_min(runner->due + gain, now + lag);
}

static bool owes_time(const Runner *runner) {
    return runner->state != SESSION_OVER && session_is_busy(runner->session) &&
           sim_now(machine_sim(session_machine(runner->session))) < runner->due;
}

void runner_catch_up(Runner *runner, Hands *hands) {
    const Machine *machine = session_machine(runner->session);
    const Sim *sim = machine_sim(machine);
    SimTime slice = time_min(frequency_tick_time(machine_clock(machine), SLICE_CLOCKS), 5 * TIME_MS);
    double start = runner_seconds();
    move_due_time(runner, start);
    while (owes_time(runner) && runner_seconds() - start < LONGEST_BURST) {
        SimTime release = hands_update(hands);
        runner->state = session_run(runner->session, time_min(time_min(runner->due, release), sim_now(sim) + slice));
    }
    runner->state = session_poll(runner->session); // a machine that stands still must notice Ctrl-C too
    if (runner->state == SESSION_OVER) {
        return;
    }
    runner->behind = owes_time(runner);
    hands_update(hands);
    sound_flush(runner->sound);
    settle(runner);
}

double runner_patience(const Runner *runner) {
    if (runner->behind) {
        return 0;
    }
    const bool may_start_note = runner_seconds() - runner->input_moment < REACTION_TIME;
    const bool is_sounding = runner->playback != NULL && (playback_is_busy(runner->playback) || may_start_note);
    return is_sounding && runner_is_running(runner) ? FEEDING_INTERVAL : LONGEST_LAG / 2;
}
