#include "frontend/window/window.h"

#include <string.h>

#include "frontend/window/bench.h"
#include "frontend/window/scancodes.h"
#include "frontend/window/top_bar.h"

enum { FIRST_WIDTH = 1280, FIRST_HEIGHT = 720, LEAST_WIDTH = 640, LEAST_HEIGHT = 400 };

#define FRAME_SECONDS (1.0 / 60)
#define LEAST_SCALE 0.85

typedef struct Window {
    SDL_Window *handle;
    Ui ui;
    Hands hands;
    Runner runner;
    Bench *bench;
    SDL_Cursor *cursor;
    SDL_SystemCursor cursor_shape;
    double density; // pixels for each of the desktop's points
    double next_frame;
    bool closed;
} Window;

// Lists the frame's strokes, and lets the widgets answer the pointer.
static void compose(Window *window) {
    Ui *ui = &window->ui;
    Size size = canvas_begin(&ui->canvas);
    lettering_sweep(ui->lettering);
    int points = 0;
    SDL_GetWindowSize(window->handle, &points, NULL);
    if (size.width == 0 || points == 0) {
        return;
    }
    window->density = size.width / points;
    double scale = fmax(LEAST_SCALE * window->density, fmin(size.width / FIRST_WIDTH, size.height / FIRST_HEIGHT));
    ui->cursor = SDL_SYSTEM_CURSOR_ARROW;
    Rect all = ui_enter(ui, (Rect){0, 0, size.width, size.height}, scale);
    ui_box(ui, all, 0, COLOR_DESK);
    top_bar_draw(ui, (Rect){0, 0, all.width, TOP_BAR_HEIGHT}, &window->runner, bench_focus(window->bench));
    Scene scene = {.ui = ui, .hands = &window->hands, .sound = window->runner.sound};
    double top = round(TOP_BAR_HEIGHT * scale);
    bench_draw(window->bench, &scene, (Rect){0, top, size.width, size.height - top}, scale);
    ui->pointer.pressed = 0;
}

static void show_cursor(Window *window) {
    SDL_SystemCursor shape = window->ui.cursor;
    if (shape == window->cursor_shape) {
        return;
    }
    window->cursor_shape = shape;
    SDL_ShowCursor(shape != UI_NO_CURSOR);
    if (shape != UI_NO_CURSOR) {
        SDL_Cursor *cursor = SDL_CreateSystemCursor(shape);
        SDL_SetCursor(cursor);
        SDL_FreeCursor(window->cursor);
        window->cursor = cursor;
    }
}

static void show_title(Window *window) {
    Text title = {0};
    text_printf(&title, "%s (", session_title(window->runner.session));
    top_bar_state(&window->runner, 0, &title);
    text_append_string(&title, ") - lab86");
    if (strcmp(SDL_GetWindowTitle(window->handle), text_string(&title)) != 0) {
        SDL_SetWindowTitle(window->handle, text_string(&title));
    }
    text_free(&title);
}

static void show_frame(Window *window, double moment) {
    window->next_frame = fmax(window->next_frame + FRAME_SECONDS, moment + FRAME_SECONDS / 2);
    if ((SDL_GetWindowFlags(window->handle) & SDL_WINDOW_MINIMIZED) == 0) {
        bench_look(window->bench, moment);
        compose(window);
        canvas_show(&window->ui.canvas);
        show_cursor(window);
    }
    show_title(window);
}

static void point_at(Window *window, int x, int y) {
    window->ui.pointer.present = true;
    window->ui.pointer.at = (Point){x * window->density, y * window->density};
}

static void take_button(Window *window, const SDL_MouseButtonEvent *event) {
    Pointer *pointer = &window->ui.pointer;
    point_at(window, event->x, event->y);
    if (event->button > SDL_BUTTON_RIGHT) {
        return;
    }
    if (event->state == SDL_PRESSED) {
        pointer->pressed_at = pointer->buttons == 0 ? pointer->at : pointer->pressed_at;
        pointer->pressed = SDL_BUTTON(event->button);
        pointer->buttons |= pointer->pressed;
    } else {
        pointer->buttons &= ~SDL_BUTTON(event->button);
    }
    compose(window); // now, or a click that is shorter than a frame would be lost
}

