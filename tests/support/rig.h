// A bench without a CPU, for testing parts: write registers, drive pins, pass time, check pins.
// Every mistake in a name fails the test.
#ifndef TESTS_RIG_H
#define TESTS_RIG_H

#include "sim/net.h"
#include "sim/ports.h"
#include "support/unit.h"

typedef struct Rig {
    Sim *sim;
    Memory memory;
    PortBus *ports;
    Text warnings; // the ids reported so far, each followed by a space
    Text scratch;
} Rig;

// Its calendar starts at 2000-01-01 12:00:00.
Rig *rig_create(void);
void rig_destroy(Rig *rig);

// `settings` is like "port=40h; stride=2", or "".
Part *rig_add(Rig *rig, const PartType *type, const char *name, const char *settings);
// Pins are named as in a board file: "io.pa3", "io.pa", "io.pc4..7". Both sides are equally wide.
void rig_wire(Rig *rig, const char *pins, const char *others);
// Gives the test its own driver on these pins, open at first. Before rig_power_on().
void rig_tap(Rig *rig, const char *pins);
void rig_power_on(Rig *rig);

// These need rig_tap(). Before rig_power_on() they set the levels at start-up.
void rig_drive(Rig *rig, const char *pins, uint32_t levels);
void rig_drive_signal(Rig *rig, const char *pins, Signal signal);
// A square wave that starts high, now.
void rig_drive_clock(Rig *rig, const char *pin, uint64_t hertz);

void rig_pass(Rig *rig, SimTime span);
uint32_t rig_levels(Rig *rig, const char *pins);
PinRef rig_pin(Rig *rig, const char *pin);
// By name: "timer.count0". Text is valid until the next call.
Value rig_value(Rig *rig, const char *name);
const char *rig_text(Rig *rig, const char *name);
void rig_set(Rig *rig, const char *name, Value value);
// "keys.7", or "button".
void rig_press(Rig *rig, const char *key, bool down);
void rig_send(Rig *rig, const char *part, const char *text);

#endif
