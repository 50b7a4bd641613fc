#include <string.h>

#include "memory_files.h"

static void assert_round_trip(const uint8_t *bytes, size_t size) {
    EmbeddedFile files[] = {{"a.asm", bytes, size}, {0}};
    Sources *sources = open_memory_files(files);
    const char *line = sources_line(sources, (SourceRef){0, 1});
    Text back = {0};
    sources_encode(sources, 0, line, strlen(line), &back);
    assert_int_equal(back.length, size);
    assert_memory_equal(back.bytes, bytes, size);
    text_free(&back);
    sources_destroy(sources);
}

// The bytes are Python's encodings of the text.
static void each_code_page_is_recognised(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        uint32_t codepage;
        const char *text;
    } cases[] = {
        {"nop", 0, "nop"},
        {";\xD6\xD0\xB6\xCF", 936, ";中断"},
        {";\xE4\xB8\xAD", 65001, ";中"},
        {"db '\xC9\xCD\xCD\xCD\xCD\xBB'", 437, "db '╔════╗'"},
        {"db '\xBA hi \xBA'", 437, "db '║ hi ║'"},
        {"db 'Men\x81'", 437, "db 'Menü'"},
        {";20\xB0 it\x92s", 1252, ";20° it’s"},
        {";OP\xC7\xC3O", 1252, ";OPÇÃO"},
        {";\xED\xE0\xF7\xE0\xEB\xEE \xF6\xE8\xEA\xEB\xE0", 1251, ";начало цикла"},
        {";\xE1\xF1\xE9\xE8\xEC\xFC\xF2", 1253, ";αριθμός"},
        {";say\xFD e\xFEit", 1254, ";sayı eşit"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        EmbeddedFile files[] = {{"a.asm", (const uint8_t *)cases[i].bytes, strlen(cases[i].bytes)}, {0}};
        Sources *sources = open_memory_files(files);
        assert_string_equal(sources_line(sources, (SourceRef){0, 1}), cases[i].text);
        assert_int_equal(sources_codepage(sources, 0), cases[i].codepage);
        sources_destroy(sources);
        assert_round_trip(files[0].bytes, files[0].size);
    }
}

static void damaged_text_encodes_back_to_its_bytes(void **state) {
    (void)state;
    static const char *const backgrounds[] = {
        "x", "\xD6\xD0", "\xE4\xB8\xAD", "\xCD\xCD\xCD ", "\xED\xE0\xF7 ", "\xF4\x8F\xB9\x81"};
    uint64_t seed = 1;
    for (size_t round = 0; round < 1200; round++) {
        Text bytes = {0};
        text_append_string(&bytes, "db ");
        for (int i = 0; i < 40; i++) {
            text_append_string(&bytes, backgrounds[round % COUNT_OF(backgrounds)]);
            if (random_below(&seed, 6) == 0) {
                text_append_char(&bytes, (char)(' ' + random_below(&seed, 256 - ' ')));
            }
        }
        assert_round_trip((const uint8_t *)bytes.bytes, bytes.length);
        text_free(&bytes);
    }
}

static void any_line_ends_and_utf16_are_read(void **state) {
    (void)state;
    EmbeddedFile files[] = {
        MEMORY_FILE("a.asm", "a\r\n\rb\nc\x1A"), MEMORY_FILE("w.inc", "\xFF\xFE\x3D\xD8\x00\xDE\r\0\n\0"), {0}};
    Sources *sources = open_memory_files(files);
    assert_int_equal(sources_line_count(sources, 0), 4);
    assert_string_equal(sources_line(sources, (SourceRef){0, 2}), "");
    assert_string_equal(sources_line(sources, (SourceRef){0, 4}), "c");
    assert_string_equal(sources_line(sources, (SourceRef){0, 5}), "");
    Text problem = {0};
    uint32_t file = 0;
    assert_true(sources_open(sources, "w.inc", &file, &problem));
    assert_string_equal(sources_line(sources, (SourceRef){file, 1}), "😀");
    assert_int_equal(sources_codepage(sources, file), 65001);
    sources_destroy(sources);
}

static void includes_are_found_and_read_once(void **state) {
    (void)state;
    EmbeddedFile files[] = {MEMORY_FILE("p/a.asm", ""),
                            MEMORY_FILE("p/lib/b.inc", ""),
                            MEMORY_FILE("p/c.inc", ""),
                            MEMORY_FILE("p/lib/Emu8086.inc", ""),
                            {0}};
    static const struct {
        const char *name;
        const char *path;
        uint32_t from;
        bool is_built_in;
    } cases[] = {
        {"LIB\\B.INC", "p/lib/b.inc", 0, false},
        {".\\lib/b.inc", "p/lib/b.inc", 0, false},
        {"c.inc", "p/c.inc", 1, false},
        {"C:\\MASM\\C.INC", "p/c.inc", 0, false},
        {"emu8086.inc", "p/lib/Emu8086.inc", 1, false},
        {"..\\inc\\EMU8086.INC", "emu8086.inc", 0, true},
    };
    Sources *sources = open_memory_files(files);
    Text problem = {0};
    uint32_t file = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(sources_open_include(sources, cases[i].from, cases[i].name, &file, &problem));
        assert_string_equal(sources_path(sources, file), cases[i].path);
        assert_int_equal(sources_is_built_in(sources, file), cases[i].is_built_in);
    }
    assert_int_equal(sources_count(sources), 5);
    assert_false(sources_open_include(sources, 1, "none.inc", &file, &problem));
    assert_string_equal(text_string(&problem), "no such file");
    text_free(&problem);
    sources_destroy(sources);
}

static void a_binary_file_is_refused(void **state) {
    (void)state;
    EmbeddedFile files[] = {MEMORY_FILE("a.asm", ""),
                            MEMORY_FILE("nul", "nop\nnop\0\n"),
                            MEMORY_FILE("controls", "MZ\1\2\3\4\5\6\7\1\2\3"),
                            {0}};
    Sources *sources = open_memory_files(files);
    Text problem = {0};
    uint32_t file = 0;
    assert_false(sources_open(sources, "nul", &file, &problem));
    assert_string_equal(text_string(&problem), "it is not a text file (line 2 holds a NUL byte)");
    assert_false(sources_open(sources, "controls", &file, &problem));
    text_free(&problem);
    sources_destroy(sources);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_code_page_is_recognised),     cmocka_unit_test(damaged_text_encodes_back_to_its_bytes),
        cmocka_unit_test(any_line_ends_and_utf16_are_read), cmocka_unit_test(includes_are_found_and_read_once),
        cmocka_unit_test(a_binary_file_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
