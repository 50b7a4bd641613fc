// The listing: each source line with its address, bytes and clocks; then the segments and symbols.
#ifndef ASM_LISTING_H
#define ASM_LISTING_H

#include "asm/assembly.h"

// Appends the clock count of the instruction in these bytes.
typedef void (*ClockDescriber)(const uint8_t *bytes, size_t count, Text *out);

// Appends UTF-8. With a NULL describer the clocks are left out.
void assembly_listing(const Assembly *assembly, ClockDescriber describe_clocks, Text *out);

#endif
