#include "support/unit.h"

#include <string.h>

#include "frontend/options.h"

typedef struct Parsed {
    char line[200];
    Options options;
    Text problem;
    bool good;
} Parsed;

// Words are parted by '|'.
static void parse(Parsed *parsed, const char *line) {
    *parsed = (Parsed){0};
    require(strlen(line) < sizeof parsed->line);
    memcpy(parsed->line, line, strlen(line));
    char *argv[32] = {parsed->line};
    int argc = 1;
    for (char *word = strtok(parsed->line, "|"); word != NULL; word = strtok(NULL, "|")) {
        argv[argc++] = word;
    }
    parsed->good = options_parse(argc, argv, &parsed->options, &parsed->problem);
}

static void release(Parsed *parsed) {
    options_free(&parsed->options);
    text_free(&parsed->problem);
}

static void assert_refused(const char *line, const char *cause) {
    Parsed parsed;
    parse(&parsed, line);
    if (parsed.good || strstr(text_string(&parsed.problem), cause) == NULL) {
        fail_msg("%s gave '%s'", line, text_string(&parsed.problem));
    }
    release(&parsed);
}

static void options_stand_anywhere_before_the_dashes(void **state) {
    (void)state;
    Parsed parsed;
    parse(&parsed, "--cpu|8088|a.com|one|--limit=2ms|--no-warn|x|--no-warn|y|--|--speed|-h");
    require(parsed.good && parsed.options.operands.count == 4);
    assert_int_equal(parsed.options.operands_before_dashes, 2);
    assert_string_equal(parsed.options.operands.items[1], "one");
    assert_string_equal(parsed.options.operands.items[2], "--speed");
    assert_int_equal(parsed.options.cpu, CPU_8088);
    assert_int_equal(parsed.options.limit, 2 * TIME_MS);
    assert_int_equal(parsed.options.silenced.count, 2);
    assert_false(parsed.options.has_speed || parsed.options.help);
    release(&parsed);
}

static void the_assemblers_options_are_read(void **state) {
    (void)state;
    Parsed parsed;
    parse(&parsed, "asm|a.asm|-o|a.com|b.asm|--listing=a.lst|--strict");
    require(parsed.good);
    assert_int_equal(parsed.options.operands.count, 3);
    assert_string_equal(parsed.options.output, "a.com");
    assert_string_equal(parsed.options.listing, "a.lst");
    assert_true(parsed.options.strict);
    release(&parsed);
    assert_refused("asm|a.asm|-o", "needs a value");
    assert_refused("asm|a.asm|-o|--strict", "needs a value");
}

static void dates_and_versions_are_read(void **state) {
    (void)state;
    Parsed parsed;
    parse(&parsed, "--date|2000-01-01 00:00:01|--dos-version|3.3");
    assert_true(parsed.good);
    assert_int_equal(parsed.options.date, 946684801);
    assert_true(parsed.options.dos_major == 3 && parsed.options.dos_minor == 30);
    release(&parsed);
    parse(&parsed, "--dos-version|4.01");
    assert_true(parsed.good && parsed.options.dos_major == 4 && parsed.options.dos_minor == 1);
    release(&parsed);
}

static void mistyped_options_get_the_nearest(void **state) {
    (void)state;
    assert_refused("--borad|pc", "'--board'");
    assert_refused("a.com|--head", "'--headless'");
    assert_refused("--lim=1s", "'--limit'");
    assert_refused("-headless", "'--headless'");
    assert_refused("a.com|-x", "after '--'");
}

static void bad_values_are_refused(void **state) {
    (void)state;
    assert_refused("--board", "needs a value");
    assert_refused("--wav=", "needs a value");
    assert_refused("--wav|--headless", "needs a value");
    assert_refused("--headless=yes", "takes no value");
    assert_refused("--headless|--window", "not both");
    assert_refused("--cpu|286", "8088");
    assert_refused("--clock|0", "1Hz");
    assert_refused("--clock|11GHz", "--clock");
    assert_refused("--speed|0", "--speed");
    assert_refused("--speed|nan", "--speed");
    assert_refused("--limit|5", "--limit");
    assert_refused("--date|2001-02-29 00:00:00", "no such date");
    assert_refused("--date|1979-12-31 23:59:59", "1980");
    assert_refused("--date|2001-02-03", "YYYY");
    assert_refused("--codepage|99999", "code page");
    assert_refused("--dos-version|0.9", "version");
    assert_refused("--dos-version|3.", "version");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_stand_anywhere_before_the_dashes),
        cmocka_unit_test(the_assemblers_options_are_read),
        cmocka_unit_test(dates_and_versions_are_read),
        cmocka_unit_test(mistyped_options_get_the_nearest),
        cmocka_unit_test(bad_values_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
