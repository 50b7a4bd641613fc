// Expected values are from the PC16550D data sheet.
#include "devices/uart.h"
#include "support/rig.h"

enum { BASE = 0x3F8, FAR = 0x2F8 };
enum { DATA, IER, IIR, FCR = IIR, LCR, MCR, LSR, MSR, SCRATCH };
enum { FORMAT_8N1 = 0x03, FORMAT_7E1 = 0x1A, FORMAT_8E1 = 0x1B, BREAK = 0x40, DLAB = 0x80, OUT2 = 0x08, LOOP = 0x10 };

// A crystal of 1.6 MHz and a divisor of 100 make a bit of 1 ms.
#define SETTINGS "port=3F8h; crystal=1.6MHz"
#define BIT TIME_MS
#define FRAME (10 * BIT)

static void put(Rig *rig, uint32_t reg, uint8_t value) {
    port_bus_write(rig->ports, (uint16_t)(BASE + reg), value);
}

static uint8_t get(Rig *rig, uint32_t reg) {
    return port_bus_read(rig->ports, (uint16_t)(BASE + reg));
}

static void program(Rig *rig, uint16_t base, uint16_t divisor, uint8_t format) {
    port_bus_write(rig->ports, base + LCR, DLAB);
    port_bus_write(rig->ports, base, (uint8_t)divisor);
    port_bus_write(rig->ports, base + 1, (uint8_t)(divisor >> 8));
    port_bus_write(rig->ports, base + LCR, format);
}

static Rig *uart_rig(uint8_t format) {
    static const char *const inputs[] = {"uart.rx", "uart.cts", "uart.dsr", "uart.dcd", "uart.ri"};
    Rig *rig = rig_create();
    rig_add(rig, &uart16550_type, "uart", SETTINGS);
    for (size_t input = 0; input < sizeof inputs / sizeof inputs[0]; input++) {
        rig_tap(rig, inputs[input]);
    }
    rig_power_on(rig);
    program(rig, BASE, 100, format);
    return rig;
}

// A '0' or '1' for each bit time. The line then rests for a frame and more.
static void play(Rig *rig, const char *bits) {
    for (; *bits != '\0'; bits++) {
        if (*bits != ' ') {
            rig_drive(rig, "uart.rx", *bits == '1');
            rig_pass(rig, BIT);
        }
    }
    rig_drive(rig, "uart.rx", 1);
    rig_pass(rig, FRAME + 2 * BIT);
}

// The data sheet allows 8 to 24 clocks of 16.
static void await_start_bit(Rig *rig) {
    uint32_t clocks = 0;
    for (; rig_levels(rig, "uart.tx") == 1 && clocks <= 24; clocks++) {
        rig_pass(rig, BIT / 16);
    }
    assert_in_range(clocks, 8, 24);
}

static void reset_and_what_tells_the_chips_apart(void **state) {
    (void)state;
    for (uint32_t newer = 0; newer <= 1; newer++) {
        Rig *rig = rig_create();
        rig_add(rig, newer ? &uart16550_type : &uart8250_type, "uart", "port=3F8h");
        rig_power_on(rig);
        static const uint8_t at_reset[] = {[IIR] = 0x01, [LSR] = 0x60, [MSR] = 0xB0};
        for (uint32_t reg = IER; reg <= MSR; reg++) {
            assert_int_equal(get(rig, reg), at_reset[reg]);
        }
        assert_int_equal(rig_levels(rig, "uart.tx") & rig_levels(rig, "uart.rts") & rig_levels(rig, "uart.dtr"), 1);
        assert_int_equal(rig_levels(rig, "uart.int"), 0);
        put(rig, FCR, 1);
        put(rig, SCRATCH, 0x55);
        assert_int_equal(get(rig, IIR), newer ? 0xC1 : 0x01);
        assert_int_equal(get(rig, SCRATCH), newer ? 0x55 : 0xFF);

        put(rig, IER, 0xF5);
        program(rig, BASE, 0x180, DLAB);
        assert_int_equal(get(rig, DATA) | get(rig, IER) << 8, 0x180);
        put(rig, LCR, FORMAT_8N1);
        assert_int_equal(get(rig, IER), 0x05);
        assert_true(rig_value(rig, "uart.baud").real == 300);
        assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
        rig_destroy(rig);
    }
}

