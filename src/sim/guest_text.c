#include "sim/guest_text.h"

#include <string.h>

#include "sim/service.h"

enum {
    CODEPAGE_OFFSET = 0x008A,
    // The notes lie in the RAM behind A0000h, which no program can reach in a text mode.
    NOTES_ADDRESS = 0xA0000,
    TEXT_SIZE = 0x8000,
    NOTE_BYTE_SHIFT = 24,
    NOTE_CHARACTER_MASK = 0x1FFFFF,
    FIRST_NON_ASCII = 0x80,
    FIRST_TRAIL = 0x40,
    CODEPAGE_JAPANESE = 932,
    FIRST_KATAKANA = 0xA0,
    LAST_KATAKANA = 0xDF,
};

void guest_set_codepage(Memory *memory, uint32_t codepage) {
    memory_put16(memory, DOS_RAM_SEGMENT, CODEPAGE_OFFSET, (uint16_t)codepage);
}

uint32_t guest_codepage(const Memory *memory) {
    const uint16_t codepage = memory_get16(memory, DOS_RAM_SEGMENT, CODEPAGE_OFFSET);
    return codepage != 0 ? codepage : CODEPAGE_PC;
}

// NULL unless there are notes for all these bytes. A program that sets modes by the ports may have pixels there.
static uint8_t *notes_at(const Memory *memory, uint32_t offset, uint32_t size) {
    const bool hidden = (memory->traps[NOTES_ADDRESS >> MEMORY_PAGE_BITS] & MEMORY_TRAP_DEVICE) != 0;
    return hidden && offset + size <= TEXT_SIZE ? memory->bytes + NOTES_ADDRESS + (size_t)2 * offset : NULL;
}

void cell_note_put(Memory *memory, uint32_t offset, uint8_t byte, uint32_t character) {
    const uint32_t note = (uint32_t)byte << NOTE_BYTE_SHIFT | character;
    uint8_t *place = notes_at(memory, offset, 2);
    if (place != NULL) {
        memcpy(place, &note, sizeof note);
    }
}

uint32_t cell_note_get(const Memory *memory, uint32_t offset, uint8_t byte) {
    uint32_t note = NOTE_NONE;
    const uint8_t *place = notes_at(memory, offset, 2);
    if (place != NULL && byte >= FIRST_NON_ASCII) {
        memcpy(&note, place, sizeof note);
    }
    return note >> NOTE_BYTE_SHIFT == byte ? note & NOTE_CHARACTER_MASK : NOTE_NONE;
}

void cell_notes_move(Memory *memory, uint32_t to, uint32_t from, uint32_t size) {
    uint8_t *target = notes_at(memory, to, size);
    const uint8_t *source = notes_at(memory, from, size);
    if (target != NULL && source != NULL) {
        memmove(target, source, (size_t)2 * size);
    }
}

void cell_notes_clear(Memory *memory, uint32_t offset, uint32_t size) {
    uint8_t *place = notes_at(memory, offset, size);
    if (place != NULL) {
        memset(place, 0, (size_t)2 * size);
    }
}

// A frame as wide as the screen has its right edge just before its left.
static bool is_wrapped_frame(uint8_t first, uint8_t second) {
    return strchr("\xB3\xB4\xB9\xBA\xBB\xBC\xBF\xD9", first) != NULL &&
           strchr("\xB3\xBA\xC0\xC3\xC8\xC9\xCC\xDA", second) != NULL;
}

static Joint join_pair(Joiner *joiner, uint32_t codepage, uint8_t byte) {
    if (joiner->count > 0) {
        const uint8_t first = joiner->bytes[0];
        joiner->count = 0;
        const bool is_drawing = byte == first || cp437_is_corner(first, byte) || is_wrapped_frame(first, byte);
        return byte >= FIRST_TRAIL && !is_drawing ? JOINT_WIDE : JOINT_CELL;
    }
    const bool is_katakana = codepage == CODEPAGE_JAPANESE && byte >= FIRST_KATAKANA && byte <= LAST_KATAKANA;
    *joiner = (Joiner){.bytes = {byte}, .count = byte > FIRST_NON_ASCII && !is_katakana};
    return JOINT_CELL;
}

static Joint join_utf8(Joiner *joiner, uint8_t byte, uint32_t *character) {
    uint32_t found = 0;
    if (joiner->count > 0) {
        joiner->bytes[joiner->count++] = byte;
        if (utf8_decode(joiner->bytes, joiner->count, &found) == 0) {
            return JOINT_HELD;
        }
        if (found != REPLACEMENT_CHARACTER && !cp437_is_corner(joiner->bytes[0], joiner->bytes[1])) {
            joiner->count = 0;
            *character = found;
            return unicode_width(found) > 1 ? JOINT_WIDE : JOINT_NARROW;
        }
    }
    *joiner = (Joiner){.bytes = {byte}, .count = utf8_decode(&byte, 1, &found) == 0};
    return JOINT_CELL;
}

Joint joiner_put(Joiner *joiner, uint32_t codepage, uint8_t byte, uint32_t *character) {
    *character = NOTE_NONE;
    if (codepage == CODEPAGE_UTF8) {
        return join_utf8(joiner, byte, character);
    }
    return codepage_has_pairs(codepage) ? join_pair(joiner, codepage, byte) : JOINT_CELL;
}
