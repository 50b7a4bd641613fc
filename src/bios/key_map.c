#include "bios/key_map.h"

#include "bios/data_area.h"
#include "bios/key_buffer.h"
#include "bios/rom.h"

enum {
    SCAN_ENTER = 0x1C,
    SCAN_SLASH = 0x35,
    SCAN_RIGHT_SHIFT = 0x36,
    SCAN_KEYPAD_STAR = 0x37,
    SCAN_CAPS_LOCK = 0x3A,
    SCAN_NUM_LOCK = 0x45,
    SCAN_SCROLL_LOCK = 0x46,
    SCAN_KEYPAD = 0x47,
    SCAN_INSERT = 0x52,
    SCAN_DELETE = 0x53,
    SCAN_LAST = 0x58,
    SCAN_LAST_OF_84 = 0x84,
    SCAN_KEYPAD_DIGIT = 0xFF, // in the tables: a digit of an Alt number
};

typedef enum Column { COLUMN_ALONE, COLUMN_SHIFT, COLUMN_CTRL, COLUMN_ALT, COLUMN_COUNT } Column;

enum { ROW_SIZE = 2 * COLUMN_COUNT, CTRL_AND_ALT = SHIFT_CTRL | SHIFT_ALT, BREAK_PRESSED = 0x80 };

static const uint8_t column_modifiers[COLUMN_COUNT] = {0, SCAN_LEFT_SHIFT, SCAN_CTRL, SCAN_ALT};

KeyMap key_map_of(Memory *memory) {
    return (KeyMap){memory, rom_label("key_table"), rom_label("grey_key_table"), rom_label("grey_key_table.end")};
}

static uint8_t field(const KeyMap *map, uint16_t offset) {
    return memory_get8(map->memory, DATA_SEGMENT, offset);
}

static void set_bits(const KeyMap *map, uint16_t offset, uint8_t bits, bool on) {
    uint8_t old = field(map, offset);
    memory_put8(map->memory, DATA_SEGMENT, offset, (uint8_t)(on ? old | bits : old & ~bits));
}

static uint16_t rom_word(const KeyMap *map, uint32_t offset) {
    return memory_get16(map->memory, SERVICE_SEGMENT, (uint16_t)offset);
}

static uint16_t entry(const KeyMap *map, uint8_t scan, bool grey, Column column) {
    if (!grey) {
        return scan <= SCAN_LAST ? rom_word(map, map->plain + scan * ROW_SIZE + 2 * column) : 0;
    }
    for (uint32_t row = map->grey; row < map->grey_end; row += 2 + ROW_SIZE) {
        if (rom_word(map, row) == scan) {
            return rom_word(map, row + 2 + 2 * column);
        }
    }
    return 0;
}

// Whether a lock turns Shift round for this key.
static bool is_locked(const KeyMap *map, uint8_t scan) {
    uint8_t character = (uint8_t)entry(map, scan, false, COLUMN_ALONE);
    uint8_t flags = field(map, DATA_SHIFT_FLAGS);
    if (scan >= SCAN_KEYPAD && scan <= SCAN_DELETE) {
        return (flags & LOCK_NUM) != 0;
    }
    return character >= 'a' && character <= 'z' && (flags & LOCK_CAPS) != 0;
}

static Column column_for(const KeyMap *map, uint8_t scan, uint8_t flags) {
    if ((flags & CTRL_AND_ALT) != 0) {
        return (flags & SHIFT_ALT) != 0 ? COLUMN_ALT : COLUMN_CTRL;
    }
    return ((flags & (SHIFT_LEFT | SHIFT_RIGHT)) != 0) != is_locked(map, scan) ? COLUMN_SHIFT : COLUMN_ALONE;
}

static void ctrl_or_alt_key(const KeyMap *map, uint8_t flag, bool right, bool down) {
    set_bits(map, right ? DATA_KEYBOARD_MODE : DATA_HELD_KEYS, right ? flag : flag >> 2, down);
    uint8_t held = (uint8_t)((field(map, DATA_HELD_KEYS) << 2) | field(map, DATA_KEYBOARD_MODE));
    set_bits(map, DATA_SHIFT_FLAGS, CTRL_AND_ALT, false);
    set_bits(map, DATA_SHIFT_FLAGS, held & CTRL_AND_ALT, true);
    if ((held & SHIFT_ALT) == 0 && field(map, DATA_ALT_NUMBER) != 0) {
        key_buffer_put(map->memory, field(map, DATA_ALT_NUMBER));
        memory_put8(map->memory, DATA_SEGMENT, DATA_ALT_NUMBER, 0);
    }
}

static void lock_key(const KeyMap *map, uint8_t lock, bool down) {
    if (down && (field(map, DATA_HELD_KEYS) & lock) == 0) {
        set_bits(map, DATA_SHIFT_FLAGS, lock, (field(map, DATA_SHIFT_FLAGS) & lock) == 0);
    }
    set_bits(map, DATA_HELD_KEYS, lock, down);
}

