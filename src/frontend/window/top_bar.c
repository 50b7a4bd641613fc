#include "frontend/window/top_bar.h"

enum { TEXT_SIZE = 12, SPACING = 16 };

void top_bar_state(const Runner *runner, uint8_t computer, Text *out) {
    ProgramStatus status = machine_status(session_machine(runner->session), computer);
    if (status.exited) {
        text_printf(out, "ended with status %u", status.exit_code);
    } else {
        text_append_string(out, status.loaded ? "running" : "no program");
    }
}

static void append_settings(const Runner *runner, uint8_t focus, Text *out) {
    double speed = session_speed(runner->session);
    if (speed == 0) {
        text_append_string(out, "Speed max");
    } else {
        text_printf(out, "Speed %gx", speed);
    }
    const Board *board = session_board(runner->session);
    text_printf(out, "    Board: %s", board_name(board));
    if (machine_computer_count(session_machine(runner->session)) > 1) {
        text_printf(out, "    Keys go to: %c", 'a' + focus);
    }
    if (runner->lacks_device) {
        text_append_string(out, "    No sound device");
    }
}

static void append_clocks(const Session *session, Text *out) {
    static const char *const cpus[] = {
        [CPU_AUTO] = "8086", [CPU_8086] = "8086", [CPU_8088] = "8088", [CPU_X86EMU] = "libx86emu"};
    const Machine *machine = session_machine(session);
    double seconds = time_seconds(sim_now(machine_sim(machine)) - machine_epoch(machine));
    double speed = session_speed(session);
    int decimals = speed > 0 && speed < 1 ? (int)fmin(9, 1 + ceil(-log10(speed))) : 1;
    text_printf(out, "%.*f s    %s at ", decimals, seconds, cpus[session_cpu(session)]);
    double hertz = frequency_hertz(machine_clock(machine));
    if (hertz >= 1e6) {
        text_printf(out, "%g MHz", round(hertz / 1e4) / 100);
    } else {
        text_printf(out, "%g Hz", hertz);
    }
}

static void take_left(Rect *rest, double width) {
    rest->x += width;
    rest->width -= width;
}

static void draw_state(Ui *ui, Rect *rest, const Runner *runner, uint8_t computer) {
    bool ended = machine_status(session_machine(runner->session), computer).exited;
    Color color = ended ? COLOR_READING : COLOR_GOOD;
    ui_box(ui, rect_around((Point){rest->x + 4, rect_centre(*rest).y + 1}, 8, 8), ended ? 1 : 4, color);
    take_left(rest, 14);
    Text state = {0};
    top_bar_state(runner, computer, &state);
    take_left(rest,
              SPACING + ui_text(ui, *rest, (TextStyle){FACE_PLAIN, TEXT_SIZE, color, ALIGN_LEFT}, text_string(&state)));
    text_free(&state);
}

void top_bar_draw(Ui *ui, Rect bar, const Runner *runner, uint8_t focus) {
    ui_box(ui, bar, 0, COLOR_PANEL);
    Rect rest = {bar.x + SPACING, bar.y, bar.width - 2 * SPACING, bar.height};
    Rect title = {rest.x, rest.y, rest.width / 3, rest.height};
    TextStyle bold = {FACE_BOLD, TEXT_SIZE + 1, COLOR_TEXT, ALIGN_LEFT};
    take_left(&rest, SPACING + ui_text(ui, title, bold, session_title(runner->session)));
    draw_state(ui, &rest, runner, focus);

    Text text = {0};
    append_clocks(runner->session, &text);
    TextStyle faint = {FACE_PLAIN, TEXT_SIZE, COLOR_FAINT, ALIGN_RIGHT};
    rest.width -= SPACING + ui_text(ui, rest, faint, text_string(&text));
    text_truncate(&text, 0);
    append_settings(runner, focus, &text);
    faint.align = ALIGN_LEFT;
    ui_text(ui, rest, faint, text_string(&text));
    text_free(&text);
}
