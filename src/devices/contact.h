// The contact under a key. After each press or release it bounces, the same way every time.
#ifndef DEVICES_CONTACT_H
#define DEVICES_CONTACT_H

#include "sim/part.h"

#define SETTING_BOUNCE                                                                                                 \
    { .name = "bounce", .kind = SETTING_TIME, .fallback = "0", .help = "for how long a contact bounces" }

// Zeroed, it is up and at rest.
typedef struct Contact {
    bool down; // where the finger holds it
    SimTime moved_at;
    SimTime bounce;
} Contact;

void contact_move(Contact *contact, bool down, SimTime now, SimTime bounce);
bool contact_is_closed(const Contact *contact, SimTime now);
// TIME_NEVER once it has settled.
SimTime contact_next_change(const Contact *contact, SimTime now);

#endif
