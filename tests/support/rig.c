#include "support/rig.h"

#include <string.h>

#include "base/alloc.h"
#include "base/calendar.h"

enum { MOST_PINS = 32 };

typedef struct PinList {
    PinRef pins[MOST_PINS];
    uint32_t count;
} PinList;

static const PinSpec tap_pins[] = {{.name = "out", .role = PIN_OUTPUT}, {0}};
static const PartType tap_type = {.name = "tap", .pins = tap_pins};

static void note_warning(void *context, const Report *message) {
    Rig *rig = context;
    text_printf(&rig->warnings, "%s ", message->id != NULL ? message->id : message->text);
}

Rig *rig_create(void) {
    Rig *rig = alloc_zeroed(1, sizeof *rig);
    rig->sim = sim_create((Reporter){.deliver = note_warning, .context = rig},
                          date_to_seconds(&(Date){.year = 2000, .month = 1, .day = 1, .hour = 12}));
    memory_init(&rig->memory, rig->sim);
    rig->ports = port_bus_create(rig->sim);
    return rig;
}

void rig_destroy(Rig *rig) {
    port_bus_destroy(rig->ports);
    sim_destroy(rig->sim);
    text_free(&rig->warnings);
    text_free(&rig->scratch);
    free(rig);
}

static void fail_with_problem(Rig *rig) {
    fail_msg("%s", text_string(&rig->scratch));
}

Part *rig_add(Rig *rig, const PartType *type, const char *name, const char *settings) {
    Part *part = sim_add_part(rig->sim, type, name);
    part->memory = &rig->memory;
    text_truncate(&rig->scratch, 0);
    while (*(settings += strspn(settings, "; ")) != '\0') {
        char *key = alloc_substring(settings, strcspn(settings, ";"));
        settings += strlen(key);
        char *value = strchr(key, '=');
        require(value != NULL);
        *value++ = '\0';
        const int32_t setting = part_type_find_setting(type, key);
        require(setting >= 0);
        if (!part_configure(part, (uint32_t)setting, value, &rig->scratch)) {
            fail_with_problem(rig);
        }
        free(key);
    }
    return part;
}

// Splits "part.rest".
static Part *named_part(Rig *rig, const char *name, const char **rest) {
    const size_t length = strcspn(name, ".");
    char *part_name = alloc_substring(name, length);
    Part *part = sim_find_part(rig->sim, 0, part_name);
    free(part_name);
    require(part != NULL);
    *rest = name + length + (name[length] == '.');
    return part;
}

static PinList named_pins(Rig *rig, const char *name) {
    const char *rest = NULL;
    Part *part = named_part(rig, name, &rest);
    char *pin_name = alloc_substring(rest, strcspn(rest, "."));
    int32_t from = 0;
    const PinSpec *spec = part_type_find_pin(part->type, pin_name, &from);
    free(pin_name);
    require(spec != NULL);
    const char *range = strstr(rest, "..");
    int32_t to = range != NULL ? (int32_t)strtol(range + 2, NULL, 10) : from;
    if (from < 0) {
        const uint32_t width = bus_width(part, spec->first);
        from = 0;
        to = (int32_t)(width > 0 ? width : 8) - 1;
    }
    PinList list = {0};
    for (int32_t at = from; list.count < MOST_PINS; at += from < to ? 1 : -1) {
        list.pins[list.count++] = (PinRef){.part = part, .pin = spec->first + (uint32_t)at};
        if (at == to) {
            break;
        }
    }
    return list;
}

void rig_wire(Rig *rig, const char *pins, const char *others) {
    const PinList left = named_pins(rig, pins);
    const PinList right = named_pins(rig, others);
    require(left.count == right.count);
    for (uint32_t i = 0; i < left.count; i++) {
        part_connect(left.pins[i].part, left.pins[i].pin, right.pins[i].part, right.pins[i].pin);
    }
}

void rig_tap(Rig *rig, const char *pins) {
    const PinList list = named_pins(rig, pins);
    for (uint32_t i = 0; i < list.count; i++) {
        part_connect(list.pins[i].part, list.pins[i].pin, sim_add_part(rig->sim, &tap_type, ""), 0);
    }
}

