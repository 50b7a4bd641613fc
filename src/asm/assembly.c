#include "asm/assembly.h"

#include <stdlib.h>

enum { LARGEST_SPAN = 0x10000 };

void assembly_destroy(Assembly *assembly) {
    if (assembly == NULL) {
        return;
    }
    for (size_t i = 0; i < assembly->segments.count; i++) {
        free(assembly->segments.items[i].name);
    }
    for (size_t i = 0; i < assembly->symbols.count; i++) {
        free(assembly->symbols.items[i].name);
    }
    for (size_t i = 0; i < assembly->spans.count; i++) {
        free(assembly->spans.items[i].text);
    }
    if (assembly->sources != NULL) {
        sources_destroy(assembly->sources);
    }
    free(assembly->image);
    free(assembly->relocations.items);
    free(assembly->stale_relocations.items);
    free(assembly->segments.items);
    free(assembly->symbols.items);
    free(assembly->spans.items);
    free(assembly->ends.items);
    free(assembly);
}

const AsmSymbol *assembly_find_symbol(const Assembly *assembly, const char *name) {
    for (size_t i = 0; i < assembly->symbols.count; i++) {
        if (name_equals(assembly->symbols.items[i].name, name)) {
            return &assembly->symbols.items[i];
        }
    }
    return NULL;
}

static size_t count_spans_up_to(const Assembly *assembly, uint32_t image_index) {
    size_t low = 0;
    size_t high = assembly->spans.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (asm_image_index(assembly->spans.items[middle].address) <= image_index) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const AsmSpan *assembly_span_at(const Assembly *assembly, uint32_t image_index) {
    if (image_index >= assembly->image_size) {
        return NULL;
    }
    // ORG can put spans inside another, so the nearest one need not be the one that holds the byte.
    for (size_t i = count_spans_up_to(assembly, image_index); i > 0; i--) {
        const AsmSpan *span = &assembly->spans.items[i - 1];
        const uint32_t distance = image_index - asm_image_index(span->address);
        if (distance < span->size) {
            return span;
        }
        if (distance >= LARGEST_SPAN) {
            break;
        }
    }
    return NULL;
}
