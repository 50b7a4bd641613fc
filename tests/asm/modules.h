// Modules built by hand, for the tests of what comes after the parser.
#ifndef TESTS_ASM_MODULES_H
#define TESTS_ASM_MODULES_H

#include <string.h>

#include "asm/module.h"
#include "support/unit.h"

#define NO_BASE ((Base){BASE_NONE, 0})
#define EMIT(module, segment, kind, literal) emit(module, segment, kind, literal, sizeof(literal) - 1)

// Every file holds this, but for the one that it includes.
#define MODULES_SOURCE "go:\tmov ax,1 ; \xE4\xB8\xAD\ninclude sub\\Part.inc\n\ttwice\nbuffer db 40 dup(?)\n"

typedef struct Job {
    Module modules[2];
    Sources *sources;
    Assembly *assembly;
    Text errors;
} Job;

static inline bool read_canned(void *context, const char *path, size_t limit, Text *found, Text *bytes, Text *problem) {
    (void)context;
    (void)limit;
    (void)problem;
    text_append_string(found, path);
    text_append_string(bytes, name_ends_with(path, ".inc") ? "\tinc ax\n\tret\n" : MODULES_SOURCE);
    return true;
}

static inline void keep_error(void *context, const Report *message) {
    report_format(message, context);
}

static inline Base add_segment(Module *module, const char *name, const char *class_name, uint32_t alignment,
                               Combine combine) {
    *ARRAY_PUSH(module->segments) = (ModuleSegment){.name = alloc_string(name),
                                                    .class_name = alloc_string(class_name),
                                                    .alignment = alignment,
                                                    .combine = combine,
                                                    .defined_at = {0, 1}};
    return (Base){BASE_SEGMENT, (uint32_t)module->segments.count - 1};
}

static inline Base add_group(Module *module, const char *name) {
    *ARRAY_PUSH(module->groups) = (ModuleName){alloc_string(name), {0, 1}};
    return (Base){BASE_GROUP, (uint32_t)module->groups.count - 1};
}

static inline Base add_external(Module *module, const char *name) {
    *ARRAY_PUSH(module->externals) = (ModuleName){alloc_string(name), {0, 1}};
    return (Base){BASE_EXTERNAL, (uint32_t)module->externals.count - 1};
}

static inline ModuleSymbol *add_public(Module *module, const char *name, Base segment, uint32_t offset) {
    ModuleSymbol *symbol = ARRAY_PUSH(module->symbols);
    *symbol =
        (ModuleSymbol){{.name = alloc_string(name), .kind = ASM_LABEL, .defined_at = {0, 2}}, segment, offset, true};
    return symbol;
}

static inline void skip_to(Module *module, Base segment, uint32_t offset) {
    module->segments.items[segment.index].size = offset;
}

// With NULL for `bytes` they are only reserved.
static inline AsmSpan *emit(Module *module, Base base, SpanKind kind, const char *bytes, uint32_t size) {
    ModuleSegment *segment = &module->segments.items[base.index];
    ModuleSpan *span = ARRAY_PUSH(module->spans);
    *span = (ModuleSpan){{.kind = kind, .size = size, .source = {0, 1}, .origin = {0, 1}, .symbol = NO_SYMBOL},
                         base.index,
                         segment->size};
    if (kind == SPAN_CODE && module->first_instruction.base.kind == BASE_NONE) {
        module->first_instruction = (ModulePoint){.base = base, .offset = segment->size};
    }
    if (bytes != NULL) {
        while (segment->bytes.length < segment->size) {
            text_append_char(&segment->bytes, '\0');
        }
        text_append(&segment->bytes, bytes, size);
        segment->initialized_size = segment->size + size;
    }
    segment->size += size;
    return &span->span;
}

static inline void reserve(Module *module, Base segment, uint32_t size) {
    emit(module, segment, SPAN_RESERVED, NULL, size);
}

// MOV AX or CALL, at line 3, with a word for the linker to fill.
static inline Fixup *refer(Module *module, Base segment, FixupKind kind, Base target, Base frame) {
    emit(module, segment, SPAN_CODE, kind == FIXUP_RELATIVE ? "\xE8\0\0" : "\xB8\0\0", 3)->origin.line = 3;
    Fixup *fixup = ARRAY_PUSH(module->fixups);
    *fixup = (Fixup){.kind = kind,
                     .segment = segment.index,
                     .offset = module->segments.items[segment.index].size - 2,
                     .size = 2,
                     .target = target,
                     .frame = frame,
                     .at = {0, 3}};
    return fixup;
}

static inline const Assembly *job_link(Job *job, size_t count) {
    uint32_t file = 0;
    job->sources = sources_create((SourceFinder){.read = read_canned});
    assert_true(sources_open(job->sources, "main.asm", &file, &job->errors));
    assert_true(sources_open_include(job->sources, file, "sub\\Part.inc", &file, &job->errors));
    Diagnostics *diagnostics = diagnostics_create(job->sources);
    job->assembly = link_modules(job->modules, count, diagnostics);
    diagnostics_deliver(diagnostics, &(Reporter){keep_error, &job->errors});
    diagnostics_destroy(diagnostics);
    if (job->assembly != NULL) {
        job->assembly->sources = job->sources;
    }
    return job->assembly;
}

static inline const Assembly *job_must_link(Job *job, size_t count) {
    job_link(job, count);
    assert_string_equal(text_string(&job->errors), "");
    assert_non_null(job->assembly);
    return job->assembly;
}

static inline void job_free(Job *job) {
    if (job->assembly == NULL) {
        sources_destroy(job->sources);
    }
    assembly_destroy(job->assembly);
    module_free(&job->modules[0]);
    module_free(&job->modules[1]);
    text_free(&job->errors);
}

static inline void expect_words(const Text *text, const char *words) {
    if (strstr(text_string(text), words) == NULL) {
        fail_msg("\"%s\" is not in:\n%s", words, text_string(text));
    }
}

#endif
