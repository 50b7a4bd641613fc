#include "asm/listing.h"
#include "modules.h"

static void describe_length(const uint8_t *bytes, size_t count, Text *out) {
    text_printf(out, "%02X/%zu", bytes[0], count);
}

static void place(AsmSpan *span, SourceRef source, SourceRef origin) {
    span->source = source;
    span->origin = origin;
}

static void lines_come_in_reading_order_with_their_bytes(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    const Base code = add_segment(m, "CODE", "", 16, COMBINE_PRIVATE);
    EMIT(m, code, SPAN_CODE, "\xB8\1\0");
    place(EMIT(m, code, SPAN_CODE, "\xC3"), (SourceRef){1, 2}, (SourceRef){1, 2});
    place(EMIT(m, code, SPAN_CODE, "\x40"), (SourceRef){1, 1}, (SourceRef){0, 3});
    AsmSpan *expanded = EMIT(m, code, SPAN_DATA, "1234567");
    place(expanded, (SourceRef){1, 1}, (SourceRef){0, 3});
    expanded->text = alloc_string("db '1234567'\x1B;");
    place(emit(m, code, SPAN_RESERVED, NULL, 40), (SourceRef){0, 4}, (SourceRef){0, 4});
    add_public(m, "go", code, 0);
    AsmSymbol *constant = &add_public(m, "Down", NO_BASE, 0)->symbol;
    constant->kind = ASM_CONSTANT;
    constant->value = -16;

    Text listing = {0};
    assembly_listing(job_must_link(&job, 1), describe_length, &listing);
    expect_words(&listing, "  Line   Address    Bytes              Clocks   Source\n"
                           "     1   0000:0000  B8 01 00           B8/3     go:\tmov ax,1 ; \xE4\xB8\xAD\n"
                           "     2                                          include sub\\Part.inc\n"
                           "     1 I                                        \tinc ax\n"
                           "     2 I 0000:0003  C3                 C3/1     \tret\n"
                           "     3                                          \ttwice\n"
                           "       + 0000:0004  40                 40/1     \tinc ax\n"
                           "       + 0000:0005  31 32 33 34 35 36           db '1234567' ;\n"
                           "                    37\n"
                           "     4   0000:000C  (40 reserved)               buffer db 40 dup(?)\n"
                           "\n+ comes");
    expect_words(&listing, "CODE                     0000:0000      52  code\n");
    expect_words(&listing, "Down                     -0000010h          constant -16\n"
                           "go                       0000:0000          near label\n");
    text_free(&listing);
    job_free(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(lines_come_in_reading_order_with_their_bytes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
