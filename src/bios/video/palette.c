// The default colours, and functions 0Bh and 10h.
#include "base/alloc.h"
#include "bios/video/display.h"

enum {
    PALETTE_SIZE = 16,
    EGA_COLORS = 64,
    DAC_SIZE = 256,
    THIRD = 0x15, // of full brightness
    BROWN = 6,
    HUES = 24,
    RGB_BITS = 0x07,
    INTENSE = 0x08,
    CGA_COLOR_BACKGROUND = 0x1F,
    CGA_COLOR_BRIGHT = 0x10,
    CGA_COLOR_CYAN_SET = 0x20,
};

static Color gray(uint32_t level) {
    return (Color){(uint8_t)level, (uint8_t)level, (uint8_t)level};
}

static Color summed_to_gray(Color color) {
    return gray((30U * color.red + 59U * color.green + 11U * color.blue + 50) / 100);
}

static uint8_t ega_level(uint32_t bits) {
    return (uint8_t)((bits & 1) * 2 * THIRD + ((bits >> 3) & 1) * THIRD);
}

// The bits are rgbRGB.
static Color ega_color(uint32_t index) {
    return (Color){ega_level(index >> 2), ega_level(index >> 1), ega_level(index)};
}

// One of the CGA's sixteen among the EGA's 64.
static uint8_t ega_index(uint32_t color) {
    return (uint8_t)(color == BROWN ? 0x14 : (color & RGB_BITS) | ((color & INTENSE) != 0 ? 0x38 : 0));
}

// The same for a 200-line mode, whose monitor takes bit 4 for intensity.
static uint8_t cga_index(uint32_t color) {
    return (uint8_t)((color & RGB_BITS) | (color & INTENSE) << 1);
}

// One primary's way round the colour circle: up in four steps, high for eight, down, and low for eight.
static uint32_t hue_step(uint32_t hue) {
    hue %= HUES;
    return hue <= 4 ? hue : hue <= 12 ? 4 : hue <= 16 ? 16 - hue : 0;
}

// Sixteen colours, sixteen greys, and a circle of hues at three saturations for each of three brightnesses.
static Color color_of_256(uint32_t index) {
    static const uint8_t grays[] = {0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63};
    static const uint8_t circles[][5] = {
        {0, 16, 31, 47, 63},  {31, 39, 47, 55, 63}, {45, 49, 54, 58, 63}, {0, 7, 14, 21, 28},   {14, 17, 21, 24, 28},
        {20, 22, 24, 26, 28}, {0, 4, 8, 12, 16},    {8, 10, 12, 14, 16},  {11, 12, 13, 15, 16},
    };
    if (index < 2 * PALETTE_SIZE) {
        return index < PALETTE_SIZE ? ega_color(ega_index(index)) : gray(grays[index - PALETTE_SIZE]);
    }
    uint32_t hue = index - 2 * PALETTE_SIZE;
    if (hue / HUES >= COUNT_OF(circles)) {
        return gray(0);
    }
    const uint8_t *levels = circles[hue / HUES];
    return (Color){levels[hue_step(hue)], levels[hue_step(hue + 16)], levels[hue_step(hue + 8)]};
}

static Color default_color(const Mode *mode, uint32_t index) {
    if (mode->colors == DAC_SIZE) {
        return color_of_256(index);
    }
    if (index >= EGA_COLORS) {
        return gray(0);
    }
    if (mode->colors == 0) {
        return gray((index & 0x08) == 0 ? 0 : (index & 0x10) == 0 ? 2 * THIRD : 3 * THIRD);
    }
    return ega_color(mode->height == 200 ? ega_index((index & RGB_BITS) | ((index >> 1) & INTENSE)) : index);
}

static uint8_t default_entry(const Mode *mode, uint8_t color) {
    static const uint8_t four_colors[] = {0x00, 0x13, 0x15, 0x17, 0x02, 0x04, 0x06, 0x07};
    switch (mode->colors) {
    case 0:
        return (uint8_t)(((color & RGB_BITS) != 0 ? 0x08 : 0) | (color & INTENSE) << 1);
    case 2:
        return color == 0 ? 0 : mode->height == 200 ? 0x17 : 0x3F;
    case 4:
        return color < COUNT_OF(four_colors) ? four_colors[color] : cga_index(color);
    case DAC_SIZE:
        return color;
    default:
        return mode->height == 200 ? cga_index(color) : ega_index(color);
    }
}

static void load_color(Display *display, uint32_t index, Color color) {
    bool grays = (data_get8(display, DATA_OPTIONS) & OPTIONS_GRAY) != 0;
    card_set_color(display->card, (uint8_t)index, grays ? summed_to_gray(color) : color);
}

void palette_load_default(Display *display) {
    for (uint32_t color = 0; color < PALETTE_SIZE; color++) {
        card_set_attribute(display->card, (uint8_t)color, default_entry(display->mode, (uint8_t)color));
    }
    card_set_attribute(display->card, ATTR_OVERSCAN, 0);
    part_write(display->card, CARD_DAC_MASK, 0xFF);
    for (uint32_t index = 0; index < DAC_SIZE; index++) {
        load_color(display, index, default_color(display->mode, index));
    }
}

