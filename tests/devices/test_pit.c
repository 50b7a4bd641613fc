// The timer against the waveforms and examples of Intel's data sheets.
#include "devices/pit.h"
#include "support/rig.h"

enum { COUNTER0 = 0x40, COUNTER1, COUNTER2, CONTROL };

// Counter 0 clocks counter 1. CLK0 starts low and GATE0 high.
static Rig *timer_rig(const PartType *type) {
    Rig *rig = rig_create();
    rig_add(rig, type, "timer", "port=40h");
    rig_tap(rig, "timer.clk0");
    rig_tap(rig, "timer.gate0");
    rig_wire(rig, "timer.out0", "timer.clk1");
    rig_drive(rig, "timer.clk0", 0);
    rig_power_on(rig);
    return rig;
}

static void program(Rig *rig, uint8_t control, uint16_t count) {
    const uint16_t port = COUNTER0 + (control >> 6);
    port_bus_write(rig->ports, CONTROL, control);
    if (control & 0x10) {
        port_bus_write(rig->ports, port, (uint8_t)count);
    }
    if (control & 0x20) {
        port_bus_write(rig->ports, port, (uint8_t)(count >> 8));
    }
}

static void pulse(Rig *rig, uint32_t pulses) {
    for (uint32_t edge = 1; edge <= 2 * pulses; edge++) {
        rig_drive(rig, "timer.clk0", edge % 2);
        rig_pass(rig, TIME_US);
    }
}

// 'H' and 'L' are a pulse and OUT after it; '/' and '\' move GATE; a digit is written as a new count.
static void check_waveform(uint8_t control, uint16_t count, const char *figure) {
    Rig *rig = timer_rig(&pit8254_type);
    program(rig, control, count);
    for (const char *at = figure; *at != '\0'; at++) {
        if (*at == '/' || *at == '\\') {
            rig_drive(rig, "timer.gate0", *at == '/');
        } else if (*at <= '9') {
            port_bus_write(rig->ports, COUNTER0, (uint8_t)(*at - '0'));
        } else {
            pulse(rig, 1);
            if (rig_levels(rig, "timer.out0") != (*at == 'H')) {
                fail_msg("control word %02X: OUT differs at column %d of %s", control, (int)(at - figure), figure);
            }
        }
    }
    rig_destroy(rig);
}

static uint16_t read_word(Rig *rig, uint16_t port) {
    const uint8_t low = port_bus_read(rig->ports, port);
    return (uint16_t)(low | port_bus_read(rig->ports, port) << 8);
}

static void each_mode_draws_its_waveforms(void **state) {
    (void)state;
    check_waveform(0x10, 4, "LLLLHHH");
    check_waveform(0x10, 3, "LL\\LL/LHH");
    check_waveform(0x10, 3, "LLL2LLHH");
    check_waveform(0x12, 3, "HH\\/LLLHH\\/LL");
    check_waveform(0x12, 3, "\\/LL\\/LLLH");
    check_waveform(0x12, 2, "\\/L4LHH\\/LLLLH");
    check_waveform(0x14, 3, "HHLHHLH");
    check_waveform(0x14, 3, "HH\\HH/HHLH");
    check_waveform(0x14, 4, "HHH5LHHHHLH");
    check_waveform(0x16, 4, "HHLLHHLL");
    check_waveform(0x16, 5, "HHHLLHHHLL");
    check_waveform(0x16, 4, "HHL\\HH/HHLLH");
    check_waveform(0x16, 8, "HH4HHLLHHL");
    check_waveform(0x18, 3, "HHHLHHHH");
    check_waveform(0x18, 3, "\\HHH/HHLH");
    check_waveform(0x18, 3, "HHH2HHLH");
    check_waveform(0x1A, 3, "HHHHH\\/HHHLH");
    check_waveform(0x1A, 3, "\\/HH\\/HHHLH");
    check_waveform(0x1A, 3, "\\/HH5HLH\\/HHHHHLH");
}

static void modes_6_and_7_are_2_and_3(void **state) {
    (void)state;
    check_waveform(0x1C, 3, "HHLHHLH");
    check_waveform(0x1E, 5, "HHHLLHHHLL");
}

static void a_count_of_one(void **state) {
    (void)state;
    check_waveform(0x10, 1, "LHH");
    check_waveform(0x12, 1, "\\/LHH");
    check_waveform(0x14, 1, "HHHH3HHLH");
    check_waveform(0x16, 1, "HHHH4LLHHL");
    check_waveform(0x18, 1, "HLHH");
}