static void frames_on_the_line(void **state) {
    (void)state;
    // 4Ch, a character for each half bit, up to the next start bit.
    static const struct {
        uint8_t lcr;
        const char *name;
        const char *halves;
    } cases[] = {
        {0x03, "8N1", "00 0000111100001100 11 0"},      {0x1A, "7E1", "00 00001111000011 11 11 0"},
        {0x0F, "8O2", "00 0000111100001100 00 1111 0"}, {0x04, "5N1.5", "00 0000111100 111 0"},
        {0x29, "6M1", "00 000011110000 11 11 0"},       {0x3A, "7S1", "00 00001111000011 00 11 0"},
    };
    for (size_t at = 0; at < sizeof cases / sizeof cases[0]; at++) {
        Rig *rig = uart_rig(cases[at].lcr);
        assert_string_equal(rig_text(rig, "uart.format"), cases[at].name);
        put(rig, DATA, 0x4C);
        await_start_bit(rig);
        put(rig, DATA, 0);
        rig_pass(rig, BIT / 4);
        for (const char *half = cases[at].halves; *half != '\0'; half++) {
            if (*half != ' ') {
                assert_int_equal(rig_levels(rig, "uart.tx"), *half == '1');
                rig_pass(rig, BIT / 2);
            }
        }
        rig_destroy(rig);
    }
}

static void thre_and_temt(void **state) {
    (void)state;
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, DATA, 'A');
    await_start_bit(rig);
    assert_int_equal(get(rig, LSR), 0x20);
    put(rig, DATA, 'x');
    put(rig, DATA, 'B'); // replaces it
    rig_pass(rig, FRAME - 1);
    assert_int_equal(get(rig, LSR), 0);
    rig_pass(rig, FRAME);
    assert_int_equal(get(rig, LSR), 0x20);
    rig_pass(rig, 1);
    assert_int_equal(get(rig, LSR), 0x60);
    assert_string_equal(rig_text(rig, "uart.sent"), "AB");
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    rig_destroy(rig);
}

static void a_divisor_of_zero_stops_the_clock(void **state) {
    (void)state;
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, DATA, 'A');
    await_start_bit(rig);
    program(rig, BASE, 0, FORMAT_8N1);
    rig_send(rig, "uart", "z");
    rig_pass(rig, TIME_S);
    assert_int_equal(get(rig, LSR), 0x20);
    program(rig, BASE, 50, FORMAT_8N1);
    rig_pass(rig, FRAME / 2);
    assert_int_equal(get(rig, LSR), 0x61);
    assert_int_equal(get(rig, DATA), 'z');
    assert_string_equal(rig_text(rig, "uart.sent"), "A");
    rig_destroy(rig);
}

static void the_inbox_arrives_at_the_rate_and_overruns(void **state) {
    (void)state;
    Rig *rig = rig_create();
    rig_add(rig, &uart8250_type, "uart", SETTINGS);
    rig_power_on(rig);
    program(rig, BASE, 100, FORMAT_7E1);
    rig_send(rig, "uart", "A\xC2");
    assert_int_equal(rig_levels(rig, "uart.rx"), 0);
    rig_pass(rig, FRAME - BIT / 2 - 1);
    assert_int_equal(get(rig, LSR), 0x60);
    rig_pass(rig, 1);
    assert_int_equal(get(rig, LSR), 0x61);
    rig_pass(rig, FRAME);
    assert_int_equal(get(rig, LSR), 0x63);
    assert_int_equal(get(rig, LSR), 0x61);
    assert_int_equal(get(rig, DATA), 'B');
    assert_int_equal(get(rig, LSR), 0x60);
    rig_destroy(rig);
}

