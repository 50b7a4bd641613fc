// A guest's console bytes as UTF-8 text. No control byte of the guest's gets through as it is.
#ifndef FRONTEND_TRANSCRIPT_H
#define FRONTEND_TRANSCRIPT_H

#include "base/charset.h"

typedef enum TranscriptStyle {
    // Lines that end in '\n', and no other control character. A backspace corrects the line; where the line has been
    // passed on already, and after a lone CR, the new text gets a line of its own.
    TRANSCRIPT_PLAIN,
    // Each character at once, with '\b' and '\r' to move within the line.
    TRANSCRIPT_LIVE,
} TranscriptStyle;

typedef struct Transcript Transcript;

// It appends to `out`. Both outlive it.
Transcript *transcript_create(TranscriptStyle style, Charset *charset, Text *out);
void transcript_destroy(Transcript *transcript);

void transcript_put(Transcript *transcript, uint8_t byte);
// Passes on the unfinished line.
void transcript_flush(Transcript *transcript);
// No byte follows: passes on half a character too.
void transcript_finish(Transcript *transcript);
// Ends the line unless it is empty.
void transcript_break_line(Transcript *transcript);

#endif
