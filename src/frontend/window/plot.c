#include "frontend/window/plot.h"

enum { STEPS_IN_DECADE = 3, BUS_TEXT_SIZE = 11, BUS_DIGIT_WIDTH = 7, BAND_PIXELS = 3 };

static const double pen_width = 1.5;

// What a pixel column shows.
typedef struct Mark {
    double top;
    double bottom;
    uint32_t value; // of a bus
    bool is_band;
    bool is_steady_bus;
} Mark;

typedef struct Pen {
    Ui *ui;
    const Plot *plot;
    TraceBuffer *const *bits; // of a bus...
    uint32_t count;
    const TraceBuffer *buffer; // ...or else one net
    bool in_volts;
} Pen;

static double height_of(const Plot *plot, double volts) {
    const double share = (volts - plot->bottom_volts) / (plot->top_volts - plot->bottom_volts);
    return plot->rect.y + plot->rect.height * (1 - clamped(share, 0, 1));
}

uint32_t plot_bus_value(TraceBuffer *const *bits, uint32_t count, SimTime time) {
    uint32_t value = 0;
    for (uint32_t bit = 0; bit < count; bit++) {
        value |= (uint32_t)signal_level(trace_buffer_signal(bits[bit], time), time) << bit;
    }
    return value;
}

static const TraceBuffer *net_of(const Pen *pen, uint32_t bit) {
    return pen->bits != NULL ? pen->bits[bit] : pen->buffer;
}

static SimTime next_change(const Pen *pen, SimTime time) {
    SimTime next = TIME_NEVER;
    for (uint32_t bit = 0; bit < pen->count; bit++) {
        next = time_min(next, trace_buffer_next_change(net_of(pen, bit), time));
    }
    return next;
}

static bool is_too_fast(const TraceBuffer *buffer, SimTime from, SimTime to) {
    const Signal *signal = trace_buffer_signal(buffer, from);
    return signal->kind == SIGNAL_WAVE && wave_hertz(&signal->wave) * time_seconds(to - from) * BAND_PIXELS > 1;
}

static Mark bus_mark(const Pen *pen, SimTime from, SimTime to) {
    Mark mark = {.top = pen->plot->rect.y, .bottom = pen->plot->rect.y + pen->plot->rect.height};
    for (uint32_t bit = 0; bit < pen->count; bit++) {
        if (trace_buffer_span(pen->bits[bit], from, to).edges > 0) {
            mark.is_band = true;
            return mark;
        }
    }
    mark.is_steady_bus = true;
    mark.value = plot_bus_value(pen->bits, pen->count, to);
    return mark;
}

static Mark mark_of(const Pen *pen, SimTime from, SimTime to) {
    if (pen->bits != NULL) {
        return bus_mark(pen, from, to);
    }
    const Plot *plot = pen->plot;
    const bool is_band = is_too_fast(pen->buffer, from, to);
    const TraceSpan span =
        trace_buffer_span(pen->buffer, from, is_band ? time_min(plot->now, from + BAND_PIXELS * (to - from)) : to);
    Mark mark = {.is_band = is_band || span.edges > 2};
    if (pen->in_volts) {
        mark.top = height_of(plot, span.high_volts);
        mark.bottom = height_of(plot, span.low_volts);
    } else {
        mark.top = plot->rect.y + (span.level || span.edges > 0 ? 0 : plot->rect.height);
        mark.bottom = plot->rect.y + (span.level && span.edges == 0 ? 0 : plot->rect.height);
    }
    return mark;
}

static bool marks_equal(const Mark *left, const Mark *right) {
    return left->top == right->top && left->bottom == right->bottom && left->value == right->value &&
           left->is_band == right->is_band && left->is_steady_bus == right->is_steady_bus;
}

static void draw_bus_value(const Pen *pen, Rect rect, uint32_t value) {
    const int digits = (int)(pen->count + 3) / 4;
    if (rect.width > digits * BUS_DIGIT_WIDTH + 2) {
        Text text = {0};
        text_printf(&text, "%0*X", digits, value);
        const Rect place = rect_around(rect_centre(rect), digits * BUS_DIGIT_WIDTH + 4, rect.height);
        ui_text(pen->ui, place, (TextStyle){FACE_MONO, BUS_TEXT_SIZE, COLOR_TEXT, ALIGN_CENTRE}, text_string(&text));
        text_free(&text);
    }
}

