#include "frontend/headless.h"

#include <math.h>

#include "frontend/key_feed.h"
#include "host/clock.h"

// In real time.
#define SLICE_SECONDS 0.01
#define FRAME_SECONDS 0.025
#define MOST_LAG_SECONDS 0.25 // time lost beyond this is not made up for

typedef struct Headless {
    Session *session;
    KeyFeed feed;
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
        key_feed_wait(&run->feed, fmin(ahead, FRAME_SECONDS));
        ahead = run->due - host_seconds();
    }
}

static void run_slice(Headless *run) {
    const Sim *sim = machine_sim(session_machine(run->session));
    SimTime until = key_feed_serve(&run->feed);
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
    if (speed > 0) {
        keep_pace(run, time_seconds(sim_now(sim) - start) / speed);
    } else {
        run->due = host_seconds();
    }
}

void headless_run(Session *session) {
    Headless run = {.session = session, .due = host_seconds()};
    console_watch(session_console(session), machine_video(session_machine(session), 0));
    key_feed_start(&run.feed, session);
    while (session_poll(session) == SESSION_RUNNING) {
        run_slice(&run);
    }
    key_feed_stop(&run.feed);
}
