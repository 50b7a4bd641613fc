// A scope's screen and knobs. The knobs are the viewer's, and no part of the machine.
#include "devices/scope.h"
#include "frontend/window/picture.h"
#include "frontend/window/plot.h"

enum {
    ROWS = 8,
    TICKS = 5, // in a division
    LINE_HEIGHT = 15,
    KNOB_HEIGHT = 20,
    TEXT_SIZE = 11,
    XY_POINTS = 800,
    FINEST_TIME = -24,
    FIRST_TIME = -3, // 100 ms a division
    WIDEST_TIME = 3,
    FINEST_VOLTS = -6,
    WIDEST_VOLTS = 6,
    COLOR_GLASS = 0x07110D,
    COLOR_GRID = 0x1A2E26,
    COLOR_AXIS = 0x35564A,
};

static const Color channel_colors[SCOPE_CHANNELS] = {COLOR_READING, COLOR_ACCENT, COLOR_GOOD, 0xF58AD8,
                                                     0xFF9A5C,      0x6FE3E0,     0xB9A3FF,   COLOR_TEXT};

typedef struct Channel {
    uint32_t number;
    TraceBuffer *trace;
    Text name;
    TraceRhythm rhythm;
} Channel;

typedef struct Scope {
    Channel channels[SCOPE_CHANNELS];
    uint32_t count;
    bool is_xy;
    bool is_manual; // a knob has been turned
    int time_step;  // as plot_step_size() counts
    int volts_step;
    uint32_t trigger; // an index into `channels`
    bool has_chosen_trigger;
} Scope;

static uint32_t wired_count(const Part *part) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < SCOPE_CHANNELS; i++) {
        count += pin_is_wired(part, SCOPE_IN + i);
    }
    return count;
}

static Size measure(const Part *part) {
    return (Size){290, 140 + (double)wired_count(part) * LINE_HEIGHT};
}

// After the pin that drives the net.
static void name_channel(const Part *part, Channel *channel) {
    PinRef best = {0};
    PinRef peer;
    for (uint32_t i = 0; pin_peer(part, SCOPE_IN + channel->number, i, &peer); i++) {
        if (peer.part->name[0] != '\0' &&
            (best.part == NULL || part_type_pin_spec(peer.part->type, peer.pin)->role != PIN_INPUT)) {
            best = peer;
        }
    }
    if (best.part == NULL) {
        text_printf(&channel->name, "in%u", channel->number);
        return;
    }
    text_printf(&channel->name, "%s.", best.part->name);
    part_type_pin_name(best.part->type, best.pin, &channel->name);
}

static void attach(void *state, const Part *part) {
    Scope *scope = state;
    *scope = (Scope){.time_step = FIRST_TIME};
    for (uint32_t i = 0; i < SCOPE_CHANNELS; i++) {
        if (pin_is_wired(part, SCOPE_IN + i)) {
            Channel *channel = &scope->channels[scope->count++];
            *channel = (Channel){.number = i, .trace = trace_buffer_create(part, SCOPE_IN + i, TRACE_BUFFER_LIMIT)};
            name_channel(part, channel);
        }
    }
    scope->is_xy = scope_is_xy(part) && scope->count >= 2;
}

static void detach(void *state, const Part *part) {
    (void)part;
    Scope *scope = state;
    for (uint32_t i = 0; i < scope->count; i++) {
        trace_buffer_destroy(scope->channels[i].trace);
        text_free(&scope->channels[i].name);
    }
    scope->count = 0;
}

static uint32_t shown_count(const Scope *scope) {
    return scope->is_xy ? 2 : scope->count;
}

// Triggers on the slowest channel that repeats, since the others are most often multiples of it.
static void take_readings(Scope *scope) {
    double slowest = INFINITY;
    for (uint32_t i = 0; i < scope->count; i++) {
        Channel *channel = &scope->channels[i];
        channel->rhythm = trace_buffer_rhythm(channel->trace);
        if (!scope->has_chosen_trigger && i < shown_count(scope) && channel->rhythm.hertz > 0 &&
            channel->rhythm.hertz < slowest) {
            slowest = channel->rhythm.hertz;
            scope->trigger = i;
        }
    }
}

