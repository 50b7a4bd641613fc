#include "frontend/window/lettering.h"

#include <SDL_ttf.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/charset.h"
#include "base/embedded.h"
#include "base/text.h"
#include "frontend/window/hash.h"
#include "host/fonts.h"

enum { SMALLEST_SIZE = 4, LARGEST_SIZE = 200, FONTS_KEPT = 24 };

extern const EmbeddedFile window_fonts[]; // in the order of Face

typedef struct Font {
    Face face;
    int size;
    TTF_Font *font;
} Font;

typedef struct Line {
    Lettered lettered;
    bool used;
} Line;

struct Lettering {
    ARRAY(Font) fonts;
    ARRAY(Line) lines;
};

Lettering *lettering_create(void) {
    return TTF_Init() == 0 ? alloc_zeroed(1, sizeof(Lettering)) : NULL;
}

static void close_fonts(Lettering *lettering) {
    for (size_t i = 0; i < lettering->fonts.count; i++) {
        TTF_CloseFont(lettering->fonts.items[i].font);
    }
    lettering->fonts.count = 0;
}

void lettering_destroy(Lettering *lettering) {
    for (size_t i = 0; i < lettering->lines.count; i++) {
        SDL_FreeSurface(lettering->lines.items[i].lettered.mask);
    }
    close_fonts(lettering);
    free(lettering->fonts.items);
    free(lettering->lines.items);
    free(lettering);
    TTF_Quit();
}

static TTF_Font *open_font(Face face, int size) {
    if (face == FACE_CJK) {
        const char *path = fonts_find_cjk();
        return path != NULL ? TTF_OpenFont(path, size) : NULL;
    }
    const EmbeddedFile *file = &window_fonts[face];
    return TTF_OpenFontRW(SDL_RWFromConstMem(file->bytes, (int)file->size), 1, size);
}

static TTF_Font *find_font(Lettering *lettering, Face face, int size) {
    for (size_t i = 0; i < lettering->fonts.count; i++) {
        if (lettering->fonts.items[i].face == face && lettering->fonts.items[i].size == size) {
            return lettering->fonts.items[i].font;
        }
    }
    TTF_Font *font = open_font(face, size);
    if (font != NULL) {
        TTF_SetFontHinting(font, TTF_HINTING_LIGHT_SUBPIXEL);
        *ARRAY_PUSH(lettering->fonts) = (Font){face, size, font};
    }
    return font;
}

static bool has_wide_character(const char *text) {
    for (; *text != '\0'; text++) {
        uint32_t character = 0;
        utf8_decode((const uint8_t *)text, strlen(text), &character);
        if (unicode_width(character) > 1) {
            return true;
        }
    }
    return false;
}

// In bytes, the first `count` characters.
static size_t prefix_length(const char *text, int count) {
    enum { CONTINUATION_MASK = 0xC0, CONTINUATION = 0x80 };
    size_t length = 0;
    while (text[length] != '\0' && (((uint8_t)text[length] & CONTINUATION_MASK) == CONTINUATION || count-- > 0)) {
        length++;
    }
    return length;
}

static SDL_Surface *render(TTF_Font *font, int size, int room, const char *text) {
    int count = 0;
    if (font == NULL || room < size / 2 || TTF_MeasureUTF8(font, text, room, NULL, &count) != 0) {
        return NULL;
    }
    Text line = {0};
    if (prefix_length(text, count) == strlen(text)) {
        text_append_string(&line, text);
    } else if (room > size && TTF_MeasureUTF8(font, text, room - size, NULL, &count) == 0) {
        text_append(&line, text, prefix_length(text, count));
        text_append_string(&line, "\u2026");
    }
    SDL_Surface *mask = TTF_RenderUTF8_Blended(font, text_string(&line), (SDL_Color){255, 255, 255, 255});
    text_free(&line);
    return mask;
}

Lettered lettering_render(Lettering *lettering, Face face, int size, int room, const char *text) {
    size = SDL_min(SDL_max(size, SMALLEST_SIZE), LARGEST_SIZE);
    uint64_t key = hash_number(hash_number(hash_number(hash_bytes(HASH_START, text, strlen(text)), face), size), room);
    for (size_t i = 0; i < lettering->lines.count; i++) {
        Line *line = &lettering->lines.items[i];
        if (line->lettered.key == key) {
            line->used = true;
            return line->lettered;
        }
    }
    TTF_Font *font = has_wide_character(text) ? find_font(lettering, FACE_CJK, size) : NULL;
    Lettered lettered = {render(font != NULL ? font : find_font(lettering, face, size), size, room, text), key};
    *ARRAY_PUSH(lettering->lines) = (Line){lettered, true};
    return lettered;
}

void lettering_sweep(Lettering *lettering) {
    size_t kept = 0;
    for (size_t i = 0; i < lettering->lines.count; i++) {
        Line line = lettering->lines.items[i];
        if (line.used) {
            lettering->lines.items[kept++] = (Line){line.lettered, false};
        } else {
            SDL_FreeSurface(line.lettered.mask);
        }
    }
    lettering->lines.count = kept;
    if (lettering->fonts.count > FONTS_KEPT) {
        close_fonts(lettering); // resizing the window leaves many sizes behind
    }
}
