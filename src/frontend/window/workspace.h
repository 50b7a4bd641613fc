// The debugger's panels, and where each stands beside the bench.
#ifndef FRONTEND_WINDOW_WORKSPACE_H
#define FRONTEND_WINDOW_WORKSPACE_H

#include "frontend/window/panels/panel.h"

typedef enum PanelName {
    PANEL_SOURCE,
    PANEL_REGISTERS,
    PANEL_DATA,
    PANEL_CHIPS,
    PANEL_WAVEFORMS,
    PANEL_CONSOLE,
    PANEL_COUNT,
} PanelName;

typedef struct Workspace {
    void *states[PANEL_COUNT];
} Workspace;

void workspace_init(Workspace *workspace);
void workspace_free(Workspace *workspace);
void workspace_attach(Workspace *workspace, Desk *desk);
void workspace_detach(Workspace *workspace, Desk *desk);

// In units: how much of the right of a window of this width the panels take.
double workspace_width(double window_width);
// Without an engine, only the source and the console.
void workspace_draw(Workspace *workspace, Desk *desk, Rect room);

#endif
