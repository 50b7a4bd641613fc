#include "frontend/window/picture.h"

// Tall panels come early, since later ones are stacked beside them.
#define EACH_PICTURE(DO)                                                                                               \
    DO(sevenseg_picture)                                                                                               \
    DO(keypad_picture)                                                                                                 \
    DO(leds_picture)                                                                                                   \
    DO(switches_picture)                                                                                               \
    DO(speaker_picture)                                                                                                \
    DO(button_picture)

#define DECLARE(name) extern const Picture name;
#define LIST(name) &(name),

EACH_PICTURE(DECLARE)

static const Picture *const pictures[] = {EACH_PICTURE(LIST)};

enum { LIGHT_STEPS = 24, BITS_IN_ROW = 8 };

const Picture *picture_at(size_t index) {
    return index < COUNT_OF(pictures) ? pictures[index] : NULL;
}

double picture_light(double brightness) {
    return round(clamped(brightness, 0, 1) * LIGHT_STEPS) / LIGHT_STEPS;
}

static uint32_t bit_columns(uint32_t count) {
    return count < BITS_IN_ROW ? count : BITS_IN_ROW;
}

static uint32_t bit_rows(uint32_t count) {
    return (count + BITS_IN_ROW - 1) / BITS_IN_ROW;
}

Size picture_bits_size(uint32_t count, Size each) {
    return (Size){each.width * bit_columns(count), each.height * bit_rows(count)};
}

Rect picture_bit_place(Rect room, uint32_t bit, uint32_t count) {
    uint32_t columns = bit_columns(count);
    uint32_t rows = bit_rows(count);
    return rect_cell(room, columns - 1 - bit % BITS_IN_ROW, columns, rows - 1 - bit / BITS_IN_ROW, rows);
}
