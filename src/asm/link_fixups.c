// The image: each module's bytes, with the addresses that only the linker knows filled in.
#include <string.h>

#include "asm/link.h"

static bool is_loaded(const LinkPiece *piece) {
    return piece->segment != NULL && piece->source->combine != COMBINE_AT;
}

static void copy_bytes(Assembly *assembly, const LinkPiece *piece, uint32_t offset, uint32_t size) {
    const ModuleSegment *source = piece->source;
    const size_t available = source->bytes.length < source->size ? source->bytes.length : source->size;
    if (offset < available) {
        memcpy(assembly->image + piece->start + offset, source->bytes.bytes + offset,
               size < available - offset ? size : available - offset);
    }
}

static bool overlays_another(const LinkPiece *piece) {
    return piece->segment->source->combine == COMBINE_COMMON && piece != piece->segment->first;
}

static void copy_module(Assembly *assembly, const LinkUnit *unit) {
    const Module *module = unit->module;
    for (size_t i = 0; i < module->segments.count; i++) {
        const LinkPiece *piece = &unit->pieces[i];
        if (!is_loaded(piece)) {
            continue;
        }
        if (!overlays_another(piece)) {
            copy_bytes(assembly, piece, 0, piece->source->size);
        }
        // LINK writes the whole of any segment that has a value in it.
        const uint32_t end = piece->segment->start + piece->segment->size;
        if (piece->source->initialized_size > 0 && end > assembly->initialized_size) {
            assembly->initialized_size = end;
        }
    }
    // What a module only reserves in a COMMON segment keeps the values that another gave it.
    for (size_t i = 0; i < module->spans.count; i++) {
        const ModuleSpan *span = &module->spans.items[i];
        const LinkPiece *piece = &unit->pieces[span->segment];
        if (is_loaded(piece) && overlays_another(piece) && span->span.kind != SPAN_RESERVED) {
            copy_bytes(assembly, piece, span->offset, span->span.size);
        }
    }
}

static const char *name_of(const Module *module, Base base) {
    switch (base.kind) {
    case BASE_SEGMENT:
        return module->segments.items[base.index].name;
    case BASE_GROUP:
        return module->groups.items[base.index].name;
    case BASE_EXTERNAL:
        return module->externals.items[base.index].name;
    default:
        return "the target";
    }
}

static bool is_constant(const LinkUnit *unit, Base base) {
    return base.kind == BASE_NONE ||
           (base.kind == BASE_EXTERNAL && unit->externals[base.index]->symbol->segment.kind == BASE_NONE);
}

static bool reaches(Location frame, Location place) {
    const int64_t offset = place.address - (int64_t)frame.frame * PARAGRAPH_SIZE;
    return frame.absolute == place.absolute && offset >= 0 && offset <= FRAME_SIZE;
}

static Location frame_of(const LinkUnit *unit, const Fixup *fixup) {
    return link_locate(unit, fixup->frame.kind != BASE_NONE ? fixup->frame : fixup->target);
}

static uint64_t offset_value(Linker *linker, const LinkUnit *unit, const Fixup *fixup) {
    const Location target = link_locate(unit, fixup->target);
    if (is_constant(unit, fixup->target)) {
        return (uint64_t)target.address + (uint64_t)fixup->addend;
    }
    const Location frame = frame_of(unit, fixup);
    if (!reaches(frame, target) && (fixup->size < sizeof(uint32_t) || frame.absolute != target.absolute)) {
        link_error(linker, "out-of-frame", fixup->at,
                   "address it through a register that is ASSUMEd to its own segment; an EXTRN belongs inside the "
                   "segment that defines the name, or outside all segments",
                   "`%s` lies outside the 64 KiB that start at `%s`", name_of(unit->module, fixup->target),
                   name_of(unit->module, fixup->frame));
    }
    return (uint64_t)target.address + (uint64_t)fixup->addend - (uint64_t)frame.frame * PARAGRAPH_SIZE;
}

static uint64_t relative_value(Linker *linker, const LinkUnit *unit, const Fixup *fixup) {
    const Location next = link_locate_in_group(unit, (Base){BASE_SEGMENT, fixup->segment}, fixup->offset + fixup->size);
    const Location target = link_locate(unit, fixup->target);
    const char *name = name_of(unit->module, fixup->target);
    const uint64_t destination = (uint64_t)target.address + (uint64_t)fixup->addend;
    if (is_constant(unit, fixup->target)) {
        return destination - link_address(next).offset;
    }
    const Location frame = frame_of(unit, fixup);
    const int64_t distance = (int64_t)(destination - (uint64_t)next.address);
    if (!reaches(next, target) || !reaches(frame, target) || !reaches(frame, next)) {
        link_error(linker, "out-of-frame", fixup->at,
                   "make it FAR, or give both code segments the same name and class, and the word PUBLIC",
                   "a near jump or call cannot reach `%s`, which is in another segment", name);
    } else if (fixup->size == 1 && (distance < INT8_MIN || distance > INT8_MAX)) {
        link_error(linker, "out-of-range", fixup->at, "use a JMP without SHORT",
                   "a short jump reaches 127 bytes, but `%s` is %lld away", name, (long long)distance);
    }
    return (uint64_t)distance;
}

static uint64_t segment_value(Linker *linker, const LinkUnit *unit, const Fixup *fixup) {
    const Location frame = frame_of(unit, fixup);
    if (!frame.absolute) {
        Location field = link_locate(unit, (Base){BASE_SEGMENT, fixup->segment});
        field.address += fixup->offset;
        Assembly *assembly = linker->assembly;
        *(fixup->is_overwritten ? ARRAY_PUSH(assembly->stale_relocations) : ARRAY_PUSH(assembly->relocations)) =
            link_address(field);
    }
    return frame.frame;
}

static uint64_t fixup_value(Linker *linker, const LinkUnit *unit, const Fixup *fixup) {
    switch (fixup->kind) {
    case FIXUP_HIGH:
        return offset_value(linker, unit, fixup) >> 8;
    case FIXUP_SEGMENT:
        return segment_value(linker, unit, fixup);
    case FIXUP_RELATIVE:
        return relative_value(linker, unit, fixup);
    default:
        return offset_value(linker, unit, fixup);
    }
}

static uint32_t field_size(const Fixup *fixup) {
    if (fixup->kind == FIXUP_SEGMENT) {
        return sizeof(uint16_t);
    }
    return fixup->kind == FIXUP_HIGH ? 1 : fixup->size;
}

static void apply_fixup(Linker *linker, const LinkUnit *unit, const Fixup *fixup) {
    const LinkPiece *piece = &unit->pieces[fixup->segment];
    const uint32_t size = field_size(fixup);
    if (!is_loaded(piece) || (uint64_t)fixup->offset + size > piece->source->size) {
        return;
    }
    uint64_t value = fixup_value(linker, unit, fixup);
    for (uint32_t i = 0; i < size && !fixup->is_overwritten; i++, value >>= 8) {
        linker->assembly->image[piece->start + fixup->offset + i] = (uint8_t)value;
    }
}

void link_build_image(Linker *linker) {
    linker->assembly->image = alloc_zeroed((size_t)linker->assembly->image_size + 1, 1);
    for (size_t i = 0; i < linker->unit_count; i++) {
        const LinkUnit *unit = &linker->units[i];
        copy_module(linker->assembly, unit);
        for (size_t j = 0; j < unit->module->fixups.count; j++) {
            apply_fixup(linker, unit, &unit->module->fixups.items[j]);
        }
    }
}
