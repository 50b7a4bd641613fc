#include "frontend/window/key_ledger.h"

#include <stdlib.h>

#define STILL_HELD UINT64_MAX

static bool is_held(const Hands *hands, const KeyPress *press) {
    for (size_t i = 0; i < hands->held.count; i++) {
        if (hands->held.items[i].part == press->part && hands->held.items[i].key == press->key) {
            return true;
        }
    }
    return false;
}

static bool is_open(const KeyLedger *ledger, const HeldKey *held) {
    for (size_t i = ledger->presses.count; i-- > 0;) {
        const KeyPress *press = &ledger->presses.items[i];
        if (press->part == held->part && press->key == held->key) {
            return press->to == STILL_HELD;
        }
    }
    return false;
}

static void note_changes(KeyLedger *ledger, const Hands *hands, uint64_t inputs) {
    for (size_t i = 0; i < ledger->presses.count; i++) {
        KeyPress *press = &ledger->presses.items[i];
        press->to = press->to == STILL_HELD && !is_held(hands, press) ? inputs : press->to;
    }
    for (size_t i = 0; i < hands->held.count; i++) {
        const HeldKey *held = &hands->held.items[i];
        if (!is_open(ledger, held)) {
            *ARRAY_PUSH(ledger->presses) =
                (KeyPress){.part = held->part, .key = held->key, .from = inputs, .to = STILL_HELD};
        }
    }
}

// The recorded run has ended, or was discarded, after `inputs` of its inputs.
static void release_stranded(KeyLedger *ledger, Hands *hands, uint64_t inputs) {
    size_t kept = 0;
    for (size_t i = 0; i < ledger->presses.count; i++) {
        KeyPress press = ledger->presses.items[i];
        if (press.from > inputs) {
            continue;
        }
        if (press.to > inputs && !is_held(hands, &press)) {
            machine_input(
                hands->machine,
                &(Input){.kind = INPUT_KEY, .part = press.part, .index = press.key, .value = value_of_integer(0)});
        }
        press.to = press.to > inputs ? machine_moment(hands->machine).inputs : press.to;
        ledger->presses.items[kept++] = press;
    }
    ledger->presses.count = kept;
}

void key_ledger_follow(KeyLedger *ledger, Hands *hands) {
    if (hands->machine == NULL) {
        return;
    }
    const Moment now = machine_moment(hands->machine);
    const bool is_repeating = machine_is_repeating(hands->machine);
    if (is_repeating && now.time < ledger->seen.time) {
        hands->held.count = 0; // they were pressed in a time that is yet to come
        note_changes(ledger, hands, ledger->seen.inputs + 1);
    } else if (ledger->was_repeating && !is_repeating) {
        // An input takes no time, which tells it from a run that has caught up.
        release_stranded(ledger, hands, now.time == ledger->seen.time ? ledger->seen.inputs : now.inputs);
    }
    ledger->seen = machine_moment(hands->machine);
    ledger->was_repeating = is_repeating;
    if (!is_repeating) {
        note_changes(ledger, hands, ledger->seen.inputs);
    }
}

void key_ledger_free(KeyLedger *ledger) {
    free(ledger->presses.items);
    *ledger = (KeyLedger){0};
}
