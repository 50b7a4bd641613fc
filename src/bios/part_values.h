// A part's integer values by name: the BIOS knows its parts only through their tables.
#ifndef BIOS_PART_VALUES_H
#define BIOS_PART_VALUES_H

#include "sim/part.h"

// 0 if there is no such part or value.
int32_t part_integer(const Part *part, const char *name);
// Only for values that drive no pin.
void part_set_integer(Part *part, const char *name, int32_t integer);

#endif
