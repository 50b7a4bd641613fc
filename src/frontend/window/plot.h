// Draws recorded nets against time, for the scope and the waveforms panel.
#ifndef FRONTEND_WINDOW_PLOT_H
#define FRONTEND_WINDOW_PLOT_H

#include "debug/trace_buffer.h"
#include "frontend/window/ui.h"

enum { PLOT_DIVISIONS = 10 };

typedef struct Plot {
    Rect rect;
    double from; // picoseconds at the left edge; may be before time 0
    double span;
    SimTime now; // nothing is drawn beyond it
    Color color;
    double bottom_volts; // at the edges of `rect`, for plot_volts()
    double top_volts;
} Plot;

// A trace costs a stroke for each stretch of pixel columns that look alike. Edges too close to tell apart are a band.
void plot_levels(Ui *ui, const Plot *plot, const TraceBuffer *buffer);
void plot_volts(Ui *ui, const Plot *plot, const TraceBuffer *buffer);
// In hex, with bit 0 first in `bits`.
void plot_bus(Ui *ui, const Plot *plot, TraceBuffer *const *bits, uint32_t count);
uint32_t plot_bus_value(TraceBuffer *const *bits, uint32_t count, SimTime time);
void plot_grid(Ui *ui, Rect rect, uint32_t columns, uint32_t rows, Color color);

// The steps of a scope's knobs: 0 is 1, then 2, 5, 10... and -1 is 0.5.
double plot_step_size(int step);
// The first step that is at least `size`, which is above 0.
int plot_step_for(double size);
// Appends "2.5 ms" or "440 Hz".
void plot_quantity(Text *out, double value, const char *unit);

#endif