static void a_count_of_zero_is_the_longest(void **state) {
    (void)state;
    static const uint32_t clocks[] = {65536, 10000};
    for (uint8_t bcd = 0; bcd < 2; bcd++) {
        Rig *rig = timer_rig(&pit8254_type);
        program(rig, 0x30 | bcd, 0);
        assert_int_equal(rig_value(rig, "timer.reload0").integer, clocks[bcd]);
        rig_drive_clock(rig, "timer.clk0", 1000000);
        rig_pass(rig, clocks[bcd] * TIME_US);
        assert_int_equal(rig_levels(rig, "timer.out0"), 0);
        rig_pass(rig, 2 * TIME_US);
        assert_int_equal(rig_levels(rig, "timer.out0"), 1);
        assert_int_equal(read_word(rig, COUNTER0), bcd ? 0x9999 : 0xFFFF);
        rig_destroy(rig);
    }
}

static void the_first_latch_holds_until_read(void **state) {
    (void)state;
    Rig *rig = timer_rig(&pit8253_type);
    program(rig, 0x34, 0x0203);
    pulse(rig, 3);
    port_bus_write(rig->ports, CONTROL, 0x00);
    pulse(rig, 5);
    port_bus_write(rig->ports, CONTROL, 0x00);
    assert_int_equal(read_word(rig, COUNTER0), 0x0201);
    port_bus_write(rig->ports, CONTROL, 0xC2); // no read-back on an 8253
    pulse(rig, 1);
    assert_int_equal(read_word(rig, COUNTER0), 0x01FB);
    assert_int_equal(port_bus_read(rig->ports, CONTROL), 0xFF);
    rig_destroy(rig);
}

static void read_back_gives_status_then_count(void **state) {
    (void)state;
    Rig *rig = timer_rig(&pit8254_type);
    program(rig, 0x34, 0x1234);
    port_bus_write(rig->ports, CONTROL, 0xE2);
    assert_int_equal(port_bus_read(rig->ports, COUNTER0), 0xF4);
    pulse(rig, 2);
    port_bus_write(rig->ports, CONTROL, 0xC2);
    pulse(rig, 2);
    assert_int_equal(port_bus_read(rig->ports, COUNTER0), 0xB4);
    assert_int_equal(read_word(rig, COUNTER0), 0x1233);
    assert_int_equal(rig_value(rig, "timer.count0").integer, 0x1231);
    rig_destroy(rig);
}

static void a_steady_chain_needs_no_events(void **state) {
    (void)state;
    Rig *rig = timer_rig(&pit8254_type);
    rig_drive_clock(rig, "timer.clk0", 2000000);
    rig_drive_clock(rig, "timer.gate0", 50000000);
    assert_true(sim_next_event_time(rig->sim) == TIME_NEVER);
    rig_drive(rig, "timer.gate0", 1);
    program(rig, 0x36, 2000);
    program(rig, 0x54, 10);
    rig_pass(rig, 5 * TIME_MS);
    assert_true(sim_next_event_time(rig->sim) == TIME_NEVER);
    const PinRef out = rig_pin(rig, "timer.out1");
    const Signal *signal = pin_signal(out.part, out.pin);
    assert_int_equal(signal->kind, SIGNAL_WAVE);
    assert_int_equal(wave_rises(&signal->wave, 11 * TIME_S) - wave_rises(&signal->wave, TIME_S), 1000);
    assert_int_equal(signal_high_time(signal, TIME_S, 2 * TIME_S), 900 * TIME_MS);
    const int64_t count = rig_value(rig, "timer.count1").integer;
    rig_pass(rig, 86400 * TIME_S);
    assert_int_equal(rig_value(rig, "timer.count1").integer, count);
    rig_destroy(rig);
}

static void a_wave_that_stops_after_whole_periods_adds_no_pulse(void **state) {
    (void)state;
    for (uint32_t looks = 0; looks < 2; looks++) {
        Rig *rig = timer_rig(&pit8254_type);
        program(rig, 0x10, 50);
        rig_drive_clock(rig, "timer.clk0", 1000000);
        rig_pass(rig, 20 * TIME_US);
        if (looks) {
            assert_int_equal(port_bus_read(rig->ports, COUNTER0), 31);
        }
        rig_drive(rig, "timer.clk0", 0);
        assert_int_equal(rig_value(rig, "timer.count0").integer, 31);
        rig_destroy(rig);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mode_draws_its_waveforms),
        cmocka_unit_test(modes_6_and_7_are_2_and_3),
        cmocka_unit_test(a_count_of_one),
        cmocka_unit_test(a_count_of_zero_is_the_longest),
        cmocka_unit_test(the_first_latch_holds_until_read),
        cmocka_unit_test(read_back_gives_status_then_count),
        cmocka_unit_test(a_steady_chain_needs_no_events),
        cmocka_unit_test(a_wave_that_stops_after_whole_periods_adds_no_pulse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