// Against time, a channel's share of the screen has room for 0 V too.
static TraceRhythm extent_of(const Scope *scope, uint32_t index) {
    TraceRhythm extent = scope->channels[index].rhythm;
    if (!scope->is_xy) {
        extent.low_volts = fmin(0, extent.low_volts);
        extent.high_volts = fmax(0, extent.high_volts);
    }
    return extent;
}

static void find_scales(Scope *scope) {
    double swing = 0;
    for (uint32_t i = 0; i < shown_count(scope); i++) {
        const TraceRhythm extent = extent_of(scope, i);
        swing = fmax(swing, extent.high_volts - extent.low_volts);
    }
    const double divisions = 0.85 * ROWS / (scope->is_xy ? 1 : scope->count);
    scope->volts_step = swing > 0 ? plot_step_for(swing / divisions) : 0;
    const double hertz = scope->channels[scope->trigger].rhythm.hertz;
    const double needed = hertz > 0 ? 2 / hertz / PLOT_DIVISIONS : 0;
    const double present = plot_step_size(scope->time_step);
    // A little slack, or a wave with jitter would flit between two scales.
    if (hertz > 0 && (present < needed * 0.8 || present > needed * 2.6)) {
        scope->time_step = plot_step_for(needed);
    }
}

// The trigger stands one division from the left. Without one, the picture rolls and ends at now.
static Plot sweep_of(const Scope *scope, Rect glass, SimTime now) {
    const Channel *source = &scope->channels[scope->trigger];
    const double division = plot_step_size(scope->time_step) * (double)TIME_S;
    Plot plot = {.rect = glass, .span = division * PLOT_DIVISIONS, .now = now};
    plot.from = (double)now - plot.span;
    if (source->rhythm.hertz > 0 && plot.from > 0) {
        const double middle = (source->rhythm.low_volts + source->rhythm.high_volts) / 2;
        const SimTime rise = trace_buffer_last_rise(source->trace, middle, (SimTime)(plot.from + division));
        plot.from = rise != TIME_NEVER ? (double)rise - division : plot.from;
    }
    return plot;
}

static void draw_graticule(Ui *ui, Rect glass) {
    const Point centre = rect_centre(glass);
    ui_framed_box(ui, rect_inset(glass, -2), 5, COLOR_GLASS, COLOR_AXIS);
    plot_grid(ui, glass, PLOT_DIVISIONS, ROWS, COLOR_GRID);
    plot_grid(ui, (Rect){glass.x, centre.y - 1, glass.width, 3}, PLOT_DIVISIONS * TICKS, 1, COLOR_AXIS);
    plot_grid(ui, (Rect){centre.x - 1, glass.y, 3, glass.height}, 1, ROWS * TICKS, COLOR_AXIS);
}

static void draw_tag(Ui *ui, Point centre, const Channel *channel, char letter) {
    const Rect tag = rect_around(centre, 12, 12);
    const char text[] = {letter, '\0'};
    ui_box(ui, tag, 3, channel_colors[channel->number]);
    ui_text(ui, tag, (TextStyle){FACE_BOLD, 10, COLOR_GLASS, ALIGN_CENTRE}, text);
}

// Each channel's number stands at its 0 V.
static void draw_against_time(Ui *ui, const Scope *scope, Plot plot) {
    const double division = plot_step_size(scope->volts_step);
    for (uint32_t i = 0; i < scope->count; i++) {
        const Channel *channel = &scope->channels[i];
        const TraceRhythm extent = extent_of(scope, i);
        const double middle = (extent.low_volts + extent.high_volts) / 2 / division;
        const double wanted = ROWS * (i + 0.5) / scope->count + middle;
        const double zero = clamped(scope->count == 1 ? round(wanted) : round(wanted * TICKS) / TICKS, 0, ROWS);
        plot.top_volts = zero * division;
        plot.bottom_volts = (zero - ROWS) * division;
        plot.color = channel_colors[channel->number];
        plot_volts(ui, &plot, channel->trace);
        draw_tag(ui, (Point){plot.rect.x - 9, plot.rect.y + plot.rect.height * zero / ROWS}, channel,
                 (char)('0' + channel->number));
    }
}

