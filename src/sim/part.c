#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/internal.h"
#include "sim/quantity.h"

static uint32_t setting_count(const PartType *type) {
    uint32_t count = 0;
    while (type->settings != NULL && type->settings[count].name != NULL) {
        count++;
    }
    return count;
}

static bool parse_choice(const char *choices, const char *text, int64_t *index, Text *problem) {
    const size_t length = strlen(text);
    *index = 0;
    for (const char *choice = choices;; ++*index) {
        const size_t choice_length = strcspn(choice, "|");
        if (choice_length == length && name_starts_with(choice, text)) {
            return true;
        }
        if (choice[choice_length] == '\0') {
            break;
        }
        choice += choice_length + 1;
    }
    text_printf(problem, "`%s` is not one of: ", text);
    for (const char *at = choices; *at != '\0'; at++) {
        text_printf(problem, *at == '|' ? ", " : "%c", *at);
    }
    return false;
}

static bool parse_bounded(const SettingSpec *spec, const char *text, int64_t *integer, Text *problem) {
    if (!quantity_parse_integer(text, integer, problem)) {
        return false;
    }
    if (*integer < spec->minimum || *integer > spec->maximum) {
        text_printf(problem, "`%s` is not between %" PRId64 " and ", text, spec->minimum);
        text_printf(problem, spec->maximum > 0xFF ? "%" PRIX64 "h" : "%" PRId64, spec->maximum);
        return false;
    }
    return true;
}

bool setting_parse(const SettingSpec *spec, const char *text, Setting *setting, Text *problem) {
    switch (spec->kind) {
    case SETTING_INTEGER:
        return parse_bounded(spec, text, &setting->integer, problem);
    case SETTING_REAL:
        return quantity_parse_real(text, &setting->real, problem);
    case SETTING_TIME:
        return quantity_parse_time(text, &setting->time, problem);
    case SETTING_FREQUENCY:
        return quantity_parse_frequency(text, FREQUENCY_LIMIT_HERTZ, &setting->frequency, problem);
    case SETTING_VOLTS:
        return quantity_parse_volts(text, &setting->real, problem);
    case SETTING_CHOICE:
        return parse_choice(spec->choices, text, &setting->integer, problem);
    case SETTING_TEXT:
        return true;
    }
    return false;
}

bool part_configure(Part *part, uint32_t setting, const char *text, Text *problem) {
    Setting parsed = {.present = true};
    if (!setting_parse(&part->type->settings[setting], text, &parsed, problem)) {
        return false;
    }
    parsed.text = alloc_string(text);
    free(part->settings[setting].text);
    part->settings[setting] = parsed;
    return true;
}

static void apply_fallbacks(Part *part) {
    Text problem = {0};
    for (uint32_t i = 0; i < setting_count(part->type); i++) {
        const SettingSpec *spec = &part->type->settings[i];
        if (spec->fallback != NULL) {
            part_configure(part, i, spec->fallback, &problem);
        } else if (spec->kind == SETTING_CHOICE) {
            part->settings[i] =
                (Setting){.present = true, .text = alloc_substring(spec->choices, strcspn(spec->choices, "|"))};
        }
    }
    text_free(&problem);
}

static void fire_part_event(void *context, uint32_t event) {
    Part *part = context;
    part->type->event(part, event);
}

Part *sim_add_part(Sim *sim, const PartType *type, const char *name) {
    Part *part = alloc_zeroed(1, sizeof *part);
    *part = (Part){.type = type,
                   .sim = sim,
                   .name = alloc_string(name),
                   .settings = alloc_zeroed(setting_count(type), sizeof(Setting)),
                   .state = sim_add_state(sim, type->state_size),
                   .inbox = sim_add_tape(sim),
                   .outbox = sim_add_tape(sim),
                   .index = (uint32_t)sim->parts.count,
                   .first_pin = (uint32_t)sim->pins.count,
                   .first_event = (EventId)sim->events.count};
    ARRAY_PUSH(sim->parts)->part = part;
    for (uint32_t event = 0; event < type->event_count; event++) {
        sim_add_event(sim, fire_part_event, part, event);
    }
    const uint32_t pin_count = part_type_pin_count(type);
    for (uint32_t pin = 0; pin < pin_count; pin++) {
        const PinSpec *spec = part_type_pin_spec(type, pin);
        *ARRAY_PUSH(sim->pins) = (Pin){.part = part, .next_on_net = part->first_pin + pin, .net = NO_INDEX};
        ARRAY_PUSH(sim->pin_states)->sense = spec != NULL ? spec->sense : SENSE_NOTHING;
    }
    apply_fallbacks(part);
    return part;
}

