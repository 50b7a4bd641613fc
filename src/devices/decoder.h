// A 74LS138, one of eight.
#ifndef DEVICES_DECODER_H
#define DEVICES_DECODER_H

#include "sim/part.h"

extern const PartType decoder_type;

#endif
