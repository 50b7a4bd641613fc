// Parts that no board file names: the builder adds them for `~`, and for constants such as `1`, `2MHz` or `2.5V`.
#ifndef DEVICES_BUILTIN_H
#define DEVICES_BUILTIN_H

#include "sim/net.h"

enum { INVERTER_IN, INVERTER_OUT };

extern const PartType inverter_type;
// One pin, which the builder drives.
extern const PartType constant_type;

#endif
