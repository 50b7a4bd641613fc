#include "frontend/window/panels/waveforms_lanes.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "devices/pc_glue.h"

enum { SUGGESTED_LIMIT = 28 };

typedef struct Suggestion {
    const char *type;
    const char *pins;
    bool is_port; // shown whole, and its lowest bit
    bool needs_a_wire;
} Suggestion;

static const Suggestion suggestions[] = {
    {"8253", "out", false, false},    {"8254", "out", false, false}, {"speaker", "in", false, true},
    {"dac0832", "out", false, false}, {"8255", "pa", true, true},    {"8255", "pb", true, true},
    {"8255", "pc", true, true},       {"latch", "out", true, true},  {"8259", "ir", false, true},
    {"8250", "tx", false, false},     {"8250", "rx", false, true},   {"16550", "tx", false, false},
    {"16550", "rx", false, true},     {"8251", "tx", false, false},  {"8251", "rx", false, true},
};

// Ends `text` at `separator`, and gives what follows that, or NULL.
static char *split(char *text, const char *separator) {
    char *at = strstr(text, separator);
    if (at == NULL) {
        return NULL;
    }
    *at = '\0';
    return at + strlen(separator);
}

static bool take_range(Reading *pins, const PinSpec *spec, int32_t element, const char *last_text) {
    char *end = NULL;
    const unsigned long last = strtoul(last_text, &end, 10);
    if (element < 0 || !isdigit((unsigned char)last_text[0]) || *end != '\0' || last >= spec->count) {
        return false;
    }
    // However it is written, the lower pin is the lower bit.
    pins->first = spec->first + (uint32_t)(element < (int32_t)last ? element : (int32_t)last);
    pins->count = (uint32_t)abs(element - (int32_t)last) + 1;
    return true;
}

static bool find_pins(Part *part, char *name, Reading *pins, Text *problem) {
    const char *last = name != NULL ? split(name, "..") : NULL;
    const PinSpec *all = part->type->pins;
    const bool has_one = all != NULL && all[0].name != NULL && all[1].name == NULL;
    int32_t element = -1;
    const PinSpec *spec = name != NULL ? part_type_find_pin(part->type, name, &element) : has_one ? all : NULL;
    if (spec == NULL) {
        text_printf(problem, "name a pin of %s:", part->name);
        for (; all != NULL && all->name != NULL; all++) {
            text_printf(problem, " %s", all->name);
        }
        return false;
    }
    *pins = (Reading){.part = part, .first = spec->first + (uint32_t)(element < 0 ? 0 : element), .count = 1};
    if (element < 0 && spec->count > 0) {
        pins->count = bus_width(part, spec->first);
    }
    if ((last != NULL && !take_range(pins, spec, element, last)) || pins->count == 0 ||
        pins->count > READING_MAX_PINS) {
        text_printf(problem, "%s.%s has no such pins", part->name, spec->name);
        return false;
    }
    pins->kind = spec->analog && pins->count == 1 ? READING_VOLTS : READING_LEVELS;
    return true;
}

static bool has_second_computer(const Sim *sim) {
    for (uint32_t i = 0; i < sim_part_count(sim); i++) {
        if (sim_part(sim, i)->computer > 0) {
            return true;
        }
    }
    return false;
}

static bool find_name(const Sim *sim, const char *name, Reading *pins, Text *problem) {
    const bool is_second = name_starts_with(name, "b.");
    const bool has_prefix = (is_second || name_starts_with(name, "a.")) && has_second_computer(sim);
    char *part_name = alloc_string(has_prefix ? name + 2 : name);
    char *pin_name = split(part_name, ".");
    Part *part = part_name[0] != '\0' ? sim_find_part(sim, has_prefix && is_second, part_name) : NULL;
    if (part == NULL) {
        text_printf(problem, "the board has no part '%s'", part_name);
    }
    const bool found = part != NULL && find_pins(part, pin_name, pins, problem);
    free(part_name);
    return found;
}

static void start_recording(Lane *lane, Reading pins) {
    lane->pins = pins;
    for (uint32_t bit = 0; bit < pins.count; bit++) {
        lane->bits[bit] = trace_buffer_create(pins.part, pins.first + bit, TRACE_BUFFER_LIMIT);
    }
}

static void stop_recording(Lane *lane) {
    for (uint32_t bit = 0; bit < lane->pins.count; bit++) {
        trace_buffer_destroy(lane->bits[bit]);
    }
    lane->pins = (Reading){0};
}

static size_t index_of(const Lanes *lanes, const char *name) {
    size_t index = 0;
    while (index < lanes->count && !name_equals(lanes->items[index].name, name)) {
        index++;
    }
    return index;
}

// The PC's own housekeeping, or a net that a lane already shows under another name.
static bool is_of_no_interest(const Lanes *lanes, Reading pins, bool may_be_glue) {
    PinRef peer;
    for (uint32_t i = 0; pin_peer(pins.part, pins.first, i, &peer); i++) {
        if (peer.part->type == &pc_glue_type && !may_be_glue) {
            return true;
        }
    }
    for (size_t i = 0; pins.count == 1 && i < lanes->count; i++) {
        const Reading *other = &lanes->items[i].pins;
        if (other->count == 1 && pin_signal(other->part, other->first) == pin_signal(pins.part, pins.first)) {
            return true;
        }
    }
    return false;
}

