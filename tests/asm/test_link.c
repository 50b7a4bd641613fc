// Layouts are those in the maps that Microsoft LINK 3.65 writes for the same segments.
#include "modules.h"

static void expect_layout(const Assembly *assembly, const char *expected) {
    Text layout = {0};
    for (size_t i = 0; i < assembly->segments.count; i++) {
        const AsmSegment *segment = &assembly->segments.items[i];
        text_printf(&layout, "%s%s=%X+%X", i > 0 ? " " : "", segment->name, asm_image_index(segment->start),
                    segment->size);
    }
    assert_string_equal(text_string(&layout), expected);
    text_free(&layout);
}

static void expect_address(AsmAddress address, uint16_t frame, uint16_t offset) {
    assert_int_equal(address.frame, frame);
    assert_int_equal(address.offset, offset);
}

static void expect_refusal(Job *job, size_t count, const char *place, const char *words) {
    assert_null(job_link(job, count));
    expect_words(&job->errors, place);
    expect_words(&job->errors, words);
    job_free(job);
}

static Base add_code(Module *module) {
    const Base code = add_segment(module, "C", "", 16, COMBINE_PRIVATE);
    EMIT(module, code, SPAN_CODE, "\xC3");
    return code;
}

static Base add_member(Module *module, Base group, const char *name, const char *class_name, uint32_t size) {
    const Base segment = add_segment(module, name, class_name, 2, COMBINE_PUBLIC);
    module->segments.items[segment.index].group = group;
    reserve(module, segment, size);
    return segment;
}

static void classes_keep_together_and_the_last_stack_defined_is_used(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    add_code(m);
    reserve(m, add_segment(m, "S", "X", 16, COMBINE_STACK), 32);
    const Base absent = add_segment(m, "GONE", "", 16, COMBINE_STACK);
    m->segments.items[absent.index].is_absent = true;
    reserve(m, add_segment(m, "T", "", 1, COMBINE_STACK), 63);
    const Assembly *assembly = job_must_link(&job, 1);
    expect_layout(assembly, "C=0+1 T=10+40 S=50+20");
    expect_address(assembly->stack_top, 1, 0x40);
    assert_int_equal(assembly->format, ASM_EXE);
    assert_int_equal(assembly->initialized_size, 1);
    job_free(&job);
}

static void dosseg_orders_by_class_and_puts_zeros_first(void **state) {
    (void)state;
    Job job = {.modules = {{.dos_order = true}}};
    Module *m = job.modules;
    const Base group = add_group(m, "DGROUP");
    const Base text = add_segment(m, "_TEXT", "CODE", 2, COMBINE_PUBLIC);
    const Base data = add_member(m, group, "_DATA", "DATA", 1);
    const Base stack = add_member(m, group, "STACK", "STACK", 0x100);
    m->segments.items[stack.index].combine = COMBINE_STACK;
    add_member(m, group, "_BSS", "BSS", 7);
    add_member(m, group, "CONST", "DATA", 1);
    reserve(m, add_segment(m, "FAR_DATA", "FAR_DATA", 16, COMBINE_PRIVATE), 1);
    reserve(m, add_segment(m, "O", "mycode", 16, COMBINE_PRIVATE), 1);
    refer(m, text, FIXUP_SEGMENT, group, NO_BASE);
    refer(m, text, FIXUP_OFFSET, data, group);
    refer(m, text, FIXUP_OFFSET, text, NO_BASE);
    const Assembly *assembly = job_must_link(&job, 1);
    expect_layout(assembly, "_TEXT=0+19 O=20+1 FAR_DATA=30+1 _DATA=32+1 CONST=34+1 _BSS=36+7 STACK=40+100");
    assert_memory_equal(assembly->image + 0x10, "\xB8\x03\x00\xB8\x02\x00\xB8\x10\x00", 9);
    expect_address(assembly->entry, 0, 0x10);
    expect_address(assembly->stack_top, 4, 0x100);
    assert_int_equal(assembly->relocations.count, 1);
    expect_address(assembly->relocations.items[0], 0, 0x11);
    job_free(&job);
}

