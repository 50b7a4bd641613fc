// Expansions are as MASM 5.10's listings show them, wherever it accepts the source.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdlib.h>
#include <string.h>

#include "asm/preprocessor.h"

// Stands in for the assembler: it knows numbers, and one variable N with `N = number` and `N = N-1`.
typedef struct Bench {
    const char *source;
    const char *included; // PART.INC
    Sources *sources;
    Leniencies leniencies;
    Preprocessor *preprocessor;
    uint32_t file;
    int64_t n;
    Text lines;   // each trimmed, and followed by |
    Text places;  // source<origin:macro, then = if it is verbatim
    Text errors;  // id@line
    Text wording; // of the errors
} Bench;

// Linked in place of the assembler's own: only the kind matters here, not its wording.
void lenient(Leniencies *leniencies, Leniency kind, const Line *line, Mark mark) {
    assert_true(mark.start + mark.length <= strlen(line->text));
    leniencies->warned[kind] = true;
}

static bool read_file(void *context, const char *path, size_t limit, Text *found, Text *bytes, Text *problem) {
    (void)limit;
    const Bench *bench = context;
    const char *included = name_ends_with(path, "part.inc") ? bench->included : NULL;
    const char *text = name_ends_with(path, "main.asm") ? bench->source : included;
    if (text == NULL) {
        text_append_string(problem, "there is no such file");
        return false;
    }
    text_append_string(found, path);
    text_append_string(bytes, text);
    return true;
}

static bool evaluate(void *context, const Line *line, Mark mark, int64_t *value) {
    const char *text = line->text + mark.start;
    *value = *text == 'N' ? ((Bench *)context)->n : strtoll(text, NULL, 10);
    return true;
}

static bool is_defined(void *context, const char *name, size_t length) {
    (void)context;
    return length == 1 && *name == 'N';
}

static uint8_t radix(void *context) {
    (void)context;
    return 10;
}

static void take_report(void *context, const Report *message) {
    Bench *bench = context;
    if (message->severity == SEVERITY_ERROR) {
        text_printf(&bench->errors, "%s@%u ", message->id, message->place.line);
        text_append_string(&bench->wording, message->text);
    }
}

static void take_line(Bench *bench, const Line *line) {
    const char *text = line->text + strspn(line->text, " ");
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    text_printf(&bench->lines, "%.*s|", (int)length, text);
    text_printf(&bench->places, "%u<%u:%s%s ", line->source.line, line->origin.line,
                line->macro != NULL ? line->macro : "", line->is_verbatim ? "=" : "");
    if (name_starts_with(text, "N = ")) {
        bench->n = text[4] == 'N' ? bench->n - 1 : strtoll(text + 4, NULL, 10);
    } else if (name_equals(text, "END")) {
        preprocessor_stop(bench->preprocessor);
    }
}

static void run_pass(Bench *bench, uint32_t pass) {
    text_truncate(&bench->lines, 0);
    text_truncate(&bench->places, 0);
    preprocessor_start_pass(bench->preprocessor, bench->file, pass);
    for (Line line; preprocessor_next(bench->preprocessor, &line);) {
        take_line(bench, &line);
    }
    diagnostics_deliver(bench->leniencies.diagnostics, &(Reporter){take_report, bench});
}

// Runs the first pass.
static Bench *start(const char *source, const char *included) {
    Bench *bench = alloc_zeroed(1, sizeof(Bench));
    bench->source = source;
    bench->included = included;
    bench->sources = sources_create((SourceFinder){bench, read_file});
    bench->leniencies = (Leniencies){.diagnostics = diagnostics_create(bench->sources), .sources = bench->sources};
    bench->preprocessor = preprocessor_create(bench->sources, &bench->leniencies,
                                              (PreprocessorClient){bench, evaluate, is_defined, radix});
    assert_true(sources_open(bench->sources, "main.asm", &bench->file, &bench->wording));
    run_pass(bench, 1);
    return bench;
}

