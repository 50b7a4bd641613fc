#include "frontend/transcript.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

enum { LINE_CAPACITY = 1024, TAB_STOP = 8, BELL = 7 };

struct Transcript {
    TranscriptStyle style;
    Charset *charset;
    Text *out;
    uint8_t partial[CHARSET_MAX_BYTES]; // the start of a character
    size_t partial_count;
    // Cells as on the PC's screen: a character is in its first cell, and its others hold 0.
    uint32_t cells[LINE_CAPACITY];
    size_t length;
    size_t cursor;
    size_t passed;  // cells that are in `out`
    bool line_open; // `out` ends within a line
    bool returned;  // a CR has come, and what follows decides its meaning
};

Transcript *transcript_create(TranscriptStyle style, Charset *charset, Text *out) {
    Transcript *transcript = alloc_zeroed(1, sizeof *transcript);
    transcript->style = style;
    transcript->charset = charset;
    transcript->out = out;
    return transcript;
}

void transcript_destroy(Transcript *transcript) {
    free(transcript);
}

void transcript_flush(Transcript *transcript) {
    // Spaces beyond the cursor are what rubbing out has left.
    size_t end = transcript->length;
    while (end > transcript->cursor && transcript->cells[end - 1] == ' ') {
        end--;
    }
    for (; transcript->passed < end; transcript->passed++) {
        if (transcript->cells[transcript->passed] != 0) {
            utf8_append(transcript->out, transcript->cells[transcript->passed]);
            transcript->line_open = true;
        }
    }
}

static void forget_line(Transcript *transcript) {
    transcript_flush(transcript);
    transcript->length = 0;
    transcript->cursor = 0;
    transcript->passed = 0;
}

static void end_line(Transcript *transcript) {
    forget_line(transcript);
    text_append_char(transcript->out, '\n');
    transcript->line_open = false;
    transcript->returned = false;
}

void transcript_break_line(Transcript *transcript) {
    transcript_flush(transcript);
    if (transcript->line_open) {
        end_line(transcript);
    }
}

static void set_cell(Transcript *transcript, uint32_t value) {
    const size_t at = transcript->cursor++;
    if (at < transcript->passed && transcript->cells[at] != value) {
        text_append_char(transcript->out, '\n');
        transcript->line_open = false;
        transcript->passed = 0;
    }
    transcript->cells[at] = value;
    if (transcript->length < transcript->cursor) {
        transcript->length = transcript->cursor;
    }
}

static void put_character(Transcript *transcript, uint32_t character, size_t cell_count) {
    if (transcript->returned) {
        transcript_break_line(transcript);
        forget_line(transcript);
        transcript->returned = false;
    }
    if (transcript->cursor + cell_count > LINE_CAPACITY) {
        forget_line(transcript);
    }
    const size_t start = transcript->cursor;
    if (transcript->style == TRANSCRIPT_LIVE) {
        transcript->passed = 0; // a terminal writes over its old text
    }
    for (size_t i = 0; i < cell_count; i++) {
        set_cell(transcript, i == 0 ? character : 0);
    }
    if (transcript->style == TRANSCRIPT_LIVE) {
        utf8_append(transcript->out, transcript->cells[start]);
        transcript->passed = transcript->length;
        transcript->line_open = true;
    }
}

static void step_back(Transcript *transcript) {
    if (transcript->cursor == 0 || transcript->returned) {
        return;
    }
    const uint32_t character = transcript->cells[--transcript->cursor];
    if (transcript->style == TRANSCRIPT_LIVE) {
        // A double-byte character may have more cells than columns.
        size_t first = transcript->cursor;
        while (first > 0 && transcript->cells[first] == 0) {
            first--;
        }
        if (character != 0 || transcript->cursor - first < unicode_width(transcript->cells[first])) {
            text_append_char(transcript->out, '\b');
        }
    }
}

static void put_control(Transcript *transcript, uint8_t byte) {
    if (byte == '\n') {
        end_line(transcript);
    } else if (byte == '\b') {
        step_back(transcript);
    } else if (byte == '\t') {
        do {
            put_character(transcript, ' ', 1);
        } while (transcript->cursor % TAB_STOP != 0);
    } else if (byte == '\r' && transcript->style == TRANSCRIPT_PLAIN) {
        transcript->returned = true;
    } else if (byte == '\r' && transcript->cursor > 0) {
        text_append_char(transcript->out, '\r');
        transcript->cursor = 0;
    }
}

// Bytes that mean nothing in the code page are most likely the PC's own lines and blocks.
static void drop_partial(Transcript *transcript) {
    for (size_t i = 0; i < transcript->partial_count; i++) {
        put_character(transcript, cp437_glyph(transcript->partial[i]), 1);
    }
    transcript->partial_count = 0;
}

// Gives the number of bytes used: 0 if the character is not complete.
static size_t take_character(Transcript *transcript) {
    const uint8_t *bytes = transcript->partial;
    const bool is_utf8 = charset_codepage(transcript->charset) == CODEPAGE_UTF8;
    uint32_t character = 0;
    const size_t length = charset_decode(transcript->charset, bytes, transcript->partial_count, &character);
    if (length == 0) {
        return 0;
    }
    if (character == REPLACEMENT_CHARACTER || (is_utf8 && length == 2 && cp437_is_corner(bytes[0], bytes[1]))) {
        put_character(transcript, cp437_glyph(bytes[0]), 1);
        return 1;
    }
    put_character(transcript, character, !is_utf8 ? length : unicode_width(character) > 1 ? 2 : 1);
    return length;
}

void transcript_put(Transcript *transcript, uint8_t byte) {
    if (byte == BELL || byte == '\b' || byte == '\t' || byte == '\n' || byte == '\r') {
        drop_partial(transcript);
        put_control(transcript, byte);
        return;
    }
    transcript->partial[transcript->partial_count++] = byte;
    while (transcript->partial_count > 0) {
        const size_t length = take_character(transcript);
        if (length == 0) {
            return;
        }
        transcript->partial_count -= length;
        memmove(transcript->partial, transcript->partial + length, transcript->partial_count);
    }
}

void transcript_finish(Transcript *transcript) {
    drop_partial(transcript);
    transcript_flush(transcript);
}
