// Random registers, BIOS data and calls. Under the sanitizers this also looks for overruns.
#include "video/bench.h"

enum { ROUNDS = 200, STEPS = 40 };

static uint8_t random_byte(uint64_t *seed) {
    static const uint8_t edges[] = {0x00, 0x01, 0x7F, 0x80, 0xFF};
    return random_below(seed, 3) == 0 ? edges[random_below(seed, sizeof edges)] : (uint8_t)random_below(seed, 256);
}

static uint16_t random_word(uint64_t *seed) {
    uint8_t high = random_byte(seed);
    return (uint16_t)(high << 8 | random_byte(seed));
}

static void scramble_card(Bench *bench, uint64_t *seed) {
    static const uint16_t indexed[] = {0x3C4, 0x3CE, 0x3D4, 0x3D4, 0x3D4, 0x3B4};
    uint16_t port = indexed[random_below(seed, COUNT_OF(indexed))];
    uint8_t index = (uint8_t)random_below(seed, 0x20);
    out_indexed(bench, port, index, random_byte(seed));
    port = (uint16_t)(0x3B0 + random_below(seed, 0x30));
    out(bench, port, random_byte(seed));
    in(bench, (uint16_t)(0x3B0 + random_below(seed, 0x30)));
}

static void call_at_random(Bench *bench, uint64_t *seed) {
    Registers regs = {.es = 0x1000};
    for (size_t i = 0; i < COUNT_OF(regs.general); i++) {
        regs.general[i] = random_word(seed);
    }
    regs.ah = (uint8_t)(1 + random_below(seed, 0x1C));
    if (regs.ah >= 0x10) {
        regs.al = (uint8_t)random_below(seed, 0x31);
    }
    if (regs.ah == 0x09 || regs.ah == 0x0A || regs.ah == 0x10 || regs.ah == 0x13) {
        regs.ch &= 1; // only to keep the test short
    }
    call_with(bench, regs);
}

static void check_limits(Bench *bench) {
    const Frame *frame = render(bench);
    assert_in_range(frame->width, 1, FRAME_MAX_WIDTH);
    assert_in_range(frame->height, 1, FRAME_MAX_HEIGHT);
    const TextScreen *screen = read_screen(bench);
    assert_in_range(screen->columns, 1, SCREEN_MAX_COLUMNS);
    assert_in_range(screen->rows, 1, SCREEN_MAX_ROWS);
    assert_in_range(screen->cursor_column, 0, screen->columns - 1);
    assert_in_range(screen->cursor_row, 0, screen->rows - 1);
}

static void rubbish_stays_within_bounds(void **state) {
    Bench *bench = *state;
    static const uint8_t modes[] = {0x01, 0x03, 0x04, 0x06, 0x07, 0x0D, 0x10, 0x12, 0x13};
    uint64_t seed = 86;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        int10(bench, modes[round % sizeof modes], 0, 0, 0);
        out_indexed(bench, 0x3D4, 0x11, 0);
        for (uint32_t step = 0; step < STEPS; step++) {
            scramble_card(bench, &seed);
            uint32_t address = 0x449 + random_below(&seed, 0x42);
            memory_write(bench->memory, address, random_byte(&seed));
            call_at_random(bench, &seed);
        }
        check_limits(bench);
    }
    for (uint32_t address = 0x500; address < 0xF0000; address++) {
        bool may_change = (address >= 0x10000 && address < 0x20000) || (address >= 0xA0000 && address < 0xC2800);
        require(may_change || bench->memory->bytes[address] == 0);
    }

    memory_write(bench->memory, 0x489, 0);
    int10(bench, 0x0003, 0, 0, 0);
    type(bench, "\xDB", 0);
    assert_int_equal(shown(bench, 4, 4), 0xAAAAAA);
    assert_int_equal(bench->frame.width, 720);
    assert_int_equal(bench->frame.height, 400);
}

int main(void) {
    const struct CMUnitTest tests[] = {BENCH_TEST(rubbish_stays_within_bounds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