static void finish(Bench *bench) {
    preprocessor_destroy(bench->preprocessor);
    diagnostics_destroy(bench->leniencies.diagnostics);
    sources_destroy(bench->sources);
    text_free(&bench->lines);
    text_free(&bench->places);
    text_free(&bench->errors);
    text_free(&bench->wording);
    free(bench);
}

// LENIENCY_COUNT: none.
static void expect_lenient(const char *source, const char *lines, Leniency kind) {
    Bench *bench = start(source, NULL);
    assert_string_equal(text_string(&bench->lines), lines);
    assert_string_equal(text_string(&bench->wording), "");
    for (size_t i = 0; i < LENIENCY_COUNT; i++) {
        assert_int_equal(bench->leniencies.warned[i], i == kind);
    }
    finish(bench);
}

static void expect(const char *source, const char *lines) {
    expect_lenient(source, lines, LENIENCY_COUNT);
}

static void expect_errors(const char *source, const char *errors, bool fails) {
    Bench *bench = start(source, NULL);
    assert_string_equal(text_string(&bench->errors), errors);
    assert_int_equal(preprocessor_has_failed(bench->preprocessor), fails);
    finish(bench);
}

static void expect_limit(const char *source, const char *limit) {
    Bench *bench = start(source, NULL);
    assert_true(preprocessor_has_failed(bench->preprocessor));
    assert_true(name_starts_with(text_string(&bench->errors), "limit@"));
    assert_int_equal(strcspn(text_string(&bench->errors), " ") + 1, bench->errors.length);
    assert_non_null(strstr(text_string(&bench->wording), limit));
    finish(bench);
}

#define SHOW "m macro a,b,c\nx a/b/c\nendm\n"

static void arguments_are_parted_as_in_masm(void **state) {
    (void)state;
    expect(SHOW "m 1 2 3\nm 1 , 2 ,3\nm 1 + 2,3\nm 1 ,, 2\nm 1,2,3,4\nm",
           "x 1/2/3|x 1/2/3|x 1/+/2|x 1//2|x 1/2/3|x //|");
    expect(SHOW "m <1, 2> p,q\nm p<1 2>q,!,r,%7\nm <<p>,!>>", "x 1, 2/p/q|x p1 2q/,r/7|x <p>,>//|");
    expect(SHOW "m \"p q,r\",,z ; hi\nm <'p!q>'>,%-1", "x \"p q,r\"//z|x 'p!q>'/65535/|");
    expect(SHOW "m “p，q”，2　3；4", "x “p，q”/2/3|");
    expect("m macro a:req,b:=<5>,c:vararg\nx a/b/c\nendm\nm 1\nm 1,2,3,4", "x 1/5/|x 1/2/3,4|");
    expect_errors("m macro a:req\nendm\nm", "macro@3 ", false);
}

static void parameters_are_replaced(void **state) {
    (void)state;
    expect("m macro a\ndb 'a &a a& &a&b & c',x&a,A ; a\nnop ;; a\nendm\nm 1", "db 'a 1 1 1b & c',x1,1 ; a|nop|");
    expect("o macro a\nirp k,<7>\ndb '&&k &k k&& &a&&k',a&&k\nendm\nendm\no 1", "db '&7 7 7& 17',17|");
    expect("m macro h\ndb 0ah,1h,s.h,q&r\nendm\nm 2", "db 0ah,12,s.h,qr|");
    expect("m macro h\nint 10h\nendm\nm cx", "int 10h|");
    expect("显示 macro 字\ndb 字\nendm\n显示 1", "db 1|");
}

static void macros_nest_recur_and_change(void **state) {
    (void)state;
    expect("o macro p\np macro v\ndb v\nendm\nendm\no i\ni 4", "db 4|");
    expect("m macro\nm macro\nnew\nendm\nold\nendm\nm\nm", "old|new|");
    expect("m macro a,b,c\nifb <a>\nexitm\nendif\npush a\nm b,c\nendm\nm ax,bx", "push ax|push bx|");
    expect("add macro\nnop\nendm\nadd\npurge add\nadd", "nop|");
    expect("m macro\nnop\ndone: endm\nhere: m\nthere: rept 1\ncli\nendm", "here:|nop|done:|there:|cli|");
}

