// A bank of toggle switches. Setting its value moves them.
#ifndef DEVICES_SWITCHES_H
#define DEVICES_SWITCHES_H

#include "sim/part.h"

enum { SWITCHES_VALUE }; // for get() and set()

extern const PartType switches_type;

uint32_t switches_count(const Part *part);
// Bit n is the level of switch n.
uint32_t switches_levels(const Part *part);

#endif
