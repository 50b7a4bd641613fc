// The ADC0809: eight inputs, eight bits.
#ifndef DEVICES_ADC_H
#define DEVICES_ADC_H

#include "sim/part.h"

extern const PartType adc0809_type;

#endif