static void locals_keep_their_names_from_pass_to_pass(void **state) {
    (void)state;
    Bench *bench = start("m\nm macro\nlocal a,b\na: jmp b\nendm\nm\nm", NULL);
    assert_string_equal(text_string(&bench->lines), "m|??0000: jmp ??0001|??0002: jmp ??0003|");
    assert_false(bench->leniencies.warned[LENIENT_MACRO_BEFORE_DEFINITION]);
    for (uint32_t pass = 2; pass <= 3; pass++) {
        run_pass(bench, pass);
        assert_string_equal(text_string(&bench->lines), "??0004: jmp ??0005|??0000: jmp ??0001|??0002: jmp ??0003|");
    }
    assert_true(bench->leniencies.warned[LENIENT_MACRO_BEFORE_DEFINITION]);
    finish(bench);
    expect("local a:word\nm macro\np proc\nlocal b\nendm\nm", "local a:word|p proc|local b|");
}

static void what_if1_defines_lasts(void **state) {
    (void)state;
    Bench *bench = start("if1\nt equ <5>\nm macro\ndb t\nendm\nelse\nlater\nendif\nm\nu\nu equ <6>", NULL);
    assert_string_equal(text_string(&bench->lines), "db 5|u|");
    run_pass(bench, 2);
    assert_string_equal(text_string(&bench->lines), "later|db 5|u|");
    assert_false(bench->leniencies.warned[LENIENT_MACRO_BEFORE_DEFINITION]);
    finish(bench);
}

static void blocks_repeat(void **state) {
    (void)state;
    expect("rept 2\nrepeat 2\na\nendm\nb\nendm\nrept 0\nc\nendm", "a|a|b|a|a|b|");
    expect("irp x,<1 2,,<4,5>,'a,b'>\ndb x\nendm\nfor x,<>\nno\nendm", "db 1 2|db|db 4,5|db 'a,b'|");
    expect("irpc x,<a b>\ndb '&x'\nendm\nforc x,12\ndb x\nendm", "db 'a'|db ' '|db 'b'|db 1|db 2|");
    expect("N = 2\nwhile N\nN = N-1\nendm", "N = 2|N = N-1|N = N-1|");
    expect("rept 9\na\nexitm\nendm\nb", "a|b|");
    expect("rept 1000000000\n; nothing\nendm\na", "a|");
}

static void conditions_choose_lines(void **state) {
    (void)state;
    expect("if 0\na\nif 1\nb\nelse\nc\nendif\nelseife 0\nd\nelseif 1\ne\nelse\nf\nendif", "d|");
    expect("ifdef N\na\nendif\nifndef q\nb\nendif\nifdef ax\nc\nendif\nifdef label\nd\nendif", "a|b|c|");
    expect("ifb < >\na\nendif\nifnb <>\nb\nendif\nifidn <a>,<A>\nc\nelseifidni <a>,<A>\nd\nendif", "a|d|");
    expect("ifdif <a >,<a>\na\nendif\nifdifi <a>,<A>\nb\nendif", "a|");
    expect("%out hello\necho it's\n.errnz 0\n.erre 1\n.errdef q\n.errb <a>", "");
    expect_errors(".err\n.errnz 1\n.errndef q\n.erridn <a>,<a>",
                  "forced-error@1 forced-error@2 forced-error@3 forced-error@4 ", false);
}

