#include "devices/contact.h"

// When the contact flips, in percent of its bounce time. An even number, so that it ends where the finger holds it.
static const uint8_t flip_percents[] = {12, 28, 47, 60, 82, 90};
enum { FLIP_COUNT = sizeof flip_percents };

static SimTime flip_time(const Contact *contact, uint32_t flip) {
    return time_add(contact->moved_at, contact->bounce / 100 * flip_percents[flip]);
}

static uint32_t flips_done(const Contact *contact, SimTime now) {
    uint32_t done = FLIP_COUNT;
    while (done > 0 && flip_time(contact, done - 1) > now) {
        done--;
    }
    return done;
}

void contact_move(Contact *contact, bool down, SimTime now, SimTime bounce) {
    if (contact->down != down) {
        contact->down = down;
        contact->moved_at = now;
        contact->bounce = bounce;
    }
}

bool contact_is_closed(const Contact *contact, SimTime now) {
    return contact->down == (flips_done(contact, now) % 2 == 0);
}

SimTime contact_next_change(const Contact *contact, SimTime now) {
    const uint32_t done = flips_done(contact, now);
    return done < FLIP_COUNT ? flip_time(contact, done) : TIME_NEVER;
}
