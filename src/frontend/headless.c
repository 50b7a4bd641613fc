#include "frontend/headless.h"

#include <math.h>

#include "debug/debugger.h"
#include "frontend/key_feed.h"
#include "host/clock.h"
#include "host/terminal.h"

// In real time.
#define SLICE_SECONDS 0.01
#define FRAME_SECONDS 0.025
#define MOST_LAG_SECONDS 0.25 // time lost beyond this is not made up for
// A command that ends sooner takes neither the screen nor the keys, which may be the next command's.
#define BRIEF_SECONDS 0.15
// The wait for a key that cannot come. Meanwhile a timer's handler may reach a breakpoint.
#define KEY_PATIENCE TIME_S

typedef struct Headless {
    Session *session;
    KeyFeed feed;
    bool takes_keys;
    double due; // the host_seconds() that the machine's time stands for
    double drawn_at;
} Headless;

// Even at full speed, waiting for a person's key goes at real time: it would only burn a core and spin the clock.
static double speed_now(const Headless *run) {
    const double speed = session_speed(run->session);
    const bool awaits_person = run->feed.decoder.from_terminal && key_feed_is_awaited(&run->feed);
    return speed == 0 && awaits_person ? 1 : speed;
}

static void keep_pace(Headless *run, double seconds_run) {
    run->due = fmax(run->due + seconds_run, host_seconds() - MOST_LAG_SECONDS);
    double ahead = run->due - host_seconds();
    while (ahead > 0 && session_poll(run->session) != SESSION_OVER) {
        if (run->takes_keys) {
            key_feed_wait(&run->feed, fmin(ahead, FRAME_SECONDS));
        } else {
            host_sleep(fmin(ahead, FRAME_SECONDS));
        }
        ahead = run->due - host_seconds();
    }
}

static void run_slice(Headless *run, SimTime until) {
    const Sim *sim = machine_sim(session_machine(run->session));
    if (run->takes_keys) {
        until = time_min(until, key_feed_serve(&run->feed));
    }
    const SimTime start = sim_now(sim);
    const double speed = speed_now(run);
    if (speed > 0) {
        until = time_min(until, time_add(start, (SimTime)(SLICE_SECONDS * speed * (double)TIME_S)));
    }
    session_step(run->session, until);
    if (host_seconds() - run->drawn_at >= FRAME_SECONDS) {
        console_draw(session_console(run->session));
        run->drawn_at = host_seconds();
    }
    if (speed > 0 && sim_now(sim) >= start) {
        keep_pace(run, time_seconds(sim_now(sim) - start) / speed);
    } else {
        run->due = host_seconds();
    }
}

void headless_run(Session *session) {
    Headless run = {.session = session, .takes_keys = true, .due = host_seconds()};
    console_watch(session_console(session), machine_video(session_machine(session), 0));
    key_feed_start(&run.feed, session);
    while (session_poll(session) == SESSION_RUNNING) {
        run_slice(&run, TIME_NEVER);
    }
    key_feed_stop(&run.feed);
}

// Returns the machine time at which the program will have waited long enough, given the last answer.
static SimTime pause_if_starved(const Headless *run, SimTime give_up_at) {
    if (!key_feed_is_awaited(&run->feed)) {
        return TIME_NEVER;
    }
    const SimTime now = sim_now(machine_sim(session_machine(run->session)));
    if (now < give_up_at) {
        return time_min(give_up_at, time_add(now, KEY_PATIENCE));
    }
    console_flush_line(session_console(run->session));
    report(session_reporter(run->session), SEVERITY_NOTE, session_place(run->session), "key-awaited",
           "the program waits for a key: give it some with `type \"TEXT\"`, where \\r is Enter, and go on");
    engine_pause(session_engine(run->session));
    return TIME_NEVER;
}

void headless_run_to_stop(Session *session) {
    const double start = host_seconds();
    Headless run = {.session = session, .due = start};
    Console *console = session_console(session);
    console_watch(console, machine_video(session_machine(session), 0));
    console_pause(console);
    if (!session_is_busy(session)) {
        return;
    }
    key_feed_start(&run.feed, session);
    const bool has_keyboard = run.feed.decoder.from_terminal;
    SimTime give_up_at = TIME_NEVER;
    while (session_poll(session) == SESSION_RUNNING && session_is_busy(session)) {
        if (host_seconds() - start >= BRIEF_SECONDS) {
            run.takes_keys = has_keyboard;
            console_resume(console);
        }
        run_slice(&run, give_up_at);
        if (!has_keyboard && session_is_busy(session)) {
            give_up_at = pause_if_starved(&run, give_up_at);
        }
    }
    key_feed_stop(&run.feed);
    console_pause(console);
    terminal_restore();
}