static void draw_mark(const Pen *pen, const Mark *mark, int first, int end) {
    Ui *ui = pen->ui;
    const Color color = pen->plot->color;
    const double thickness = fmax(1, floor(pen_width * ui->zoom + (pen->in_volts ? 0.5 : 0))) / ui->zoom;
    Rect rect = {pen->plot->rect.x + first / ui->zoom, mark->top - thickness / 2, (end - first) / ui->zoom,
                 mark->bottom - mark->top + thickness};
    if (!mark->is_steady_bus && (!mark->is_band || end - first < BAND_PIXELS)) {
        rect.width += thickness - 1 / ui->zoom;
        ui_box(ui, rect, 0, color);
        return;
    }
    if (mark->is_band) {
        ui_box(ui, rect, 0, color_mix(COLOR_RECESS, color, 0.45));
    } else {
        draw_bus_value(pen, rect, mark->value);
    }
    ui_box(ui, (Rect){rect.x, rect.y, rect.width, thickness}, 0, color);
    ui_box(ui, (Rect){rect.x, rect.y + rect.height - thickness, rect.width, thickness}, 0, color);
}

static void draw_columns(const Pen *pen) {
    const Plot *plot = pen->plot;
    const double columns = floor(plot->rect.width * pen->ui->zoom);
    if (columns < 1) {
        return;
    }
    const double pitch = plot->span / columns;
    double start = 0;
    for (uint32_t bit = 0; bit < pen->count; bit++) {
        start = fmax(start, (double)trace_buffer_start(net_of(pen, bit)));
    }
    const int end = (int)clamped(ceil(((double)plot->now - plot->from) / pitch), 0, columns);
    int first = (int)clamped(floor((start - plot->from) / pitch), 0, columns);
    Mark held = {0};
    for (int column = first; column < end;) {
        const SimTime from = (SimTime)fmax(start, plot->from + column * pitch);
        const SimTime to = (SimTime)fmax(start, fmin((double)plot->now, plot->from + (column + 1) * pitch));
        const Mark mark = mark_of(pen, from, to);
        if (column > first && !marks_equal(&mark, &held)) {
            draw_mark(pen, &held, first, column);
            first = column;
        }
        held = mark;
        // The columns before the next change look the same.
        const double changing = ceil(((double)next_change(pen, from) - plot->from) / pitch) - 2;
        column = (int)clamped(changing, column + 1, end);
    }
    if (first < end) {
        draw_mark(pen, &held, first, end);
    }
}

void plot_levels(Ui *ui, const Plot *plot, const TraceBuffer *buffer) {
    draw_columns(&(Pen){.ui = ui, .plot = plot, .buffer = buffer, .count = 1});
}

void plot_volts(Ui *ui, const Plot *plot, const TraceBuffer *buffer) {
    draw_columns(&(Pen){.ui = ui, .plot = plot, .buffer = buffer, .count = 1, .in_volts = true});
}

void plot_bus(Ui *ui, const Plot *plot, TraceBuffer *const *bits, uint32_t count) {
    draw_columns(&(Pen){.ui = ui, .plot = plot, .bits = bits, .count = count});
}

void plot_grid(Ui *ui, Rect rect, uint32_t columns, uint32_t rows, Color color) {
    for (uint32_t i = 1; i < columns; i++) {
        ui_box(ui, (Rect){rect.x + rect.width * i / columns, rect.y, 1, rect.height}, 0, color);
    }
    for (uint32_t i = 1; i < rows; i++) {
        ui_box(ui, (Rect){rect.x, rect.y + rect.height * i / rows, rect.width, 1}, 0, color);
    }
}

double plot_step_size(int step) {
    static const double sizes[STEPS_IN_DECADE] = {1, 2, 5};
    const int decade = (int)floor((double)step / STEPS_IN_DECADE);
    return sizes[step - decade * STEPS_IN_DECADE] * pow(10, decade);
}

int plot_step_for(double size) {
    int step = STEPS_IN_DECADE * (int)floor(log10(size));
    while (plot_step_size(step) < size * (1 - 1e-9)) {
        step++;
    }
    return step;
}

void plot_quantity(Text *out, double value, const char *unit) {
    static const char *const prefixes[] = {"n", "µ", "m", "", "k", "M"};
    const double whole = 3; // the index of no prefix
    const size_t last = COUNT_OF(prefixes) - 1;
    const double rounded_up = fabs(value) * 1.00005;
    const double index = value == 0 ? whole : clamped(floor(log10(rounded_up) / 3) + whole, 0, (double)last);
    text_printf(out, "%.4g %s%s", value / pow(1000, index - whole), prefixes[(int)index], unit);
}
