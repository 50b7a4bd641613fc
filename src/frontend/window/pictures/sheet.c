#include "frontend/window/pictures/sheet.h"

#include <string.h>

enum { BYTES_KEPT = 8192, TAB_WIDTH = 8, MARGIN = 6, BAR_WIDTH = 8, LEAST_COLUMNS = 8, LONGEST_BYTE = 4 };

void sheet_append_byte(uint8_t byte, Text *out) {
    if (byte >= ' ' && byte <= '~') {
        text_append_char(out, (char)byte);
    } else {
        text_printf(out, "<%02X>", byte);
    }
}

bool sheet_has_output(const Scene *scene, const Part *part) {
    (void)scene;
    return tape_length(part->outbox) > 0;
}

// Appends the rows with a NUL between them, and counts them. CR, LF or the pair ends a row.
static size_t break_rows(const Tape *tape, size_t columns, Text *rows) {
    const uint8_t *bytes = tape_bytes(tape);
    size_t length = tape_length(tape);
    size_t count = 1;
    size_t start = 0;
    bool is_paired = true;
    for (size_t i = length > BYTES_KEPT ? length - BYTES_KEPT : 0; i < length; i++) {
        uint8_t byte = bytes[i];
        bool ends = byte == '\r' || byte == '\n' || byte == '\f';
        if (ends && !is_paired && byte != bytes[i - 1]) {
            is_paired = true;
            continue;
        }
        is_paired = !ends;
        size_t column = rows->length - start;
        if (ends || column + (byte >= ' ' && byte <= '~' ? 1 : LONGEST_BYTE) > columns) {
            text_append_char(rows, '\0');
            start = rows->length;
            column = 0;
            count++;
        }
        if (byte == '\t') {
            text_printf(rows, "%*s", (int)SDL_min(TAB_WIDTH - column % TAB_WIDTH, columns - column), "");
        } else if (byte == '\b' && column > 0) {
            text_truncate(rows, rows->length - 1);
        } else if (!ends) {
            sheet_append_byte(byte, rows);
        }
    }
    return count;
}

void sheet_draw(Ui *ui, Rect room, Sheet *sheet, const Tape *tape, SheetLook look) {
    static const char sample[] = "0123456789";
    ui_box(ui, room, 4, look.paper);
    Rect page = {room.x + MARGIN, room.y + MARGIN, room.width - 2 * MARGIN - BAR_WIDTH, room.height - 2 * MARGIN};
    if (tape_length(tape) == 0) {
        ui_text(ui, ui_row(page, 0), ui_code_style(color_mix(look.paper, look.ink, 0.6)), look.hint);
        return;
    }
    TextStyle style = ui_code_style(look.ink);
    double pitch = fmax(1, ui_text_width(ui, style, sample) / (sizeof(sample) - 1));
    Text rows = {0};
    size_t count = break_rows(tape, (size_t)fmax(LEAST_COLUMNS, page.width / pitch - 1), &rows);
    if (sheet->length != tape_length(tape) || sheet->rows != count) {
        size_t fitting = (size_t)fmax(1, page.height / UI_ROW_HEIGHT);
        *sheet =
            (Sheet){.scroll.first = count > fitting ? count - fitting : 0, .length = tape_length(tape), .rows = count};
    }
    ui_scroll(ui, page, &sheet->scroll, count);
    const char *row = text_string(&rows);
    for (size_t i = 0; i < count && i < sheet->scroll.first + sheet->scroll.shown; i++) {
        if (i >= sheet->scroll.first) {
            ui_text(ui, ui_row(page, i - sheet->scroll.first), style, row);
        }
        row += strlen(row) + 1;
    }
    text_free(&rows);
}
