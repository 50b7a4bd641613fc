// Where a program finds a part, in a few words for its panel.
#ifndef FRONTEND_WINDOW_WIRING_H
#define FRONTEND_WINDOW_WIRING_H

#include "sim/part.h"

// Appends what its pins are wired to: "io.pa  io.pb3..0", or "308h" for a latch or buffer on that port.
void wiring_describe(const Part *part, Text *out);

#endif
