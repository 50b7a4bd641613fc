// The names of the bench: `a.`, `part.value`, pins, buses and ranges.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "debug/expression/parser.h"

bool parse_computer(Parser *parser, uint8_t *computer) {
    const Machine *machine = parser->expression->names.machine;
    const char *text = parser->line + parser->at;
    const bool is_b = name_starts_with(text, "b.");
    const bool is_single = machine_computer_count(machine) == 1;
    if ((!is_b && !name_starts_with(text, "a.")) ||
        (is_single && sim_find_part(machine_sim(machine), 0, is_b ? "b" : "a") != NULL)) {
        return true;
    }
    if (is_b && is_single) {
        parser_fail(parser, parser->at, parser->at + 2, "there is no machine `b`: the board lacks `machines = 2`");
        return false;
    }
    *computer = is_b;
    parser_take(parser, 2);
    return true;
}

Unit reading_unit(const Reading *reading) {
    if (reading->kind != READING_VALUE) {
        return reading->kind == READING_VOLTS ? UNIT_VOLTS : UNIT_NONE;
    }
    const char *name = reading->part->type->values[reading->first].name;
    return name_equals(name, "volts") ? UNIT_VOLTS : name_equals(name, "frequency") ? UNIT_HERTZ : UNIT_NONE;
}

static void refuse_part(Parser *parser, uint8_t computer, const char *name) {
    const Sim *sim = machine_sim(parser->expression->names.machine);
    NearestName nearest = {.wanted = name};
    for (uint32_t i = 0; i < sim_part_count(sim); i++) {
        if (sim_part(sim, i)->computer == computer) {
            nearest_name_offer(&nearest, sim_part(sim, i)->name);
        }
    }
    parser_fail(parser, parser->at, parser->at + strlen(name), "the board has no part `%s`", name);
    parser_hint(parser, &nearest);
}

typedef struct Members {
    NearestName nearest;
    Text best; // a numbered name lasts no longer than its offer
    Text list;
} Members;

static void offer_family(Members *members, const char *stem, uint32_t base, uint32_t count) {
    text_printf(&members->list, count > 0 ? " %s%u..%u" : " %s", stem, base, base + count - 1);
    Text name = {0};
    for (uint32_t i = 0; i < (count > 0 ? count : 1); i++) {
        text_truncate(&name, 0);
        text_printf(&name, count > 0 ? "%s%u" : "%s", stem, base + i);
        nearest_name_offer(&members->nearest, text_string(&name));
        if (members->nearest.best == text_string(&name)) {
            text_truncate(&members->best, 0);
            text_append_string(&members->best, text_string(&name));
            members->nearest.best = text_string(&members->best);
        }
    }
    text_free(&name);
}

static void refuse_member(Parser *parser, const Part *part, const char *name) {
    Members members = {.nearest = {.wanted = name}};
    for (const ValueSpec *spec = part->type->values; spec != NULL && spec->name != NULL; spec++) {
        offer_family(&members, spec->name, spec->base, spec->count);
    }
    for (const PinSpec *spec = part->type->pins; spec != NULL && spec->name != NULL; spec++) {
        nearest_name_offer(&members.nearest, spec->name);
        offer_family(&members, spec->name, 0, spec->count > 0 ? bus_width(part, spec->first) : 0);
    }
    parser_fail(parser, parser->at, parser->at + strlen(name), "`%s` has no pin or value `%s` (it has%s)", part->name,
                name, members.list.length > 0 ? text_string(&members.list) : " none");
    parser_hint(parser, &members.nearest);
    text_free(&members.best);
    text_free(&members.list);
}

// After `pa3`, at `..`. The pin named first is bit 0, as in a board file.
static bool parse_range(Parser *parser, const PinSpec *spec, Reading *reading) {
    const char *digits = parser->line + parser->at + 2;
    const size_t length = word_length(digits);
    const uint32_t width = bus_width(reading->part, spec->first);
    const unsigned long last = strtoul(digits, NULL, 10);
    if (length == 0 || strspn(digits, "0123456789") != length || last >= width) {
        parser_fail(parser, parser->at, parser->at + 2 + length, "a range of `%s` ends with a number from 0 to %u",
                    spec->name, width - 1);
        return false;
    }
    const uint32_t first = reading->first - spec->first;
    reading->descends = last < first;
    reading->count = 1 + (uint32_t)(reading->descends ? first - last : last - first);
    parser_take(parser, 2 + length);
    return true;
}

static bool parse_pins(Parser *parser, Part *part, size_t start, Reading *reading) {
    const char *name = parser_word(parser);
    int32_t element = -1;
    const PinSpec *spec = part_type_find_pin(part->type, name, &element);
    if (spec == NULL || element >= (int32_t)bus_width(part, spec->first)) {
        refuse_member(parser, part, name);
        return false;
    }
    parser_take(parser, strlen(name));
    *reading = (Reading){.kind = spec->analog ? READING_VOLTS : READING_LEVELS,
                         .part = part,
                         .first = spec->first + (element > 0 ? (uint32_t)element : 0),
                         .count = element < 0 ? bus_width(part, spec->first) : 1};
    if (element >= 0 && name_starts_with(parser->line + parser->at, "..") && !parse_range(parser, spec, reading)) {
        return false;
    }
    if (reading->count > (spec->analog ? 1 : READING_MAX_PINS)) {
        parser_fail(parser, start, parser->end, "these pins make no single number; name one, such as `%s.%s0`",
                    part->name, spec->name);
        return false;
    }
    return true;
}

bool parse_reading(Parser *parser, uint8_t computer, Reading *reading) {
    const size_t start = parser->at;
    const char *name = parser_word(parser);
    const size_t length = strlen(name);
    if (length == 0 || parser->line[start + length] != '.') {
        parser_fail(parser, start, start + length, "expected a part's pin, bus or value, such as `pit.out2`");
        return false;
    }
    Part *part = sim_find_part(machine_sim(parser->expression->names.machine), computer, name);
    if (part == NULL) {
        refuse_part(parser, computer, name);
        return false;
    }
    parser->at += length + 1;
    name = parser_word(parser);
    uint32_t element = 0;
    const int32_t value = part_type_find_value(part->type, name, &element);
    if (value < 0) {
        return parse_pins(parser, part, start, reading);
    }
    *reading = (Reading){.kind = READING_VALUE, .part = part, .first = (uint32_t)value, .element = element};
    parser_take(parser, strlen(name));
    return true;
}