void palette_cga_service(Display *display, const Registers *regs) {
    const Mode *mode = display->mode;
    if (regs->bh == 0) {
        data_set_bits(display, DATA_CGA_COLOR, CGA_COLOR_BACKGROUND, false);
        data_set_bits(display, DATA_CGA_COLOR, regs->bl & CGA_COLOR_BACKGROUND, true);
        uint8_t color = regs->bl % PALETTE_SIZE;
        uint8_t entry = mode->height == 200 ? cga_index(color) : ega_index(color);
        card_set_attribute(display->card, ATTR_OVERSCAN, entry);
        if (mode->layout == LAYOUT_CGA || mode->layout == LAYOUT_PLANAR) {
            card_set_attribute(display->card, 0, entry);
        }
    } else {
        data_set_bits(display, DATA_CGA_COLOR, CGA_COLOR_CYAN_SET, (regs->bl & 1) != 0);
    }
    uint8_t select = data_get8(display, DATA_CGA_COLOR);
    for (uint8_t color = 1; mode->colors == 4 && color < 4; color++) {
        uint32_t entry = 2U * color + ((select & CGA_COLOR_CYAN_SET) != 0) + (select & CGA_COLOR_BRIGHT);
        card_set_attribute(display->card, color, (uint8_t)entry);
    }
}

// A table of the sixteen palette registers and the overscan.
static void transfer_palette(Display *display, const Registers *regs, bool to_card) {
    for (uint32_t i = 0; i <= PALETTE_SIZE; i++) {
        uint8_t index = i < PALETTE_SIZE ? (uint8_t)i : ATTR_OVERSCAN;
        uint16_t offset = (uint16_t)(regs->dx + i);
        if (to_card) {
            card_set_attribute(display->card, index, memory_get8(display->memory, regs->es, offset));
        } else {
            memory_put8(display->memory, regs->es, offset, card_get_attribute(display->card, index));
        }
    }
}

typedef enum BlockAction { BLOCK_SET, BLOCK_GET, BLOCK_GRAY } BlockAction;

static void act_on_colors(Display *display, const Registers *regs, BlockAction action) {
    _Static_assert(sizeof(Color) == 3, "a Color is an entry of the guest's table");
    for (uint32_t i = 0; i < regs->cx; i++) {
        uint8_t index = (uint8_t)(regs->bx + i);
        uint16_t offset = (uint16_t)(regs->dx + sizeof(Color) * i);
        Color color;
        if (action == BLOCK_SET) {
            memory_get_bytes(display->memory, regs->es, offset, &color, sizeof color);
            load_color(display, index, color);
        } else if (action == BLOCK_GET) {
            color = card_get_color(display->card, index);
            memory_put_bytes(display->memory, regs->es, offset, &color, sizeof color);
        } else {
            card_set_color(display->card, index, summed_to_gray(card_get_color(display->card, index)));
        }
    }
    display->work += sizeof(Color) * regs->cx;
}

// Sixteen pages of 16 colours, or else four of 64.
static bool has_small_pages(Part *card) {
    return (card_get_attribute(card, ATTR_MODE) & ATTR_MODE_SELECT_54) != 0;
}

static void select_color_page(Part *card, const Registers *regs) {
    if (regs->bl == 0) {
        card_set_attribute_bits(card, ATTR_MODE, ATTR_MODE_SELECT_54, regs->bh != 0 ? 0xFF : 0);
    } else {
        card_set_attribute(card, ATTR_COLOR_SELECT,
                           (uint8_t)((has_small_pages(card) ? regs->bh : regs->bh << 2) & 0x0F));
    }
}

static void report_color_page(Part *card, Registers *regs) {
    regs->bl = has_small_pages(card);
    regs->bh = (uint8_t)((card_get_attribute(card, ATTR_COLOR_SELECT) & 0x0F) >> (regs->bl != 0 ? 0 : 2));
}

static void report_color(Part *card, Registers *regs) {
    Color color = card_get_color(card, regs->bl);
    regs->dh = color.red;
    regs->ch = color.green;
    regs->cl = color.blue;
}

bool palette_service(Display *display, Registers *regs) {
    Part *card = display->card;
    switch (regs->al) {
    case 0x00:
        card_set_attribute(card, regs->bl, regs->bh);
        return true;
    case 0x01:
        card_set_attribute(card, ATTR_OVERSCAN, regs->bh);
        return true;
    case 0x02:
    case 0x09:
        transfer_palette(display, regs, regs->al == 0x02);
        return true;
    case 0x03:
        card_set_attribute_bits(card, ATTR_MODE, ATTR_MODE_BLINK, regs->bl != 0 ? 0xFF : 0);
        data_set_bits(display, DATA_CGA_MODE, CGA_MODE_BLINK, regs->bl != 0);
        return true;
    case 0x07:
    case 0x08:
        regs->bh = card_get_attribute(card, regs->al == 0x07 ? regs->bl : ATTR_OVERSCAN);
        return true;
    case 0x10:
        load_color(display, regs->bl, (Color){regs->dh, regs->ch, regs->cl});
        return true;
    case 0x12:
        act_on_colors(display, regs, BLOCK_SET);
        return true;
    case 0x13:
        select_color_page(card, regs);
        return true;
    case 0x15:
        report_color(card, regs);
        return true;
    case 0x17:
        act_on_colors(display, regs, BLOCK_GET);
        return true;
    case 0x18:
        part_write(card, CARD_DAC_MASK, regs->bl);
        return true;
    case 0x19:
        regs->bx = part_read(card, CARD_DAC_MASK);
        return true;
    case 0x1A:
        report_color_page(card, regs);
        return true;
    case 0x1B:
        act_on_colors(display, regs, BLOCK_GRAY);
        return true;
    default:
        return false;
    }
}
