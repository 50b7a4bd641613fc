// An oscilloscope. It only names nets: whoever draws it puts probes on its wired pins.
#ifndef DEVICES_SCOPE_H
#define DEVICES_SCOPE_H

#include "sim/part.h"

extern const PartType scope_type;

enum { SCOPE_IN = 0, SCOPE_CHANNELS = 8 };

// Whether it plots in1 against in0, and not each input against time.
bool scope_is_xy(const Part *part);

#endif
