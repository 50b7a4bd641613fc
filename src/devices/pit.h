// The 8253 and 8254 programmable interval timers: three counters, each with CLK, GATE and OUT.
#ifndef DEVICES_PIT_H
#define DEVICES_PIT_H

#include "devices/pit_counter.h"
#include "sim/part.h"

enum { PIT_COUNTERS = 3, PIT_REG_CONTROL = 3 };
enum { PIT_PIN_CLK = 0, PIT_PIN_GATE = 3, PIT_PIN_OUT = 6 };

extern const PartType pit8253_type;
extern const PartType pit8254_type;

// A counter as it stands now. Looking changes nothing.
PitCounter pit_peek(const Part *part, uint32_t index);

#endif