static void faults_on_the_line(void **state) {
    (void)state;
    static const struct {
        const char *bits;
        uint8_t errors;
        uint8_t byte;
    } cases[] = {
        {"0 10000010 0 1", 0, 'A'},    {"0 10000010 1 1", 0x04, 'A'},
        {"0 10000010 0 0", 0x08, 'A'}, {"0 00000000 0 0", 0x08, 0}, // not longer than a frame, so no break
        {"0 00000000 0 0 0", 0x18, 0},
    };
    for (size_t at = 0; at < sizeof cases / sizeof cases[0]; at++) {
        Rig *rig = uart_rig(FORMAT_8E1);
        put(rig, FCR, 1);
        play(rig, cases[at].bits);
        assert_int_equal(get(rig, LSR) & 0x1F, cases[at].errors | 1);
        assert_int_equal(get(rig, DATA), cases[at].byte);
        rig_destroy(rig);
    }
}

static void a_spike_is_no_start_bit_but_a_bad_stop_bit_is(void **state) {
    (void)state;
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, FCR, 1);
    rig_drive(rig, "uart.rx", 0);
    rig_pass(rig, BIT / 4);
    play(rig, "1");
    assert_int_equal(get(rig, LSR), 0x60);
    play(rig, "0 10000010 0 01000010 1");
    assert_int_equal(get(rig, DATA), 'A');
    assert_int_equal(get(rig, DATA), 'B');
    rig_destroy(rig);
}

static void two_chips_agree_on_every_format_and_on_a_break(void **state) {
    (void)state;
    Rig *rig = rig_create();
    rig_add(rig, &uart16550_type, "uart", SETTINGS);
    rig_add(rig, &uart8250_type, "far", "port=2F8h; crystal=1.6MHz");
    rig_wire(rig, "far.tx", "uart.rx");
    rig_power_on(rig);
    uint64_t seed = 1;
    for (uint8_t format = 0; format < (uint8_t)BREAK; format++) {
        const uint8_t byte = (uint8_t)random_below(&seed, 256);
        program(rig, BASE, 100, format);
        program(rig, FAR, format % 2 ? 103 : 97, format); // within what sampling mid-bit allows
        port_bus_write(rig->ports, FAR, byte);
        rig_pass(rig, 2 * FRAME);
        assert_int_equal(get(rig, LSR), 0x61);
        assert_int_equal(get(rig, DATA), byte & 0xFF >> (3 - format % 4));
    }
    port_bus_write(rig->ports, FAR + LCR, BREAK);
    rig_pass(rig, 10 * FRAME);
    assert_int_equal(get(rig, LSR) & 0x13, 0x11);
    assert_int_equal(get(rig, DATA), 0);
    port_bus_write(rig->ports, FAR + LCR, 0);
    rig_pass(rig, 2 * FRAME);
    assert_int_equal(get(rig, LSR), 0x60);
    rig_destroy(rig);
}

static void modem_lines_and_their_deltas(void **state) {
    (void)state;
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, MCR, 0x01);
    assert_int_equal(rig_levels(rig, "uart.dtr"), 0);
    assert_int_equal(rig_levels(rig, "uart.rts"), 1);
    rig_drive(rig, "uart.cts", 1); // from open, and back
    rig_drive(rig, "uart.cts", 0);
    assert_int_equal(get(rig, MSR), 0xB1);
    rig_drive(rig, "uart.dsr", 1);
    assert_int_equal(get(rig, MSR), 0x92);
    rig_drive(rig, "uart.dcd", 1);
    rig_drive(rig, "uart.ri", 0);
    assert_int_equal(get(rig, MSR), 0x58);
    rig_drive(rig, "uart.ri", 1);
    assert_int_equal(get(rig, MSR), 0x14);
    assert_int_equal(get(rig, MSR), 0x10);
    rig_destroy(rig);
}

