// Reads nasm's map and listing.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "asm/nasm_build.h"
#include "asm/nasm_words.h"

// The columns of a listing's line.
enum { OFFSET_COLUMN = 7, BYTES_COLUMN = 16, TEXT_COLUMN = 40, DEEPEST_LEVEL = 99, COMPARED_CHARACTERS = 40 };

// Reads `count` hexadecimal columns, and returns the name after them. NULL if the line is not such a row.
static const char *read_row(const char *line, uint64_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char *end = NULL;
        numbers[i] = strtoull(line, &end, 16);
        if (end == line || (*end != ' ' && *end != 0)) {
            return NULL;
        }
        line = end;
    }
    return line + strspn(line, " ");
}

static void add_symbol(NasmBuild *build, const char *name, AsmSymbol symbol) {
    // Macros' own labels mean nothing to the user.
    if (name != NULL && name[0] != 0 && strncmp(name, "..@", 3) != 0) {
        symbol.name = alloc_string(name);
        symbol.is_referenced = true; // nasm does not tell
        symbol.defined_at.file = build->file;
        *ARRAY_PUSH(build->assembly->symbols) = symbol;
    }
}

static void read_map_row(NasmBuild *build, const char *heading, const char *line) {
    uint64_t numbers[4] = {0};
    if (name_starts_with(heading, "-- Program origin") && read_row(line, numbers, 1) != NULL) {
        build->origin = numbers[0];
    } else if (name_starts_with(heading, "-- Sections (summary)") && read_row(line, numbers, 4) != NULL) {
        *ARRAY_PUSH(build->sections) = (NasmSection){strrchr(line, ' ') + 1, numbers[1], numbers[3]};
    } else if (name_starts_with(heading, "---- No Section")) {
        const char *name = read_row(line, numbers, 1);
        add_symbol(build, name, (AsmSymbol){.kind = ASM_CONSTANT, .value = (int64_t)numbers[0]});
    } else if (name_starts_with(heading, "---- Section")) {
        const char *name = read_row(line, numbers, 2);
        add_symbol(build, name, (AsmSymbol){.kind = ASM_LABEL, .address = nasm_address(numbers[0])});
    }
}

void nasm_read_map(NasmBuild *build) {
    const char *heading = "";
    char *rest = build->output.map.bytes;
    for (const char *line = nasm_take_line(&rest); line != NULL; line = nasm_take_line(&rest)) {
        if (line[0] == '-') {
            heading = line;
        } else {
            read_map_row(build, heading, line);
        }
    }
}

// The latest line at one depth of includes, macros and repeats.
typedef struct Level {
    SourceRef source;
    SourceRef origin;
    const char *text;
    bool is_entered; // an %include whose file is open
    uint32_t included_file;
    bool is_in_macro;
    bool is_padding;
} Level;

typedef struct ListingReader {
    NasmBuild *build;
    Level levels[DEEPEST_LEVEL + 1];
    uint32_t section;
    bool is_refused;
} ListingReader;

// The listing changes tabs, joins continued lines and cuts long ones, and its other text is not in UTF-8.
static bool starts_alike(const char *listed, const char *written) {
    for (size_t i = 0; i < COMPARED_CHARACTERS; i++, listed++, written++) {
        listed += strspn(listed, " \t");
        written += strspn(written, " \t");
        if (*written == '\\' || (unsigned char)*written > 0x7F || (*written == 0 && *listed == 0)) {
            return true;
        }
        if (*listed != *written) {
            return false;
        }
    }
    return true;
}

// The listing numbers each line but does not name its file.
static bool find_line(const Sources *sources, const char *text, SourceRef *at) {
    for (uint32_t tried = 0; tried < sources_count(sources); tried++) {
        if (starts_alike(text, sources_line(sources, *at))) {
            return true;
        }
        at->file = (at->file + 1) % sources_count(sources);
    }
    return false;
}

// Some versions of nasm leave included files out of their dependencies.
static void enter_include(ListingReader *reader, Level *level, NasmWord operand) {
    level->is_entered = true;
    if (operand.length < 2 || strchr("'\"", operand.text[0]) == NULL) {
        diagnose_at(reader->build->diagnostics, SEVERITY_ERROR, "nasm", level->source,
                    "lab86 needs the name of an included file in quotes", NULL);
        reader->is_refused = true;
        return;
    }
    char *name = alloc_substring(operand.text + 1, operand.length - 2);
    reader->is_refused = !nasm_admit(reader->build, name, &level->included_file);
    free(name);
}

