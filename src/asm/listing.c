#include "asm/listing.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// The source's column is a multiple of 8, so that its tabs line up as in the editor.
enum { ADDRESS_COLUMN = 9, BYTES_COLUMN = 20, CLOCKS_COLUMN = 39, SOURCE_COLUMN = 48 };
enum { BYTES_PER_ROW = 6, ROWS_PER_SPAN = 8, INCLUDE_DEPTH = 32, NAME_WIDTH = 24 };

typedef struct Lister {
    const Assembly *assembly;
    const Sources *sources;
    ClockDescriber describe_clocks;
    const AsmSpan **spans; // by their origin
    bool *is_listed;       // for each file
    Text *out;
    size_t row_start;
} Lister;

static int compare_places(SourceRef one, SourceRef other) {
    if (one.file != other.file) {
        return one.file < other.file ? -1 : 1;
    }
    return (one.line > other.line) - (one.line < other.line);
}

static int compare_origins(const void *left, const void *right) {
    const AsmSpan *one = *(const AsmSpan *const *)left;
    const AsmSpan *other = *(const AsmSpan *const *)right;
    const int order = compare_places(one->origin, other->origin);
    return order != 0 ? order : (one > other) - (one < other);
}

static size_t count_spans_before(const Lister *lister, SourceRef at) {
    size_t low = 0;
    size_t high = lister->assembly->spans.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (compare_places(lister->spans[middle]->origin, at) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void append_printable(Text *out, const char *text) {
    for (; *text != '\0'; text++) {
        text_append_char(out, (char)(iscntrl((unsigned char)*text) && *text != '\t' ? ' ' : *text));
    }
}

static void move_to(Lister *lister, size_t column) {
    do {
        text_append_char(lister->out, ' ');
    } while (lister->out->length - lister->row_start < column);
}

static void end_row(Lister *lister) {
    Text *out = lister->out;
    while (out->length > lister->row_start && isblank((unsigned char)out->bytes[out->length - 1])) {
        text_truncate(out, out->length - 1);
    }
    text_append_char(out, '\n');
    lister->row_start = out->length;
}

static void end_row_with(Lister *lister, const char *text) {
    move_to(lister, SOURCE_COLUMN);
    append_printable(lister->out, text);
    end_row(lister);
}

static void add_row(Lister *lister, const char *text) {
    append_printable(lister->out, text);
    end_row(lister);
}

static void append_address(Text *out, AsmAddress address) {
    text_printf(out, "%04X:%04X", address.frame, address.offset);
}

static void append_bytes(Lister *lister, const uint8_t *bytes, uint32_t count) {
    move_to(lister, BYTES_COLUMN);
    for (uint32_t i = 0; i < count && i < BYTES_PER_ROW; i++) {
        text_printf(lister->out, i == 0 ? "%02X" : " %02X", bytes[i]);
    }
}

// Ends the row that the caller began.
static void list_span(Lister *lister, const AsmSpan *span, const char *text) {
    const uint8_t *bytes = lister->assembly->image + asm_image_index(span->address);
    move_to(lister, ADDRESS_COLUMN);
    append_address(lister->out, span->address);
    if (span->kind == SPAN_RESERVED) {
        move_to(lister, BYTES_COLUMN);
        text_printf(lister->out, "(%u reserved)", span->size);
        end_row_with(lister, text);
        return;
    }
    append_bytes(lister, bytes, span->size);
    if (span->kind == SPAN_CODE && lister->describe_clocks != NULL) {
        move_to(lister, CLOCKS_COLUMN);
        lister->describe_clocks(bytes, span->size, lister->out);
    }
    end_row_with(lister, text);
    uint32_t shown = BYTES_PER_ROW;
    for (; shown < span->size && shown < BYTES_PER_ROW * ROWS_PER_SPAN; shown += BYTES_PER_ROW) {
        append_bytes(lister, bytes + shown, span->size - shown);
        end_row(lister);
    }
    if (shown < span->size) {
        move_to(lister, BYTES_COLUMN);
        text_printf(lister->out, "(%u more)", span->size - shown);
        end_row(lister);
    }
}

static void list_expansion(Lister *lister, const AsmSpan *span) {
    const char *text = span->text != NULL ? span->text : sources_line(lister->sources, span->source);
    text_printf(lister->out, "%6s +", "");
    list_span(lister, span, span->kind == SPAN_EXIT ? "INT 20h ; added, to end the fragment" : text);
}

static bool is_line_itself(const AsmSpan *span, bool is_alone) {
    return span->kind != SPAN_EXIT && compare_places(span->source, span->origin) == 0 &&
           (span->text == NULL || is_alone);
}

static void list_line(Lister *lister, SourceRef at, bool is_included) {
    size_t next = count_spans_before(lister, at);
    const size_t end = count_spans_before(lister, (SourceRef){at.file, at.line + 1});
    if (next == end && sources_is_built_in(lister->sources, at.file)) {
        return;
    }
    text_printf(lister->out, "%6u %c", at.line, is_included ? 'I' : ' ');
    if (next < end && is_line_itself(lister->spans[next], end - next == 1)) {
        list_span(lister, lister->spans[next++], sources_line(lister->sources, at));
    } else {
        end_row_with(lister, sources_line(lister->sources, at));
    }
    for (; next < end; next++) {
        list_expansion(lister, lister->spans[next]);
    }
}

static const char *base_name(const char *path, size_t length) {
    while (length > 0 && strchr("/\\\"'< \t", path[length - 1]) == NULL) {
        length--;
    }
    return path + length;
}

// Sources does not record which line opened a file, so the line is matched to a file by name.
static bool find_included(const Lister *lister, const char *line, uint32_t *file) {
    line += strspn(line, " \t%");
    if (!name_starts_with(line, "include")) {
        return false;
    }
    size_t length = strcspn(line, ";");
    while (length > 0 && strchr(" \t\"'>", line[length - 1]) != NULL) {
        length--;
    }
    const char *start = base_name(line, length);
    char *name = alloc_substring(start, (size_t)(line + length - start));
    for (*file = 0; *file < sources_count(lister->sources); ++*file) {
        const char *path = sources_path(lister->sources, *file);
        if (!lister->is_listed[*file] && name_equals(base_name(path, strlen(path)), name)) {
            break;
        }
    }
    free(name);
    return *file < sources_count(lister->sources);
}

static void list_file(Lister *lister, uint32_t file) {
    SourceRef open[INCLUDE_DEPTH + 1] = {{file, 0}};
    size_t depth = 1;
    lister->is_listed[file] = true;
    while (depth > 0) {
        SourceRef *at = &open[depth - 1];
        if (++at->line > sources_line_count(lister->sources, at->file)) {
            depth--;
            continue;
        }
        list_line(lister, *at, depth > 1);
        uint32_t included = 0;
        if (depth < COUNT_OF(open) && find_included(lister, sources_line(lister->sources, *at), &included)) {
            lister->is_listed[included] = true;
            open[depth++] = (SourceRef){included, 0};
        }
    }
}

static void list_sources(Lister *lister) {
    for (uint32_t file = 0; file < sources_count(lister->sources); file++) {
        const bool has_bytes =
            count_spans_before(lister, (SourceRef){file, 0}) < count_spans_before(lister, (SourceRef){file + 1, 0});
        if (lister->is_listed[file] || (sources_is_built_in(lister->sources, file) && !has_bytes)) {
            continue;
        }
        add_row(lister, sources_path(lister->sources, file));
        end_row(lister);
        add_row(lister, "  Line   Address    Bytes              Clocks   Source");
        list_file(lister, file);
        end_row(lister);
    }
    add_row(lister, "+ comes from the line above; I is an included line. Segments count from the program's start.");
    add_row(lister, "Clocks: 16/4 is taken or not; n is the count. A word at an odd address takes 4 more.");
}

static void list_segments(Lister *lister) {
    end_row(lister);
    text_printf(lister->out, "%-*s Start       Bytes  Holds", NAME_WIDTH, "Segment");
    end_row(lister);
    for (size_t i = 0; i < lister->assembly->segments.count; i++) {
        const AsmSegment *segment = &lister->assembly->segments.items[i];
        const char *holds = segment->has_code ? "code" : "data";
        text_printf(lister->out, "%-*s ", NAME_WIDTH, segment->name);
        append_address(lister->out, segment->start);
        text_printf(lister->out, " %7u  %s%s", segment->size, segment->is_stack ? "stack" : holds,
                    segment->start.absolute ? ", at a fixed address" : "");
        end_row(lister);
    }
    text_append_string(lister->out, "\nEntry point: ");
    append_address(lister->out, lister->assembly->entry);
    end_row(lister);
}

static void list_symbol(Lister *lister, const AsmSymbol *symbol) {
    Text *out = lister->out;
    text_printf(out, "%-*s ", NAME_WIDTH, symbol->name);
    if (symbol->kind == ASM_CONSTANT) {
        const uint64_t magnitude = symbol->value < 0 ? 0 - (uint64_t)symbol->value : (uint64_t)symbol->value;
        const int width = symbol->value < 0 ? 7 : 8;
        text_printf(out, "%s%0*llXh%8s  constant %lld", symbol->value < 0 ? "-" : "", width,
                    (unsigned long long)magnitude, "", (long long)symbol->value);
    } else if (symbol->kind == ASM_VARIABLE) {
        append_address(out, symbol->address);
        text_printf(out, " %7u  variable of %u-byte items", symbol->size, symbol->element_size);
    } else if (symbol->kind == ASM_PROCEDURE) {
        append_address(out, symbol->address);
        text_printf(out, " %7u  %s procedure", symbol->size, symbol->is_far ? "far" : "near");
    } else {
        append_address(out, symbol->address);
        text_printf(out, "%8s  %s label", "", symbol->is_far ? "far" : "near");
    }
    end_row(lister);
}

static int compare_symbols(const void *left, const void *right) {
    const AsmSymbol *one = *(const AsmSymbol *const *)left;
    const AsmSymbol *other = *(const AsmSymbol *const *)right;
    size_t i = 0;
    while (one->name[i] != '\0' && toupper((unsigned char)one->name[i]) == toupper((unsigned char)other->name[i])) {
        i++;
    }
    const int order = toupper((unsigned char)one->name[i]) - toupper((unsigned char)other->name[i]);
    return order != 0 ? order : (one > other) - (one < other);
}

static void list_symbols(Lister *lister) {
    const Assembly *assembly = lister->assembly;
    const AsmSymbol **symbols = (const AsmSymbol **)alloc_zeroed(assembly->symbols.count + 1, sizeof(AsmSymbol *));
    size_t count = 0;
    for (size_t i = 0; i < assembly->symbols.count; i++) {
        if (assembly->symbols.items[i].kind != ASM_SEGMENT) {
            symbols[count++] = &assembly->symbols.items[i];
        }
    }
    qsort((void *)symbols, count, sizeof(AsmSymbol *), compare_symbols);
    if (count > 0) {
        text_printf(lister->out, "\n%-*s Value       Bytes  Kind", NAME_WIDTH, "Symbol");
        end_row(lister);
    }
    for (size_t i = 0; i < count; i++) {
        list_symbol(lister, symbols[i]);
    }
    free((void *)symbols);
}

void assembly_listing(const Assembly *assembly, ClockDescriber describe_clocks, Text *out) {
    Lister lister = {
        .assembly = assembly,
        .sources = assembly->sources,
        .describe_clocks = describe_clocks,
        .spans = (const AsmSpan **)alloc_zeroed(assembly->spans.count + 1, sizeof(AsmSpan *)),
        .is_listed = alloc_zeroed(sources_count(assembly->sources) + 1, sizeof(bool)),
        .out = out,
        .row_start = out->length,
    };
    for (size_t i = 0; i < assembly->spans.count; i++) {
        lister.spans[i] = &assembly->spans.items[i];
    }
    qsort((void *)lister.spans, assembly->spans.count, sizeof(AsmSpan *), compare_origins);
    list_sources(&lister);
    list_segments(&lister);
    list_symbols(&lister);
    free((void *)lister.spans);
    free(lister.is_listed);
}