static void loopback_stays_inside(void **state) {
    (void)state;
    static const uint8_t steps[][2] = {{0x01, 0x22}, {0x03, 0x31}, {0x07, 0x70}, {0x0F, 0xF8}, {0x0B, 0xB4}};
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, MCR, LOOP);
    get(rig, MSR);
    for (size_t at = 0; at < sizeof steps / sizeof steps[0]; at++) {
        put(rig, MCR, LOOP | steps[at][0]);
        assert_int_equal(get(rig, MSR), steps[at][1]);
    }
    rig_drive(rig, "uart.rx", 0);
    put(rig, DATA, 0xA7);
    for (uint32_t bit = 0; bit < 12; bit++) {
        rig_pass(rig, BIT);
        assert_int_equal(rig_levels(rig, "uart.tx") & rig_levels(rig, "uart.rts") & rig_levels(rig, "uart.dtr"), 1);
    }
    assert_int_equal(get(rig, LSR), 0x61);
    assert_int_equal(get(rig, DATA), 0xA7);
    assert_string_equal(rig_text(rig, "uart.sent"), "");
    rig_destroy(rig);
}

static void interrupts_come_by_priority_and_only_with_out2(void **state) {
    (void)state;
    Rig *rig = uart_rig(FORMAT_8N1);
    rig_drive(rig, "uart.cts", 1);
    rig_send(rig, "uart", "12");
    rig_pass(rig, 2 * FRAME);
    assert_int_equal(get(rig, IIR), 0x01);
    put(rig, IER, 0x0F);
    assert_int_equal(rig_levels(rig, "uart.int"), 0);
    put(rig, MCR, OUT2);
    assert_int_equal(get(rig, IIR), 0x06);
    get(rig, LSR);
    assert_int_equal(get(rig, IIR), 0x04);
    get(rig, DATA);
    assert_int_equal(get(rig, IIR), 0x02);
    assert_int_equal(get(rig, IIR), 0x00);
    assert_int_equal(rig_levels(rig, "uart.int"), 1);
    get(rig, MSR);
    assert_int_equal(get(rig, IIR), 0x01);
    assert_int_equal(rig_levels(rig, "uart.int"), 0);
    rig_destroy(rig);
}

static void each_byte_written_gives_a_new_thre_edge(void **state) {
    (void)state;
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, MCR, OUT2);
    put(rig, IER, 0x02);
    for (uint32_t round = 0; round < 3; round++) {
        assert_int_equal(rig_levels(rig, "uart.int"), 1);
        put(rig, DATA, 'A');
        assert_int_equal(rig_levels(rig, "uart.int"), 0);
        rig_pass(rig, FRAME);
    }
    rig_destroy(rig);
}

static void trigger_levels(void **state) {
    (void)state;
    static const uint8_t levels[] = {1, 4, 8, 14};
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, IER, 0x01);
    for (uint32_t choice = 0; choice < 4; choice++) {
        put(rig, FCR, (uint8_t)(choice << 6 | 0x03));
        for (uint32_t count = 0; count < levels[choice]; count++) {
            assert_int_equal(get(rig, IIR), 0xC1);
            rig_send(rig, "uart", count == 0 ? "a" : "b");
            rig_pass(rig, FRAME);
        }
        assert_int_equal(get(rig, IIR), 0xC4);
        assert_int_equal(get(rig, DATA), 'a');
        assert_int_equal(get(rig, IIR), 0xC1);
    }
    rig_destroy(rig);
}

static void the_fifo_times_out_after_four_frames(void **state) {
    (void)state;
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, IER, 0x01);
    put(rig, FCR, 0x41);
    rig_send(rig, "uart", "xy");
    rig_pass(rig, 2 * FRAME);
    for (const char *byte = "xy"; *byte != '\0'; byte++) {
        rig_pass(rig, 4 * FRAME - BIT);
        assert_int_equal(get(rig, IIR), 0xC1);
        rig_pass(rig, 2 * BIT);
        assert_int_equal(get(rig, IIR), 0xCC);
        assert_int_equal(get(rig, DATA), *byte);
    }
    assert_int_equal(get(rig, IIR), 0xC1);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    rig_destroy(rig);
}

static void full_fifos_drop_the_newest(void **state) {
    (void)state;
    static const char text[] = "0123456789ABCDEFG";
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, FCR, 1);
    rig_send(rig, "uart", text);
    for (const char *byte = text; *byte != '\0'; byte++) {
        put(rig, DATA, (uint8_t)*byte);
    }
    rig_pass(rig, 18 * FRAME);
    assert_string_equal(rig_text(rig, "uart.sent"), "0123456789ABCDEF");
    assert_int_equal(get(rig, LSR), 0x63);
    for (uint32_t at = 0; at < 16; at++) {
        assert_int_equal(get(rig, DATA), text[at]);
    }
    assert_int_equal(get(rig, LSR), 0x60);
    rig_destroy(rig);
}

