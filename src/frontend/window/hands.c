#include "frontend/window/hands.h"

#include <stdlib.h>

static void send_key(Hands *hands, const HeldKey *held, bool down) {
    Input input = {.kind = INPUT_KEY, .part = held->part, .index = held->key, .value = value_of_integer(down)};
    machine_input(hands->machine, &input);
}

void hands_free(Hands *hands) {
    free(hands->held.items);
}

void hands_hold(Hands *hands, const Part *part, uint32_t key, bool down, SimTime shortest) {
    for (size_t i = 0; i < hands->held.count; i++) {
        HeldKey *held = &hands->held.items[i];
        if (held->part == part->index && held->key == key) {
            held->let_go = !down;
            hands_update(hands);
            return;
        }
    }
    if (down) {
        HeldKey *held = ARRAY_PUSH(hands->held);
        *held = (HeldKey){.part = part->index, .key = key, .earliest_release = time_add(part_now(part), shortest)};
        send_key(hands, held, true);
    }
}

void hands_set(Hands *hands, const Part *part, uint32_t value, Value to) {
    machine_input(hands->machine, &(Input){.kind = INPUT_SET, .part = part->index, .index = value, .value = to});
}

void hands_set_named(Hands *hands, const Part *part, const char *name, Value to) {
    uint32_t element = 0;
    hands_set(hands, part, (uint32_t)part_type_find_value(part->type, name, &element), to);
}

void hands_send(Hands *hands, const Part *part, const char *bytes, size_t length) {
    machine_input(hands->machine,
                  &(Input){.kind = INPUT_SEND, .part = part->index, .value = value_of_text(bytes, length)});
}

void hands_let_go(Hands *hands) {
    for (size_t i = 0; i < hands->held.count; i++) {
        hands->held.items[i].let_go = true;
    }
    hands_update(hands);
}

SimTime hands_update(Hands *hands) {
    SimTime now = sim_now(machine_sim(hands->machine));
    SimTime next = TIME_NEVER;
    size_t kept = 0;
    for (size_t i = 0; i < hands->held.count; i++) {
        HeldKey held = hands->held.items[i];
        if (held.let_go && held.earliest_release <= now) {
            send_key(hands, &held, false);
            continue;
        }
        hands->held.items[kept++] = held;
        next = time_min(next, held.let_go ? held.earliest_release : TIME_NEVER);
    }
    hands->held.count = kept;
    return next;
}
