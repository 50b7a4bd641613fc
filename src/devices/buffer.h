// An input port (74LS244).
#ifndef DEVICES_BUFFER_H
#define DEVICES_BUFFER_H

#include "sim/part.h"

extern const PartType buffer_type;

#endif
