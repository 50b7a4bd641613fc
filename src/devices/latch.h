// An output port (74LS273).
#ifndef DEVICES_LATCH_H
#define DEVICES_LATCH_H

#include "sim/part.h"

extern const PartType latch_type;

#endif