static void an_error_shows_when_its_byte_is_next(void **state) {
    (void)state;
    Rig *rig = uart_rig(FORMAT_8E1);
    put(rig, FCR, 1);
    play(rig, "0 10000010 0 1  0 01000010 1 1");
    assert_int_equal(get(rig, LSR), 0xE1);
    assert_int_equal(get(rig, DATA), 'A');
    assert_int_equal(get(rig, LSR), 0xE5);
    assert_int_equal(get(rig, LSR), 0x61);
    rig_destroy(rig);
}

static void a_fifo_that_held_one_byte_puts_off_its_interrupt(void **state) {
    (void)state;
    Rig *rig = uart_rig(FORMAT_8N1);
    put(rig, FCR, 1);
    put(rig, IER, 0x02);
    assert_int_equal(get(rig, IIR), 0xC2);
    put(rig, DATA, 'A');
    await_start_bit(rig);
    rig_pass(rig, FRAME - BIT - 1);
    assert_int_equal(get(rig, IIR), 0xC1);
    rig_pass(rig, 1);
    assert_int_equal(get(rig, IIR), 0xC2);

    put(rig, DATA, 'B');
    put(rig, DATA, 'C');
    rig_pass(rig, BIT + FRAME);
    assert_int_equal(get(rig, IIR), 0xC2);
    put(rig, DATA, 'x');
    put(rig, FCR, 0x05); // spares the byte that is going out
    rig_pass(rig, 3 * FRAME);
    assert_string_equal(rig_text(rig, "uart.sent"), "ABC");
    rig_destroy(rig);
}

static void it_recovers_from_any_abuse(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (uint32_t round = 0; round < 50; round++) {
        Rig *rig = uart_rig(FORMAT_8N1);
        for (uint32_t step = 0; step < 500; step++) {
            put(rig, random_below(&seed, 8), (uint8_t)(random_below(&seed, 256) >> random_below(&seed, 2) * 7));
            get(rig, random_below(&seed, 8));
            rig_drive(rig, "uart.rx", random_below(&seed, 2));
            rig_pass(rig, random_below(&seed, 3000) * TIME_US);
        }
        program(rig, BASE, 100, FORMAT_8N1);
        put(rig, MCR, LOOP);
        rig_pass(rig, 25 * FRAME);
        assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
        put(rig, FCR, 0x07);
        get(rig, LSR);
        put(rig, DATA, 'K');
        rig_pass(rig, 2 * FRAME);
        assert_int_equal(get(rig, LSR), 0x61);
        assert_int_equal(get(rig, DATA), 'K');
        rig_destroy(rig);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reset_and_what_tells_the_chips_apart),
        cmocka_unit_test(frames_on_the_line),
        cmocka_unit_test(thre_and_temt),
        cmocka_unit_test(a_divisor_of_zero_stops_the_clock),
        cmocka_unit_test(the_inbox_arrives_at_the_rate_and_overruns),
        cmocka_unit_test(faults_on_the_line),
        cmocka_unit_test(a_spike_is_no_start_bit_but_a_bad_stop_bit_is),
        cmocka_unit_test(two_chips_agree_on_every_format_and_on_a_break),
        cmocka_unit_test(modem_lines_and_their_deltas),
        cmocka_unit_test(loopback_stays_inside),
        cmocka_unit_test(interrupts_come_by_priority_and_only_with_out2),
        cmocka_unit_test(each_byte_written_gives_a_new_thre_edge),
        cmocka_unit_test(trigger_levels),
        cmocka_unit_test(the_fifo_times_out_after_four_frames),
        cmocka_unit_test(full_fifos_drop_the_newest),
        cmocka_unit_test(an_error_shows_when_its_byte_is_next),
        cmocka_unit_test(a_fifo_that_held_one_byte_puts_off_its_interrupt),
        cmocka_unit_test(it_recovers_from_any_abuse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