// In divisions from the middle of the screen.
static double deflection(const Scope *scope, uint32_t index, SimTime time) {
    const Channel *channel = &scope->channels[index];
    const double middle = (channel->rhythm.low_volts + channel->rhythm.high_volts) / 2;
    return (signal_volts(trace_buffer_signal(channel->trace, time), time) - middle) / plot_step_size(scope->volts_step);
}

static Point beam_at(const Scope *scope, Rect glass, SimTime time) {
    return (Point){glass.x + glass.width * clamped(0.5 + deflection(scope, 0, time) / PLOT_DIVISIONS, 0, 1),
                   glass.y + glass.height * clamped(0.5 - deflection(scope, 1, time) / ROWS, 0, 1)};
}

// The phosphor fades over one sweep's time, and a beam that jumps leaves only a faint line.
static void draw_xy(Ui *ui, const Scope *scope, const Plot *plot) {
    const TraceBuffer *across = scope->channels[0].trace;
    const TraceBuffer *up = scope->channels[1].trace;
    const SimTime end = time_min(plot->now, (SimTime)fmax(0, plot->from + plot->span));
    const SimTime least_step = (SimTime)(plot->span / XY_POINTS) + 1;
    SimTime time = (SimTime)fmax(plot->from, fmax((double)trace_buffer_start(across), (double)trace_buffer_start(up)));
    Point last = beam_at(scope, plot->rect, time);
    while (time < end) {
        const SimTime next = time_min(trace_buffer_next_change(across, time), trace_buffer_next_change(up, time));
        time = time_min(end, next > time + least_step ? next : time + least_step);
        const Point beam = beam_at(scope, plot->rect, time);
        const double distance = hypot(beam.x - last.x, beam.y - last.y);
        const double glow = picture_light(0.3 + 0.7 * ((double)time - plot->from) / plot->span);
        if (distance > plot->rect.height / ROWS) {
            ui_line(ui, last, beam, 1, color_mix(COLOR_GLASS, COLOR_GOOD, glow / 3));
            ui_disc(ui, beam, 1.5, color_mix(COLOR_GLASS, COLOR_GOOD, glow));
        } else if (distance >= 1) {
            ui_line(ui, last, beam, 1.8, color_mix(COLOR_GLASS, COLOR_GOOD, glow));
        }
        last = distance >= 1 ? beam : last;
    }
    ui_disc(ui, last, 2, COLOR_GOOD);
}

// A click on a channel's line makes it the trigger.
static void draw_readings(Ui *ui, Scope *scope, uint32_t index, Rect line) {
    const Channel *channel = &scope->channels[index];
    if (ui_touch(ui, line).pressed) {
        scope->trigger = index;
        scope->has_chosen_trigger = true;
    }
    draw_tag(ui, (Point){line.x + 6, rect_centre(line).y}, channel,
             (char)(scope->is_xy ? 'X' + index : '0' + channel->number));
    const TraceRhythm *rhythm = &channel->rhythm;
    Text text = {0};
    if (rhythm->hertz > 0) {
        text_append_string(&text, index == scope->trigger && scope->count > 1 ? "trig  " : "");
        plot_quantity(&text, rhythm->hertz, "Hz");
        text_printf(&text, "  %.2f Vpp", rhythm->high_volts - rhythm->low_volts);
    } else {
        const TraceSpan latest = trace_buffer_span(channel->trace, TIME_LIMIT, TIME_LIMIT);
        text_printf(&text, "%.2f V", latest.low_volts);
    }
    const double taken =
        ui_text(ui, line, (TextStyle){FACE_MONO, TEXT_SIZE, COLOR_TEXT, ALIGN_RIGHT}, text_string(&text));
    ui_text(ui, (Rect){line.x + 17, line.y, line.width - taken - 21, line.height},
            (TextStyle){FACE_MONO, TEXT_SIZE, channel_colors[channel->number], ALIGN_LEFT},
            text_string(&channel->name));
    text_free(&text);
}

