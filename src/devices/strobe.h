// A decoded address: each access to its port is a low pulse.
#ifndef DEVICES_STROBE_H
#define DEVICES_STROBE_H

#include "sim/part.h"

extern const PartType strobe_type;

#endif