void rig_power_on(Rig *rig) {
    text_truncate(&rig->scratch, 0);
    for (uint32_t i = 0; i < sim_part_count(rig->sim); i++) {
        Part *part = sim_part(rig->sim, i);
        if ((part->type->check != NULL && !part->type->check(part, &rig->scratch)) ||
            !port_bus_attach(rig->ports, part, &rig->scratch)) {
            fail_with_problem(rig);
        }
    }
    sim_power_on(rig->sim);
}

static void drive_tap(PinRef pin, const Signal *signal) {
    PinRef peer = {0};
    for (uint32_t i = 0; peer.part == NULL || peer.part->type != &tap_type; i++) {
        require(pin_peer(pin.part, pin.pin, i, &peer));
    }
    pin_drive_signal(peer.part, 0, signal);
}

void rig_drive(Rig *rig, const char *pins, uint32_t levels) {
    const PinList list = named_pins(rig, pins);
    for (uint32_t i = 0; i < list.count; i++) {
        const Signal signal = signal_of_level((levels >> i & 1) != 0);
        drive_tap(list.pins[i], &signal);
    }
    sim_settle(rig->sim);
}

void rig_drive_signal(Rig *rig, const char *pins, Signal signal) {
    const PinList list = named_pins(rig, pins);
    for (uint32_t i = 0; i < list.count; i++) {
        drive_tap(list.pins[i], &signal);
    }
    sim_settle(rig->sim);
}

void rig_drive_clock(Rig *rig, const char *pin, uint64_t hertz) {
    const Wave wave = wave_square(frequency_of(hertz, 1), sim_now(rig->sim));
    rig_drive_signal(rig, pin, signal_of_wave(&wave));
}

void rig_pass(Rig *rig, SimTime span) {
    sim_advance(rig->sim, sim_now(rig->sim) + span);
}

uint32_t rig_levels(Rig *rig, const char *pins) {
    const PinList list = named_pins(rig, pins);
    uint32_t levels = 0;
    for (uint32_t i = 0; i < list.count; i++) {
        levels |= (uint32_t)pin_level(list.pins[i].part, list.pins[i].pin) << i;
    }
    return levels;
}

PinRef rig_pin(Rig *rig, const char *pin) {
    return named_pins(rig, pin).pins[0];
}

static uint32_t named_value(Rig *rig, const char *name, Part **part, uint32_t *element) {
    const char *rest = NULL;
    *part = named_part(rig, name, &rest);
    const int32_t value = part_type_find_value((*part)->type, rest, element);
    require(value >= 0);
    return (uint32_t)value;
}

Value rig_value(Rig *rig, const char *name) {
    Part *part = NULL;
    uint32_t element = 0;
    const uint32_t value = named_value(rig, name, &part, &element);
    text_truncate(&rig->scratch, 0);
    return part->type->get(part, value, element, &rig->scratch);
}

const char *rig_text(Rig *rig, const char *name) {
    const Value value = rig_value(rig, name);
    require(value.kind == VALUE_TEXT);
    Text copy = {0};
    text_append(&copy, value.text, value.length);
    text_free(&rig->scratch);
    rig->scratch = copy;
    return text_string(&rig->scratch);
}

void rig_set(Rig *rig, const char *name, Value value) {
    Part *part = NULL;
    uint32_t element = 0;
    const uint32_t index = named_value(rig, name, &part, &element);
    require(part->type->values[index].settable);
    part->type->set(part, index, element, value);
    sim_settle(rig->sim);
}

void rig_press(Rig *rig, const char *key, bool down) {
    const char *rest = NULL;
    Part *part = named_part(rig, key, &rest);
    const int32_t number = part->type->find_key(part, rest);
    require(number >= 0);
    part->type->press(part, (uint32_t)number, down);
    sim_settle(rig->sim);
}

void rig_send(Rig *rig, const char *part, const char *text) {
    const char *rest = NULL;
    Part *receiver = named_part(rig, part, &rest);
    tape_append(receiver->inbox, (const uint8_t *)text, strlen(text));
    receiver->type->inbox_filled(receiver);
    sim_settle(rig->sim);
}
