#include "frontend/window/workspace.h"

#include <stdlib.h>

// In units.
enum { GAP = 8, LEAST_WIDTH = 660, MOST_WIDTH = 900, SIDE_WIDTH = 262, REGISTERS_HEIGHT = 170 };

// Shares of the window's width, and of the room's height.
#define WIDTH_SHARE 0.53
#define CHIPS_SHARE 0.155
#define WAVEFORMS_SHARE 0.2
#define CONSOLE_SHARE 0.19
#define LONE_CONSOLE_SHARE 0.3

static const PanelKind *const kinds[PANEL_COUNT] = {
    [PANEL_SOURCE] = &source_panel, [PANEL_REGISTERS] = &registers_panel, [PANEL_DATA] = &data_panel,
    [PANEL_CHIPS] = &chips_panel,   [PANEL_WAVEFORMS] = &waveforms_panel, [PANEL_CONSOLE] = &console_panel,
};

void workspace_init(Workspace *workspace) {
    for (size_t i = 0; i < PANEL_COUNT; i++) {
        workspace->states[i] = alloc_zeroed(1, kinds[i]->state_size + 1);
    }
}

void workspace_free(Workspace *workspace) {
    for (size_t i = 0; i < PANEL_COUNT; i++) {
        if (kinds[i]->release != NULL) {
            kinds[i]->release(workspace->states[i]);
        }
        free(workspace->states[i]);
    }
}

void workspace_attach(Workspace *workspace, Desk *desk) {
    for (size_t i = 0; i < PANEL_COUNT; i++) {
        if (kinds[i]->attach != NULL) {
            kinds[i]->attach(workspace->states[i], desk);
        }
    }
}

void workspace_detach(Workspace *workspace, Desk *desk) {
    for (size_t i = 0; i < PANEL_COUNT; i++) {
        if (kinds[i]->detach != NULL) {
            kinds[i]->detach(workspace->states[i], desk);
        }
    }
}

double workspace_width(double window_width) {
    return round(clamped(window_width * WIDTH_SHARE, LEAST_WIDTH, MOST_WIDTH));
}

static Rect take_bottom(Rect *rest, double height) {
    rest->height -= round(height) + GAP;
    return (Rect){rest->x, rest->y + rest->height + GAP, rest->width, round(height)};
}

static void draw(Workspace *workspace, Desk *desk, PanelName name, Rect rect) {
    kinds[name]->draw(workspace->states[name], desk, rect);
}

void workspace_draw(Workspace *workspace, Desk *desk, Rect room) {
    Rect rest = room;
    if (desk->engine == NULL) {
        draw(workspace, desk, PANEL_CONSOLE, take_bottom(&rest, room.height * LONE_CONSOLE_SHARE));
        draw(workspace, desk, PANEL_SOURCE, rest);
        return;
    }
    draw(workspace, desk, PANEL_CONSOLE, take_bottom(&rest, room.height * CONSOLE_SHARE));
    draw(workspace, desk, PANEL_WAVEFORMS, take_bottom(&rest, room.height * WAVEFORMS_SHARE));
    draw(workspace, desk, PANEL_CHIPS, take_bottom(&rest, room.height * CHIPS_SHARE));
    Rect side = {rest.x + rest.width - SIDE_WIDTH, rest.y, SIDE_WIDTH, rest.height};
    rest.width -= SIDE_WIDTH + GAP;
    draw(workspace, desk, PANEL_DATA, take_bottom(&side, side.height - REGISTERS_HEIGHT - GAP));
    draw(workspace, desk, PANEL_REGISTERS, side);
    draw(workspace, desk, PANEL_SOURCE, rest);
}