static Level nested_level(ListingReader *reader, Level *outer, uint32_t number, const char *text) {
    const NasmWord opener = nasm_first_word(outer->text != NULL ? outer->text : "");
    const bool is_include = nasm_word_is(opener, "%include");
    if (is_include && !outer->is_entered) {
        enter_include(reader, outer, nasm_next_word(opener));
    }
    Level level = {.source = outer->source,
                   .origin = outer->origin,
                   .is_in_macro = outer->is_in_macro || (!is_include && !nasm_word_is(opener, "%endrep")),
                   .is_padding = outer->is_padding};
    SourceRef at = {is_include ? outer->included_file : outer->source.file, number};
    if (number != 0 && at.file != UINT32_MAX && find_line(reader->build->sources, text, &at)) {
        level.source = at;
        level.origin = level.is_in_macro ? outer->origin : at;
    }
    return level;
}

static void read_written_line(ListingReader *reader, uint32_t depth, uint32_t number, const char *text) {
    Level *level = &reader->levels[depth];
    const SourceRef in_main_file = {reader->build->file, number};
    *level = depth > 0 ? nested_level(reader, level - 1, number, text)
                       : (Level){.source = in_main_file, .origin = in_main_file};
    level->text = text;
    level->is_padding |= nasm_word_is(nasm_first_word(text), "align alignb");
}

static uint32_t find_section(const NasmBuild *build, NasmWord name) {
    for (uint32_t i = 0; i < build->sections.count; i++) {
        const char *candidate = build->sections.items[i].name;
        if (strncmp(candidate, name.text, name.length) == 0 && candidate[name.length] == 0) {
            return i;
        }
    }
    return NO_SECTION;
}

static void read_statement(ListingReader *reader, const Level *level, const char *text) {
    const NasmWord first = nasm_first_word(text);
    const NasmWord second = nasm_next_word(first);
    if (!nasm_word_is(first, "[")) {
        *ARRAY_PUSH(reader->build->statements) = (NasmStatement){.text = first.text,
                                                                 .source = level->source,
                                                                 .origin = level->origin,
                                                                 .section = reader->section,
                                                                 .is_padding = level->is_padding};
    } else if (nasm_word_is(second, "section segment")) {
        const char *name = nasm_next_word(second).text;
        reader->section = find_section(reader->build, (NasmWord){name, strcspn(name, " \t]")});
    } else if (nasm_word_is(second, "absolute")) {
        reader->section = NO_SECTION;
    }
}

static void read_bytes(NasmStatement *statement, const char *line) {
    if (!statement->has_bytes) {
        statement->has_bytes = true;
        statement->offset = (uint32_t)strtoul(line + OFFSET_COLUMN, NULL, 16);
    }
    const char *repeat = strstr(line, "<rep ");
    if (repeat != NULL && repeat < line + TEXT_COLUMN) {
        statement->repeats = (uint32_t)strtoul(repeat + strlen("<rep "), NULL, 16);
    }
}

static void read_listing_line(ListingReader *reader, const char *line) {
    const size_t length = strlen(line);
    if (length >= TEXT_COLUMN - 1) {
        const char *nesting = memchr(line + TEXT_COLUMN - strlen("<99> "), '<', 2);
        const size_t depth = nesting != NULL ? strtoul(nesting + 1, NULL, 10) % (DEEPEST_LEVEL + 1) : 0;
        const char *text = line + (length < TEXT_COLUMN ? length : TEXT_COLUMN);
        if (name_starts_with(text, " ;;; ")) {
            read_statement(reader, &reader->levels[depth], text + strlen(" ;;; "));
        } else if (text[0] != 0 && line[OFFSET_COLUMN] == ' ' && line[BYTES_COLUMN] == ' ') {
            read_written_line(reader, (uint32_t)depth, (uint32_t)strtoul(line, NULL, 10), text);
        }
    }
    const size_t count = reader->build->statements.count;
    if (length > BYTES_COLUMN && isxdigit((unsigned char)line[OFFSET_COLUMN]) && count > 0) {
        read_bytes(&reader->build->statements.items[count - 1], line);
    }
}

bool nasm_read_listing(NasmBuild *build) {
    ListingReader reader = {.build = build, .section = find_section(build, nasm_first_word(".text"))};
    char *rest = build->output.listing.bytes;
    for (const char *line = nasm_take_line(&rest); line != NULL && !reader.is_refused; line = nasm_take_line(&rest)) {
        read_listing_line(&reader, line);
    }
    return !reader.is_refused;
}
