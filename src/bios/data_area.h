// The fields of segment 40h that the BIOS's C half uses. roms/data.inc has the same for the ROM.
#ifndef BIOS_DATA_AREA_H
#define BIOS_DATA_AREA_H

enum {
    DATA_SEGMENT = 0x40,
    DATA_SHIFT_FLAGS = 0x17,
    DATA_HELD_KEYS = 0x18,
    DATA_ALT_NUMBER = 0x19,
    DATA_KEY_HEAD = 0x1A,
    DATA_KEY_TAIL = 0x1C,
    DATA_KEY_BUFFER = 0x1E,
    DATA_KEY_BUFFER_END = 0x3E,
    DATA_DISKETTE_STATUS = 0x41,
    DATA_VIDEO_MODE = 0x49,
    DATA_TICKS = 0x6C,
    DATA_MIDNIGHT = 0x70,
    DATA_BREAK = 0x71,
    DATA_DISK_STATUS = 0x74,
    DATA_LAST_ROW = 0x84,
    DATA_KEYBOARD_MODE = 0x96,
    DATA_MOUSE_EVENTS = 0xAC,
};

// DATA_SHIFT_FLAGS. A lock's key has the same bit in DATA_HELD_KEYS.
enum {
    SHIFT_RIGHT = 0x01,
    SHIFT_LEFT = 0x02,
    SHIFT_CTRL = 0x04,
    SHIFT_ALT = 0x08,
    LOCK_SCROLL = 0x10,
    LOCK_NUM = 0x20,
    LOCK_CAPS = 0x40,
    LOCK_INSERT = 0x80,
};

// DATA_KEYBOARD_MODE. The right Ctrl and Alt are here as SHIFT_CTRL and SHIFT_ALT; the left ones are in DATA_HELD_KEYS,
// two bits lower.
enum { KEYBOARD_AFTER_PREFIX = 0x02 };

#endif
