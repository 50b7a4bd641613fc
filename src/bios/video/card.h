// The VGA's registers, as the BIOS reaches them: through the part, because a board may give it no ports.
#ifndef BIOS_VIDEO_CARD_H
#define BIOS_VIDEO_CARD_H

#include "sim/part.h"

// Counted from 3B0h.
typedef enum CardPort {
    CARD_MONO_CRTC = 0x04,
    CARD_ATTRIBUTE = 0x10,
    CARD_ATTRIBUTE_READ = 0x11,
    CARD_MISC = 0x12,
    CARD_SEQUENCER = 0x14,
    CARD_DAC_MASK = 0x16,
    CARD_DAC_READ_INDEX = 0x17,
    CARD_DAC_WRITE_INDEX = 0x18,
    CARD_DAC_DATA = 0x19,
    CARD_MISC_READ = 0x1C,
    CARD_GRAPHICS = 0x1E,
    CARD_COLOR_CRTC = 0x24,
    CARD_CGA_MODE = 0x28,
    CARD_CGA_COLOR = 0x29,
} CardPort;

enum { CARD_BASE_PORT = 0x3B0 };

enum { SEQ_RESET, SEQ_CLOCKING, SEQ_MAP_MASK, SEQ_FONT_SELECT, SEQ_MEMORY_MODE, SEQ_COUNT };
enum { GC_ENABLE_SET_RESET = 1, GC_ROTATE = 3, GC_READ_MAP, GC_MODE, GC_MISC, GC_COLOR_CARE, GC_BIT_MASK, GC_COUNT };
enum { ATTR_MODE = 0x10, ATTR_OVERSCAN, ATTR_PLANE_ENABLE, ATTR_PANNING, ATTR_COLOR_SELECT, ATTR_COUNT };

enum {
    CRTC_OVERFLOW = 0x07,
    CRTC_MAX_SCAN = 0x09,
    CRTC_CURSOR_START = 0x0A,
    CRTC_CURSOR_END = 0x0B,
    CRTC_START = 0x0C,
    CRTC_CURSOR = 0x0E,
    CRTC_V_RETRACE_END = 0x11,
    CRTC_V_DISPLAY_END = 0x12,
    CRTC_UNDERLINE = 0x14,
    CRTC_COUNT = 0x19,
};

// Bits, each named after its register.
enum {
    MISC_COLOR_PORTS = 0x01,
    MISC_RAM_ENABLE = 0x02,
    CLOCKING_8_DOTS = 0x01,
    CLOCKING_HALF_RATE = 0x08,
    CLOCKING_SCREEN_OFF = 0x20,
    MEMORY_MODE_ODD_EVEN = 0x02,
    MEMORY_MODE_PLANAR = 0x06,
    MEMORY_MODE_CHAINED = 0x0E,
    MAX_SCAN_LINE = 0x1F,
    MAX_SCAN_DOUBLE = 0x80,
    CURSOR_START_OFF = 0x20,
    ATTR_MODE_BLINK = 0x08,
    ATTR_MODE_SELECT_54 = 0x80,
    ALL_PLANES = 0x0F,
};

// `index_port` is the sequencer's, the graphics controller's or card_crtc().
uint8_t card_get(Part *card, CardPort index_port, uint8_t index);
void card_set(Part *card, CardPort index_port, uint8_t index, uint8_t value);
void card_set_bits(Part *card, CardPort index_port, uint8_t index, uint8_t mask, uint8_t bits);
CardPort card_crtc(Part *card);
// CRTC_START or CRTC_CURSOR.
void card_set_address(Part *card, uint8_t index, uint16_t address);

uint8_t card_get_attribute(Part *card, uint8_t index);
void card_set_attribute(Part *card, uint8_t index, uint8_t value);
void card_set_attribute_bits(Part *card, uint8_t index, uint8_t mask, uint8_t bits);

// Levels from 0 to 63.
typedef struct Color {
    uint8_t red;
    uint8_t green;
    uint8_t blue;
} Color;

Color card_get_color(Part *card, uint8_t index);
void card_set_color(Part *card, uint8_t index, Color color);

#endif