static void ctrl_break(const KeyMap *map) {
    key_buffer_keep(map->memory, 0);
    set_bits(map, DATA_BREAK, BREAK_PRESSED, true);
    key_buffer_put(map->memory, 0);
}

static void other_key_down(const KeyMap *map, uint8_t scan, bool grey) {
    uint16_t key = entry(map, scan, grey, column_for(map, scan, field(map, DATA_SHIFT_FLAGS)));
    uint8_t character = (uint8_t)key;
    if (key >> 8 == SCAN_KEYPAD_DIGIT) {
        memory_put8(map->memory, DATA_SEGMENT, DATA_ALT_NUMBER,
                    (uint8_t)(field(map, DATA_ALT_NUMBER) * 10 + character));
    } else if (key != 0) {
        if (key >> 8 == SCAN_INSERT && character != '0') {
            lock_key(map, LOCK_INSERT, true);
        }
        key_buffer_put(map->memory, key);
    }
}

void key_map_handle_code(const KeyMap *map, uint8_t code) {
    bool grey = (field(map, DATA_KEYBOARD_MODE) & KEYBOARD_AFTER_PREFIX) != 0;
    set_bits(map, DATA_KEYBOARD_MODE, KEYBOARD_AFTER_PREFIX, code == SCAN_PREFIX);
    bool down = code < SCAN_BREAK_BIT;
    uint8_t scan = code % SCAN_BREAK_BIT;
    if (scan == SCAN_LEFT_SHIFT || scan == SCAN_RIGHT_SHIFT) {
        set_bits(map, DATA_SHIFT_FLAGS, grey ? 0 : scan == SCAN_LEFT_SHIFT ? SHIFT_LEFT : SHIFT_RIGHT, down);
    } else if (scan == SCAN_CTRL || scan == SCAN_ALT) {
        ctrl_or_alt_key(map, scan == SCAN_CTRL ? SHIFT_CTRL : SHIFT_ALT, grey, down);
    } else if (scan == SCAN_CAPS_LOCK || scan == SCAN_NUM_LOCK) {
        lock_key(map, scan == SCAN_CAPS_LOCK ? LOCK_CAPS : LOCK_NUM, down);
    } else if (scan == SCAN_SCROLL_LOCK && down && (grey || (field(map, DATA_SHIFT_FLAGS) & SHIFT_CTRL) != 0)) {
        ctrl_break(map);
    } else if (scan == SCAN_SCROLL_LOCK) {
        lock_key(map, LOCK_SCROLL, down);
    } else if (down) {
        other_key_down(map, scan, grey);
    } else if (scan == SCAN_INSERT) {
        lock_key(map, LOCK_INSERT, false);
    }
}

static bool gives(uint16_t found, uint16_t wanted, bool grey) {
    uint8_t character = (uint8_t)found;
    if ((uint8_t)wanted != 0) {
        return !grey && character == (uint8_t)wanted && found >> 8 != SCAN_KEYPAD_DIGIT;
    }
    return found != 0 && found >> 8 == wanted >> 8 && found >> 8 != SCAN_KEYPAD_DIGIT &&
           (character == 0 || (grey && character == SCAN_PREFIX));
}

static bool find_among(const KeyMap *map, uint16_t key, bool grey, Chord *chord) {
    for (Column column = COLUMN_ALONE; column < COLUMN_COUNT; column++) {
        for (uint32_t scan = 1; scan <= SCAN_LAST; scan++) {
            bool on_keypad = scan == SCAN_KEYPAD_STAR || scan >= SCAN_KEYPAD;
            if ((on_keypad && (uint8_t)key != 0) || !gives(entry(map, (uint8_t)scan, grey, column), key, grey)) {
                continue;
            }
            bool turned = !grey && column <= COLUMN_SHIFT && is_locked(map, (uint8_t)scan);
            *chord = (Chord){column_modifiers[turned ? COLUMN_SHIFT - column : column], (uint8_t)scan, grey};
            return true;
        }
    }
    return false;
}

bool key_map_find(const KeyMap *map, uint16_t key, Chord *chord) {
    return ((uint8_t)key == 0 && find_among(map, key, true, chord)) || find_among(map, key, false, chord);
}

uint16_t key_map_key(const KeyMap *map, Chord chord) {
    uint8_t flags = chord.modifier == SCAN_ALT    ? SHIFT_ALT
                    : chord.modifier == SCAN_CTRL ? SHIFT_CTRL
                    : chord.modifier != 0         ? SHIFT_LEFT
                                                  : 0;
    return entry(map, chord.scan, chord.grey, column_for(map, chord.scan, flags));
}

bool key_as_84_keys(uint16_t *key) {
    uint8_t scan = (uint8_t)(*key >> 8);
    uint8_t character = (uint8_t)*key;
    if (scan == SCAN_PREFIX) {
        scan = character == '/' ? SCAN_SLASH : SCAN_ENTER;
    } else if (scan != 0 && character == SCAN_PREFIX) {
        character = 0;
    }
    *key = (uint16_t)(scan << 8 | character);
    return scan <= SCAN_LAST_OF_84;
}