static void alpha_sorts_names_before_classes_are_gathered(void **state) {
    (void)state;
    Job job = {.modules = {{.alpha_order = true}}};
    Module *m = job.modules;
    EMIT(m, add_segment(m, "Z", "a", 16, COMBINE_PRIVATE), SPAN_CODE, "\xC3");
    reserve(m, add_segment(m, "b", "b", 16, COMBINE_PRIVATE), 1);
    reserve(m, add_segment(m, "Y", "A", 16, COMBINE_PRIVATE), 1);
    add_segment(m, "EM", "a", 256, COMBINE_PRIVATE);
    expect_layout(job_must_link(&job, 1), "b=0+1 EM=100+0 Y=100+1 Z=110+1");
    job_free(&job);
}

static void public_and_stack_segments_join_across_modules(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    add_code(m);
    reserve(m, add_segment(m, "S", "", 16, COMBINE_STACK), 21);
    reserve(m, add_segment(m, "X", "", 1, COMBINE_PRIVATE), 1);
    reserve(m, add_segment(m, "D", "", 1, COMBINE_PUBLIC), 1);
    reserve(m + 1, add_segment(m + 1, "s", "", 16, COMBINE_STACK), 5);
    reserve(m + 1, add_segment(m + 1, "d", "", 16, COMBINE_PUBLIC), 1);
    add_code(m + 1);
    const Assembly *assembly = job_must_link(&job, 2);
    expect_layout(assembly, "C=0+1 S=10+1A X=2A+1 D=30+11 C=50+1");
    expect_address(assembly->stack_top, 1, 0x1A);
    job_free(&job);
}

static void common_segments_overlay_and_at_segments_are_not_loaded(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    EMIT(m, add_segment(m, "K", "", 16, COMBINE_COMMON), SPAN_DATA, "abc");
    const Base common = add_segment(m + 1, "K", "", 16, COMBINE_COMMON);
    reserve(m + 1, common, 2);
    EMIT(m + 1, common, SPAN_DATA, "XY");
    const Base video = add_segment(m, "V", "", 16, COMBINE_AT);
    m->segments.items[video.index].paragraph = 0xB800;
    reserve(m, video, 4000);
    add_public(m, "cell", video, 160);
    refer(m, add_segment(m, "C", "", 16, COMBINE_PRIVATE), FIXUP_SEGMENT, video, NO_BASE);
    const Assembly *assembly = job_must_link(&job, 2);
    assert_memory_equal(assembly->image, "abXY", 4);
    assert_memory_equal(assembly->image + 0x10, "\xB8\x00\xB8", 3);
    assert_int_equal(assembly->image_size, 0x13);
    assert_int_equal(assembly->relocations.count, 0);
    expect_address(assembly_find_symbol(assembly, "CELL")->address, 0xB800, 160);
    assert_true(assembly_find_symbol(assembly, "cell")->address.absolute);
    job_free(&job);
}

static void externals_find_labels_and_constants_in_any_case(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    const Base code = add_segment(m, "C", "", 2, COMBINE_PUBLIC);
    add_public(m, "main", code, 0);
    add_external(m, "never_used");
    refer(m, code, FIXUP_RELATIVE, add_external(m, "PRINT"), NO_BASE);
    refer(m, code, FIXUP_OFFSET, add_external(m, "count"), NO_BASE)->addend = -1;
    *ARRAY_PUSH(m->ends) = (ModuleEnd){.segment = code.index, .offset = 6};
    const Base more = add_segment(m + 1, "C", "", 2, COMBINE_PUBLIC);
    EMIT(m + 1, more, SPAN_CODE, "\xC3")->symbol = 0;
    add_public(m + 1, "print", more, 0);
    add_public(m + 1, "Count", NO_BASE, 0)->symbol.value = 0x1235;
    *ARRAY_PUSH(m[1].ends) = (ModuleEnd){.segment = more.index, .offset = 1};
    const Assembly *assembly = job_must_link(&job, 2);
    assert_memory_equal(assembly->image, "\xE8\x03\x00\xB8\x34\x12\xC3", 7);
    const AsmSymbol *print = &assembly->symbols.items[assembly_span_at(assembly, 6)->symbol];
    assert_string_equal(print->name, "print");
    assert_true(print->is_referenced);
    assert_int_equal(assembly->ends.count, 1); // the call to `print` must not count as falling off the first end
    expect_address(assembly->ends.items[0].address, 0, 7);
    job_free(&job);
}

