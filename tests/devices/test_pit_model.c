// The lazy timer against a plain model that is stepped edge by edge, as the data sheets' text reads.
#include "devices/pit.h"
#include "support/rig.h"

typedef struct Model {
    bool is_8253;
    uint8_t control;
    uint16_t cr, ce, ol;
    uint8_t first_byte, status;
    bool clk, gate, out, gate_seen;
    bool has_count, wants_load, loads, counting, fired, null_count;
    bool odd, fresh, expired; // mode 3
    bool second_write, second_read, count_held, status_held;
} Model;

static uint32_t mode_of(const Model *model) {
    static const uint32_t modes[] = {0, 1, 2, 3, 4, 5, 2, 3};
    return modes[model->control >> 1 & 7];
}

static bool repeats(const Model *model) {
    return mode_of(model) == 2 || mode_of(model) == 3;
}

static void decrement(Model *model, uint32_t times) {
    for (; times > 0; times--) {
        uint32_t shift = 0;
        for (; (model->control & 1) && shift < 16 && (model->ce >> shift & 0xF) == 0; shift += 4) {
            model->ce |= (uint16_t)(9 << shift);
        }
        model->ce = (uint16_t)(model->ce - (1U << shift));
    }
}

static void load(Model *model) {
    model->ce = model->cr;
    model->null_count = model->fired = model->expired = false;
    model->counting = model->fresh = true;
    model->odd = model->cr & 1;
    if (mode_of(model) == 3 && !model->is_8253) {
        model->ce &= 0xFFFE;
    }
}

// `fired` marks the low half.
static void count_square_wave(Model *model) {
    const bool low = model->fired;
    bool ends = false;
    if (model->is_8253) {
        decrement(model, model->odd && model->fresh ? (low ? 3 : 1) : 2);
        ends = model->ce == 0;
    } else if (model->expired) {
        ends = true;
    } else {
        decrement(model, 2);
        model->expired = model->ce == 0;
        ends = model->expired && (low || !model->odd);
    }
    model->fresh = false;
    if (ends) {
        load(model);
        model->fired = !low;
    }
    model->out = !model->fired;
}

static void fall(Model *model) {
    const uint32_t mode = mode_of(model);
    model->out = model->out || mode >= 4;
    if (model->loads) {
        model->loads = false;
        load(model);
        model->out = mode >= 2;
    } else if (!model->counting || (!model->gate_seen && mode != 1 && mode != 5)) {
        return;
    } else if (mode == 3) {
        count_square_wave(model);
    } else if (mode == 2 && model->ce == 1) {
        load(model);
        model->out = true;
    } else if (mode == 2) {
        decrement(model, 1);
        model->out = model->ce != 1;
    } else {
        decrement(model, 1);
        if (model->ce == 0 && !model->fired) {
            model->fired = true;
            model->out = mode < 2;
        }
    }
    model->out = model->out || (repeats(model) && (!model->gate || model->wants_load));
}

static void model_clk(Model *model, bool level) {
    if (level && !model->clk) {
        model->gate_seen = model->gate;
        model->loads = model->wants_load;
        model->wants_load = false;
    } else if (!level && model->clk) {
        fall(model);
    }
    model->clk = level;
}

static void model_gate(Model *model, bool level) {
    if (level && !model->gate && model->has_count && mode_of(model) % 4 != 0) {
        model->wants_load = true;
    }
    model->out = model->out || (!level && repeats(model));
    model->gate = level;
}

static void model_control(Model *model, uint8_t word) {
    const Model old = *model;
    *model = (Model){.is_8253 = old.is_8253, .control = word, .ce = old.ce, .clk = old.clk, .gate = old.gate};
    model->null_count = true;
    model->out = mode_of(model) != 0;
}

static void model_write(Model *model, uint8_t byte) {
    const uint32_t access = model->control >> 4;
    if (mode_of(model) == 0) {
        model->out = model->counting = model->wants_load = model->loads = false;
    }
    model->second_write = access == 3 && !model->second_write;
    if (model->second_write) {
        model->first_byte = byte;
        return;
    }
    model->cr = (uint16_t)(access == 1 ? byte : byte * 256 + model->first_byte);
    model->wants_load = model->wants_load || mode_of(model) % 4 == 0 || (repeats(model) && !model->has_count);
    model->has_count = model->null_count = true;
}

