// Which characters a text screen's bytes stand for.
//
// Programs in every language draw frames with code page 437's numbers, so what is plainly a frame stays one, and so
// does any byte that means nothing in the code page.
#include <string.h>

#include "base/alloc.h"
#include "devices/video.h"
#include "sim/guest_text.h"

enum { SHORTEST_LINE = 4, FULL_BLOCK = 0xDB, FIRST_PRINTABLE = 0xA0, FIRST_DRAWING = 0x2500, LAST_DRAWING = 0x259F };

typedef struct Frames {
    bool at[SCREEN_MAX_ROWS][SCREEN_MAX_COLUMNS];
} Frames;

static bool is_among(const char *bytes, uint8_t byte) {
    return byte != 0 && strchr(bytes, byte) != NULL;
}

// 0 for a cell that the teletype has given a meaning.
static uint8_t raw_byte(const TextScreen *screen, uint32_t row, uint32_t column) {
    return screen->notes[row][column] == NOTE_NONE ? screen->cells[row][column].character : 0;
}

static void find_lines(const TextScreen *screen, uint32_t row, Frames *frames) {
    for (uint32_t start = 0, end = 0; start < screen->columns; start = end) {
        const uint8_t byte = raw_byte(screen, row, start);
        while (end < screen->columns && raw_byte(screen, row, end) == byte) {
            end++;
        }
        if (end - start < (byte == FULL_BLOCK ? 2 : SHORTEST_LINE) ||
            !is_among("\xB0\xB1\xB2\xC4\xCD\xDB\xDC\xDF", byte)) {
            continue;
        }
        const char *lefts = byte == 0xC4   ? "\xC0\xC1\xC2\xC3\xC5\xC7\xDA"
                            : byte == 0xCD ? "\xC8\xC9\xCA\xCB\xCC\xCE"
                                           : "";
        const char *rights = byte == 0xC4   ? "\xB4\xB6\xBF\xC1\xC2\xC5\xD9"
                             : byte == 0xCD ? "\xB9\xBB\xBC\xCA\xCB\xCE"
                                            : "";
        const uint32_t first = start - (start > 0 && is_among(lefts, raw_byte(screen, row, start - 1)));
        const uint32_t last = end + (end < screen->columns && is_among(rights, raw_byte(screen, row, end)));
        for (uint32_t column = first; column < last; column++) {
            frames->at[row][column] = true;
        }
    }
}

// A frame's sides hang from its top.
static void find_sides(const TextScreen *screen, uint32_t row, Frames *frames) {
    for (uint32_t column = 0; column < screen->columns; column++) {
        const uint8_t above = frames->at[row - 1][column] ? raw_byte(screen, row - 1, column) : 0;
        const uint8_t byte = raw_byte(screen, row, column);
        if ((byte == 0xB3 && is_among("\xB3\xB4\xBF\xC2\xC3\xC5\xDA", above)) ||
            (byte == 0xBA && is_among("\xB6\xB9\xBA\xBB\xC7\xC9\xCB\xCC\xCE", above)) ||
            (byte == FULL_BLOCK && above == FULL_BLOCK)) {
            frames->at[row][column] = true;
        }
    }
}

// What carries a double-byte line on through its second cell.
static uint32_t line_extension(uint32_t character) {
    static const char *const lines[] = {"─┌└├┬┴┼╭╰", "━┏┗┣┳┻╋", "═╔╚╠╦╩╬", "█", "▄", "▓"};
    Text wanted = {0};
    utf8_append(&wanted, character);
    uint32_t extension = ' ';
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        if (strstr(lines[i], text_string(&wanted)) != NULL) {
            utf8_decode((const uint8_t *)lines[i], strlen(lines[i]), &extension);
        }
    }
    text_free(&wanted);
    return extension;
}

