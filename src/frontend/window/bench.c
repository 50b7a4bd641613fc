#include "frontend/window/bench.h"

#include <ctype.h>
#include <stdlib.h>

#include "frontend/window/layout.h"
#include "frontend/window/monitor.h"
#include "frontend/window/wiring.h"

enum { WIDEST_HEADING = 320 };

typedef struct Panel {
    const Part *part;
    const Picture *picture;
    void *state;
    Text title;
    Text wiring;
} Panel;

struct Bench {
    Monitor *monitors[MACHINE_MAX_COMPUTERS];
    uint8_t monitor_count;
    uint8_t focus;
    ARRAY(Panel) panels;
    ARRAY(Slot) slots; // parallel to `panels`
    Layout layout;
    Rect room; // that `layout` is for
};

static void append_title(const Bench *bench, const Part *part, Text *out) {
    if (bench->monitor_count > 1) {
        text_printf(out, "%c: ", 'a' + part->computer);
    }
    if (part->label != NULL) {
        text_append_string(out, part->label);
    } else if (name_equals(part->name, "leds")) {
        text_append_string(out, "LEDs");
    } else if (part->name[0] != '\0') {
        text_printf(out, "%c%s", toupper((unsigned char)part->name[0]), part->name + 1);
    }
}

static void add_panel(Bench *bench, const Part *part, const Picture *picture) {
    Panel *panel = ARRAY_PUSH(bench->panels);
    *panel = (Panel){.part = part, .picture = picture, .state = alloc_zeroed(1, picture->state_size + 1)};
    if (picture->attach != NULL) {
        picture->attach(panel->state, part);
    }
    append_title(bench, part, &panel->title);
    wiring_describe(part, &panel->wiring);
    double heading = fmin(WIDEST_HEADING, ui_heading_width(text_string(&panel->title), text_string(&panel->wiring)));
    Size inside = picture->measure(part);
    ARRAY_PUSH(bench->slots)->least =
        (Size){fmax(heading, inside.width + 2 * UI_PADDING), UI_HEADER_HEIGHT + inside.height + UI_PADDING};
}

Bench *bench_create(const Machine *machine) {
    Bench *bench = alloc_zeroed(1, sizeof(*bench));
    bench->monitor_count = machine_computer_count(machine);
    const Sim *sim = machine_sim(machine);
    for (uint8_t computer = 0; computer < bench->monitor_count; computer++) {
        bench->monitors[computer] = monitor_create(machine, computer);
        for (size_t kind = 0; picture_at(kind) != NULL; kind++) {
            for (uint32_t i = 0; i < sim_part_count(sim); i++) {
                const Part *part = sim_part(sim, i);
                if (part->computer == computer && part->type == picture_at(kind)->type) {
                    add_panel(bench, part, picture_at(kind));
                }
            }
        }
    }
    return bench;
}

void bench_destroy(Bench *bench) {
    for (uint8_t i = 0; i < bench->monitor_count; i++) {
        monitor_destroy(bench->monitors[i]);
    }
    for (size_t i = 0; i < bench->panels.count; i++) {
        const Panel *panel = &bench->panels.items[i];
        if (panel->picture->detach != NULL) {
            panel->picture->detach(panel->state, panel->part);
        }
        free(panel->state);
        text_free(&bench->panels.items[i].title);
        text_free(&bench->panels.items[i].wiring);
    }
    free(bench->panels.items);
    free(bench->slots.items);
    free(bench);
}

void bench_look(Bench *bench, double seconds) {
    for (uint8_t i = 0; i < bench->monitor_count; i++) {
        monitor_look(bench->monitors[i], seconds);
    }
}

static void draw_monitors(Bench *bench, const Scene *scene, double scale) {
    double margin = 4 * scale;
    Rect screens = rect_inset(bench->layout.screens, -margin);
    for (uint8_t i = 0; i < bench->monitor_count; i++) {
        Rect place = rect_rounded(rect_inset(rect_cell(screens, i, bench->monitor_count, 0, 1), margin));
        bool marked = bench->monitor_count > 1 && i == bench->focus;
        if (monitor_draw(bench->monitors[i], scene, place, scale, marked ? COLOR_ACCENT : COLOR_BORDER)) {
            bench->focus = i;
        }
    }
}

void bench_draw(Bench *bench, const Scene *scene, Rect room, double scale) {
    if (room.width != bench->room.width || room.height != bench->room.height) {
        bench->layout = layout_arrange(room, scale, bench->monitor_count, bench->slots.items, bench->slots.count);
        bench->room = room;
    }
    for (size_t i = 0; i < bench->panels.count; i++) {
        const Panel *panel = &bench->panels.items[i];
        Rect place = ui_enter(scene->ui, bench->slots.items[i].place, bench->layout.zoom);
        Rect inside = ui_panel(scene->ui, place, text_string(&panel->title), text_string(&panel->wiring));
        Scene own = *scene;
        own.state = panel->state;
        panel->picture->draw(&own, panel->part, inside);
    }
    draw_monitors(bench, scene, scale);
}

uint8_t bench_focus(const Bench *bench) {
    return bench->focus;
}