static void model_latch(Model *model, bool count, bool status) {
    if (count && !model->count_held) {
        model->ol = model->ce;
        model->count_held = true;
        model->second_read = false;
    }
    if (status && !model->status_held) {
        model->status = (uint8_t)(model->out << 7 | model->null_count << 6 | model->control);
        model->status_held = true;
    }
}

static uint8_t model_read(Model *model) {
    if (model->status_held) {
        model->status_held = false;
        return model->status;
    }
    const uint32_t access = model->control >> 4;
    const uint16_t count = model->count_held ? model->ol : model->ce;
    if (access == 3 && !model->second_read) {
        model->second_read = true;
        return (uint8_t)count;
    }
    model->second_read = model->count_held = false;
    return (uint8_t)(access == 1 ? count : count >> 8);
}

// A level, or a wave with a whole number of steps in each part.
typedef struct Pattern {
    uint32_t period, high, shift;
} Pattern;

// Counter 0 gets the clock and the gate, and its OUT clocks counter 1. A step is 4 us: the clock's edge is at its
// start, the gate's 1 us later, and the test acts after another.
typedef struct Trial {
    Rig *rig;
    Part *timer;
    uint64_t seed;
    uint64_t step;
    Model models[2];
    Pattern clock, gate;
} Trial;

static bool pattern_level(Pattern pattern, uint64_t step) {
    return (step + pattern.shift) % pattern.period < pattern.high;
}

static void drive_pattern(Trial *trial, const char *pin, Pattern pattern, SimTime origin) {
    const Wave wave = {frequency_of(250000, 1), origin, pattern.period, pattern.high, pattern.shift};
    rig_drive_signal(trial->rig, pin, pattern.period == 1 ? signal_of_level(pattern.high) : signal_of_wave(&wave));
}

static Pattern random_wave(Trial *trial, uint32_t longest) {
    const uint32_t period = 2 + random_below(&trial->seed, longest - 1);
    const uint32_t high = 1 + random_below(&trial->seed, period - 1);
    return (Pattern){period, high, random_below(&trial->seed, period)};
}

static void step_models(Trial *trial) {
    model_clk(&trial->models[0], pattern_level(trial->clock, trial->step));
    model_clk(&trial->models[1], trial->models[0].out);
    model_gate(&trial->models[0], pattern_level(trial->gate, trial->step));
    model_clk(&trial->models[1], trial->models[0].out);
}

static void write_control(Trial *trial, uint32_t index) {
    static const uint8_t accesses[] = {0x10, 0x10, 0x10, 0x30, 0x30, 0x20};
    const uint8_t access = accesses[random_below(&trial->seed, sizeof accesses)];
    const uint8_t word = (uint8_t)(access | random_below(&trial->seed, 16));
    part_write(trial->timer, PIT_REG_CONTROL, (uint8_t)(index << 6 | word));
    model_control(&trial->models[index], word);
}

// Mostly short counts, and never the forbidden 1 in modes 2 and 3.
static void write_byte(Trial *trial, uint32_t index) {
    Model *model = &trial->models[index];
    uint8_t byte = (uint8_t)random_below(&trial->seed, random_below(&trial->seed, 8) == 0 ? 256 : 10);
    if (model->second_write) {
        byte = random_below(&trial->seed, 8) == 0 ? byte : 0;
    } else if (byte == 1 && repeats(model)) {
        byte = 2;
    }
    part_write(trial->timer, index, byte);
    model_write(model, byte);
}

static void read_back(Trial *trial) {
    const uint32_t command = 0xC0 | random_below(&trial->seed, 32) << 1;
    part_write(trial->timer, PIT_REG_CONTROL, (uint8_t)command);
    for (uint32_t index = 0; index < 2; index++) {
        if (!trial->models[index].is_8253 && (command & 2U << index)) {
            model_latch(&trial->models[index], !(command & 0x20), !(command & 0x10));
        }
    }
}

