#include <string.h>

#include "asm/diagnostics.h"
#include "memory_files.h"

typedef struct Fixture {
    EmbeddedFile files[2];
    Sources *sources;
    Diagnostics *diagnostics;
    Text shown;
} Fixture;

static int set_up(void **state) {
    Fixture *fixture = alloc_zeroed(1, sizeof *fixture);
    fixture->files[0] = (EmbeddedFile)MEMORY_FILE("a.asm", "\tdb '中文',\tOFH\n mov al, x\n load bx\n PUTC ax\n");
    fixture->sources = open_memory_files(fixture->files);
    fixture->diagnostics = diagnostics_create(fixture->sources);
    *state = fixture;
    return 0;
}

static int tear_down(void **state) {
    Fixture *fixture = *state;
    diagnostics_destroy(fixture->diagnostics);
    sources_destroy(fixture->sources);
    text_free(&fixture->shown);
    free(fixture);
    return 0;
}

static const char *shown(Fixture *fixture) {
    diagnostics_deliver(fixture->diagnostics, &(Reporter){format_into_text, &fixture->shown});
    return text_string(&fixture->shown);
}

static void the_mark_allows_for_tabs_and_wide_characters(void **state) {
    Fixture *fixture = *state;
    const SourceRef at = {0, 1};
    const Line line = {.text = sources_line(fixture->sources, at), .source = at, .origin = at, .is_verbatim = true};
    diagnose(fixture->diagnostics, SEVERITY_ERROR, "name", &line, (Mark){14, 3}, "not defined", "write 0FH");
    assert_string_equal(shown(fixture), "a.asm:1: error: not defined [name]\n"
                                        "    1 |     db '中文',  OFH\n"
                                        "      |                 ^^^\n"
                                        "      = help: write 0FH\n");
}

static void a_macro_shows_its_expansion_and_its_call_once(void **state) {
    Fixture *fixture = *state;
    const Line line = {.text = " mov al, bx", .source = {0, 2}, .origin = {0, 3}, .macro = "load"};
    diagnose(fixture->diagnostics, SEVERITY_ERROR, NULL, &line, (Mark){9, 2}, "two sizes", NULL);
    diagnose(fixture->diagnostics, SEVERITY_ERROR, NULL, &line, (Mark){9, 2}, "two sizes", NULL);
    assert_int_equal(diagnostics_error_count(fixture->diagnostics), 1);
    assert_string_equal(shown(fixture), "a.asm:2: error: two sizes\n"
                                        "    2 |  mov al, x\n"
                                        "      = expands to:\n"
                                        "      |  mov al, bx\n"
                                        "      |          ^^\n"
                                        "      = note: in the macro load, called at a.asm:3\n"
                                        "    3 |  load bx\n");
}

static void a_built_in_macro_is_blamed_on_its_call(void **state) {
    Fixture *fixture = *state;
    Text problem = {0};
    uint32_t library = 0;
    assert_true(sources_open_include(fixture->sources, 0, "emu8086.inc", &library, &problem));
    text_free(&problem);
    const Line line = {.text = "mov al, ax", .source = {library, 6}, .origin = {0, 4}, .macro = "PUTC"};
    diagnose(fixture->diagnostics, SEVERITY_ERROR, NULL, &line, (Mark){8, 2}, "two sizes", NULL);
    assert_true(name_starts_with(shown(fixture), "a.asm:4: error: two sizes\n    4 |  PUTC ax\n"));
    assert_non_null(strstr(shown(fixture), "note: in the built-in macro PUTC\n"));
}

static void a_long_line_is_cut_around_the_mark(void **state) {
    Fixture *fixture = *state;
    Text text = {0};
    text_printf(&text, "%05000dHERE%05000d", 0, 0);
    const Line line = {.text = text.bytes, .source = {0, 2}, .origin = {0, 2}};
    diagnose(fixture->diagnostics, SEVERITY_ERROR, NULL, &line, (Mark){5000, 4}, "bad", NULL);
    text_free(&text);
    const char *word = strstr(shown(fixture), "HERE");
    const char *row = strstr(shown(fixture), "      | ...");
    const char *mark = strstr(shown(fixture), "^^^^\n");
    require(word != NULL && row != NULL && mark != NULL);
    assert_int_equal(word - row, mark - (strchr(row, '\n') + 1));
    assert_in_range(fixture->shown.length, 100, 400);
}

static void only_the_first_hundred_errors_are_shown(void **state) {
    Fixture *fixture = *state;
    for (uint32_t line = 11; line <= 5000; line++) {
        diagnose_at(fixture->diagnostics, SEVERITY_ERROR, NULL, (SourceRef){0, line}, "bad", NULL);
    }
    assert_true(name_ends_with(shown(fixture), "a.asm:110: error: bad\n"
                                               "a.asm: note: there are more, but the limit is 100 errors shown\n"));
    assert_int_equal(diagnostics_error_count(fixture->diagnostics), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(the_mark_allows_for_tabs_and_wide_characters, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_macro_shows_its_expansion_and_its_call_once, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_built_in_macro_is_blamed_on_its_call, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_long_line_is_cut_around_the_mark, set_up, tear_down),
        cmocka_unit_test_setup_teardown(only_the_first_hundred_errors_are_shown, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
