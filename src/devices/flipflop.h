// Half a 74LS74: a D flip-flop with set and clear.
#ifndef DEVICES_FLIPFLOP_H
#define DEVICES_FLIPFLOP_H

#include "sim/part.h"

extern const PartType flipflop_type;

#endif
