#include "asm/output.h"
#include "modules.h"

enum { HEADER_SIZE = 512, SS_AT = 0x0E, IP_AT = 0x14 };

#define EXPECT_AT(file, offset, literal) assert_memory_equal((file).bytes + (offset), literal, sizeof(literal) - 1)

static Text written(const Assembly *assembly, AsmOutput kind, size_t size) {
    Text file = {0};
    Text problem = {0};
    const bool done = assembly_write(assembly, kind, &file, &problem);
    assert_string_equal(text_string(&problem), "");
    assert_true(done);
    assert_int_equal(file.length, size);
    return file;
}

static void expect_problem(const Assembly *assembly, AsmOutput kind, const char *words) {
    Text file = {0};
    Text problem = {0};
    assert_false(assembly_write(assembly, kind, &file, &problem));
    assert_int_equal(file.length, 0);
    expect_words(&problem, words);
    text_free(&problem);
}

// ORG origin; DB data; INT 20h
static Base add_fragment(Module *module, uint32_t origin, const char *data) {
    const Base segment = add_segment(module, "F", "", 16, COMBINE_PRIVATE);
    module->is_fragment = true;
    skip_to(module, segment, origin);
    emit(module, segment, SPAN_DATA, data, (uint32_t)strlen(data));
    EMIT(module, segment, SPAN_CODE, "\xCD\x20");
    return segment;
}

// The expected bytes are the file that LINK 3.65 writes.
static void an_exe_is_as_link_writes_it(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    const Base group = add_group(m, "DGROUP");
    const Base text = add_segment(m, "_TEXT", "CODE", 2, COMBINE_PUBLIC);
    const Base data = add_segment(m, "_DATA", "DATA", 2, COMBINE_PUBLIC);
    const Base stack = add_segment(m, "STACK", "STACK", 16, COMBINE_STACK);
    m->segments.items[data.index].group = m->segments.items[stack.index].group = group;
    reserve(m, stack, 0x100);
    EMIT(m, data, SPAN_DATA, "\1\2\3");
    refer(m, text, FIXUP_SEGMENT, group, NO_BASE);
    refer(m, text, FIXUP_OFFSET, data, group);
    EMIT(m, text, SPAN_CODE, "\xC3");
    const Assembly *assembly = job_must_link(&job, 1);
    assert_int_equal(assembly_natural_output(assembly), ASM_OUTPUT_EXE);
    Text file = written(assembly, ASM_OUTPUT_EXE, 523);
    EXPECT_AT(file, 0,
              "MZ\x0B\0\2\0\1\0\x20\0\x11\0\xFF\xFF\1\0"
              "\0\1\xCC\xE8\0\0\0\0\x1E\0\0\0\1\0\1\0\0\0");
    EXPECT_AT(file, HEADER_SIZE, "\xB8\0\0\xB8\x08\0\xC3\0\1\2\3");
    expect_problem(assembly, ASM_OUTPUT_COM, "line 3 of main.asm needs a segment's address");
    expect_problem(assembly, ASM_OUTPUT_BIN, "not for a .bin");
    text_free(&file);
    job_free(&job);
}

static void a_com_reaches_its_entry_from_100h(void **state) {
    (void)state;
    static const struct {
        uint32_t origin;
        const char *data;
        const char *file;
        size_t size;
    } cases[] = {
        {0x100, "", "\xCD\x20", 2},
        {0x104, "a", "\xE9\2\0\0a\xCD\x20", 7}, // JMP 105h
        // JMP 105h; ... MOV WORD PTR [100h],'yx'; MOV WORD PTR [101h],'zy'; JMP 103h
        {0x100, "xyz", "\xE9\2\0\xCD\x20\xC7\6\0\1xy\xC7\6\1\1yz\xE9\xEF\xFF", 20},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Job job = {0};
        add_fragment(job.modules, cases[i].origin, cases[i].data);
        const Assembly *assembly = job_must_link(&job, 1);
        assert_int_equal(assembly_natural_output(assembly), ASM_OUTPUT_COM);
        Text file = written(assembly, ASM_OUTPUT_COM, cases[i].size);
        assert_memory_equal(file.bytes, cases[i].file, cases[i].size);
        text_free(&file);
        job_free(&job);
    }
}

