#include "asm/module.h"

#include <stdlib.h>

static void free_names(ModuleName *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        free(names[i].name);
    }
    free(names);
}

void module_free(Module *module) {
    for (size_t i = 0; i < module->segments.count; i++) {
        free(module->segments.items[i].name);
        free(module->segments.items[i].class_name);
        text_free(&module->segments.items[i].bytes);
    }
    for (size_t i = 0; i < module->symbols.count; i++) {
        free(module->symbols.items[i].symbol.name);
    }
    for (size_t i = 0; i < module->spans.count; i++) {
        free(module->spans.items[i].span.text);
    }
    free_names(module->groups.items, module->groups.count);
    free_names(module->externals.items, module->externals.count);
    free(module->segments.items);
    free(module->fixups.items);
    free(module->symbols.items);
    free(module->spans.items);
    free(module->ends.items);
    *module = (Module){0};
}
