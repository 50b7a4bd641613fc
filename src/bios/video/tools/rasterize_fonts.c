// rasterize-fonts OUTPUT 8x8.ttf 8x14.ttf 8x16.ttf: writes the 256 glyphs of code page 437 from each, a byte a line.
//
// The outlines are made of whole squares, so a grey pixel means the wrong font, and is an error.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include <stb_truetype.h>

#include "base/alloc.h"
#include "base/charset.h"
#include "base/text.h"

enum { WIDTH = 8, GLYPH_COUNT = 256, FIRST_GREEK = 0xE0, NEARLY = 8, FULL = 255 };

static bool fail(const char *path, const char *problem) {
    fprintf(stderr, "rasterize-fonts: %s: %s\n", path, problem);
    return false;
}

static bool read_file(const char *path, Text *bytes) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return fail(path, "cannot open it");
    }
    char block[4096];
    for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;) {
        text_append(bytes, block, count);
    }
    fclose(file);
    return true;
}

// These fonts redraw Greek to suit the whole alphabet, and keep the ROM's shapes at look-alike code points.
static int code_point(uint8_t character) {
    static const uint16_t rom_greek[] = {0x0251, 0x03D0, 0x1D26, 0x1D28, 0x2211, 0x01A1, 0x00B5, 0x1D1B,
                                         0x0278, 0x03F4, 0x2126, 0x1E9F, 0x221E, 0x2205, 0x2208};
    uint32_t index = (uint32_t)character - FIRST_GREEK;
    return (int)(index < COUNT_OF(rom_greek) ? rom_greek[index] : cp437_glyph(character));
}

// `lines` comes zeroed.
static bool rasterize_glyph(const stbtt_fontinfo *font, int glyph, int height, uint8_t *lines) {
    int ascent;
    int descent;
    stbtt_GetFontVMetrics(font, &ascent, &descent, NULL);
    int baseline = ascent * height / (ascent - descent);
    float scale = stbtt_ScaleForPixelHeight(font, (float)height);
    int columns;
    int rows;
    int left;
    int top;
    unsigned char *coverage = stbtt_GetGlyphBitmap(font, scale, scale, glyph, &columns, &rows, &left, &top);
    bool exact = true;
    for (int i = 0; coverage != NULL && i < columns * rows; i++) {
        int x = left + i % columns;
        int y = baseline + top + i / columns;
        if (coverage[i] > FULL - NEARLY && x >= 0 && x < WIDTH && y >= 0 && y < height) {
            lines[y] |= (uint8_t)(0x80 >> x);
        } else if (coverage[i] >= NEARLY) {
            exact = false;
        }
    }
    stbtt_FreeBitmap(coverage, NULL);
    return exact;
}

static bool rasterize_font(const char *path, const Text *file, int height, Text *out) {
    stbtt_fontinfo font;
    if (file->length == 0 || stbtt_InitFont(&font, (const unsigned char *)file->bytes, 0) == 0) {
        return fail(path, "not a TrueType font");
    }
    for (uint32_t character = 0; character < GLYPH_COUNT; character++) {
        int glyph = stbtt_FindGlyphIndex(&font, code_point((uint8_t)character));
        uint8_t lines[16] = {0};
        if (glyph == 0 || !rasterize_glyph(&font, glyph, height, lines)) {
            return fail(path, "a glyph is missing, or is not made of whole pixels");
        }
        text_append(out, lines, (size_t)height);
    }
    return true;
}

static bool write_file(const char *path, const Text *bytes) {
    FILE *file = fopen(path, "wb");
    if (file == NULL) {
        return fail(path, "cannot create it");
    }
    bool written = fwrite(bytes->bytes, 1, bytes->length, file) == bytes->length;
    return (fclose(file) == 0 && written) || fail(path, "cannot write it");
}

int main(int count, char **arguments) {
    static const int heights[] = {8, 14, 16};
    if (count != 2 + (int)COUNT_OF(heights)) {
        fputs("usage: rasterize-fonts OUTPUT 8x8.ttf 8x14.ttf 8x16.ttf\n", stderr);
        return EXIT_FAILURE;
    }
    Text out = {0};
    bool good = true;
    for (size_t i = 0; good && i < COUNT_OF(heights); i++) {
        const char *path = arguments[2 + i];
        Text file = {0};
        good = read_file(path, &file) && rasterize_font(path, &file, heights[i], &out);
        text_free(&file);
    }
    good = good && write_file(arguments[1], &out);
    text_free(&out);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
