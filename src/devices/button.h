// A push button: key 0 of its press().
#ifndef DEVICES_BUTTON_H
#define DEVICES_BUTTON_H

#include "sim/part.h"

extern const PartType button_type;

// Whether a finger is on it, whatever its contact does meanwhile.
bool button_is_down(const Part *part);

#endif
