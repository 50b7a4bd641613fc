#include <string.h>

#include "bench.h"
#include "sim/guest_text.h"

// The screen's text, without its blank last rows.
static void expect_screen(Bench *bench, const char *expected) {
    Charset *charset = charset_open(guest_codepage(bench->memory));
    Text text = {0};
    video_append_text(bench->wiring.video, charset, &text);
    while (text.length > 0 && text.bytes[text.length - 1] == '\n') {
        text_truncate(&text, text.length - 1);
    }
    assert_string_equal(text_string(&text), expected);
    text_free(&text);
    charset_close(charset);
}

static Bench *printing(void **state, uint32_t codepage, const char *bytes) {
    Bench *bench = *state;
    guest_set_codepage(bench->memory, codepage);
    type(bench, bytes, 0);
    return bench;
}

static void utf8_takes_the_cells_of_its_width(void **state) {
    Bench *bench = printing(state, CODEPAGE_UTF8, "中é─Ж|");
    assert_int_equal(read_screen(bench)->cursor_column, 6);
    expect_screen(bench, "中é─Ж|");
}

static void utf8_scrolls_and_is_overwritten(void **state) {
    Bench *bench = printing(state, CODEPAGE_UTF8, "\r\n中文字");
    int10(bench, 0x0601, 0x0700, 0, 0x184F);
    expect_screen(bench, "中文字");
    memory_write(bench->memory, 0xB8006, 'x');
    expect_screen(bench, "中 x字");
}

static void stored_utf8_closes_up(void **state) {
    Bench *bench = printing(state, CODEPAGE_UTF8, "");
    static const char bytes[] = "中文|";
    for (uint32_t i = 0; bytes[i] != '\0'; i++) {
        memory_write(bench->memory, 0xB8000 + 2 * i, (uint8_t)bytes[i]);
    }
    expect_screen(bench, "中文  |");
}

static void a_wide_character_is_not_split_between_rows(void **state) {
    int10(*state, 0x0200, 0, 0, 79);
    expect_screen(printing(state, CODEPAGE_UTF8, "中文"), "\n中文");
    int10(*state, 0x0003, 0, 0, 0);
    int10(*state, 0x0200, 0, 0, 79);
    expect_screen(printing(state, 936, "\xD6\xD0\xCE\xC4"), "\n中文");
}

static void frames_stay_frames(void **state) {
    printing(state, 936, "\xC9\xCD\xCD\xCD\xCD\xBB\r\n\xBA\xD6\xD0\xC4\xBF\xBA\r\n\xC8\xCD\xCD\xCD\xCD\xBC");
    expect_screen(*state, "╔════╗\n║中目║\n╚════╝");
    int10(*state, 0x0003, 0, 0, 0);
    expect_screen(printing(state, CODEPAGE_UTF8, "\xDA\xC4\xBF \xDB中"), "┌─┐ █中");
}

static const uint8_t *solid(void *context, ScreenGlyph glyph, uint32_t width, uint32_t height) {
    assert_int_equal(glyph.character, 0x4E2D);
    return memset(context, 0xFF, (size_t)width * height);
}

static void each_half_has_its_cells_colour(void **state) {
    Bench *bench = printing(state, 936, "\xD6\xD0");
    memory_write(bench->memory, 0xB8001, 0x04);
    memory_write(bench->memory, 0xB8003, 0x02);
    uint8_t coverage[18 * 16];
    Charset *charset = charset_open(936);
    render(bench);
    video_redraw_text(bench->wiring.video, charset, (Typeface){coverage, solid}, &bench->frame);
    charset_close(charset);
    assert_int_equal(bench->frame.pixels[8], 0xFFAA0000);
    assert_int_equal(bench->frame.pixels[17], 0xFF00AA00);
    assert_int_equal(bench->frame.pixels[18], 0xFF000000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(utf8_takes_the_cells_of_its_width),
        BENCH_TEST(utf8_scrolls_and_is_overwritten),
        BENCH_TEST(stored_utf8_closes_up),
        BENCH_TEST(a_wide_character_is_not_split_between_rows),
        BENCH_TEST(frames_stay_frames),
        BENCH_TEST(each_half_has_its_cells_colour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
