// The ADC0809: eight inputs, eight bits.
#ifndef DEVICES_ADC_H
#define DEVICES_ADC_H

#include "sim/part.h"

extern const PartType adc0809_type;

typedef struct AdcReading {
    uint8_t channel; // the selected input...
    double volts;    // ...and what is on it now
    uint8_t code;    // the last result
} AdcReading;

AdcReading adc_reading(const Part *part);

#endif
