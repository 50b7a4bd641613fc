// Expected values are from the DAC0832 and ADC0809 data sheets, for ideal converters.
#include <string.h>

#include "devices/adc.h"
#include "devices/dac.h"
#include "support/rig.h"

static void dacs_convert_at_once_or_together(void **state) {
    (void)state;
    Rig *rig = rig_create();
    const Part *single = rig_add(rig, &dac0832_type, "single", "port=10h");
    const Part *left = rig_add(rig, &dac0832_type, "left", "port=11h; xfer=13h; vref=2.56V");
    const Part *right = rig_add(rig, &dac0832_type, "right", "port=12h; xfer=13h; bipolar=yes");
    rig_power_on(rig);
    port_bus_write(rig->ports, 0x10, 0xFF);
    assert_float_equal(pin_volts(single, DAC_OUT), 4.98047, 0.0001);
    assert_int_equal(port_bus_read(rig->ports, 0x10), 0xFF);

    port_bus_write(rig->ports, 0x11, 100);
    port_bus_write(rig->ports, 0x12, 0xC0);
    assert_int_equal(rig_value(rig, "left.code").integer, 0);
    assert_float_equal(pin_volts(right, DAC_OUT), -5, 0.0001);
    port_bus_write(rig->ports, 0x13, 0x55);
    assert_int_equal(rig_value(rig, "left.code").integer, 100);
    assert_float_equal(pin_volts(left, DAC_OUT), 1, 0.0001);
    assert_float_equal(pin_volts(right, DAC_OUT), 2.5, 0.0001);
    rig_destroy(rig);
}

static void a_dac_without_a_port_follows_its_pins(void **state) {
    (void)state;
    Rig *rig = rig_create();
    const Part *through = rig_add(rig, &dac0832_type, "through", "");
    rig_add(rig, &dac0832_type, "held", "xfer=13h");
    rig_wire(rig, "through.in", "held.in");
    rig_tap(rig, "through.in");
    rig_power_on(rig);
    assert_int_equal(rig_value(rig, "through.code").integer, 0xFF);
    rig_drive(rig, "through.in", 0xA0);
    assert_float_equal(pin_volts(through, DAC_OUT), 3.125, 0.0001);
    assert_int_equal(rig_value(rig, "held.code").integer, 0);
    port_bus_write(rig->ports, 0x13, 0);
    assert_int_equal(rig_value(rig, "held.code").integer, 0xA0);
    rig_destroy(rig);
}

// Input n has n volts, but in7 is open. `taps` ends with NULL; its pins start low.
static Rig *adc_rig(const char *settings, const char *const *taps) {
    Rig *rig = rig_create();
    rig_add(rig, &adc0809_type, "adc", settings);
    rig_tap(rig, "adc.in0..6");
    for (; *taps != NULL; taps++) {
        rig_tap(rig, *taps);
        rig_drive(rig, *taps, 0);
    }
    rig_power_on(rig);
    for (uint32_t input = 0; input < 7; input++) {
        char name[] = "adc.in0";
        name[6] = (char)('0' + input);
        rig_drive_signal(rig, name, signal_of_volts(input));
    }
    return rig;
}

static uint8_t convert(Rig *rig, uint16_t port, uint8_t value) {
    port_bus_write(rig->ports, port, value);
    rig_pass(rig, 116 * TIME_US);
    return port_bus_read(rig->ports, port);
}

static void each_wiring_chooses_the_channel(void **state) {
    (void)state;
    static const uint8_t codes[] = {0, 51, 102, 154, 205, 255, 255, 0};
    Rig *by_data = adc_rig("port=10h", (const char *[]){NULL});
    Rig *by_address = adc_rig("port=10h; channel=address", (const char *[]){NULL});
    Rig *by_pins = adc_rig("port=10h; channel=pins", (const char *[]){"adc.addr", NULL});
    for (uint8_t channel = 0; channel < 8; channel++) {
        assert_int_equal(convert(by_data, 0x10, 0xF8 | channel), codes[channel]);
        assert_int_equal(convert(by_address, 0x10 + channel, 3), codes[channel]);
        rig_drive(by_pins, "adc.addr", channel);
        assert_int_equal(convert(by_pins, 0x10, 3), codes[channel]);
    }
    rig_destroy(by_data);
    rig_destroy(by_address);
    rig_destroy(by_pins);
}

static void codes_change_half_a_step_off(void **state) {
    (void)state;
    Rig *rig = adc_rig("port=10h; vref=5.12V", (const char *[]){NULL});
    for (int32_t step = -2; step < 258; step++) {
        const int32_t code = step > 255 ? 255 : step;
        for (int32_t millivolts = -9; millivolts <= 9; millivolts += 18) {
            rig_drive_signal(rig, "adc.in0", signal_of_volts((step * 20 + millivolts) / 1000.0));
            assert_int_equal(convert(rig, 0x10, 0), code < 0 ? 0 : code);
        }
    }
    rig_destroy(rig);
}

