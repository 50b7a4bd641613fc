// From a module's segments, groups and external names to addresses.
#include <stdlib.h>
#include <string.h>

#include "asm/link.h"

void link_error(Linker *linker, const char *id, SourceRef at, const char *help, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    diagnose_at(linker->diagnostics, SEVERITY_ERROR, id, at, text_string(&text), help);
    text_free(&text);
    linker->failed = true;
}

static void add_publics(Linker *linker, NameTable *publics, LinkUnit *unit) {
    for (size_t i = 0; i < unit->module->symbols.count; i++) {
        const ModuleSymbol *symbol = &unit->module->symbols.items[i];
        const char *name = symbol->symbol.name;
        unit->publics[i] = (LinkPublic){unit, symbol, false};
        if (!symbol->is_public) {
            continue;
        }
        const LinkPublic *earlier = name_table_get(publics, name, strlen(name));
        if (earlier == NULL) {
            name_table_set(publics, name, strlen(name), &unit->publics[i]);
        } else {
            link_error(linker, "defined-twice", symbol->symbol.defined_at,
                       "keep one definition, and declare the name with EXTRN in the other source",
                       "`%s` is PUBLIC in two sources: here, and at line %u of an earlier one", name,
                       earlier->symbol->symbol.defined_at.line);
        }
    }
}

static void suggest_definition(const Linker *linker, const char *name, Text *help) {
    NearestName nearest = {.wanted = name};
    for (size_t i = 0; i < linker->unit_count; i++) {
        const Module *module = linker->units[i].module;
        for (size_t j = 0; j < module->symbols.count; j++) {
            const ModuleSymbol *symbol = &module->symbols.items[j];
            if (symbol->is_public) {
                nearest_name_offer(&nearest, symbol->symbol.name);
            } else if (name_equals(symbol->symbol.name, name)) {
                text_printf(help, "another source defines it but keeps it to itself: add `PUBLIC %s` there", name);
                return;
            }
        }
    }
    if (nearest.best != NULL) {
        text_printf(help, "did you mean `%s`?", nearest.best);
    } else {
        text_append_string(help, "name the source that defines it too, as in `lab86 asm main.asm other.asm`");
    }
}

// Each missing name is reported once, at its first use.
static void need(Linker *linker, const LinkUnit *unit, Base base, const SourceRef *use, NameTable *missing) {
    if (base.kind != BASE_EXTERNAL) {
        return;
    }
    if (unit->externals[base.index] != NULL) {
        unit->externals[base.index]->is_used = true;
        return;
    }
    const ModuleName *name = &unit->module->externals.items[base.index];
    if (missing->count > DIAGNOSTIC_LIMIT || name_table_get(missing, name->name, strlen(name->name)) != NULL) {
        return;
    }
    name_table_set(missing, name->name, strlen(name->name), linker);
    Text help = {0};
    suggest_definition(linker, name->name, &help);
    link_error(linker, "undefined", use != NULL ? *use : name->at, text_string(&help),
               "`%s` is declared EXTRN, but no source makes it PUBLIC", name->name);
    text_free(&help);
}

void link_resolve_externals(Linker *linker) {
    NameTable publics = {0};
    NameTable missing = {0};
    for (size_t i = 0; i < linker->unit_count; i++) {
        add_publics(linker, &publics, &linker->units[i]);
    }
    for (size_t i = 0; i < linker->unit_count; i++) {
        const LinkUnit *unit = &linker->units[i];
        const Module *module = unit->module;
        for (size_t j = 0; j < module->externals.count; j++) {
            const char *name = module->externals.items[j].name;
            unit->externals[j] = name_table_get(&publics, name, strlen(name));
        }
        for (size_t j = 0; j < module->fixups.count; j++) {
            const Fixup *fixup = &module->fixups.items[j];
            need(linker, unit, fixup->target, &fixup->at, &missing);
            need(linker, unit, fixup->frame, &fixup->at, &missing);
        }
        need(linker, unit, module->entry.base, NULL, &missing);
    }
    name_table_free(&publics);
    name_table_free(&missing);
}

static Location locate_own(const LinkUnit *unit, Base base) {
    if (base.kind == BASE_GROUP) {
        const LinkGroup *group = unit->groups[base.index];
        const uint32_t frame = group->start / PARAGRAPH_SIZE;
        return (Location){(int64_t)frame * PARAGRAPH_SIZE, frame, group->absolute};
    }
    if (base.kind == BASE_SEGMENT && unit->pieces[base.index].segment != NULL) {
        const LinkPiece *piece = &unit->pieces[base.index];
        return (Location){piece->start, piece->segment->start / PARAGRAPH_SIZE, piece->source->combine == COMBINE_AT};
    }
    return (Location){0, 0, true};
}

static Location locate_own_in_group(const LinkUnit *unit, Base base, uint32_t offset) {
    Location location = locate_own(unit, base);
    location.address += offset;
    const LinkSegment *segment = base.kind == BASE_SEGMENT ? unit->pieces[base.index].segment : NULL;
    if (segment != NULL && segment->group != NULL) {
        location.frame = segment->group->start / PARAGRAPH_SIZE;
    }
    return location;
}

Location link_locate(const LinkUnit *unit, Base base) {
    const LinkPublic *definition = base.kind == BASE_EXTERNAL ? unit->externals[base.index] : NULL;
    if (definition == NULL) {
        return locate_own(unit, base);
    }
    const ModuleSymbol *symbol = definition->symbol;
    if (symbol->segment.kind == BASE_NONE) {
        return (Location){symbol->symbol.value, 0, true};
    }
    return locate_own_in_group(definition->unit, symbol->segment, symbol->offset);
}

Location link_locate_in_group(const LinkUnit *unit, Base base, uint32_t offset) {
    if (base.kind != BASE_EXTERNAL) {
        return locate_own_in_group(unit, base, offset);
    }
    Location location = link_locate(unit, base);
    location.address += offset;
    return location;
}

AsmAddress link_address(Location location) {
    const uint64_t offset = (uint64_t)location.address - (uint64_t)location.frame * PARAGRAPH_SIZE;
    return (AsmAddress){(uint16_t)location.frame, (uint16_t)offset, location.absolute};
}
