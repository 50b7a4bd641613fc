#include "support/unit.h"

#include "frontend/key_decoder.h"

// Both are string literals, which may hold NULs.
#define TERMINAL(bytes, keys) check(true, CODEPAGE_PC, bytes, sizeof(bytes) - 1, keys, sizeof(keys) - 1)
#define PIPE(codepage, bytes, keys) check(false, codepage, bytes, sizeof(bytes) - 1, keys, sizeof(keys) - 1)

static void check(bool from_terminal, uint32_t codepage, const char *bytes, size_t count, const char *expected,
                  size_t expected_count) {
    KeyDecoder decoder = {.charset = charset_open(codepage), .from_terminal = from_terminal};
    Text keys = {0};
    for (size_t i = 0; i < count; i++) {
        key_decoder_put(&decoder, (uint8_t)bytes[i], &keys);
    }
    key_decoder_settle(&decoder, &keys);
    assert_int_equal(keys.length, expected_count);
    assert_memory_equal(text_string(&keys), expected, expected_count);
    text_free(&keys);
    charset_close(decoder.charset);
}

static void line_ends_are_enter(void **state) {
    (void)state;
    PIPE(CODEPAGE_PC, "a\nb\r\nc\r\r\n\n", "a\rb\rc\r\r\r");
}

static void a_pipe_is_typed_as_it_is(void **state) {
    (void)state;
    PIPE(CODEPAGE_PC, "\x1B[A\x7F\0\x48\0", "\x1B[A\x7F\0\x48\0\x03");
    PIPE(CODEPAGE_PC, "\x82x\xE4\xB8", "\x82x\xE4\xB8");
}

static void utf8_becomes_the_code_page(void **state) {
    (void)state;
    PIPE(CODEPAGE_PC, "é中", "\x82?");
    PIPE(936, "中", "\xD6\xD0");
    PIPE(CODEPAGE_UTF8, "中", "中");
}

static void escape_sequences_give_the_pc_codes(void **state) {
    (void)state;
    TERMINAL("\x1B[A\x1BOB\x1B[1;5D\x1B[3~\x1B[1~\x1B[Z", "\0\x48\0\x50\0\x73\0\x53\0\x47\0\x0F");
    TERMINAL("\x1BOP\x1B[[B\x1B[15~\x1B[21;2~\x1B[1;3S\x1B[24~", "\0\x3B\0\x3C\0\x3F\0\x5D\0\x6B\0\x86");
    TERMINAL("\x1Bx\x1B"
             "1\x1BO",
             "\0\x2D\0\x78\0\x18");
    TERMINAL("\x7F\x01\x1A", "\b\x01\x1A");
}

static void a_lone_escape_is_the_esc_key(void **state) {
    (void)state;
    TERMINAL("\x1B", "\x1B");
    TERMINAL("\x1B\x1B[A\x1B\r", "\x1B\0\x48\x1B\r");
}

static void unknown_sequences_type_nothing(void **state) {
    (void)state;
    TERMINAL("\x1B[200~a\x1B[99999999999999;5;7~b\x1B[1\r\x1B[1;", "ab\r");
    TERMINAL("\x1B[111111111111111111111111111111z", "z");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_ends_are_enter),          cmocka_unit_test(a_pipe_is_typed_as_it_is),
        cmocka_unit_test(utf8_becomes_the_code_page),   cmocka_unit_test(escape_sequences_give_the_pc_codes),
        cmocka_unit_test(a_lone_escape_is_the_esc_key), cmocka_unit_test(unknown_sequences_type_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
