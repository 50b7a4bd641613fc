// It hears the edges of a wave on `clk` only while the next rise may change Q.
#include "devices/flipflop.h"

#include "sim/net.h"

enum { PIN_D, PIN_CLK, PIN_SET, PIN_CLEAR, PIN_Q };

typedef struct FlipFlop {
    Signal d; // these two as last seen
    Signal clock;
    SimTime seen_at;
    bool d_before; // just before `seen_at`
    bool clock_level;
    bool follows_clock;
    bool q;
} FlipFlop;

static void reset(Part *part) {
    pin_drive(part, PIN_Q, false);
}

// Q after whatever the clock has just done.
static bool clocked_q(Part *part) {
    FlipFlop *flop = part->state;
    const SimTime now = part_now(part);
    if (now > flop->seen_at) {
        flop->d_before = signal_level(&flop->d, now - 1);
        flop->seen_at = now;
    }
    if (!flop->follows_clock) {
        flop->clock_level = signal_level(&flop->clock, now);
    }
    const bool same_wave = signal_equals(&flop->clock, pin_signal(part, PIN_CLK));
    flop->clock = *pin_signal(part, PIN_CLK);
    flop->d = *pin_signal(part, PIN_D);
    if (pin_edge(part, PIN_CLK, &flop->clock_level) != EDGE_RISE) {
        return flop->q;
    }
    // What a wave's edge does to D elsewhere comes too late for that edge, in whichever order the parts hear of it.
    return same_wave ? flop->d_before : pin_level(part, PIN_D);
}

static void choose_edges(Part *part, bool forced) {
    FlipFlop *flop = part->state;
    const bool runs = !forced && flop->clock.kind == SIGNAL_WAVE;
    const bool d_is_faster =
        runs && flop->d.kind == SIGNAL_WAVE && wave_hertz(&flop->d.wave) >= wave_hertz(&flop->clock.wave);
    flop->follows_clock = runs && (d_is_faster || pin_level(part, PIN_D) != flop->q);
    pin_set_sense(part, PIN_CLK, flop->follows_clock ? SENSE_EDGES : SENSE_SIGNAL);
    pin_set_sense(part, PIN_D, runs && !d_is_faster ? SENSE_EDGES : SENSE_SIGNAL);
}

static void inputs_changed(Part *part) {
    FlipFlop *flop = part->state;
    const bool set = !pin_level(part, PIN_SET);
    const bool clear = !pin_level(part, PIN_CLEAR);
    const bool clocked = clocked_q(part) && !part_is_powering_on(part);
    // With both low, the chip's Q is high.
    flop->q = set || (clocked && !clear);
    pin_drive(part, PIN_Q, flop->q);
    choose_edges(part, set || clear);
}

static const PinSpec pins[] = {
    {.name = "d", .first = PIN_D, .sense = SENSE_SIGNAL, .help = "the next Q"},
    {.name = "clk", .first = PIN_CLK, .sense = SENSE_SIGNAL, .help = "its rise takes D"},
    {.name = "set", .first = PIN_SET, .sense = SENSE_EDGES, .help = "low: Q is 1"},
    {.name = "clear", .first = PIN_CLEAR, .sense = SENSE_EDGES, .help = "low: Q is 0"},
    {.name = "q", .first = PIN_Q, .role = PIN_OUTPUT, .help = "0 at first"},
    {0},
};

const PartType flipflop_type = {
    .name = "flipflop",
    .summary = "a D flip-flop (74LS74)",
    .pins = pins,
    .state_size = sizeof(FlipFlop),
    .reset = reset,
    .inputs_changed = inputs_changed,
};