static void act(Trial *trial) {
    const uint32_t index = random_below(&trial->seed, 2);
    const uint32_t choice = random_below(&trial->seed, 100);
    if (choice < 6) {
        write_control(trial, index);
    } else if (choice < 30) {
        write_byte(trial, index);
    } else if (choice < 45) {
        assert_int_equal(part_read(trial->timer, index), model_read(&trial->models[index]));
    } else if (choice < 50) {
        part_write(trial->timer, PIT_REG_CONTROL, (uint8_t)(index << 6));
        model_latch(&trial->models[index], true, false);
    } else if (choice < 55) {
        read_back(trial);
    } else if (choice < 75) {
        trial->gate = choice < 58 ? random_wave(trial, 60) : (Pattern){.period = 1, .high = choice >= 64};
        drive_pattern(trial, "timer.gate0", trial->gate, TIME_US);
    } else {
        trial->clock = choice < 90 ? random_wave(trial, 5) : (Pattern){.period = 1, .high = !trial->models[0].clk};
        drive_pattern(trial, "timer.clk0", trial->clock, 0);
    }
    step_models(trial);
}

static void compare(Trial *trial, uint64_t seed) {
    const uint32_t outs = rig_levels(trial->rig, "timer.out0..1");
    for (uint32_t index = 0; index < 2; index++) {
        const Model *model = &trial->models[index];
        const uint16_t ce = pit_peek(trial->timer, index).ce;
        if ((outs >> index & 1) != model->out || ce != model->ce) {
            fail_msg("seed %u, step %u, counter %u, control %02X: OUT %u, count %04X; the model has %u, %04X",
                     (unsigned)seed, (unsigned)trial->step, index, model->control, outs >> index & 1, ce, model->out,
                     model->ce);
        }
    }
}

static void start_trial(Trial *trial, const PartType *type) {
    trial->rig = rig_create();
    trial->timer = rig_add(trial->rig, type, "timer", "port=40h");
    trial->clock = trial->gate = (Pattern){.period = 1, .high = 1};
    rig_tap(trial->rig, "timer.clk0");
    rig_tap(trial->rig, "timer.gate0");
    rig_wire(trial->rig, "timer.out0", "timer.clk1");
    rig_power_on(trial->rig);
    rig_pass(trial->rig, 2 * TIME_US);
    for (uint32_t index = 0; index < 2; index++) {
        trial->models[index] = (Model){.is_8253 = type == &pit8253_type, .clk = true, .gate = true};
        write_control(trial, index);
    }
    step_models(trial);
}

static void run_trials(const PartType *type, uint64_t first_seed, uint32_t seeds, uint32_t actions, uint32_t pause) {
    for (uint64_t seed = first_seed; seed < first_seed + seeds; seed++) {
        Trial trial = {.seed = seed};
        start_trial(&trial, type);
        for (uint32_t action = 0; action < actions; action++) {
            act(&trial);
            compare(&trial, seed);
            const uint32_t steps = 1 + random_below(&trial.seed, random_below(&trial.seed, 4) == 0 ? pause : 4);
            for (uint32_t step = 0; step < steps; step++) {
                trial.step++;
                step_models(&trial);
                rig_pass(trial.rig, 4 * TIME_US);
                if (steps < 1000 || step % 97 == 0) {
                    compare(&trial, seed);
                }
            }
        }
        rig_destroy(trial.rig);
    }
}

static void the_8254_agrees_with_the_model(void **state) {
    (void)state;
    run_trials(&pit8254_type, 1, 40, 1000, 100);
}

static void the_8253_agrees_with_the_model(void **state) {
    (void)state;
    run_trials(&pit8253_type, 1001, 20, 1000, 100);
}

static void they_agree_across_pauses_that_wrap_the_count(void **state) {
    (void)state;
    run_trials(&pit8254_type, 2001, 2, 100, 300000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_8254_agrees_with_the_model),
        cmocka_unit_test(the_8253_agrees_with_the_model),
        cmocka_unit_test(they_agree_across_pauses_that_wrap_the_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
