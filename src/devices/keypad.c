// A matrix of keys without diodes, and a resistor on each line. A pressed key joins its row and column both ways, so
// three keys on the corners of a rectangle make a ghost of the fourth.
#include "devices/keypad.h"

#include <string.h>

#include "devices/contact.h"
#include "sim/net.h"

enum { KEYS, PULL_DOWN, BOUNCE };
enum { SIDE_LIMIT = 16, KEY_LIMIT = SIDE_LIMIT * SIDE_LIMIT };
// A set of lines has a bit for each pin.
enum { PIN_ROW = 0, PIN_COL = SIDE_LIMIT, PIN_COUNT = 2 * SIDE_LIMIT };
enum { EVENT_BOUNCE, EVENT_COUNT };

typedef struct Keypad {
    uint32_t rows;
    uint32_t columns;
    Contact contacts[KEY_LIMIT];
    // Each is a set of lines that closed contacts join. Each has a row of its own, which bounds their number.
    uint32_t groups[SIDE_LIMIT];
    uint32_t group_count;
} Keypad;

typedef struct KeyName {
    const char *start;
    size_t length;
} KeyName;

// What the `keys` setting says.
typedef struct Layout {
    uint32_t rows;
    uint32_t columns;
    uint32_t count;
    KeyName names[KEY_LIMIT];
} Layout;

// Moves `*at` past one name. False if it is an empty or unclosed quotation.
static bool read_name(const char **at, KeyName *name) {
    const char *start = *at;
    if (*start != '"' && *start != '\'') {
        *name = (KeyName){start, strcspn(start, " \t/")};
        *at += name->length;
        return true;
    }
    const char *end = strchr(start + 1, *start);
    if (end == NULL || end == start + 1) {
        return false;
    }
    *name = (KeyName){start + 1, (size_t)(end - start - 1)};
    *at = end + 1;
    return true;
}

// Leaves `*at` on the '/' or NUL that ends the row. These two give the fault, or NULL.
static const char *read_row(const char **at, Layout *layout) {
    uint32_t columns = 0;
    for (*at += strspn(*at, " \t"); **at != '/' && **at != '\0'; *at += strspn(*at, " \t")) {
        if (columns == SIDE_LIMIT || layout->rows == SIDE_LIMIT) {
            return "a keypad has at most 16 rows and 16 columns";
        }
        if (!read_name(at, &layout->names[layout->count])) {
            return "a quoted name is empty or not closed";
        }
        layout->count++;
        columns++;
    }
    if (columns == 0) {
        return "a row is empty (write a key named / as \"/\")";
    }
    if (layout->rows > 0 && columns != layout->columns) {
        return "the rows are not equally long";
    }
    layout->columns = columns;
    layout->rows++;
    return NULL;
}

static const char *read_layout(const Part *part, Layout *layout) {
    *layout = (Layout){0};
    for (const char *at = part->settings[KEYS].text;; at++) {
        const char *fault = read_row(&at, layout);
        if (fault != NULL || *at == '\0') {
            return fault;
        }
    }
}

static const KeyName *repeated_name(const Layout *layout) {
    for (uint32_t key = 0; key < layout->count; key++) {
        const KeyName *name = &layout->names[key];
        for (const KeyName *earlier = layout->names; earlier < name; earlier++) {
            if (earlier->length == name->length && strncmp(earlier->start, name->start, name->length) == 0) {
                return name;
            }
        }
    }
    return NULL;
}

static bool check(const Part *part, Text *problem) {
    Layout layout;
    const char *fault = read_layout(part, &layout);
    if (fault != NULL) {
        text_printf(problem, "keys: %s", fault);
        return false;
    }
    const KeyName *repeated = repeated_name(&layout);
    if (repeated != NULL) {
        text_printf(problem, "keys: two keys are named `%.*s`; give each a name of its own", (int)repeated->length,
                    repeated->start);
        return false;
    }
    if (bus_width(part, PIN_ROW) > layout.rows || bus_width(part, PIN_COL) > layout.columns) {
        text_printf(problem, "%u rows and %u columns are wired, but `keys` names %u rows of %u",
                    bus_width(part, PIN_ROW), bus_width(part, PIN_COL), layout.rows, layout.columns);
        return false;
    }
    return true;
}

uint32_t keypad_rows(const Part *part) {
    const Keypad *keypad = part->state;
    return keypad->rows;
}

uint32_t keypad_columns(const Part *part) {
    const Keypad *keypad = part->state;
    return keypad->columns;
}

void keypad_key_name(const Part *part, uint32_t key, Text *out) {
    Layout layout;
    read_layout(part, &layout);
    if (key < layout.count) {
        text_append(out, layout.names[key].start, layout.names[key].length);
    }
}

bool keypad_is_down(const Part *part, uint32_t key) {
    const Keypad *keypad = part->state;
    return key < KEY_LIMIT && keypad->contacts[key].down;
}

