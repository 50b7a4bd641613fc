// The logic around the PC's 8255: the keyboard interface, and the timer bits of port 61h.
#ifndef DEVICES_PC_GLUE_H
#define DEVICES_PC_GLUE_H

#include "sim/part.h"

extern const PartType pc_glue_type;

#endif
