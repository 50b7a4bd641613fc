#include <string.h>

#include "base/alloc.h"
#include "sim/quantity.h"
#include "support/unit.h"

static void numbers_are_read_in_each_base(void **state) {
    (void)state;
    static const struct {
        const char *text;
        int64_t value;
    } cases[] = {{"12", 12}, {"0Ch", 12}, {"0x0C", 12}, {"1100b", 12}, {"1Bh", 27}, {"FFD0H", 0xFFD0}, {"-5", -5}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int64_t value = 0;
        assert_true(quantity_parse_integer(cases[i].text, &value, &(Text){0}));
        assert_int_equal(value, cases[i].value);
    }
}

static void units_are_exact(void **state) {
    (void)state;
    SimTime time = 0;
    Frequency frequency = {0};
    double volts = 0;
    assert_true(quantity_parse_time("5.3ms", &time, &(Text){0}));
    assert_int_equal(time, 5300 * TIME_US);
    assert_true(quantity_parse_frequency("315/264MHz", FREQUENCY_LIMIT_HERTZ, &frequency, &(Text){0}));
    assert_int_equal(frequency_tick_at(frequency, 264 * TIME_S), 315000000);
    assert_true(quantity_parse_volts("-250mV", &volts, &(Text){0}));
    assert_float_equal(volts, -0.25, 1e-9);
}

static void expect_problem(bool accepted, Text *problem, const char *part) {
    assert_false(accepted);
    assert_non_null(strstr(text_string(problem), part));
    text_free(problem);
}

static void mistakes_are_explained(void **state) {
    (void)state;
    Text problem = {0};
    expect_problem(quantity_parse_integer("3F8", &(int64_t){0}, &problem), &problem, "write `3F8h`");
    expect_problem(quantity_parse_integer("99999999999999999999999", &(int64_t){0}, &problem), &problem, "too large");
    expect_problem(quantity_parse_time("5", &(SimTime){0}, &problem), &problem, "needs a unit");
    expect_problem(quantity_parse_time("1,5s", &(SimTime){0}, &problem), &problem, "decimal point");
    expect_problem(quantity_parse_time("2592001s", &(SimTime){0}, &problem), &problem, "30 days");
    expect_problem(quantity_parse_frequency("101MHz", FREQUENCY_LIMIT_HERTZ, &(Frequency){0}, &problem), &problem,
                   "100 MHz");
    expect_problem(quantity_parse_frequency("1/0Hz", FREQUENCY_LIMIT_HERTZ, &(Frequency){0}, &problem), &problem,
                   "divides by 0");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_in_each_base),
        cmocka_unit_test(units_are_exact),
        cmocka_unit_test(mistakes_are_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
