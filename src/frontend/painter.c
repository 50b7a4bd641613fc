#include "frontend/painter.h"

#include "frontend/teletype.h"

#define CSI "\x1B["

enum { COLOR_MASK = 7, BRIGHT = 8, BACKGROUND_SHIFT = 4, HIGH_BIT = 0x80 };
enum { SGR_INK = 30, SGR_PAPER = 40, SGR_BRIGHTER = 60 };

static const Glyph blank = {' ', PLAIN_ATTRIBUTE};

// The terminal's state while a picture is written.
typedef struct Pen {
    Text *out;
    bool blinks;
    uint8_t attribute;
} Pen;

static bool is_same(Glyph left, Glyph right) {
    return left.character == right.character && left.attribute == right.attribute;
}

// Grey on black is left to the terminal's own colours.
static void set_attribute(Pen *pen, uint8_t attribute) {
    static const uint8_t ansi_order[] = {0, 4, 2, 6, 1, 5, 3, 7}; // the PC has red and blue the other way round
    if (pen->attribute == attribute) {
        return;
    }
    pen->attribute = attribute;
    if (attribute == PLAIN_ATTRIBUTE) {
        text_append_string(pen->out, CSI "0m");
        return;
    }
    const bool high = (attribute & HIGH_BIT) != 0;
    const int ink = SGR_INK + ansi_order[attribute & COLOR_MASK] + ((attribute & BRIGHT) != 0 ? SGR_BRIGHTER : 0);
    const int paper = SGR_PAPER + ansi_order[attribute >> BACKGROUND_SHIFT & COLOR_MASK];
    text_printf(pen->out, CSI "0;%d;%d%sm", ink, paper + (high && !pen->blinks ? SGR_BRIGHTER : 0),
                high && pen->blinks ? ";5" : "");
}

static void put_glyph(Pen *pen, Glyph glyph) {
    if (glyph.character != 0) {
        set_attribute(pen, glyph.attribute);
        utf8_append(pen->out, glyph.character);
    }
}

// A narrow character of two bytes is followed by a space, so that columns line up as the program meant.
static Glyph glyph_at(const TextScreen *screen, const ScreenGlyphs *glyphs, uint32_t row, uint32_t column) {
    const ScreenGlyph *found = &glyphs->at[row][column];
    const uint32_t character = found->cells == 0 && unicode_width(found[-1].character) < 2 ? ' ' : found->character;
    const uint8_t attribute = screen->cells[row][column].attribute;
    const bool is_blank = character == ' ' && cell_is_blank((TextCell){' ', attribute}, screen->blinks);
    return is_blank ? blank : (Glyph){character, attribute};
}

// Gives `count` glyphs from column `left` on. A wide character that an edge would cut in two is left out.
static void view_row(const TextScreen *screen, const ScreenGlyphs *glyphs, uint32_t row, uint32_t left, uint32_t count,
                     Glyph *view) {
    for (uint32_t i = 0; i < count; i++) {
        view[i] = glyph_at(screen, glyphs, row, left + i);
        if ((i == 0 && view[i].character == 0) || (i + 1 == count && unicode_width(view[i].character) > 1)) {
            view[i].character = ' ';
        }
    }
}

static uint32_t smaller(uint32_t left, uint32_t right) {
    return left < right ? left : right;
}

// Moves a view of `shown` places out of `total` as little as brings `wanted` into it.
static uint32_t follow(uint32_t first, uint32_t shown, uint32_t total, uint32_t wanted) {
    if (wanted < total) {
        first = wanted >= first + shown ? wanted + 1 - shown : smaller(first, wanted);
    }
    return smaller(first, total - shown);
}

static void start_afresh(Painter *painter, const TextScreen *screen, TerminalSize size, Text *out) {
    *painter = (Painter){
        .valid = true, .size = size, .columns = screen->columns, .rows = screen->rows, .blinks = screen->blinks};
    for (uint32_t row = 0; row < SCREEN_MAX_ROWS; row++) {
        for (uint32_t column = 0; column < SCREEN_MAX_COLUMNS; column++) {
            painter->shown[row][column] = blank;
        }
    }
    text_append_string(out, CSI "0m" CSI "?25l" CSI "2J");
}