static void a_fragment_as_an_exe_runs_in_the_frame_of_its_psp(void **state) {
    (void)state;
    Job job = {0};
    const Base segment = add_fragment(job.modules, 0x100, "x");
    refer(job.modules, segment, FIXUP_SEGMENT, segment, NO_BASE);
    Text file = written(job_must_link(&job, 1), ASM_OUTPUT_EXE, HEADER_SIZE + 15);
    EXPECT_AT(file, SS_AT, "\xF0\xFF\xFE\xFF");
    EXPECT_AT(file, IP_AT, "\x06\x01\xF0\xFF");
    EXPECT_AT(file, 0x1E, "\4\0\0\0");
    // ... MOV AX,the load segment - 10h; MOV WORD PTR [0FFFEh],0; JMP 101h
    EXPECT_AT(file, HEADER_SIZE, "x\xCD\x20\xB8\xF0\xFF\xC7\6\xFE\xFF\0\0\xE9\xF2\xFF");
    text_free(&file);
    job_free(&job);
}

static void a_fragment_below_100h_can_only_be_an_exe(void **state) {
    (void)state;
    Job job = {0};
    add_fragment(job.modules, 0, "x");
    const Assembly *assembly = job_must_link(&job, 1);
    expect_problem(assembly, ASM_OUTPUT_COM, "put ORG 100h before it");
    assert_int_equal(assembly_natural_output(assembly), ASM_OUTPUT_EXE);
    Text file = written(assembly, ASM_OUTPUT_EXE, HEADER_SIZE + 28);
    EXPECT_AT(file, IP_AT, "\x08\0\0\0");
    EXPECT_AT(file, HEADER_SIZE, "x\xCD\x23\xB8\0\x4C\xCD\x21\xBA\3\0");
    EXPECT_AT(file, HEADER_SIZE + 25, "\xE9\xE5\xFF"); // JMP 1
    text_free(&file);
    job_free(&job);
}

static void a_fragment_needs_room_for_a_stack(void **state) {
    (void)state;
    Job job = {0};
    add_fragment(job.modules, 0xFFF0, "");
    const Assembly *assembly = job_must_link(&job, 1);
    expect_problem(assembly, ASM_OUTPUT_COM, "lower its ORG");
    expect_problem(assembly, ASM_OUTPUT_EXE, "lower its ORG");
    job_free(&job);
}

static void a_bin_starts_at_its_first_byte_and_knows_its_segment(void **state) {
    (void)state;
    Job job = {0};
    job.modules->load = (LoadSettings){.is_bin = true, .given[LOAD_SEGMENT] = true, .values[LOAD_SEGMENT] = 0x0500};
    const Base segment = add_fragment(job.modules, 0x7C00, "x");
    refer(job.modules, segment, FIXUP_SEGMENT, segment, NO_BASE);
    const Assembly *assembly = job_must_link(&job, 1);
    assert_int_equal(assembly_natural_output(assembly), ASM_OUTPUT_BIN);
    Text file = written(assembly, ASM_OUTPUT_BIN, 6);
    EXPECT_AT(file, 0, "x\xCD\x20\xB8\0\5");
    expect_problem(assembly, ASM_OUTPUT_EXE, "write a .bin");
    text_free(&file);
    job_free(&job);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_exe_is_as_link_writes_it),
        cmocka_unit_test(a_com_reaches_its_entry_from_100h),
        cmocka_unit_test(a_fragment_as_an_exe_runs_in_the_frame_of_its_psp),
        cmocka_unit_test(a_fragment_below_100h_can_only_be_an_exe),
        cmocka_unit_test(a_fragment_needs_room_for_a_stack),
        cmocka_unit_test(a_bin_starts_at_its_first_byte_and_knows_its_segment),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
