// A voltage source: a potentiometer or a function generator.
#ifndef DEVICES_SOURCE_H
#define DEVICES_SOURCE_H

#include "sim/part.h"

extern const PartType source_type;

enum { SOURCE_OUT }; // its pin

#endif