void part_destroy(Part *part) {
    for (uint32_t i = 0; i < setting_count(part->type); i++) {
        free(part->settings[i].text);
    }
    free(part->settings);
    free(part->name);
    free(part->label);
    free(part);
}

uint32_t sim_part_count(const Sim *sim) {
    return (uint32_t)sim->parts.count;
}

Part *sim_part(const Sim *sim, uint32_t index) {
    return sim->parts.items[index].part;
}

Part *sim_find_part(const Sim *sim, uint8_t computer, const char *name) {
    for (uint32_t i = 0; i < sim_part_count(sim) && *name != '\0'; i++) {
        Part *part = sim_part(sim, i);
        if (part->computer == computer && name_equals(part->name, name)) {
            return part;
        }
    }
    return NULL;
}

int32_t part_type_find_setting(const PartType *type, const char *name) {
    for (uint32_t i = 0; i < setting_count(type); i++) {
        if (name_equals(type->settings[i].name, name)) {
            return (int32_t)i;
        }
    }
    return -1;
}

// The number after `stem` in a name such as "pa3", or -1.
static int32_t number_after(const char *stem, const char *name) {
    if (!name_starts_with(name, stem)) {
        return -1;
    }
    const char *digits = name + strlen(stem);
    const size_t length = strspn(digits, "0123456789");
    return length >= 1 && length <= 3 && digits[length] == '\0' ? (int32_t)strtol(digits, NULL, 10) : -1;
}

const PinSpec *part_type_find_pin(const PartType *type, const char *name, int32_t *element) {
    for (const PinSpec *spec = type->pins; spec != NULL && spec->name != NULL; spec++) {
        *element = number_after(spec->name, name);
        if (name_equals(spec->name, name) || (*element >= 0 && *element < spec->count)) {
            return spec;
        }
    }
    return NULL;
}

int32_t part_type_find_value(const PartType *type, const char *name, uint32_t *element) {
    for (const ValueSpec *spec = type->values; spec != NULL && spec->name != NULL; spec++) {
        const int32_t number = number_after(spec->name, name) - spec->base;
        if (spec->count == 0 ? name_equals(spec->name, name) : number >= 0 && number < spec->count) {
            *element = spec->count == 0 ? 0 : (uint32_t)number;
            return (int32_t)(spec - type->values);
        }
    }
    return -1;
}

static uint32_t pin_after(const PinSpec *spec) {
    return spec->first + (spec->count > 0 ? spec->count : 1U);
}

uint32_t part_type_pin_count(const PartType *type) {
    uint32_t count = 0;
    for (const PinSpec *spec = type->pins; spec != NULL && spec->name != NULL; spec++) {
        count = pin_after(spec) > count ? pin_after(spec) : count;
    }
    return count;
}

const PinSpec *part_type_pin_spec(const PartType *type, uint32_t pin) {
    for (const PinSpec *spec = type->pins; spec != NULL && spec->name != NULL; spec++) {
        if (pin >= spec->first && pin < pin_after(spec)) {
            return spec;
        }
    }
    return NULL;
}

void part_type_pin_name(const PartType *type, uint32_t pin, Text *out) {
    const PinSpec *spec = part_type_pin_spec(type, pin);
    if (spec != NULL) {
        text_printf(out, spec->count == 0 ? "%s" : "%s%" PRIu32, spec->name, pin - spec->first);
    }
}

uint8_t part_read(Part *part, uint32_t reg) {
    const uint8_t value = part->type->read != NULL ? part->type->read(part, reg) : 0xFF;
    sim_settle(part->sim);
    return value;
}

void part_write(Part *part, uint32_t reg, uint8_t value) {
    if (part->type->write != NULL) {
        part->type->write(part, reg, value);
    }
    sim_settle(part->sim);
}