// Case decides only between keys that differ in nothing else.
static int32_t find_key(const Part *part, const char *name) {
    Layout layout;
    read_layout(part, &layout);
    int32_t found = -1;
    Text candidate = {0};
    for (uint32_t key = 0; key < layout.count; key++) {
        text_truncate(&candidate, 0);
        text_append(&candidate, layout.names[key].start, layout.names[key].length);
        if (strcmp(text_string(&candidate), name) == 0) {
            found = (int32_t)key;
            break;
        }
        if (found < 0 && name_equals(text_string(&candidate), name)) {
            found = (int32_t)key;
        }
    }
    text_free(&candidate);
    return found;
}

static SignalKind resistor(const Part *part) {
    return part->settings[PULL_DOWN].integer != 0 ? SIGNAL_PULL_LOW : SIGNAL_PULL_HIGH;
}

// Carries the strongest signal of a group to its other lines.
static void conduct(Part *part, uint32_t group) {
    SignalKind strongest = resistor(part);
    uint32_t source = PIN_COUNT;
    for (uint32_t pin = 0; pin < PIN_COUNT; pin++) {
        const SignalKind kind = (group >> pin) & 1 ? pin_outside_kind(part, pin) : SIGNAL_OPEN;
        if (kind > strongest) {
            strongest = kind;
            source = pin;
        }
    }
    for (uint32_t pin = 0; pin < PIN_COUNT; pin++) {
        if ((group >> pin) & 1) {
            pin_drive_kind(part, pin, pin == source ? resistor(part) : strongest);
        }
    }
}

static void inputs_changed(Part *part) {
    const Keypad *keypad = part->state;
    for (uint32_t group = 0; group < keypad->group_count; group++) {
        conduct(part, keypad->groups[group]);
    }
}

// Adds a group, which swallows those that it touches.
static void join(Keypad *keypad, uint32_t lines) {
    uint32_t kept = 0;
    for (uint32_t group = 0; group < keypad->group_count; group++) {
        if (keypad->groups[group] & lines) {
            lines |= keypad->groups[group];
        } else {
            keypad->groups[kept++] = keypad->groups[group];
        }
    }
    keypad->groups[kept] = lines;
    keypad->group_count = kept + 1;
}

static void contacts_changed(Part *part) {
    Keypad *keypad = part->state;
    SimTime next = TIME_NEVER;
    uint32_t joined = 0;
    keypad->group_count = 0;
    for (uint32_t row = 0; row < keypad->rows; row++) {
        for (uint32_t column = 0; column < keypad->columns; column++) {
            const Contact *contact = &keypad->contacts[row * keypad->columns + column];
            const uint32_t lines = 1U << (PIN_ROW + row) | 1U << (PIN_COL + column);
            next = time_min(next, contact_next_change(contact, part_now(part)));
            if (contact_is_closed(contact, part_now(part))) {
                join(keypad, lines);
                joined |= lines;
            }
        }
    }
    part_schedule(part, EVENT_BOUNCE, next);

    // Scanning a line that no key joins costs nothing.
    for (uint32_t pin = 0; pin < PIN_COUNT; pin++) {
        const bool is_joined = (joined >> pin) & 1;
        pin_set_sense(part, pin, is_joined ? SENSE_DRIVERS : SENSE_NOTHING);
        if (!is_joined) {
            pin_drive_kind(part, pin, resistor(part));
        }
    }
    inputs_changed(part);
}

static void reset(Part *part) {
    Keypad *keypad = part->state;
    Layout layout;
    read_layout(part, &layout);
    keypad->rows = layout.rows;
    keypad->columns = layout.columns;
    contacts_changed(part);
}

static void on_event(Part *part, uint32_t event) {
    (void)event;
    contacts_changed(part);
}

static void press(Part *part, uint32_t key, bool down) {
    Keypad *keypad = part->state;
    if (key < keypad->rows * keypad->columns) {
        contact_move(&keypad->contacts[key], down, part_now(part), part->settings[BOUNCE].time);
        contacts_changed(part);
    }
}

static const SettingSpec settings[] = {
    [KEYS] = {.name = "keys",
              .kind = SETTING_TEXT,
              .fallback = "0 1 2 3 / 4 5 6 7 / 8 9 A B / C D E F",
              .help = "their names, with / between rows"},
    [PULL_DOWN] = {.name = "pull", .kind = SETTING_CHOICE, .choices = "up|down", .help = "where the lines rest"},
    [BOUNCE] = SETTING_BOUNCE,
    {0},
};

static const PinSpec pins[] = {
    {.name = "row",
     .first = PIN_ROW,
     .count = SIDE_LIMIT,
     .elastic = true,
     .minimum = 1,
     .role = PIN_BOTH,
     .help = "top first"},
    {.name = "col",
     .first = PIN_COL,
     .count = SIDE_LIMIT,
     .elastic = true,
     .minimum = 1,
     .role = PIN_BOTH,
     .help = "leftmost first"},
    {0},
};

const PartType keypad_type = {
    .name = "keypad",
    .summary = "a matrix of keys",
    .settings = settings,
    .pins = pins,
    .state_size = sizeof(Keypad),
    .event_count = EVENT_COUNT,
    .check = check,
    .reset = reset,
    .inputs_changed = inputs_changed,
    .event = on_event,
    .find_key = find_key,
    .press = press,
};
