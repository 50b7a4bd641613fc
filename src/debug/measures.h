// How expressions get their measures. Each is attached when first asked for, and lives as long as the Measures.
#ifndef DEBUG_MEASURES_H
#define DEBUG_MEASURES_H

#include "debug/expression.h"
#include "debug/measure_meter.h"

enum { MEASURED_VECTORS = 256 };

Meter *measures_meter(Measures *measures, const Reading *reading);
const uint64_t *measures_calls(Measures *measures, uint8_t computer, const Assembly *program, const AsmSymbol *label);
// A count for each vector.
const uint64_t *measures_interrupts(Measures *measures, uint8_t computer);

// For the history. The last mark, or when the first measure was attached if that is later.
Moment measures_since(const Measures *measures);
// While held they ignore the machine, restores included.
void measures_hold(Measures *measures, bool on);
// Ends a hold, and starts them afresh where the machine has been put.
void measures_rewind(Measures *measures);

#endif