// `element` is -1 for all of `spec`.
static void suggest(Lanes *lanes, const Part *part, const PinSpec *spec, int32_t element) {
    Text name = {0};
    Text problem = {0};
    const char *prefix = part->computer > 0 ? "b." : has_second_computer(lanes->sim) ? "a." : "";
    const bool is_only_pin = spec == part->type->pins && spec[1].name == NULL && spec->count == 0;
    text_printf(&name, "%s%s", prefix, part->name);
    if (!is_only_pin) {
        text_printf(&name, ".%s", spec->name);
    }
    if (element >= 0) {
        text_printf(&name, "%d", element);
    }
    Reading pins;
    if (lanes->count < SUGGESTED_LIMIT && index_of(lanes, text_string(&name)) == lanes->count &&
        find_name(lanes->sim, text_string(&name), &pins, &problem) &&
        !is_of_no_interest(lanes, pins, spec->role == PIN_INPUT)) {
        Lane *lane = &lanes->items[lanes->count++];
        *lane = (Lane){.name = text_release(&name)};
        start_recording(lane, pins);
    }
    text_free(&name);
    text_free(&problem);
}

static void follow_suggestion(Lanes *lanes, const Suggestion *suggestion, const Part *part) {
    int32_t element = -1;
    const PinSpec *spec = part_type_find_pin(part->type, suggestion->pins, &element);
    for (int32_t i = 0; spec != NULL && (i == 0 || i < spec->count); i++) {
        if (suggestion->needs_a_wire && !pin_is_wired(part, spec->first + (uint32_t)i)) {
            continue;
        }
        if (suggestion->is_port) {
            suggest(lanes, part, spec, -1);
            suggest(lanes, part, spec, i);
            return;
        }
        suggest(lanes, part, spec, spec->count > 0 ? i : -1);
    }
}

void lanes_attach(Lanes *lanes, Sim *sim) {
    lanes->sim = sim;
    Text problem = {0};
    for (size_t i = 0; i < lanes->count; i++) {
        Reading pins;
        if (lanes->items[i].origin == LANE_ASKED && find_name(sim, lanes->items[i].name, &pins, &problem)) {
            start_recording(&lanes->items[i], pins);
        }
    }
    text_free(&problem);
    for (size_t i = 0; i < COUNT_OF(suggestions); i++) {
        for (uint32_t index = 0; index < sim_part_count(sim); index++) {
            const Part *part = sim_part(sim, index);
            if (name_equals(part->type->name, suggestions[i].type)) {
                follow_suggestion(lanes, &suggestions[i], part);
            }
        }
    }
}

void lanes_detach(Lanes *lanes) {
    size_t kept = 0;
    for (size_t i = 0; i < lanes->count; i++) {
        stop_recording(&lanes->items[i]);
        if (lanes->items[i].origin == LANE_SUGGESTED) {
            free(lanes->items[i].name);
        } else {
            lanes->items[kept++] = lanes->items[i];
        }
    }
    lanes->count = kept;
    lanes->sim = NULL;
}

void lanes_free(Lanes *lanes) {
    for (size_t i = 0; i < lanes->count; i++) {
        free(lanes->items[i].name);
    }
    lanes->count = 0;
}

// A place for a new name: a free one, or else that of a lane that records nothing. LANES_LIMIT if there is none.
static size_t make_room(Lanes *lanes, const char *name) {
    if (lanes->count < LANES_LIMIT) {
        lanes->items[lanes->count] = (Lane){.name = alloc_string(name)};
        return lanes->count++;
    }
    size_t index = 0;
    while (index < LANES_LIMIT && lanes->items[index].pins.count > 0) {
        index++;
    }
    if (index < LANES_LIMIT) {
        free(lanes->items[index].name);
        lanes->items[index] = (Lane){.name = alloc_string(name)};
    }
    return index;
}

bool lanes_add(Lanes *lanes, const char *name, Text *problem) {
    Reading pins;
    if (!find_name(lanes->sim, name, &pins, problem)) {
        return false;
    }
    size_t index = index_of(lanes, name);
    index = index < lanes->count ? index : make_room(lanes, name);
    if (index == LANES_LIMIT) {
        text_append_string(problem, "there are too many nets; remove one first");
        return false;
    }
    Lane lane = lanes->items[index];
    lane.origin = LANE_ASKED;
    if (lane.pins.count == 0) {
        start_recording(&lane, pins);
    }
    memmove(&lanes->items[1], &lanes->items[0], index * sizeof(Lane));
    lanes->items[0] = lane;
    return true;
}

void lane_remove(Lane *lane) {
    stop_recording(lane);
    lane->origin = LANE_REMOVED;
}

static bool is_worth_showing(const Lane *lane) {
    for (uint32_t bit = 0; bit < lane->pins.count; bit++) {
        if (lane->origin == LANE_ASKED || trace_buffer_has_moved(lane->bits[bit])) {
            return true;
        }
    }
    return false;
}

size_t lanes_shown(Lanes *lanes, Lane *shown[LANES_LIMIT]) {
    size_t count = 0;
    size_t removed = 0; // so that a quiet lane does not take the place of one that the user has just removed
    for (size_t i = 0; i < lanes->count; i++) {
        removed += lanes->items[i].origin == LANE_REMOVED;
        if (is_worth_showing(&lanes->items[i])) {
            shown[count++] = &lanes->items[i];
        }
    }
    for (size_t i = 0; i < lanes->count && count + removed < LANES_AT_LEAST; i++) {
        if (lanes->items[i].pins.count > 0 && !is_worth_showing(&lanes->items[i])) {
            shown[count++] = &lanes->items[i];
        }
    }
    return count;
}
