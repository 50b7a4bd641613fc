// Expected values are from the 8251A data sheet.
#include <string.h>

#include "devices/usart.h"
#include "support/rig.h"

enum { DATA = 0xE0, CONTROL };
enum { X1_8N1 = 0x4D, X16_8N1 = 0x4E, X16_7E1 = 0x7A, SYNC_TWO = 0x0C, SYNC_ONE = 0x8C, SYNC_EXTERNAL = 0xCC };
enum { TXEN = 0x01, DTR = 0x02, RXE = 0x04, BREAK = 0x08, ERROR_RESET = 0x10, RTS = 0x20, RESET = 0x40, HUNT = 0x80 };
enum { TXRDY = 0x01, RXRDY = 0x02, TXEMPTY = 0x04, PE = 0x08, OE = 0x10, FE = 0x20, SYNDET = 0x40, DSR = 0x80 };
enum { IDLE = TXRDY | TXEMPTY };

#define BIT TIME_MS

static void control(Rig *rig, uint8_t value) {
    port_bus_write(rig->ports, CONTROL, value);
}

static void put(Rig *rig, uint8_t value) {
    port_bus_write(rig->ports, DATA, value);
}

static uint8_t status(Rig *rig) {
    return port_bus_read(rig->ports, CONTROL);
}

static uint8_t take(Rig *rig) {
    return port_bus_read(rig->ports, DATA);
}

// A bit lasts 1 ms. The sync characters are 16h and 5Ah. Time stands just after a rise of the clock.
static Rig *usart_rig(uint8_t mode, uint8_t command) {
    static const char *const inputs[] = {"usart.txc", "usart.rx", "usart.cts", "usart.dsr", "usart.syndet"};
    static const uint64_t hertz[] = {1000, 1000, 16000, 64000};
    Rig *rig = rig_create();
    rig_add(rig, &usart_type, "usart", "port=0E0h");
    rig_wire(rig, "usart.txc", "usart.rxc");
    for (size_t input = 0; input < sizeof inputs / sizeof inputs[0]; input++) {
        rig_tap(rig, inputs[input]);
    }
    rig_drive(rig, "usart.cts", 0);
    rig_power_on(rig);
    rig_drive_clock(rig, "usart.txc", hertz[mode & 3]);
    rig_pass(rig, TIME_US);
    control(rig, mode);
    if ((mode & 3) == 0) {
        control(rig, 0x16);
    }
    if ((mode & 0x83) == 0) {
        control(rig, 0x5A);
    }
    control(rig, command);
    return rig;
}

// Each of these takes a '0' or '1' for each bit time, and skips spaces.
static void play(Rig *rig, const char *bits) {
    for (; *bits != '\0'; bits++) {
        if (*bits != ' ') {
            rig_drive(rig, "usart.rx", *bits == '1');
            rig_pass(rig, BIT);
        }
    }
}

static void expect_line(Rig *rig, const char *bits) {
    for (; *bits != '\0'; bits++) {
        if (*bits != ' ') {
            rig_pass(rig, BIT * 3 / 4);
            assert_int_equal(rig_levels(rig, "usart.tx"), *bits == '1');
            rig_pass(rig, BIT / 4);
        }
    }
}

