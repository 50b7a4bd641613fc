#include "frontend/window/runner.h"

#include <SDL.h>
#include <math.h>

#include "devices/speaker.h"

enum { SLICE_CLOCKS = 20000 }; // between looks at the host's clock

// In the host's seconds.
#define LONGEST_BURST 0.012
#define LONGEST_LAG 0.1 // what a slow host owes beyond this is forgiven
#define FEEDING_INTERVAL 0.004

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

void runner_start(Runner *runner, Session *session) {
    Sim *sim = machine_sim(session_machine(session));
    double speed = session_speed(session);
    *runner = (Runner){.session = session, .due = sim_now(sim)};
    if (has_speaker(sim) && speed >= SLOWEST_AUDIBLE && speed <= FASTEST_AUDIBLE) {
        runner->playback = playback_open();
        runner->lacks_device = runner->playback == NULL;
    }
    if (runner->lacks_device) {
        report(session_reporter(session), SEVERITY_WARNING, (Place){0}, "no-sound",
               "there is no sound device, so lab86 runs silently");
    }
    runner->sound = runner->playback == NULL
                        ? sound_create(sim, SOUND_RATE, (SoundSink){0})
                        : sound_create(sim, playback_rate(runner->playback) / speed, playback_sink(runner->playback));
    runner->due_moment = runner_seconds();
}

void runner_stop(Runner *runner) {
    sound_destroy(runner->sound);
    playback_close(runner->playback);
}

static bool waits_for_user(const Machine *machine) {
    for (uint8_t computer = 0; computer < machine_computer_count(machine); computer++) {
        ProgramStatus status = machine_status(machine, computer);
        if (status.loaded && !status.exited && machine_key_demand(machine, computer) != KEYS_AWAITED) {
            return false;
        }
    }
    return true;
}

static void move_due_time(Runner *runner, double moment) {
    const Machine *machine = session_machine(runner->session);
    SimTime now = sim_now(machine_sim(machine));
    double speed = session_speed(runner->session);
    double passed = moment - runner->due_moment;
    runner->due_moment = moment;
    if (speed == 0) {
        // Even at full speed, there is no hurry in waiting.
        const bool waits = waits_for_user(machine) && !session_runs_for_script(runner->session);
        runner->due = waits ? now + (SimTime)(fmin(passed, LONGEST_LAG) * TIME_S) : TIME_NEVER;
        return;
    }
    speed *= runner->playback != NULL ? playback_pace(runner->playback) : 1;
    SimTime gain = (SimTime)fmin(passed * speed * TIME_S, (double)TIME_LIMIT);
    SimTime lag = (SimTime)fmin(LONGEST_LAG * speed * TIME_S, (double)TIME_LIMIT);
    runner->due = time_min(runner->due + gain, now + lag);
}

void runner_catch_up(Runner *runner, Hands *hands) {
    const Machine *machine = session_machine(runner->session);
    const Sim *sim = machine_sim(machine);
    SimTime slice = time_min(frequency_tick_time(machine_clock(machine), SLICE_CLOCKS), 5 * TIME_MS);
    double start = runner_seconds();
    move_due_time(runner, start);
    while (runner->state != SESSION_OVER && sim_now(sim) < runner->due && runner_seconds() - start < LONGEST_BURST) {
        SimTime release = hands_update(hands);
        runner->state = session_run(runner->session, time_min(time_min(runner->due, release), sim_now(sim) + slice));
    }
    if (sim_now(sim) >= runner->due && runner->state != SESSION_OVER) {
        runner->state = session_run(runner->session, sim_now(sim)); // a crawling machine must still notice Ctrl-C
    }
    runner->behind = sim_now(sim) < runner->due;
    hands_update(hands);
    sound_flush(runner->sound);
}

double runner_patience(const Runner *runner) {
    if (runner->behind) {
        return 0;
    }
    return runner->playback != NULL && playback_is_busy(runner->playback) ? FEEDING_INTERVAL : LONGEST_LAG;
}
