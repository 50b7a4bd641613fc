// The DAC0832 with its output amplifier.
#ifndef DEVICES_DAC_H
#define DEVICES_DAC_H

#include "sim/part.h"

extern const PartType dac0832_type;

enum { DAC_OUT = 8 }; // its analog pin

#endif