static void frames_of_every_factor_and_format(void **state) {
    (void)state;
    static const struct {
        uint8_t mode;
        const char *format;
        const char *bits; // of 43h, and the start of the next
    } cases[] = {
        {X1_8N1, "8N1", "0 11000010 1 0"},  {0x4F, "8N1", "0 11000010 1 0"}, {X16_7E1, "7E1", "0 1100001 1 1 0"},
        {0xDE, "8O2", "0 11000010 0 11 0"}, {0x76, "6E1", "0 110000 0 1 0"}, {0x82, "5N1.5", "0 11000 1 0"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        Rig *rig = usart_rig(cases[i].mode, TXEN);
        assert_string_equal(rig_text(rig, "usart.format"), cases[i].format);
        assert_float_equal(rig_value(rig, "usart.baud").real, 1000, 0.001);
        put(rig, 0x43);
        assert_int_equal(status(rig), 0);
        expect_line(rig, "0");
        assert_int_equal(status(rig), TXRDY);
        put(rig, 0x43);
        expect_line(rig, cases[i].bits + 1);
        rig_pass(rig, 13 * BIT);
        assert_int_equal(status(rig), IDLE);
        assert_string_equal(rig_text(rig, "usart.sent"), i < 4 ? "CC" : "\3\3");
        rig_destroy(rig);
    }
}

static void single_edges_clock_it_too(void **state) {
    (void)state;
    Rig *rig = usart_rig(X1_8N1, TXEN | RXE);
    rig_drive(rig, "usart.txc", 1);
    put(rig, 0x35);
    for (const char *bit = "0101011001"; *bit != '\0'; bit++) {
        rig_drive(rig, "usart.txc", 0);
        assert_int_equal(rig_levels(rig, "usart.tx"), *bit == '1');
        rig_drive(rig, "usart.rx", *bit == '1');
        rig_pass(rig, 5 * TIME_MS);
        assert_int_equal(status(rig) & RXRDY, 0);
        rig_drive(rig, "usart.txc", 1);
        rig_pass(rig, 5 * TIME_MS);
    }
    assert_int_equal(status(rig), TXRDY | RXRDY);
    assert_int_equal(take(rig), 0x35);
    assert_float_equal(rig_value(rig, "usart.baud").real, 100, 0.001);
    rig_destroy(rig);
}

static void cts_and_txen_gate_only_what_is_written_later(void **state) {
    (void)state;
    Rig *rig = usart_rig(X16_8N1, TXEN);
    put(rig, 'a');
    rig_pass(rig, BIT);
    put(rig, 'b');
    control(rig, 0);
    rig_pass(rig, 30 * BIT);
    assert_int_equal(rig_levels(rig, "usart.txrdy"), 0);
    assert_int_equal(status(rig), IDLE);
    put(rig, 'c');
    assert_int_equal(status(rig), TXEMPTY);
    rig_drive(rig, "usart.cts", 1);
    control(rig, TXEN);
    rig_pass(rig, 30 * BIT);
    assert_string_equal(rig_text(rig, "usart.sent"), "ab");
    rig_drive(rig, "usart.cts", 0);
    rig_pass(rig, 11 * BIT);
    assert_string_equal(rig_text(rig, "usart.sent"), "abc");
    assert_int_equal(rig_levels(rig, "usart.txrdy") & rig_levels(rig, "usart.txempty"), 1);
    rig_destroy(rig);
}

static void errors_stay_until_reset(void **state) {
    (void)state;
    Rig *rig = usart_rig(X16_7E1, RXE);
    rig_drive(rig, "usart.rx", 0); // a glitch
    rig_pass(rig, BIT / 4);
    play(rig, "111111111111");
    assert_int_equal(status(rig), IDLE);
    play(rig, "0 1100001 0 1");
    assert_int_equal(status(rig), IDLE | RXRDY | PE);
    play(rig, "0 1000001 0 0 1");
    assert_int_equal(take(rig), 'A');
    assert_int_equal(status(rig), IDLE | PE | OE | FE);
    control(rig, RXE | ERROR_RESET);
    assert_int_equal(status(rig), IDLE);
    control(rig, 0);
    play(rig, "0 1000001 0 1");
    assert_int_equal(status(rig), IDLE);
    rig_destroy(rig);
}

static void breaks_both_ways(void **state) {
    (void)state;
    Rig *rig = usart_rig(X16_8N1, TXEN | RXE | BREAK);
    put(rig, 'U');
    expect_line(rig, "000000000000");
    assert_string_equal(rig_text(rig, "usart.sent"), "");
    play(rig, "0000000000 000000000");
    assert_int_equal(status(rig), IDLE | RXRDY | FE);
    play(rig, "0");
    assert_int_equal(status(rig) & SYNDET, SYNDET);
    assert_int_equal(rig_levels(rig, "usart.syndet"), 1);
    play(rig, "1");
    assert_int_equal(status(rig) & SYNDET, 0);
    rig_destroy(rig);
}

static void an_internal_reset_stops_everything(void **state) {
    (void)state;
    Rig *rig = usart_rig(X16_8N1, TXEN | DTR | RTS);
    assert_int_equal(rig_levels(rig, "usart.dtr") | rig_levels(rig, "usart.rts"), 0);
    put(rig, 0);
    expect_line(rig, "00");
    control(rig, RESET);
    assert_int_equal(rig_levels(rig, "usart.dtr") & rig_levels(rig, "usart.rts") & rig_levels(rig, "usart.tx"), 1);
    rig_drive(rig, "usart.dsr", 0);
    assert_int_equal(status(rig), IDLE | DSR);
    control(rig, X16_7E1);
    assert_string_equal(rig_text(rig, "usart.format"), "7E1");
    rig_destroy(rig);
}

static void a_dry_transmitter_fills_with_sync_characters(void **state) {
    (void)state;
    Rig *rig = usart_rig(SYNC_TWO, TXEN);
    expect_line(rig, "1111");
    put(rig, 'A');
    expect_line(rig, "10000010 0110");
    assert_int_equal(status(rig), IDLE);
    put(rig, 'B');
    expect_line(rig, "1000 01011010 01000010 01101000");
    control(rig, 0);
    expect_line(rig, "01011010 11111111");
    assert_string_equal(rig_text(rig, "usart.sent"), "AB");
    rig_destroy(rig);
}

static void the_hunt_ends_at_any_bit_and_only_on_both_characters(void **state) {
    (void)state;
    Rig *rig = usart_rig(SYNC_TWO, RXE | HUNT);
    play(rig, "101 01101000 11111111 01011010 01101000 0101101");
    assert_int_equal(status(rig), IDLE);
    play(rig, "0");
    assert_int_equal(rig_levels(rig, "usart.syndet"), 1);
    assert_int_equal(status(rig), IDLE | SYNDET);
    play(rig, "01101000");
    assert_int_equal(status(rig), IDLE | RXRDY);
    assert_int_equal(take(rig), 0x16);
    play(rig, "01011010");
    assert_int_equal(status(rig), IDLE | RXRDY | SYNDET);
    assert_int_equal(take(rig), 0x5A);
    control(rig, RXE | HUNT);
    play(rig, "10000010 10000010");
    assert_int_equal(status(rig), IDLE);
    rig_destroy(rig);
}

static void external_sync_starts_at_the_next_clock(void **state) {
    (void)state;
    Rig *rig = usart_rig(SYNC_EXTERNAL, RXE | HUNT);
    play(rig, "01101000 10000010 1");
    assert_int_equal(status(rig), IDLE);
    rig_drive(rig, "usart.syndet", 1);
    play(rig, "1");
    rig_drive(rig, "usart.syndet", 0);
    play(rig, "1000010");
    assert_int_equal(status(rig), IDLE | RXRDY | SYNDET);
    assert_int_equal(take(rig), 'C');
    assert_int_equal(status(rig), IDLE);
    rig_destroy(rig);
}

static void the_inbox_arrives_in_every_mode(void **state) {
    (void)state;
    static const uint8_t modes[] = {X1_8N1, X16_7E1, 0x4F, SYNC_ONE, 0xBC};
    for (size_t i = 0; i < sizeof modes; i++) {
        Rig *rig = usart_rig(modes[i], RXE | HUNT);
        rig_pass(rig, 50 * BIT);
        rig_send(rig, "usart", (modes[i] & 3) == 0 ? "x\x16Hi!" : "Hi!");
        char got[4] = "";
        for (uint32_t bits = 0; bits < 50 && strlen(got) < 3; bits++) {
            rig_pass(rig, BIT);
            const uint8_t flags = status(rig);
            assert_int_equal(flags & (PE | OE | FE), 0);
            got[strlen(got)] = (char)(flags & RXRDY ? take(rig) : 0);
        }
        assert_string_equal(got, "Hi!");
        rig_destroy(rig);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_of_every_factor_and_format),
        cmocka_unit_test(single_edges_clock_it_too),
        cmocka_unit_test(cts_and_txen_gate_only_what_is_written_later),
        cmocka_unit_test(errors_stay_until_reset),
        cmocka_unit_test(breaks_both_ways),
        cmocka_unit_test(an_internal_reset_stops_everything),
        cmocka_unit_test(a_dry_transmitter_fills_with_sync_characters),
        cmocka_unit_test(the_hunt_ends_at_any_bit_and_only_on_both_characters),
        cmocka_unit_test(external_sync_starts_at_the_next_clock),
        cmocka_unit_test(the_inbox_arrives_in_every_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
