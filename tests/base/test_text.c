// Names, reports, dates, and text files in their encodings.
#include "base/alloc.h"
#include "base/calendar.h"
#include "base/report.h"
#include "base/text_file.h"
#include "support/unit.h"

static void the_nearest_name_is_close_or_absent(void **state) {
    (void)state;
    NearestName nearest = {.wanted = "KeyPda"};
    nearest_name_offer(&nearest, "latch");
    assert_null(nearest.best);
    nearest_name_offer(&nearest, "keyboard");
    nearest_name_offer(&nearest, "keypad");
    assert_string_equal(nearest.best, "keypad");
}

static void a_report_carries_no_control_bytes(void **state) {
    (void)state;
    Text out = {0};
    report_format(&(Report){.severity = SEVERITY_WARNING, .place = {"a.ini", 3}, .id = "x", .text = "\x1B[2J\n"}, &out);
    assert_string_equal(text_string(&out), "a.ini:3: warning: \\x1B[2J\\x0A [x]\n");
    text_free(&out);
}

// The seconds and weekdays are GNU date's.
static void dates_agree_with_unix_time(void **state) {
    (void)state;
    assert_int_equal(date_to_seconds(&(Date){.year = 2000, .month = 1, .day = 1, .hour = 12}), 946728000);
    const Date leap_day = date_from_seconds(1709251199);
    assert_true(leap_day.year == 2024 && leap_day.month == 2 && leap_day.day == 29 && leap_day.second == 59);
    assert_int_equal(leap_day.weekday, 4);
    assert_false(date_is_valid(&(Date){.year = 2100, .month = 2, .day = 29}));
    for (int64_t day = -400; day < 50000; day++) {
        const Date date = date_from_seconds(day * SECONDS_PER_DAY + 1);
        assert_true(date_is_valid(&date));
        assert_int_equal(date_to_seconds(&date), day * SECONDS_PER_DAY + 1);
    }
}

#define SAVED(bytes) bytes, sizeof(bytes) - 1

static void every_encoding_reads_as_utf8(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        size_t size;
        TextEncoding encoding;
        const char *text;
    } cases[] = {
        {SAVED("a\r\nb\rc\n\x1A"), ENCODING_ASCII, "a\nb\nc\n"},
        {SAVED("\xEF\xBB\xBFx\xE4\xB8\xAD"), ENCODING_UTF8, "x中"},
        {SAVED("\xFF\xFEx\0\x2D\x4E\r\0\n\0"), ENCODING_UTF16, "x中\n"},
        {SAVED("\0x\0y"), ENCODING_UTF16, "xy"},
        {SAVED("x\xD6\xD0\xCE\xC4"), ENCODING_GBK, "x中文"},
        {SAVED("gr\xF6\xDFter caf\xE9s"), ENCODING_WINDOWS_1252, "größter cafés"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0};
        assert_int_equal(text_file_decode((const uint8_t *)cases[i].bytes, cases[i].size, &text), cases[i].encoding);
        assert_string_equal(text_string(&text), cases[i].text);
        text_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nearest_name_is_close_or_absent),
        cmocka_unit_test(a_report_carries_no_control_bytes),
        cmocka_unit_test(dates_agree_with_unix_time),
        cmocka_unit_test(every_encoding_reads_as_utf8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
