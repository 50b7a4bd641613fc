#include "support/unit.h"

#include <string.h>

#include "base/charset.h"

static void assert_decodes(uint32_t codepage, const char *bytes, size_t length, uint32_t expected) {
    Charset *charset = charset_open(codepage);
    require(charset != NULL);
    uint32_t character = 0;
    assert_int_equal(charset_decode(charset, (const uint8_t *)bytes, strlen(bytes), &character), length);
    assert_int_equal(character, expected);
    charset_close(charset);
}

static void utf8_has_the_standard_forms(void **state) {
    (void)state;
    Text text = {0};
    const uint32_t characters[] = {'$', 0xA3, 0x20AC, 0x10348, 0xD800, 0x110000};
    for (size_t i = 0; i < sizeof characters / sizeof characters[0]; i++) {
        utf8_append(&text, characters[i]);
    }
    assert_string_equal(text.bytes, "$\xC2\xA3\xE2\x82\xAC\xF0\x90\x8D\x88\xEF\xBF\xBD\xEF\xBF\xBD");
    text_free(&text);
    assert_decodes(CODEPAGE_UTF8, "\xC2\xA3x", 2, 0xA3);
    assert_decodes(CODEPAGE_UTF8, "\xE2\x82\xAC", 3, 0x20AC);
    assert_decodes(CODEPAGE_UTF8, "\xF0\x90\x8D\x88", 4, 0x10348);
}

static void malformed_utf8_is_replaced(void **state) {
    (void)state;
    assert_decodes(CODEPAGE_UTF8, "\xE2\x82", 0, REPLACEMENT_CHARACTER);
    assert_decodes(CODEPAGE_UTF8, "\xE2\x82x", 2, REPLACEMENT_CHARACTER);
    assert_decodes(CODEPAGE_UTF8, "\x80", 1, REPLACEMENT_CHARACTER);
    assert_decodes(CODEPAGE_UTF8, "\xFF", 1, REPLACEMENT_CHARACTER);
    assert_decodes(CODEPAGE_UTF8, "\xC0\x9B", 2, REPLACEMENT_CHARACTER);     // an overlong ESC
    assert_decodes(CODEPAGE_UTF8, "\xED\xA0\x80", 3, REPLACEMENT_CHARACTER); // a surrogate
    assert_decodes(CODEPAGE_UTF8, "\xC2\x9B", 2, REPLACEMENT_CHARACTER);     // the control CSI
}

static void code_pages_give_their_characters(void **state) {
    (void)state;
    assert_decodes(CODEPAGE_PC, "\x01", 1, 0x263A);
    assert_decodes(CODEPAGE_PC, "\x1B", 1, 0x2190);
    assert_decodes(CODEPAGE_PC, "\x7F", 1, 0x2302);
    assert_decodes(CODEPAGE_PC, "\xC9", 1, 0x2554);
    assert_decodes(850, "\x9B", 1, 0xF8);
    assert_decodes(866, "\x80", 1, 0x410);
    assert_decodes(1258, "\xE2", 1, 0xE2);
    assert_decodes(936, "\xD6\xD0", 2, 0x4E2D);
    assert_decodes(936, "\xD6", 0, REPLACEMENT_CHARACTER);
    assert_decodes(936, "\xD6 ", 1, REPLACEMENT_CHARACTER);
    assert_decodes(932, "\x83\x5C", 2, 0x30BD);
}

static void no_byte_gives_a_control_character(void **state) {
    (void)state;
    const uint32_t codepages[] = {CODEPAGE_PC, CODEPAGE_UTF8, 819, 932, 936, 1252};
    for (size_t i = 0; i < sizeof codepages / sizeof codepages[0]; i++) {
        Charset *charset = charset_open(codepages[i]);
        require(charset != NULL);
        for (uint32_t byte = 0; byte <= UINT8_MAX; byte++) {
            uint32_t character = 0;
            assert_int_not_equal(charset_decode(charset, (const uint8_t[]){(uint8_t)byte, 0x9B, 0, 0}, 4, &character),
                                 0);
            assert_true(character >= ' ' && (character < 0x7F || character >= 0xA0));
        }
        charset_close(charset);
    }
}

static void encoding_is_the_reverse(void **state) {
    (void)state;
    Charset *pc = charset_open(CODEPAGE_PC);
    Charset *gbk = charset_open(936);
    Text bytes = {0};
    assert_true(charset_encode(pc, 0xE9, &bytes));
    assert_false(charset_encode(pc, 0x4E2D, &bytes));
    assert_true(charset_encode(gbk, 0x4E2D, &bytes));
    assert_false(charset_encode(gbk, 0x1F600, &bytes));
    assert_true(charset_encode(gbk, '\r', &bytes));
    assert_string_equal(bytes.bytes, "\x82\xD6\xD0\r");
    text_free(&bytes);
    charset_close(pc);
    charset_close(gbk);
}

static void unknown_and_ebcdic_pages_are_refused(void **state) {
    (void)state;
    assert_null(charset_open(12345));
    assert_null(charset_open(500));
}

static void widths_follow_east_asian_width(void **state) {
    (void)state;
    assert_int_equal(unicode_width('a'), 1);
    assert_int_equal(unicode_width(0x2554), 1);
    assert_int_equal(unicode_width(0x4E2D), 2);
    assert_int_equal(unicode_width(0xFF76), 1);
    assert_int_equal(unicode_width(0x301), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(utf8_has_the_standard_forms),      cmocka_unit_test(malformed_utf8_is_replaced),
        cmocka_unit_test(code_pages_give_their_characters), cmocka_unit_test(no_byte_gives_a_control_character),
        cmocka_unit_test(encoding_is_the_reverse),          cmocka_unit_test(unknown_and_ebcdic_pages_are_refused),
        cmocka_unit_test(widths_follow_east_asian_width),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
