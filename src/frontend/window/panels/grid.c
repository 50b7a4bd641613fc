#include "frontend/window/panels/grid.h"

#include <stdlib.h>
#include <string.h>

#include "base/charset.h"
#include "debug/inspect.h"

enum { HANGING_INDENT = 2, FEWEST_COLUMNS = 8 };

typedef struct Glyph {
    size_t length;
    size_t columns;
} Glyph;

static Glyph first_glyph(const char *text, size_t length) {
    if ((uint8_t)text[0] <= '~') {
        return (Glyph){1, 1};
    }
    uint32_t character = REPLACEMENT_CHARACTER;
    const size_t taken = utf8_decode((const uint8_t *)text, length, &character);
    return (Glyph){taken > 0 ? taken : length, unicode_width(character)};
}

size_t columns_of(const char *text, size_t length) {
    size_t columns = 0;
    for (size_t at = 0; at < length;) {
        const Glyph glyph = first_glyph(text + at, length - at);
        at += glyph.length;
        columns += glyph.columns;
    }
    return columns;
}

// In bytes.
static size_t fitting(const char *text, size_t length, size_t columns) {
    size_t at = 0;
    while (at < length) {
        const Glyph glyph = first_glyph(text + at, length - at);
        if (glyph.columns > columns) {
            break;
        }
        at += glyph.length;
        columns -= glyph.columns;
    }
    return at;
}

Grid grid_of(Ui *ui, double size) {
    static const char ruler[] = "0000000000000000000000000000000000000000000000000000000000000000";
    const SDL_Surface *mask =
        lettering_render(ui->lettering, FACE_MONO, (int)lround(size * ui->zoom), INT16_MAX, ruler).mask;
    if (mask == NULL) {
        return (Grid){.ui = ui, .size = size, .pitch = size};
    }
    return (Grid){.ui = ui, .size = size, .pitch = mask->w / ui->zoom / (double)strlen(ruler), .height = mask->h};
}

// Text is centred by its height, to which a descender may add a pixel. In this row both heights round to one baseline.
static Rect steadied(const Grid *grid, Rect row) {
    const Ui *ui = grid->ui;
    const double top = ui->origin.y + row.y * ui->zoom + (row.height * ui->zoom - grid->height) / 2;
    return rect_moved(row, 0, (floor(top) + 0.25 - top) / ui->zoom);
}

size_t grid_columns(const Grid *grid, Rect row) {
    return (size_t)fmax(0, row.width / grid->pitch + 0.01);
}

Rect grid_cells(const Grid *grid, Rect row, size_t column, size_t count) {
    return (Rect){row.x + (double)column * grid->pitch, row.y, (double)count * grid->pitch, row.height};
}

// Draws one wide character, or all the narrow ones up to the next, since the two come from different fonts.
static Glyph draw_run(const Grid *grid, Rect row, size_t column, Color color, const char *text, size_t length) {
    Glyph run = first_glyph(text, length);
    const bool is_wide = run.columns > 1;
    while (!is_wide && run.length < length) {
        const Glyph next = first_glyph(text + run.length, length - run.length);
        if (next.columns > 1) {
            break;
        }
        run = (Glyph){run.length + next.length, run.columns + next.columns};
    }
    char *piece = alloc_substring(text, run.length);
    // With room to spare, so that rounding never cuts it.
    const Rect cells = rect_inset(grid_cells(grid, row, column, run.columns), is_wide ? -grid->pitch : 0);
    ui_text(grid->ui, is_wide ? cells : grid_cells(grid, row, column, run.columns + 2),
            (TextStyle){FACE_MONO, grid->size + is_wide, color, is_wide ? ALIGN_CENTRE : ALIGN_LEFT}, piece);
    free(piece);
    return run;
}

size_t grid_piece(const Grid *grid, Rect row, size_t column, Color color, const char *text, size_t length) {
    static const char ellipsis[] = "\u2026";
    const size_t end = column + columns_of(text, length);
    const size_t limit = grid_columns(grid, row);
    if (column >= limit) {
        return end;
    }
    row = steadied(grid, row);
    length = end > limit ? fitting(text, length, limit - column - 1) : length;
    for (size_t at = 0; at < length;) {
        const Glyph run = draw_run(grid, row, column, color, text + at, length - at);
        at += run.length;
        column += run.columns;
    }
    if (end > limit) {
        draw_run(grid, row, column, color, ellipsis, strlen(ellipsis));
    }
    return end;
}

size_t grid_text(const Grid *grid, Rect row, size_t column, Color color, const char *text) {
    return grid_piece(grid, row, column, color, text, strlen(text));
}

static void wrap_line(Strings *rows, const char *text, size_t length, size_t columns) {
    size_t indent = 0;
    do {
        size_t taken = fitting(text, length, columns - indent);
        size_t space = taken;
        while (taken < length && space > taken / 2 && text[space] != ' ') {
            space--;
        }
        taken = text[space] == ' ' && space > 0 ? space : taken;
        Text row = {0};
        text_printf(&row, "%*s%.*s", (int)indent, "", (int)taken, text);
        *ARRAY_PUSH(*rows) = text_release(&row);
        taken += strspn(text + taken, " ");
        text += taken;
        length -= taken;
        indent = HANGING_INDENT;
    } while (length > 0);
}

void strings_wrap(Strings *rows, const char *text, size_t columns) {
    do {
        const size_t length = strcspn(text, "\n");
        char *line = alloc_substring(text, length);
        Text safe = {0};
        inspect_append_text(line, &safe);
        wrap_line(rows, text_string(&safe), safe.length, columns > FEWEST_COLUMNS ? columns : FEWEST_COLUMNS);
        text_free(&safe);
        free(line);
        text += length + (text[length] == '\n');
    } while (*text != '\0');
}

void strings_free(Strings *strings) {
    for (size_t i = 0; i < strings->count; i++) {
        free(strings->items[i]);
    }
    free((void *)strings->items);
    *strings = (Strings){0};
}
