// A clock generator: a square wave, or a level that the user moves.
#ifndef DEVICES_CLOCK_H
#define DEVICES_CLOCK_H

#include "sim/part.h"

extern const PartType clock_type;

#endif
