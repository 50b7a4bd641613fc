#include "support/unit.h"

#include "frontend/transcript.h"

// A '|' among the bytes stands for a flush.
static void check(TranscriptStyle style, uint32_t codepage, const char *bytes, const char *expected) {
    Charset *charset = charset_open(codepage);
    Text out = {0};
    Transcript *transcript = transcript_create(style, charset, &out);
    for (; *bytes != '\0'; bytes++) {
        if (*bytes == '|') {
            transcript_flush(transcript);
        } else {
            transcript_put(transcript, (uint8_t)*bytes);
        }
    }
    transcript_finish(transcript);
    assert_string_equal(text_string(&out), expected);
    transcript_destroy(transcript);
    text_free(&out);
    charset_close(charset);
}

static void plain(const char *bytes, const char *expected) {
    check(TRANSCRIPT_PLAIN, CODEPAGE_PC, bytes, expected);
}

static void every_kind_of_line_end_is_one_newline(void **state) {
    (void)state;
    plain("a\r\nb\n\rc\nd\r\r\ne\r|\n\r\n", "a\nb\nc\nd\ne\n\n");
    plain("\r1%\r2%\r", "1%\n2%");
    plain("no end ", "no end ");
}

static void backspace_corrects_the_line(void **state) {
    (void)state;
    plain("abx\b \bc\r\n", "abc\n");
    plain("abxy\b \b\b \b\r\n", "ab\n");
    plain("\b\babc\b\bX\r\n", "aXc\n");
    plain("abx|\b \b|c\r\n", "abx\nabc\n");
    plain("ab|\bb\r\n", "ab\n");
}

static void other_controls_are_harmless(void **state) {
    (void)state;
    plain("a\tb\a\x1B[2J\x0C\x7F\x9B", "a       b←[2J♀⌂¢");
}

static void characters_of_several_bytes_come_whole(void **state) {
    (void)state;
    check(TRANSCRIPT_PLAIN, 936, "\xD6|\xD0\t!\xD6\r\n\xD6", "中      !╓\n╓");
    check(TRANSCRIPT_PLAIN, CODEPAGE_UTF8, "é\xE4\xB8x\xC2\x9B", "éΣ╕x┬¢");
}

static void a_long_line_is_not_broken(void **state) {
    (void)state;
    Text line = {0};
    for (int i = 0; i < 5000; i++) {
        text_append_char(&line, (char)('a' + i % 26));
    }
    plain(line.bytes, line.bytes);
    text_free(&line);
}

static void a_terminal_gets_each_move(void **state) {
    (void)state;
    check(TRANSCRIPT_LIVE, CODEPAGE_PC, "\bab\b \b|\r\x1B|\r\n", "ab\b \b\r←\r\n");
    check(TRANSCRIPT_LIVE, CODEPAGE_UTF8, "a中\b\b", "a中\b\b");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_line_end_is_one_newline),
        cmocka_unit_test(backspace_corrects_the_line),
        cmocka_unit_test(other_controls_are_harmless),
        cmocka_unit_test(characters_of_several_bytes_come_whole),
        cmocka_unit_test(a_long_line_is_not_broken),
        cmocka_unit_test(a_terminal_gets_each_move),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
