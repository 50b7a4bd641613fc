#include <string.h>

#include "asm/nasm.h"
#include "memory_files.h"

static void sources_are_told_apart(void **state) {
    (void)state;
    static const struct {
        const char *name;
        const char *text;
        NasmLikeness likeness;
    } cases[] = {
        {"a.NASM", "nop", NASM_SURELY},
        {"a.asm", "[org 0x0100]\njmp end\nend: ret\noffset: dw 0", NASM_SURELY},
        {"a.asm", "org 100h\nsection .data", NASM_SURELY},
        {"a.asm", "BITS 16", NASM_SURELY},
        {"a.asm", "buffer: resb 10", NASM_SURELY},
        {"a.asm", "%define N 3", NASM_SURELY},
        {"a.asm", "org 0x100\nret", NASM_SURELY},
        {"a.asm", "org 100h\nmov dx, text\ntext db 1", NASM_SURELY},
        {"a.asm", "org 100h\nmov dx, text\nmov text, al\ntext db 1", NASM_NEVER},
        {"a.asm", "org 100h\nmov dx, port\nport dw 1", NASM_POSSIBLY},
        {"a.asm", "org 100h ; section .data\ndb 'times 3'", NASM_POSSIBLY},
        {"a.asm", "org 0x100\nmov dx, offset text", NASM_NEVER},
        {"a.asm", "org 100h\nmov al, count\ncount dw 1", NASM_NEVER},
        {"a.asm", "#make_com#\norg 100h", NASM_NEVER},
        {"a.asm", "times db 3\nbits dw 16\nsection equ 1\nmov cl, times\ninc times", NASM_NEVER},
        {"a.asm", ".model small\n.code\nresb 1", NASM_NEVER},
        {"a.asm", "mov al, bx", NASM_NEVER},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        EmbeddedFile files[] = {{cases[i].name, (const uint8_t *)cases[i].text, strlen(cases[i].text)}, {0}};
        Sources *sources = open_memory_files(files);
        if (nasm_likeness(sources, 0) != cases[i].likeness) {
            fail_msg("%s", cases[i].text);
        }
        sources_destroy(sources);
    }
}

typedef struct Transcript {
    const char *messages;
    const char *dependencies; // NULL: nasm failed
} Transcript;

static bool replay(void *context, const char *path, const Text *source, NasmOutput *output, Text *problem) {
    (void)path;
    (void)source;
    (void)problem;
    const Transcript *transcript = context;
    output->succeeded = transcript->dependencies != NULL;
    text_append_string(&output->source_name, "/scratch/source");
    text_append_string(&output->messages, transcript->messages);
    text_append_string(&output->dependencies, output->succeeded ? transcript->dependencies : "");
    return true;
}

static void assert_refusal(Transcript transcript, const char *expected) {
    EmbeddedFile files[] = {
        MEMORY_FILE("p/a.asm", "org 100h\njmp away\n"), MEMORY_FILE("p/my b.inc", "mov al, bx ; no"), {0}};
    Sources *sources = open_memory_files(files);
    Diagnostics *diagnostics = diagnostics_create(sources);
    bool cannot_run = true;
    assert_null(nasm_assemble(sources, 0, (NasmRunner){&transcript, replay}, diagnostics, &cannot_run));
    assert_false(cannot_run);
    Text shown = {0};
    diagnostics_deliver(diagnostics, &(Reporter){format_into_text, &shown});
    assert_string_equal(text_string(&shown), expected);
    text_free(&shown);
    diagnostics_destroy(diagnostics);
    sources_destroy(sources);
}

static void messages_are_shown_at_their_lines(void **state) {
    (void)state;
    assert_refusal((Transcript){.messages = "/scratch/source:2: error: symbol `away' not defined\n"
                                            "/scratch/source:1: ... from macro `m' defined here\n"
                                            "my b.inc:1: warning: odd [-w+other]\n"},
                   "p/a.asm:2: error: symbol `away' not defined [nasm]\n"
                   "    2 | jmp away\n"
                   "      |     ^^^^\n"
                   "p/my b.inc:1: warning: odd [nasm]\n"
                   "    1 | mov al, bx ; no\n"
                   "      | ^^^^^^^^^^\n");
}

static void nothing_is_shown_of_a_file_that_the_finder_refuses(void **state) {
    (void)state;
    static const char refusal[] = "p/a.asm: error: cannot include '../other': no such file [nasm]\n";
    assert_refusal((Transcript){.messages = "../other:1: error: symbol `private' not defined\n"}, refusal);
    assert_refusal((Transcript){"", "/scratch/binary : /scratch/source my\\ b.inc \\\n  ../other\n\n"}, refusal);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sources_are_told_apart),
        cmocka_unit_test(messages_are_shown_at_their_lines),
        cmocka_unit_test(nothing_is_shown_of_a_file_that_the_finder_refuses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
