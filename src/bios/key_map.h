// Between scan codes and keys, by the ROM's own tables. A key is a scan code and a character, as in the buffer.
#ifndef BIOS_KEY_MAP_H
#define BIOS_KEY_MAP_H

#include "sim/memory.h"

enum {
    SCAN_CTRL = 0x1D,
    SCAN_LEFT_SHIFT = 0x2A,
    SCAN_ALT = 0x38,
    SCAN_BREAK_BIT = 0x80,
    SCAN_PREFIX = 0xE0,
};

typedef struct KeyMap {
    Memory *memory;
    uint16_t plain; // offsets of the tables in the ROM
    uint16_t grey;
    uint16_t grey_end;
} KeyMap;

// The fingers that give a key.
typedef struct Chord {
    uint8_t modifier; // a scan code, or 0
    uint8_t scan;
    bool grey;
} Chord;

KeyMap key_map_of(Memory *memory);

// What INT 9 does with a code, for when no interrupt can bring it. It calls no vector.
void key_map_handle_code(const KeyMap *map, uint8_t code);
// Finds a character, or with a character of 0 a scan code, given the locks as they are. False if no key gives it.
bool key_map_find(const KeyMap *map, uint16_t key, Chord *chord);
// The key that a chord gives when nothing else is held.
uint16_t key_map_key(const KeyMap *map, Chord chord);
// As INT 16h function 0 gives the key. False if that passes over it.
bool key_as_84_keys(uint16_t *key);

#endif
