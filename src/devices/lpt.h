// The PC's parallel port.
#ifndef DEVICES_LPT_H
#define DEVICES_LPT_H

#include "sim/part.h"

extern const PartType lpt_type;

#endif
