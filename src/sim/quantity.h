// Numbers and units as users write them, in options, board files and scripts: 12, 0Ch, 0x0C, 1100b, 1.5ms, 2MHz, 2.5V.
#ifndef SIM_QUANTITY_H
#define SIM_QUANTITY_H

#include "base/text.h"
#include "sim/time.h"

// Each reads the whole of `text`. On failure it appends the cause, with the likely mend, to `problem`.

bool quantity_parse_integer(const char *text, int64_t *out, Text *problem);
bool quantity_parse_real(const char *text, double *out, Text *problem);
// ns us ms s, up to TIME_LIMIT. Only 0 may go without a unit.
bool quantity_parse_time(const char *text, SimTime *out, Text *problem);
// Hz kHz MHz GHz, up to `limit_hertz`; also a fraction, "315/66MHz". Only 0 may go without a unit.
bool quantity_parse_frequency(const char *text, uint64_t limit_hertz, Frequency *out, Text *problem);
// mV V. Only 0 may go without a unit.
bool quantity_parse_volts(const char *text, double *out, Text *problem);

#define CPU_CLOCK_LIMIT_HERTZ UINT64_C(10000000000)
#define FREQUENCY_LIMIT_HERTZ UINT64_C(100000000)

#endif
