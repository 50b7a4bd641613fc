// What DOS, the video BIOS and the screen share, so that text outside code page 437 keeps its columns.
#ifndef SIM_GUEST_TEXT_H
#define SIM_GUEST_TEXT_H

#include "base/charset.h"
#include "sim/memory.h"

// DOS publishes the code page in its own memory. Until it has, that is 437.
void guest_set_codepage(Memory *memory, uint32_t codepage);
uint32_t guest_codepage(const Memory *memory);

// A cell of a text mode holds one byte, so the teletype notes beside it which UTF-8 character it stands for. A note
// holds only while the cell keeps its `byte`. `offset` is the cell's, in the mode's segment.
enum { NOTE_NONE = 0, NOTE_RIGHT_HALF = 1 };

void cell_note_put(Memory *memory, uint32_t offset, uint8_t byte, uint32_t character);
uint32_t cell_note_get(const Memory *memory, uint32_t offset, uint8_t byte);
// These take bytes of video memory, as memmove() and memset() do.
void cell_notes_move(Memory *memory, uint32_t to, uint32_t from, uint32_t size);
void cell_notes_clear(Memory *memory, uint32_t offset, uint32_t size);

// Finds whole characters in the bytes that a teletype prints. Zeroed, it expects a first byte.
typedef struct Joiner {
    uint8_t bytes[CHARSET_MAX_BYTES];
    uint8_t count;
} Joiner;

typedef enum Joint {
    JOINT_CELL,   // the byte takes a cell, as on any PC; so does the first of every character
    JOINT_HELD,   // it takes none
    JOINT_NARROW, // it ends a character that has the last cell
    JOINT_WIDE,   // it ends a character that has the last cell, and the next for this byte
} Joint;

// `character` is NOTE_NONE unless the byte ends one in UTF-8.
Joint joiner_put(Joiner *joiner, uint32_t codepage, uint8_t byte, uint32_t *character);

#endif
