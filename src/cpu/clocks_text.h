// What an instruction costs, in words for a listing.
#ifndef CPU_CLOCKS_TEXT_H
#define CPU_CLOCKS_TEXT_H

#include <stdint.h>

#include "base/text.h"

// Appends the clocks that an 8086 takes with its words at even addresses: "3"; "16/4" for a jump taken or not; "9+17n"
// for n repeats or shifted bits; "69-78" where they depend on the operands. Several instructions are listed with
// commas, but NOPs that pad one are left out.
void cpu_describe_clocks(const uint8_t *bytes, size_t count, Text *out);

#endif