static void a_span_is_found_around_another_that_org_put_inside_it(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    const Base code = add_segment(m, "C", "", 16, COMBINE_PRIVATE);
    skip_to(m, code, 0x104);
    EMIT(m, code, SPAN_CODE, "\xC3");
    skip_to(m, code, 0x100);
    reserve(m, code, 16);
    const Assembly *assembly = job_must_link(&job, 1);
    assert_null(assembly_span_at(assembly, 0xFF));
    assert_int_equal(assembly_span_at(assembly, 0x104)->kind, SPAN_CODE);
    assert_int_equal(assembly_span_at(assembly, 0x10F)->kind, SPAN_RESERVED);
    assert_null(assembly_span_at(assembly, 0x110));
    assert_int_equal(assembly->format, ASM_COM);
    job_free(&job);
}

static void missing_and_doubled_names_are_errors(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    refer(m, add_code(m), FIXUP_OFFSET, add_external(m, "prnt"), NO_BASE);
    add_public(m + 1, "print", add_code(m + 1), 0);
    expect_refusal(&job, 2, "main.asm:3: error: `prnt`", "did you mean `print`");

    job = (Job){0};
    refer(m, add_code(m), FIXUP_OFFSET, add_external(m, "print"), NO_BASE);
    add_public(m + 1, "print", add_code(m + 1), 0)->is_public = false;
    expect_refusal(&job, 2, "main.asm:3: error", "add `PUBLIC print`");

    job = (Job){0};
    add_public(m, "print", add_code(m), 0);
    add_public(m + 1, "PRINT", add_code(m + 1), 0);
    expect_refusal(&job, 2, "main.asm:2: error", "[defined-twice]");
}

static void what_a_frame_cannot_reach_is_an_error(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    refer(m, add_code(m), FIXUP_RELATIVE, add_external(m, "print"), NO_BASE);
    add_public(m + 1, "print", add_code(m + 1), 0);
    expect_refusal(&job, 2, "main.asm:3: error", "a near jump or call cannot reach `print`");

    job = (Job){0};
    const Base data = add_segment(m, "D", "", 16, COMBINE_PRIVATE);
    reserve(m, data, 32);
    const Base code = add_code(m);
    refer(m, code, FIXUP_OFFSET, data, code);
    expect_refusal(&job, 1, "main.asm:3: error", "`D` lies outside the 64 KiB that start at `C`");
}

static void sizes_have_limits_and_a_program_needs_code(void **state) {
    (void)state;
    Job job = {0};
    Module *m = job.modules;
    const Base group = add_group(m, "G");
    add_member(m, group, "A", "", 40000);
    add_member(m, group, "B", "", 40000);
    expect_refusal(&job, 1, "main.asm:1: error", "group `G` spans 80000 bytes");

    job = (Job){0};
    add_member(m, NO_BASE, "A", "", 40000);
    add_member(m + 1, NO_BASE, "A", "", 40000);
    expect_refusal(&job, 2, "main.asm:1: error", "segment `A` spans 80000 bytes");

    job = (Job){0};
    for (size_t i = 0; i < 17; i++) {
        reserve(m, add_segment(m, "A", "", 16, COMBINE_PRIVATE), 0x10000);
    }
    expect_refusal(&job, 1, "1 MiB", "[limit]");

    job = (Job){0};
    add_member(m, NO_BASE, "A", "", 1);
    expect_refusal(&job, 1, "main.asm: error", "no instruction");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(classes_keep_together_and_the_last_stack_defined_is_used),
        cmocka_unit_test(dosseg_orders_by_class_and_puts_zeros_first),
        cmocka_unit_test(alpha_sorts_names_before_classes_are_gathered),
        cmocka_unit_test(public_and_stack_segments_join_across_modules),
        cmocka_unit_test(common_segments_overlay_and_at_segments_are_not_loaded),
        cmocka_unit_test(externals_find_labels_and_constants_in_any_case),
        cmocka_unit_test(a_span_is_found_around_another_that_org_put_inside_it),
        cmocka_unit_test(missing_and_doubled_names_are_errors),
        cmocka_unit_test(what_a_frame_cannot_reach_is_an_error),
        cmocka_unit_test(sizes_have_limits_and_a_program_needs_code),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
