// A logic gate.
#ifndef DEVICES_GATE_H
#define DEVICES_GATE_H

#include "sim/part.h"

extern const PartType gate_type;

#endif