static void a_conversion_keeps_the_old_result_until_it_ends(void **state) {
    (void)state;
    Rig *rig = adc_rig("port=10h", (const char *[]){NULL});
    assert_int_equal(convert(rig, 0x10, 1), 51);
    assert_int_equal(sim_next_event_time(rig->sim), TIME_NEVER);
    port_bus_write(rig->ports, 0x10, 3);
    rig_pass(rig, 60 * TIME_US);
    port_bus_write(rig->ports, 0x10, 2); // starts afresh
    rig_pass(rig, 90 * TIME_US);
    assert_int_equal(rig_levels(rig, "adc.eoc"), 0);
    assert_int_equal(port_bus_read(rig->ports, 0x10), 51);
    rig_pass(rig, 26 * TIME_US);
    assert_int_equal(rig_levels(rig, "adc.eoc"), 1);
    assert_int_equal(port_bus_read(rig->ports, 0x10), 102);
    rig_destroy(rig);
}

static void clocks_count_however_they_come(void **state) {
    (void)state;
    Rig *rig = adc_rig("port=10h", (const char *[]){"adc.clk", NULL});
    port_bus_write(rig->ports, 0x10, 2);
    rig_pass(rig, TIME_S);
    for (uint32_t clock = 0; clock < 20; clock++) {
        rig_drive(rig, "adc.clk", 1);
        rig_drive(rig, "adc.clk", 0);
    }
    rig_drive_clock(rig, "adc.clk", 10000);
    rig_pass(rig, 1990 * TIME_US); // 40 so far
    rig_drive_clock(rig, "adc.clk", 1000000);
    rig_pass(rig, 17 * TIME_US); // 58: 90 us at 640 kHz
    assert_int_equal(rig_levels(rig, "adc.eoc"), 0);
    rig_pass(rig, 16 * TIME_US); // 74: 116 us
    assert_int_equal(rig_levels(rig, "adc.eoc"), 1);
    assert_int_equal(rig_value(rig, "adc.code").integer, 102);
    rig_destroy(rig);
}

static void pins_work_it_step_by_step(void **state) {
    (void)state;
    Rig *rig = adc_rig("", (const char *[]){"adc.addr", "adc.ale", "adc.start", "adc.oe", NULL});
    rig_drive(rig, "adc.addr", 4);
    rig_drive(rig, "adc.ale", 1);
    rig_drive(rig, "adc.addr", 1);
    rig_drive(rig, "adc.start", 1);
    rig_pass(rig, 14 * TIME_US);
    assert_int_equal(rig_levels(rig, "adc.eoc"), 0);
    rig_pass(rig, TIME_MS);
    rig_drive(rig, "adc.start", 0);
    rig_pass(rig, 90 * TIME_US);
    assert_int_equal(rig_levels(rig, "adc.eoc"), 0);
    rig_pass(rig, 26 * TIME_US);
    assert_int_equal(rig_levels(rig, "adc.eoc"), 1);
    assert_int_equal(rig_levels(rig, "adc.data"), 0xFF);
    rig_drive(rig, "adc.oe", 1);
    assert_int_equal(rig_levels(rig, "adc.data"), 205);
    rig_destroy(rig);
}

static void eoc_on_start_converts_without_end(void **state) {
    (void)state;
    Rig *rig = rig_create();
    rig_add(rig, &adc0809_type, "adc", "");
    rig_wire(rig, "adc.eoc", "adc.start");
    rig_tap(rig, "adc.in7");
    rig_power_on(rig);
    for (uint32_t volts = 1; volts <= 2; volts++) {
        rig_drive_signal(rig, "adc.in7", signal_of_volts(volts));
        rig_pass(rig, 270 * TIME_US);
        assert_int_equal(rig_levels(rig, "adc.data"), volts * 51);
    }
    assert_string_equal(text_string(&rig->warnings), "");
    rig_destroy(rig);
}

static void contradictory_wiring_is_refused(void **state) {
    (void)state;
    static const struct {
        const PartType *type;
        const char *settings;
        const char *wired;
        const char *cause;
    } cases[] = {
        {&dac0832_type, "port=1", "chip.in3", "not from both"},
        {&adc0809_type, "port=1", "chip.start", "either a `port`"},
        {&adc0809_type, "port=1", "chip.addr", "channel = pins"},
        {&adc0809_type, "channel=address", "chip.addr", "needs a `port`"},
        {&adc0809_type, "vref=0V", "chip.addr", "above 0"},
    };
    for (size_t at = 0; at < sizeof cases / sizeof cases[0]; at++) {
        Rig *rig = rig_create();
        const Part *chip = rig_add(rig, cases[at].type, "chip", cases[at].settings);
        rig_tap(rig, cases[at].wired);
        assert_false(cases[at].type->check(chip, &rig->scratch));
        assert_non_null(strstr(text_string(&rig->scratch), cases[at].cause));
        rig_destroy(rig);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dacs_convert_at_once_or_together),
        cmocka_unit_test(a_dac_without_a_port_follows_its_pins),
        cmocka_unit_test(each_wiring_chooses_the_channel),
        cmocka_unit_test(codes_change_half_a_step_off),
        cmocka_unit_test(a_conversion_keeps_the_old_result_until_it_ends),
        cmocka_unit_test(clocks_count_however_they_come),
        cmocka_unit_test(pins_work_it_step_by_step),
        cmocka_unit_test(eoc_on_start_converts_without_end),
        cmocka_unit_test(contradictory_wiring_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
