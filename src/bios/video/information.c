// Functions 12h, 1Ah and 1Bh: the adapter's options, and what it tells about itself.
#include "bios/video/display.h"

enum { MEMORY_256K = 3, VGA_WITH_COLOR_DISPLAY = 0x08, NO_DISPLAY = 0x00 };

// Offsets in function 1Bh's table.
enum {
    STATE_ABILITIES = 0x00,
    STATE_DATA = 0x04,
    STATE_ROWS = 0x22,
    STATE_FONT_HEIGHT = 0x23,
    STATE_DISPLAY = 0x25,
    STATE_COLORS = 0x27,
    STATE_PAGES = 0x29,
    STATE_SCAN_LINES = 0x2A,
    STATE_FONTS = 0x2B,
    STATE_FLAGS = 0x2D,
    STATE_MEMORY = 0x31,
    STATE_SIZE = 0x40,

    FLAGS_FROM_OPTIONS = 0x0F,
    FLAGS_STRETCHED_CURSOR = 0x10,
    FLAGS_BLINK = 0x20,
};

static void report_configuration(const Display *display, Registers *regs) {
    uint8_t switches = data_get8(display, DATA_SWITCHES);
    regs->bh = card_crtc(display->card) == CARD_MONO_CRTC;
    regs->bl = MEMORY_256K;
    regs->ch = switches >> 4;
    regs->cl = switches & 0x0F;
}

bool information_options_service(Display *display, Registers *regs) {
    Part *card = display->card;
    bool off = regs->al != 0;
    switch (regs->bl) {
    case 0x10:
        report_configuration(display, regs);
        return true;
    case 0x30:
        if (regs->al > 2) {
            return false;
        }
        data_set_bits(display, DATA_OPTIONS, OPTIONS_200_LINES, regs->al == 0);
        data_set_bits(display, DATA_OPTIONS, OPTIONS_400_LINES, regs->al == 2);
        break;
    case 0x31:
        data_set_bits(display, DATA_OPTIONS, OPTIONS_KEEP_PALETTE, off);
        break;
    case 0x32:
        part_write(card, CARD_MISC, (part_read(card, CARD_MISC_READ) & ~MISC_RAM_ENABLE) | (off ? 0 : MISC_RAM_ENABLE));
        break;
    case 0x33:
        data_set_bits(display, DATA_OPTIONS, OPTIONS_GRAY, !off);
        break;
    case 0x34:
        data_set_bits(display, DATA_CONTROL, CONTROL_EXACT_CURSOR, off);
        break;
    case 0x36:
        card_set_bits(card, CARD_SEQUENCER, SEQ_CLOCKING, CLOCKING_SCREEN_OFF, off ? 0xFF : 0);
        break;
    default:
        return false;
    }
    regs->al = regs->ah;
    return true;
}

bool information_display_code_service(Registers *regs) {
    if (regs->al != 0) {
        return false;
    }
    regs->al = regs->ah;
    regs->bl = VGA_WITH_COLOR_DISPLAY;
    regs->bh = NO_DISPLAY;
    return true;
}

static void put_word(uint8_t *bytes, uint32_t word) {
    bytes[0] = (uint8_t)word;
    bytes[1] = (uint8_t)(word >> 8);
}

static uint8_t state_flags(const Display *display) {
    uint8_t flags = data_get8(display, DATA_OPTIONS) & FLAGS_FROM_OPTIONS;
    if ((data_get8(display, DATA_CONTROL) & CONTROL_EXACT_CURSOR) == 0) {
        flags |= FLAGS_STRETCHED_CURSOR;
    }
    if ((card_get_attribute(display->card, ATTR_MODE) & ATTR_MODE_BLINK) != 0) {
        flags |= FLAGS_BLINK;
    }
    return flags;
}

bool information_state_service(Display *display, Registers *regs) {
    if (regs->bx != 0) {
        return false;
    }
    uint8_t state[STATE_SIZE] = {0};
    put_word(state + STATE_ABILITIES, ROM_ABILITIES);
    put_word(state + STATE_ABILITIES + 2, ROM_SEGMENT);
    memory_get_bytes(display->memory, 0, DATA_MODE, state + STATE_DATA, STATE_ROWS - STATE_DATA);
    state[STATE_ROWS] = (uint8_t)display->rows;
    put_word(state + STATE_FONT_HEIGHT, display->font_height);
    state[STATE_DISPLAY] = VGA_WITH_COLOR_DISPLAY;
    put_word(state + STATE_COLORS, display->mode->colors);
    state[STATE_PAGES] = display->mode->pages;
    uint32_t lines = mode_scan_lines(display);
    state[STATE_SCAN_LINES] = (uint8_t)((lines >= 350) + (lines >= 400) + (lines >= 480));
    uint8_t fonts = card_get(display->card, CARD_SEQUENCER, SEQ_FONT_SELECT);
    state[STATE_FONTS] = (fonts & 3) | ((fonts >> 2) & 4);
    state[STATE_FONTS + 1] = ((fonts >> 2) & 3) | ((fonts >> 3) & 4);
    state[STATE_FLAGS] = state_flags(display);
    state[STATE_MEMORY] = MEMORY_256K;
    memory_put_bytes(display->memory, regs->es, regs->di, state, sizeof state);
    regs->al = regs->ah;
    return true;
}