// The keyboard part does its own repeating.
static void take_key(Window *window, const SDL_KeyboardEvent *event) {
    uint32_t key = scancode_to_pc_key(event->keysym.scancode);
    if (key == 0 || event->repeat != 0) {
        return;
    }
    const Machine *machine = window->hands.machine;
    for (uint8_t computer = 0; computer < machine_computer_count(machine); computer++) {
        bool down = event->state == SDL_PRESSED && computer == bench_focus(window->bench);
        hands_hold(&window->hands, machine_keyboard(machine, computer), key, down, 0);
    }
}

static void take_window_event(Window *window, const SDL_WindowEvent *event) {
    if (event->event == SDL_WINDOWEVENT_FOCUS_LOST) {
        window->ui.pointer.buttons = 0;
        hands_let_go(&window->hands);
    } else if (event->event == SDL_WINDOWEVENT_LEAVE) {
        window->ui.pointer.present = false;
    } else if (event->event == SDL_WINDOWEVENT_EXPOSED || event->event == SDL_WINDOWEVENT_SIZE_CHANGED) {
        canvas_invalidate(&window->ui.canvas);
    }
}

static void take_event(Window *window, const SDL_Event *event) {
    switch (event->type) {
    case SDL_QUIT:
        window->closed = true;
        break;
    case SDL_WINDOWEVENT:
        take_window_event(window, &event->window);
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        take_key(window, &event->key);
        break;
    case SDL_MOUSEMOTION:
        point_at(window, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        take_button(window, &event->button);
        break;
    default:
        break;
    }
}

static void run(Window *window) {
    while (!window->closed && window->runner.state != SESSION_OVER) {
        double moment = runner_seconds();
        if (moment >= window->next_frame) {
            show_frame(window, moment);
        }
        double wait = fmin(runner_patience(&window->runner), window->next_frame - runner_seconds());
        if (wait > 0) {
            SDL_WaitEventTimeout(NULL, (int)ceil(wait * 1000));
        }
        // Input comes after catching up, so that it happens at the machine time that matches its real time.
        runner_catch_up(&window->runner, &window->hands);
        SDL_Event event;
        while (SDL_PollEvent(&event)) {
            take_event(window, &event);
        }
    }
}

static bool start_video(void) {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1"); // Ctrl-C is the session's
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    if (SDL_Init(SDL_INIT_VIDEO) != 0) {
        return false;
    }
    const char *driver = SDL_GetCurrentVideoDriver();
    if (SDL_getenv("SDL_VIDEODRIVER") == NULL && (name_equals(driver, "offscreen") || name_equals(driver, "dummy"))) {
        SDL_SetError("there is no display"); // SDL would settle for a window that nobody sees
        return false;
    }
    if (name_equals(driver, "x11")) {
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0"); // OpenGL would send the whole picture for each change
    }
    SDL_StopTextInput(); // an input method would swallow keys
    return true;
}

static SDL_Window *open_window(void) {
    SDL_Rect desktop;
    double shrink = 1;
    if (SDL_GetDisplayUsableBounds(0, &desktop) == 0) {
        shrink = fmin(1, fmin((double)desktop.w / FIRST_WIDTH, (desktop.h - TOP_BAR_HEIGHT) / (double)FIRST_HEIGHT));
    }
    SDL_Window *handle =
        SDL_CreateWindow("lab86", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, (int)(FIRST_WIDTH * shrink),
                         (int)(FIRST_HEIGHT * shrink), SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (handle != NULL) {
        SDL_SetWindowMinimumSize(handle, LEAST_WIDTH, LEAST_HEIGHT);
    }
    return handle;
}

bool window_run(Session *session, Text *problem) {
    Window window = {.hands.machine = session_machine(session), .density = 1};
    window.ui.canvas.window = window.handle = start_video() ? open_window() : NULL;
    if (window.handle != NULL && SDL_GetWindowSurface(window.handle) != NULL) {
        window.ui.lettering = lettering_create();
    }
    if (window.ui.lettering == NULL) {
        text_append_string(problem, SDL_GetError());
        SDL_Quit();
        return false;
    }
    window.bench = bench_create(window.hands.machine);
    runner_start(&window.runner, session);

    run(&window);

    runner_stop(&window.runner);
    bench_destroy(window.bench);
    hands_free(&window.hands);
    lettering_destroy(window.ui.lettering);
    canvas_free(&window.ui.canvas);
    SDL_FreeCursor(window.cursor);
    SDL_DestroyWindow(window.handle);
    SDL_Quit();
    return true;
}
