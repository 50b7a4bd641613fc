#include "bios/video/bell.h"

enum {
    TIMER_COUNTER_2 = 0x42,
    TIMER_CONTROL = 0x43,
    COUNTER_2_SQUARE_WAVE = 0xB6,
    BELL_DIVISOR = 1331, // 896 Hz
    SPEAKER_PORT = 0x61,
    SPEAKER_BITS = 0x03,
    BELL_MS = 200,
};

// A program that has started a tone of its own meanwhile keeps it.
static bool is_ringing(const Part *timer) {
    uint32_t element;
    int32_t value = part_type_find_value(timer->type, "reload2", &element);
    Text scratch = {0};
    bool ringing = value < 0 || timer->type->get(timer, (uint32_t)value, element, &scratch).integer == BELL_DIVISOR;
    text_free(&scratch);
    return ringing;
}

static void silence(void *context, uint32_t tag) {
    (void)tag;
    const BiosWiring *wiring = ((const Bell *)context)->wiring;
    if (is_ringing(wiring->pit)) {
        port_bus_write(wiring->ports, SPEAKER_PORT, port_bus_read(wiring->ports, SPEAKER_PORT) & ~SPEAKER_BITS);
    }
}

void bell_init(Bell *bell, Sim *sim, const BiosWiring *wiring) {
    *bell = (Bell){.sim = sim, .wiring = wiring, .silence = sim_add_event(sim, silence, bell, 0)};
}

void bell_ring(Bell *bell) {
    const BiosWiring *wiring = bell->wiring;
    if (wiring->pit == NULL || wiring->ppi == NULL) {
        return;
    }
    port_bus_write(wiring->ports, TIMER_CONTROL, COUNTER_2_SQUARE_WAVE);
    port_bus_write(wiring->ports, TIMER_COUNTER_2, BELL_DIVISOR & 0xFF);
    port_bus_write(wiring->ports, TIMER_COUNTER_2, BELL_DIVISOR >> 8);
    port_bus_write(wiring->ports, SPEAKER_PORT, port_bus_read(wiring->ports, SPEAKER_PORT) | SPEAKER_BITS);
    sim_schedule(bell->sim, bell->silence, sim_now(bell->sim) + BELL_MS * TIME_MS);
}