static uint32_t place(ScreenGlyph *glyphs, uint32_t character, uint32_t cells) {
    glyphs[0] = (ScreenGlyph){character, cells};
    if (cells > 1 && character >= FIRST_DRAWING && character <= LAST_DRAWING) {
        glyphs[0].cells = 1;
        glyphs[1] = (ScreenGlyph){line_extension(character), 1};
    } else if (cells > 1) {
        glyphs[1] = (ScreenGlyph){0};
    }
    return cells;
}

// The length of the character whose bytes start in this cell; 0 if there is none.
static uint32_t decode_at(const TextScreen *screen, const Frames *frames, uint32_t row, uint32_t column,
                          Charset *charset, uint32_t *character) {
    uint8_t bytes[CHARSET_MAX_BYTES] = {0};
    uint32_t count = 0;
    for (; count < CHARSET_MAX_BYTES && column + count < screen->columns && !frames->at[row][column + count]; count++) {
        bytes[count] = raw_byte(screen, row, column + count);
    }
    if (bytes[0] == 0 || (charset_codepage(charset) == CODEPAGE_UTF8 && cp437_is_corner(bytes[0], bytes[1]))) {
        return 0;
    }
    const uint32_t length = (uint32_t)charset_decode(charset, bytes, count, character);
    const uint32_t width = unicode_width(*character);
    return *character != REPLACEMENT_CHARACTER && width > 0 && width <= length ? length : 0;
}

// The cells that a noted character takes; 0 if there is none, or half of it is gone.
static uint32_t noted_cells(const TextScreen *screen, uint32_t row, uint32_t column) {
    const uint32_t character = screen->notes[row][column];
    if (character < FIRST_PRINTABLE) {
        return 0;
    }
    const uint32_t width = unicode_width(character);
    return width < 2 || (column + 1 < screen->columns && screen->notes[row][column + 1] == NOTE_RIGHT_HALF) ? width : 0;
}

// UTF-8 that was stored a byte to a cell has cells to spare: a word closes up, and leaves them at its end.
static void decode_row(const TextScreen *screen, const Frames *frames, uint32_t row, Charset *charset,
                       ScreenGlyph *glyphs) {
    const bool is_utf8 = charset_codepage(charset) == CODEPAGE_UTF8;
    for (uint32_t column = 0; column < screen->columns; column++) {
        glyphs[column] = (ScreenGlyph){' ', 1};
    }
    for (uint32_t column = 0, next = 0; column < screen->columns;) {
        uint32_t character = 0;
        uint32_t length = decode_at(screen, frames, row, column, charset, &character);
        if (length > 1) {
            next += place(glyphs + next, character, is_utf8 ? unicode_width(character) : 2);
            column += length;
            continue;
        }
        const uint32_t noted = noted_cells(screen, row, column);
        if (screen->notes[row][column] != NOTE_NONE) {
            character = noted > 0 ? screen->notes[row][column] : ' ';
        } else if (length == 0) {
            character = cp437_glyph(screen->cells[row][column].character);
        }
        column += place(glyphs + column, character, noted > 0 ? noted : 1);
        next = column;
    }
}

void screen_decode(const TextScreen *screen, Charset *charset, ScreenGlyphs *glyphs) {
    Frames frames = {0};
    for (uint32_t row = 0; row < screen->rows; row++) {
        find_lines(screen, row, &frames);
        if (row > 0) {
            find_sides(screen, row, &frames);
        }
        decode_row(screen, &frames, row, charset, glyphs->at[row]);
    }
}

void video_append_text(const Part *video, Charset *charset, Text *out) {
    TextScreen screen;
    ScreenGlyphs glyphs;
    video_read_text(video, &screen);
    screen_decode(&screen, charset, &glyphs);
    for (uint32_t row = 0; row < screen.rows; row++) {
        text_append_string(out, row > 0 ? "\n" : "");
        uint32_t count = screen.columns;
        while (count > 0 && glyphs.at[row][count - 1].character == ' ') {
            count--;
        }
        for (uint32_t column = 0; column < count; column++) {
            if (glyphs.at[row][column].cells > 0) {
                utf8_append(out, glyphs.at[row][column].character);
            }
        }
    }
}
