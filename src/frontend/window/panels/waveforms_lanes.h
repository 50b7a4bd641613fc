// Which nets the waveforms panel follows. The choice outlasts a restart; the recordings do not.
#ifndef FRONTEND_WINDOW_PANELS_WAVEFORMS_LANES_H
#define FRONTEND_WINDOW_PANELS_WAVEFORMS_LANES_H

#include "debug/measure_reading.h"
#include "debug/trace_buffer.h"

enum { LANES_LIMIT = 40, LANES_AT_LEAST = 4 };

typedef enum LaneOrigin { LANE_SUGGESTED, LANE_ASKED, LANE_REMOVED } LaneOrigin;

typedef struct Lane {
    char *name;
    LaneOrigin origin;
    Reading pins; // `count` is 0 while it is not recorded
    TraceBuffer *bits[READING_MAX_PINS];
} Lane;

// Zeroed, there are none.
typedef struct Lanes {
    Sim *sim;
    Lane items[LANES_LIMIT];
    size_t count;
} Lanes;

// Records what the user has asked for, as far as this board has it, and what the board suggests.
void lanes_attach(Lanes *lanes, Sim *sim);
void lanes_detach(Lanes *lanes);
void lanes_free(Lanes *lanes);

// "pit.out0", "io.pa", "io.pb3..0", "b.com1.tx" or "speaker". It goes to the top. False, with the cause in `problem`.
bool lanes_add(Lanes *lanes, const char *name, Text *problem);
void lane_remove(Lane *lane);
// Those asked for, then the suggested ones that have moved, and quiet ones up to LANES_AT_LEAST. Gives their number.
size_t lanes_shown(Lanes *lanes, Lane *shown[LANES_LIMIT]);

#endif