static void text_macros_are_replaced(void **state) {
    (void)state;
    expect("t equ <abc>\nu catstr t,<d>,%3\nv substr t,2,1\nw instr 2,t,<c>\nk sizestr u\ndb u,v,'t' ; t",
           "w = 3|k = 5|db abcd3,b,'t' ; t|");
    expect("t textequ <1>\nt equ 2\nk equ t+1\n% db '&t t'\nif t\nyes\nendif", "k equ 2+1|db '2 t'|yes|");
    expect(SHOW "t equ <u>\nu equ <m>\nt 1\nm %u", "x 1//|x m//|");
    expect("data equ <1>\n.data\ntitle data\n#data#\n%nolist", ".data|title data|#data#|%nolist|");
    expect_errors("v substr <abc>,2,3\nw catstr 5", "range@1 syntax@2 ", false);
}

static void lines_continue_and_comments_vanish(void **state) {
    (void)state;
    expect("mov ax,\\ ; why\n 1\nt db 1, ; one\n\n 2,\n 'a'\nnop", "mov ax, 1|t db 1, 2, 'a'|nop|");
    expect("db 1,\ndb 2,\nret\ndb 3,\nx db 4,\nmov ax,1\ndb '\\'", "db 1,|db 2,|ret|db 3,|x db 4,|mov ax,1|db '\\'|");
    expect("comment * a\nendif\nb * c\nd\ncomment !e!\nm macro\ncomment \\\nfor all\n\\\nendm\nm", "d|");
}

static void reserved_words_may_be_names(void **state) {
    (void)state;
    expect("IF:\nELSE: nop\nENDIF:\nWHILE:\nREPEAT :\nCOMMENT DB 1\nECHO PROC\nFOR EQU 1\nJMP ELSE\nIF = 2",
           "IF:|ELSE: nop|ENDIF:|WHILE:|REPEAT :|COMMENT DB 1|ECHO PROC|FOR EQU 1|JMP ELSE|IF = 2|");
    expect("print macro a\nrept: x a\njmp endm\nendm\nprint: nop\nprint db 1\nprint label\ntitle macro demo",
           "print: nop|print db 1|rept: x label|jmp endm|title macro demo|");
}

static void other_dialects_are_accepted(void **state) {
    (void)state;
    expect("ideal\nmacro m a,b\nx a,b\nendm m\nm 1,2", "ideal|x 1,2|");
    expect_lenient("m macro\na\nm endm\nm", "a|", LENIENT_BLOCK_END_NAME);
    expect("m macro\na\nendm m\nm", "a|");
    expect_lenient("m: macro\na\nendm\nm", "a|", LENIENT_MACRO_FORM);
    expect_lenient("macro m\na\nendm\nm", "a|", LENIENT_MACRO_FORM);
    expect_lenient("m macro a b\nx a,b\nendm\nm 1 2", "x 1,2|", LENIENT_MACRO_FORM);
    expect_lenient("m macro\njmp a\nlocal a\nendm\nm", "jmp ??0000|", LENIENT_MACRO_FORM);
    expect_lenient("m macro a,b\nx a,b\nendm\nm offset s, [bx + 1]", "x offset s,[bx + 1]|", LENIENT_MACRO_FORM);

    Text line = {0};
    text_printf(&line, ";%0190d", 0);
    expect(text_string(&line), "");
    text_append_string(&line, "00000");
    expect_lenient(text_string(&line), "", LENIENT_LONG_LINE);
    text_free(&line);
}

static void lines_know_where_they_come_from(void **state) {
    (void)state;
    Bench *bench = start("include part.inc\no macro\ni 1\nendm\no\nrept 1\nr\nendm\ninclude 'part.inc'\n"
                         "include <part.inc> ; again",
                         "i macro a\nx a\ny\nendm\nz");
    assert_string_equal(text_string(&bench->lines), "z|x 1|y|r|z|z|");
    assert_string_equal(text_string(&bench->places), "5<5:= 2<5:i 3<5:i= 7<7:= 5<5:= 5<5:= ");

    Line line;
    preprocessor_start_pass(bench->preprocessor, bench->file, 2);
    assert_true(preprocessor_next(bench->preprocessor, &line));
    assert_ptr_equal(line.text, sources_line(bench->sources, line.source));
    finish(bench);
}

