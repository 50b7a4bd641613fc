#include "frontend/window/wiring.h"

#include "devices/buffer.h"
#include "devices/gate.h"
#include "devices/latch.h"
#include "devices/pc_glue.h"
#include "sim/net.h"

enum { GLUE_DEPTH = 4, PINS_IN_PORT = 8 };

// Neighbouring pins of one bus, in either direction.
typedef struct Run {
    const Part *part; // NULL: none yet
    uint32_t first;
    uint32_t last;
} Run;

static const Setting *port_of(const Part *part) {
    int32_t setting = part_type_find_setting(part->type, "port");
    return setting >= 0 && part->settings[setting].present ? &part->settings[setting] : NULL;
}

static bool is_glue(const Part *part) {
    return part->name[0] == '\0' || part->type == &gate_type || part->type == &pc_glue_type;
}

// The pin that a program would think of: on a chip with a port if there is one, looking through gates and inverters.
static PinRef far_end(const Part *part, uint32_t pin, int depth) {
    PinRef best = {0};
    PinRef peer;
    for (uint32_t i = 0; pin_peer(part, pin, i, &peer); i++) {
        if (port_of(peer.part) != NULL && !is_glue(peer.part)) {
            return peer;
        }
        if (best.part == NULL && !is_glue(peer.part)) {
            best = peer;
        }
    }
    for (uint32_t i = 0; best.part == NULL && depth > 0 && pin_peer(part, pin, i, &peer); i++) {
        PinRole role = part_type_pin_spec(peer.part->type, peer.pin)->role;
        for (uint32_t other = 0; best.part == NULL && other < part_type_pin_count(peer.part->type); other++) {
            if (part_type_pin_spec(peer.part->type, other)->role != role && pin_is_wired(peer.part, other)) {
                best = far_end(peer.part, other, depth - 1);
            }
        }
    }
    return best;
}

static bool is_plain_port(const Part *part) {
    return part->type == &latch_type || part->type == &buffer_type;
}

static bool continues(const Run *run, PinRef next) {
    if (run->part != next.part) {
        return false;
    }
    if (is_plain_port(next.part)) {
        return next.pin / PINS_IN_PORT == run->last / PINS_IN_PORT;
    }
    bool upward = next.pin == run->last + 1 && run->last >= run->first;
    bool downward = next.pin + 1 == run->last && run->last <= run->first;
    const PartType *type = next.part->type;
    return (upward || downward) && part_type_pin_spec(type, next.pin) == part_type_pin_spec(type, run->last);
}

static void append_run(const Run *run, size_t start, Text *out) {
    if (run->part == NULL) {
        return;
    }
    text_append_string(out, out->length > start ? "  " : "");
    const PinSpec *bus = part_type_pin_spec(run->part->type, run->first);
    if (is_plain_port(run->part)) {
        text_printf(out, "%02Xh", (unsigned)port_of(run->part)->integer + run->first / PINS_IN_PORT);
    } else if (run->first == bus->first && run->last - run->first + 1 == bus->count) {
        text_printf(out, "%s.%s", run->part->name, bus->name);
    } else {
        text_printf(out, "%s.", run->part->name);
        part_type_pin_name(run->part->type, run->first, out);
        if (run->last != run->first) {
            text_printf(out, "..%u", run->last - bus->first);
        }
    }
}

void wiring_describe(const Part *part, Text *out) {
    size_t start = out->length;
    Run run = {0};
    for (uint32_t pin = 0; pin < part_type_pin_count(part->type); pin++) {
        PinRef end = far_end(part, pin, GLUE_DEPTH);
        if (end.part == NULL) {
            continue;
        }
        if (!continues(&run, end)) {
            append_run(&run, start, out);
            run = (Run){.part = end.part, .first = end.pin};
        }
        run.last = end.pin;
    }
    append_run(&run, start, out);
}
