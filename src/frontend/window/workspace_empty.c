// Empty frames. Each gives way to the panel of the same name in panels/.
#include "frontend/window/panels/panel.h"

static void draw_empty(void *state, Desk *desk, Rect rect) {
    (void)state;
    ui_panel(desk->ui, rect, "", "");
}

__attribute__((weak)) const PanelKind source_panel = {.draw = draw_empty};
__attribute__((weak)) const PanelKind registers_panel = {.draw = draw_empty};
__attribute__((weak)) const PanelKind data_panel = {.draw = draw_empty};
__attribute__((weak)) const PanelKind chips_panel = {.draw = draw_empty};
__attribute__((weak)) const PanelKind console_panel = {.draw = draw_empty};

__attribute__((weak)) void console_panel_focus(void *state, Ui *ui) {
    (void)state;
    (void)ui;
}