static void each_mistake_is_one_error(void **state) {
    (void)state;
    expect_errors("nop\ninclude macro.inc\nendif", "include@2 ", true);
    expect_errors("if 1\nm macro\nrept 2\nendm\nendif", "unclosed-block@2 ", true);
    expect_errors("nop\ncomment *\nnop", "unclosed-block@2 ", true);
    expect_errors("nop\nif 0\nend", "unclosed-block@2 ", true);
    expect_errors("nop\nif 1\nend", "unclosed-block@2 ", false);
    expect_errors("if 1\nend\nelse\nendif\nendif", "", false);
    expect_errors("m macro\nif 0\nendm\nm\nm", "unclosed-block@2 ", false);
    expect_errors("\nelse\nendif\nexitm", "stray-block-end@2 stray-block-end@3 macro@4 ", false);
    expect_errors("irp x,1\ndb x\nendm\nrept -1\nnop\nendm", "macro@1 macro@4 ", false);
}

static void limits_are_named(void **state) {
    (void)state;
    expect_limit("include main.asm\ninclude main.asm", "32");
    expect_limit("m macro\nm\nm\nendm\nm", "64");
    expect_limit("t equ <t t>\ndb t", "64");
    expect_limit("while 1\nendm", "2 million");
    expect_limit("m macro a\nm a&a&a&a\nendm\nm x", "1 MiB");
    expect_limit("t equ <x>\nrept 40\nt catstr t,t\nendm", "1 MiB");
    expect_limit("t equ <x>\nrept 19\nt catstr t,t\nendm\nrept 999\nu catstr t\nendm", "128 MiB");
}

static void random_text_ends_cleanly(void **state) {
    (void)state;
    static const char *const PIECES[] = {
        "\n",        "\n",      "\n",     "\n",       " ",        ",",           "<",        ">",
        "!",         "%",       "&",      "'",        ";",        ":",           "\\",       "m ",
        "a",         "2",       "，",     "“",        "\nendm\n", "\nm macro a", "\nrept 2", "\nirp a,<",
        "\nirpc a,", "\nif ",   "\nelse", "\nendif",  "\nexitm",  "\nlocal ",    " equ ",    " catstr ",
        " substr ",  " instr ", "\ndb ",  "\nifidn ", "comment",  "\nend\n",     "=",        "\npurge "};
    uint32_t seed = 1;
    for (int round = 0; round < 5000; round++) {
        Text source = {0};
        for (int i = 0; i < 30; i++) {
            seed = seed * 1664525U + 1013904223U;
            text_append_string(&source, PIECES[(seed >> 16) % COUNT_OF(PIECES)]);
        }
        text_append_string(&source, "\nendm\nm 1");
        Bench *bench = start(text_string(&source), NULL);
        assert_true(!preprocessor_has_failed(bench->preprocessor) || bench->errors.length > 0);
        finish(bench);
        text_free(&source);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arguments_are_parted_as_in_masm),
        cmocka_unit_test(parameters_are_replaced),
        cmocka_unit_test(macros_nest_recur_and_change),
        cmocka_unit_test(locals_keep_their_names_from_pass_to_pass),
        cmocka_unit_test(what_if1_defines_lasts),
        cmocka_unit_test(blocks_repeat),
        cmocka_unit_test(conditions_choose_lines),
        cmocka_unit_test(text_macros_are_replaced),
        cmocka_unit_test(lines_continue_and_comments_vanish),
        cmocka_unit_test(reserved_words_may_be_names),
        cmocka_unit_test(other_dialects_are_accepted),
        cmocka_unit_test(lines_know_where_they_come_from),
        cmocka_unit_test(each_mistake_is_one_error),
        cmocka_unit_test(limits_are_named),
        cmocka_unit_test(random_text_ends_cleanly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
