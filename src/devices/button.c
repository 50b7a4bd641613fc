// A push button, which drives its pin both when pressed and at rest.
#include "devices/button.h"

#include "devices/contact.h"
#include "sim/net.h"

enum { ACTIVE_LOW, BOUNCE };
enum { PIN_OUT };
enum { EVENT_BOUNCE, EVENT_COUNT };

bool button_is_down(const Part *part) {
    const Contact *contact = part->state;
    return contact->down;
}

static void update(Part *part) {
    const Contact *contact = part->state;
    const bool active_low = part->settings[ACTIVE_LOW].integer != 0;
    pin_drive(part, PIN_OUT, contact_is_closed(contact, part_now(part)) != active_low);
    part_schedule(part, EVENT_BOUNCE, contact_next_change(contact, part_now(part)));
}

static void on_event(Part *part, uint32_t event) {
    (void)event;
    update(part);
}

static int32_t find_key(const Part *part, const char *name) {
    (void)part;
    return name[0] == '\0' ? 0 : -1;
}

static void press(Part *part, uint32_t key, bool down) {
    (void)key;
    contact_move(part->state, down, part_now(part), part->settings[BOUNCE].time);
    update(part);
}

static const SettingSpec settings[] = {
    [ACTIVE_LOW] = {.name = "active", .kind = SETTING_CHOICE, .choices = "high|low", .help = "its level when pressed"},
    [BOUNCE] = SETTING_BOUNCE,
    {0},
};

const PartType button_type = {
    .name = "button",
    .summary = "a push button",
    .settings = settings,
    .pins = (const PinSpec[]){{.name = "out", .first = PIN_OUT, .role = PIN_OUTPUT, .help = "its level"}, {0}},
    .state_size = sizeof(Contact),
    .event_count = EVENT_COUNT,
    .reset = update,
    .event = on_event,
    .find_key = find_key,
    .press = press,
};
