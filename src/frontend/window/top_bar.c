// The toolbar along the top of the window.
#include "frontend/window/window_inside.h"

// In units.
enum { MARGIN = 10, GAP = 6, GROUP_GAP = 16, BUTTON_HEIGHT = 27, LEAST_WIDTH = 1200, MOST_STRETCH = 110 };

typedef struct Tool {
    const char *label;
    double width;
    Action action;
    MenuKind menu;
    bool ends_group;
    bool stretches; // into the bar's spare room, for a long name
} Tool;

static const Tool left_tools[] = {
    {.label = "Run", .width = 62, .action = ACTION_RUN},
    {.label = "Step", .width = 52, .action = ACTION_STEP},
    {.label = "Over", .width = 52, .action = ACTION_OVER},
    {.label = "Out", .width = 48, .action = ACTION_OUT},
    {.label = "Back", .width = 52, .action = ACTION_BACK},
    {.label = "Restart", .width = 68, .action = ACTION_RESTART, .ends_group = true},
    {.width = 112, .menu = MENU_SPEED},
    {.width = 90, .menu = MENU_CLOCK},
    {.width = 176, .menu = MENU_BOARD, .stretches = true},
};

// From the right.
static const Tool right_tools[] = {
    {.label = "Help", .width = 50, .action = ACTION_HELP},
    {.label = "Examples", .width = 80, .action = ACTION_GALLERY},
    {.label = "Full screen", .width = 86, .action = ACTION_FULL_SCREEN},
    {.label = "Sound: on", .width = 84, .action = ACTION_MUTE},
    {.label = "Debugger: off", .width = 108, .action = ACTION_DEBUGGER},
};

// Says in words what the colour says.
static const char *label_when_on(const Window *window, Action action) {
    switch (action) {
    case ACTION_RUN:
        return runner_is_running(&window->runner) && !window_has_ended(window) ? "Pause" : NULL;
    case ACTION_MUTE:
        return window->runner.is_muted ? "Sound: off" : NULL;
    case ACTION_DEBUGGER:
        return window->shows_debugger ? "Debugger: on" : NULL;
    case ACTION_GALLERY:
        return window->shows_gallery && window_can_do(window, action) ? "Return" : NULL;
    default:
        return NULL;
    }
}

static void draw_menu_button(Window *window, MenuKind kind, Rect rect) {
    Text label = {0};
    menu_label(window, kind, &label);
    text_append_string(&label, " \u25BE");
    const ButtonLook look = window->shows_gallery       ? BUTTON_DISABLED
                            : window->menu.kind == kind ? BUTTON_CHOSEN
                                                        : BUTTON_PLAIN;
    if (ui_button(&window->ui, rect, text_string(&label), look)) {
        menu_open(window, kind, rect);
    }
    text_free(&label);
}

static void draw_tool(Window *window, const Tool *tool, Rect rect) {
    if (tool->menu != MENU_NONE) {
        draw_menu_button(window, tool->menu, rect);
        return;
    }
    const char *other = label_when_on(window, tool->action);
    const ButtonLook look = !window_can_do(window, tool->action) ? BUTTON_DISABLED
                            : tool->action == ACTION_RUN         ? BUTTON_CHOSEN
                                                                 : BUTTON_PLAIN;
    if (ui_button(&window->ui, rect, other != NULL ? other : tool->label, look)) {
        window->wish = tool->action;
    }
}

void top_bar_draw(Window *window, Rect bar) {
    ui_box(&window->ui, bar, 0, COLOR_PANEL);
    const double needed = LEAST_WIDTH + 2 * MARGIN + GROUP_GAP;
    const double squeeze = fmin(1, bar.width / needed);
    const double stretch = clamped(floor(bar.width - needed), 0, MOST_STRETCH);
    const double top = bar.y + round((bar.height - BUTTON_HEIGHT) / 2);
    double x = bar.x + MARGIN;
    for (size_t i = 0; i < COUNT_OF(left_tools); i++) {
        const Tool *tool = &left_tools[i];
        const double width = tool->width + (tool->stretches ? stretch : 0);
        draw_tool(window, tool, (Rect){x, top, width * squeeze, BUTTON_HEIGHT});
        x += (width + (tool->ends_group ? GROUP_GAP : GAP)) * squeeze;
    }
    x = bar.x + bar.width - MARGIN;
    for (size_t i = 0; i < COUNT_OF(right_tools); i++) {
        const Tool *tool = &right_tools[i];
        draw_tool(window, tool, (Rect){x - tool->width * squeeze, top, tool->width * squeeze, BUTTON_HEIGHT});
        x -= (tool->width + GAP) * squeeze;
    }
}
