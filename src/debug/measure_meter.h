// Follows one Reading, for freq(), rises(), min() and their like.
#ifndef DEBUG_MEASURE_METER_H
#define DEBUG_MEASURE_METER_H

#include "debug/measure_reading.h"

typedef enum Statistic {
    STATISTIC_FREQ,
    STATISTIC_PERIOD,
    STATISTIC_DUTY,
    STATISTIC_RISES,
    STATISTIC_FALLS,
    STATISTIC_CHANGES, // the only one that text has
    STATISTIC_MIN,
    STATISTIC_MAX,
} Statistic;

typedef struct Meter Meter;

Meter *meter_create(const Reading *reading);
void meter_destroy(Meter *meter);
const Reading *meter_reading(const Meter *meter);
void meter_restart(Meter *meter);
// As a Watcher's `look`.
SimTime meter_look(Meter *meter);
double meter_read(Meter *meter, Statistic statistic);

#endif