static bool switch_button(Ui *ui, Rect rect, const char *label, bool is_on) {
    const Touch touch = ui_touch(ui, rect);
    ui_box(ui, rect, 4, color_mix(is_on ? COLOR_ACCENT : COLOR_BORDER, COLOR_TEXT, touch.hovered ? 0.1 : 0));
    ui_text(ui, rect,
            (TextStyle){is_on ? FACE_BOLD : FACE_PLAIN, TEXT_SIZE, is_on ? COLOR_DESK : COLOR_TEXT, ALIGN_CENTRE},
            label);
    return touch.pressed;
}

// True if it has been turned, by its buttons or by the wheel.
static bool knob(Ui *ui, Rect rect, int *step, const char *unit) {
    const Rect less = {rect.x, rect.y, 15, rect.height};
    const double wheel = ui_wheel(ui, rect);
    const int turn = (int)switch_button(ui, rect_moved(less, rect.width - less.width, 0), "+", false) -
                     (int)switch_button(ui, less, "−", false) + (wheel > 0) - (wheel < 0);
    Text text = {0};
    plot_quantity(&text, plot_step_size(*step), unit);
    ui_text(ui, rect, (TextStyle){FACE_PLAIN, TEXT_SIZE, COLOR_TEXT, ALIGN_CENTRE}, text_string(&text));
    text_free(&text);
    *step += turn;
    return turn != 0;
}

static void draw_knobs(Ui *ui, Scope *scope, Rect row) {
    const Rect volts = {row.x, row.y, 100, row.height};
    const Rect automatic = {row.x + row.width - 36, row.y, 36, row.height};
    scope->is_manual |= knob(ui, volts, &scope->volts_step, "V/div");
    scope->is_manual |= knob(ui, rect_moved(volts, volts.width + 6, 0), &scope->time_step, "s/div");
    if (switch_button(ui, automatic, "Auto", !scope->is_manual)) {
        scope->is_manual = !scope->is_manual;
        scope->has_chosen_trigger &= scope->is_manual;
    }
    if (scope->count >= 2 && switch_button(ui, rect_moved(automatic, -automatic.width - 4, 0), "X-Y", scope->is_xy)) {
        scope->is_xy = !scope->is_xy;
        scope->has_chosen_trigger = false;
    }
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    Ui *ui = scene->ui;
    Scope *scope = scene->state;
    if (scope->count == 0) {
        ui_text(ui, room, (TextStyle){FACE_PLAIN, TEXT_SIZE, COLOR_FAINT, ALIGN_CENTRE}, "No input is wired");
        return;
    }
    take_readings(scope);
    if (!scope->is_manual) {
        find_scales(scope);
    }
    scope->time_step = (int)clamped(scope->time_step, FINEST_TIME, WIDEST_TIME);
    scope->volts_step = (int)clamped(scope->volts_step, FINEST_VOLTS, WIDEST_VOLTS);

    const double lines_y = room.y + room.height - KNOB_HEIGHT - 4 - (double)shown_count(scope) * LINE_HEIGHT;
    const Rect screen = {room.x + 15, room.y + 2, room.width - 17, lines_y - room.y - 9};
    const Plot plot =
        sweep_of(scope, scope->is_xy ? rect_fitted(screen, (Size){PLOT_DIVISIONS, ROWS}) : screen, part_now(part));
    draw_graticule(ui, plot.rect);
    if (scope->is_xy) {
        draw_xy(ui, scope, &plot);
    } else {
        draw_against_time(ui, scope, plot);
    }
    for (uint32_t i = 0; i < shown_count(scope); i++) {
        draw_readings(ui, scope, i, (Rect){room.x, lines_y + (double)i * LINE_HEIGHT, room.width, LINE_HEIGHT});
    }
    draw_knobs(ui, scope, (Rect){room.x, room.y + room.height - KNOB_HEIGHT, room.width, KNOB_HEIGHT});
}

const Picture scope_picture = {.type = &scope_type,
                               .measure = measure,
                               .draw = draw,
                               .state_size = sizeof(Scope),
                               .attach = attach,
                               .detach = detach};
