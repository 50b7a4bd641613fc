// Pieces of the chips' descriptions.
#ifndef DEVICES_WORDING_H
#define DEVICES_WORDING_H

#include "devices/serial_line.h"

// Appends "896 Hz", "18.2 Hz" or "1.193 MHz".
void wording_hertz(double hertz, Text *out);
// Appends "1.5 ms".
void wording_seconds(double seconds, Text *out);
// Appends the names of the bits that are set, or `none`. `names` starts at bit 0; NULL leaves a bit out.
void wording_bits(uint8_t bits, const char *const names[8], const char *none, Text *out);
// Appends "IR0, IR3-7" or "none".
void wording_ranges(const char *prefix, uint8_t bits, Text *out);
// Appends "41h 'A'".
void wording_character(uint8_t byte, Text *out);
// Appends "8 data bits, no parity, 1 stop bit".
void wording_format(const SerialFormat *format, Text *out);

#endif