static void hide_cursor(Painter *painter, Text *out) {
    if (painter->cursor_visible) {
        text_append_string(out, CSI "?25l");
        painter->cursor_visible = false;
    }
}

static void update_row(Painter *painter, uint32_t row, const Glyph *view, uint32_t count, Pen *pen) {
    bool in_place = false;
    for (uint32_t column = 0; column < count; column++) {
        const Glyph glyph = view[column];
        const bool changed = !is_same(painter->shown[row][column], glyph);
        if (changed && glyph.character != 0) {
            hide_cursor(painter, pen->out);
            if (!in_place) {
                text_printf(pen->out, CSI "%u;%uH", row + 1, column + 1);
            }
            put_glyph(pen, glyph);
        }
        painter->shown[row][column] = glyph;
        in_place = changed && unicode_width(glyph.character) == 1 && glyph.character != 0;
    }
}

static void update_cursor(Painter *painter, bool visible, uint32_t row, uint32_t column, Text *out) {
    if (!visible) {
        hide_cursor(painter, out);
    } else if (!painter->cursor_visible || painter->cursor_row != row || painter->cursor_column != column) {
        text_printf(out, CSI "%u;%uH%s", row + 1, column + 1, painter->cursor_visible ? "" : CSI "?25h");
        painter->cursor_visible = true;
        painter->cursor_row = row;
        painter->cursor_column = column;
    }
}

void painter_update(Painter *painter, const TextScreen *screen, TerminalSize size, Charset *charset, Text *out) {
    if (!painter->valid || painter->size.columns != size.columns || painter->size.rows != size.rows ||
        painter->columns != screen->columns || painter->rows != screen->rows || painter->blinks != screen->blinks) {
        start_afresh(painter, screen, size, out);
    }
    const uint32_t rows = smaller(size.rows, screen->rows);
    const uint32_t columns = smaller(size.columns, screen->columns);
    const bool has_cursor =
        screen->cursor_visible && screen->cursor_row < screen->rows && screen->cursor_column < screen->columns;
    if (has_cursor) {
        painter->top = follow(painter->top, rows, screen->rows, screen->cursor_row);
        painter->left = follow(0, columns, screen->columns, screen->cursor_column);
    }
    ScreenGlyphs glyphs;
    screen_decode(screen, charset, &glyphs);
    Pen pen = {out, screen->blinks, PLAIN_ATTRIBUTE};
    for (uint32_t row = 0; row < rows; row++) {
        Glyph view[SCREEN_MAX_COLUMNS];
        view_row(screen, &glyphs, painter->top + row, painter->left, columns, view);
        update_row(painter, row, view, columns, &pen);
    }
    set_attribute(&pen, PLAIN_ATTRIBUTE);
    update_cursor(painter, has_cursor, screen->cursor_row - painter->top, screen->cursor_column - painter->left, out);
}

void painter_print(const TextScreen *screen, uint32_t columns, Charset *charset, Text *out) {
    ScreenGlyphs glyphs;
    screen_decode(screen, charset, &glyphs);
    Pen pen = {out, screen->blinks, PLAIN_ATTRIBUTE};
    size_t kept = out->length;
    for (uint32_t row = 0; row < screen->rows; row++) {
        Glyph view[SCREEN_MAX_COLUMNS];
        uint32_t count = smaller(columns, screen->columns);
        view_row(screen, &glyphs, row, 0, count, view);
        while (count > 0 && is_same(view[count - 1], blank)) {
            count--;
        }
        for (uint32_t column = 0; column < count; column++) {
            put_glyph(&pen, view[column]);
        }
        set_attribute(&pen, PLAIN_ATTRIBUTE);
        text_append_char(out, '\n');
        kept = count > 0 ? out->length : kept;
    }
    text_truncate(out, kept);
}

void painter_print_plain(const TextScreen *screen, Charset *charset, Text *out) {
    TextScreen plain = *screen;
    for (uint32_t row = 0; row < plain.rows; row++) {
        for (uint32_t column = 0; column < plain.columns; column++) {
            plain.cells[row][column].attribute = PLAIN_ATTRIBUTE;
        }
    }
    painter_print(&plain, plain.columns, charset, out);
}
