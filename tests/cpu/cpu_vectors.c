// cpu-vectors DIR: checks the core against single instructions recorded from a real 8086, in the JSON form of
// https://github.com/SingleStepTests/8086. Each runs twice: on the fast path, and stepped under an observer.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cJSON.h>
#include <zlib.h>

#include "base/alloc.h"
#include "cpu/cpu.h"

enum { SHOWN_FAILURE_LIMIT = 20, GROUP_SIZE = 8, FRAME_FLAGS_OFFSET = 4, STEP_LIMIT = 1 << 17 };

static const double TOTAL_TOLERANCE = 0.03;
static const double OPCODE_TOLERANCE = 0.10;
static const double OPCODE_TOLERANCE_CLOCKS = 2;

typedef struct Clocks {
    uint64_t ours;
    uint64_t chip;
    uint32_t tests;
} Clocks;

typedef struct Runner {
    Sim *sim;
    Memory memory;
    Cpu *cpu;
    bool took_exception;
    uint16_t flags_mask; // of the current file
    Clocks total;
    uint32_t passed;
    uint32_t failed;
    uint32_t documented_opcodes;
    uint32_t mistimed_opcodes;
    bool has_bad_file;
} Runner;

static const struct {
    const char *name;
    size_t offset;
} registers[] = {
#define REGISTER(name)                                                                                                 \
    { #name, offsetof(Registers, name) }
    REGISTER(ax), REGISTER(bx), REGISTER(cx), REGISTER(dx), REGISTER(cs), REGISTER(ss), REGISTER(ds),
    REGISTER(es), REGISTER(sp), REGISTER(bp), REGISTER(si), REGISTER(di), REGISTER(ip), REGISTER(flags),
};

static uint16_t *register_at(Registers *regs, size_t index) {
    return (uint16_t *)((uint8_t *)regs + registers[index].offset);
}

static const cJSON *member(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

static uint32_t number(const cJSON *item) {
    return cJSON_IsNumber(item) ? (uint32_t)item->valueint : 0;
}

static uint8_t read_port(void *context, uint16_t port) {
    (void)context;
    (void)port;
    return UINT8_MAX;
}

static void write_port(void *context, uint16_t port, uint8_t value) {
    (void)context;
    (void)port;
    (void)value;
}

static void note_interrupt(void *context, uint8_t vector, InterruptCause cause) {
    (void)vector;
    ((Runner *)context)->took_exception = cause == INTERRUPT_EXCEPTION;
}

static void fill_memory(Runner *runner, const cJSON *state, bool with_values) {
    const cJSON *pair;
    cJSON_ArrayForEach(pair, member(state, "ram")) {
        memory_write(&runner->memory, number(cJSON_GetArrayItem(pair, 0)),
                     with_values ? (uint8_t)number(cJSON_GetArrayItem(pair, 1)) : 0);
    }
}

static bool is_repeated_string(const cJSON *test) {
    bool repeats = false;
    const cJSON *item;
    cJSON_ArrayForEach(item, member(test, "bytes")) {
        const uint32_t byte = number(item);
        if (byte == 0xF2 || byte == 0xF3) {
            repeats = true;
        } else if ((byte & 0xE7) != 0x26 && byte != 0xF0) {
            return repeats && byte >= 0xA4 && byte <= 0xAF;
        }
    }
    return false;
}

// Gives the instruction's clocks. A REP stays at its address until it ends. On the fast path it is first given most of
// the time that it is `known` to take, so that its elements run in bulk.
static uint64_t execute(Runner *runner, const cJSON *test, uint64_t known) {
    CpuState *state = cpu_state(runner->cpu);
    const cJSON *initial = member(test, "initial");
    *state = (CpuState){0};
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        *register_at(&state->regs, i) = (uint16_t)number(member(member(initial, "regs"), registers[i].name));
    }
    fill_memory(runner, member(test, "final"), false);
    fill_memory(runner, initial, true);
    runner->took_exception = false;
    const uint16_t start = state->regs.ip;
    const bool repeats = is_repeated_string(test);
    cpu_run(runner->cpu, known > 0 ? known : 1);
    for (uint32_t i = 0; repeats && state->regs.ip == start && i < STEP_LIMIT; i++) {
        cpu_run(runner->cpu, state->cycles + 1);
    }
    return state->cycles;
}

static void compare_registers(Runner *runner, const cJSON *test, Text *problem) {
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        const char *name = registers[i].name;
        const cJSON *changed = member(member(member(test, "final"), "regs"), name);
        const uint32_t wanted =
            number(changed != NULL ? changed : member(member(member(test, "initial"), "regs"), name));
        const uint32_t actual = *register_at(&cpu_state(runner->cpu)->regs, i);
        if (((wanted ^ actual) & (strcmp(name, "flags") == 0 ? runner->flags_mask : UINT16_MAX)) != 0) {
            text_printf(problem, " %s=%04X, not %04X;", name, actual, wanted);
        }
    }
}

static void compare_memory(Runner *runner, const cJSON *test, Text *problem) {
    const Registers *regs = &cpu_state(runner->cpu)->regs;
    const cJSON *pair;
    cJSON_ArrayForEach(pair, member(member(test, "final"), "ram")) {
        const uint32_t address = number(cJSON_GetArrayItem(pair, 0));
        const uint32_t wanted = number(cJSON_GetArrayItem(pair, 1));
        const uint32_t actual = memory_peek(&runner->memory, address);
        uint32_t mask = UINT8_MAX;
        for (uint32_t half = 0; half < 2 && runner->took_exception; half++) { // it has pushed undefined flags
            if (address == linear_address(regs->ss, (uint16_t)(regs->sp + FRAME_FLAGS_OFFSET + half))) {
                mask = runner->flags_mask >> 8 * half & UINT8_MAX;
            }
        }
        if (((wanted ^ actual) & mask) != 0) {
            text_printf(problem, " [%05X]=%02X, not %02X;", address, actual, wanted);
        }
    }
}

typedef struct WriteCheck {
    const cJSON *ram;
    Text *problem;
} WriteCheck;

// The final state lists every byte that the chip wrote.
static void check_access(void *context, uint32_t address, SegmentRegister segment, bool is_write) {
    const WriteCheck *check = context;
    const cJSON *pair;
    (void)segment;
    if (!is_write) {
        return;
    }
    cJSON_ArrayForEach(pair, check->ram) {
        if (number(cJSON_GetArrayItem(pair, 0)) == address) {
            return;
        }
    }
    text_printf(check->problem, " stray write to %05X;", address);
}

static void run_test(Runner *runner, const char *file, const cJSON *test, Clocks *clocks) {
    Text problem = {0};
    WriteCheck check = {member(member(test, "final"), "ram"), &problem};
    cpu_set_observer(runner->cpu, &(CpuObserver){.context = &check, .memory_access = check_access});
    const uint64_t stepped = execute(runner, test, 0);
    compare_registers(runner, test, &problem);
    compare_memory(runner, test, &problem);
    cpu_set_observer(runner->cpu, NULL);
    if (problem.length == 0) {
        if (execute(runner, test, stepped) != stepped) {
            text_append_string(&problem, " the fast path takes other clocks;");
        }
        compare_registers(runner, test, &problem);
        compare_memory(runner, test, &problem);
    }
    clocks->ours += stepped;
    clocks->chip += (uint64_t)cJSON_GetArraySize(member(test, "cycles"));
    clocks->tests++;
    if (problem.length == 0) {
        runner->passed++;
    } else if (runner->failed++ < SHOWN_FAILURE_LIMIT) {
        printf("%s, test %u:%s\n", file, clocks->tests - 1, text_string(&problem));
    }
    text_free(&problem);
}

static double distance(const Clocks *clocks) {
    return (double)(clocks->ours > clocks->chip ? clocks->ours - clocks->chip : clocks->chip - clocks->ours);
}

static void judge_opcode_clocks(Runner *runner, const char *name, const Clocks *clocks) {
    runner->documented_opcodes++;
    if (distance(clocks) > OPCODE_TOLERANCE * (double)clocks->chip &&
        distance(clocks) > OPCODE_TOLERANCE_CLOCKS * clocks->tests) {
        runner->mistimed_opcodes++;
        printf("%s: a mean of %.1f clocks, and the chip's is %.1f\n", name, (double)clocks->ours / clocks->tests,
               (double)clocks->chip / clocks->tests);
    }
}

// NULL if the file is absent, or, with a message, unreadable. zlib also reads files that are not compressed.
static cJSON *read_json(Runner *runner, const char *folder, const char *name) {
    Text text = {0};
    text_printf(&text, "%s/%s", folder, name);
    gzFile file = gzopen(text_string(&text), "rb");
    cJSON *json = NULL;
    if (file != NULL) {
        char buffer[1 << 16];
        int count;
        text_truncate(&text, 0);
        while ((count = gzread(file, buffer, sizeof buffer)) > 0) {
            text_append(&text, buffer, (size_t)count);
        }
        json = gzclose(file) == Z_OK ? cJSON_Parse(text_string(&text)) : NULL;
        if (json == NULL) {
            printf("%s/%s: error: not valid JSON\n", folder, name);
            runner->has_bad_file = true;
        }
    }
    text_free(&text);
    return json;
}

// `entry` is the metadata's. That of a group describes a file that mixes its members by the first.
static void run_file(Runner *runner, const char *folder, const char *name, const cJSON *entry) {
    cJSON *tests = read_json(runner, folder, name);
    if (member(entry, "reg") != NULL) {
        entry = member(member(entry, "reg"), "0");
    }
    const cJSON *mask = member(entry, "flags-mask");
    const char *status = cJSON_GetStringValue(member(entry, "status"));
    runner->flags_mask = mask != NULL ? (uint16_t)number(mask) : UINT16_MAX;
    Clocks clocks = {0};
    const cJSON *test;
    cJSON_ArrayForEach(test, tests) {
        run_test(runner, name, test, &clocks);
    }
    if (clocks.tests > 0 && status != NULL && strcmp(status, "normal") == 0) {
        judge_opcode_clocks(runner, name, &clocks);
    }
    runner->total.ours += clocks.ours;
    runner->total.chip += clocks.chip;
    cJSON_Delete(tests);
}

static void run_folder(Runner *runner, const char *folder, const cJSON *opcodes) {
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        char name[32];
        snprintf(name, sizeof name, "%02X", opcode);
        const cJSON *entry = member(opcodes, name);
        snprintf(name, sizeof name, "%02X.json.gz", opcode);
        run_file(runner, folder, name, entry);
        for (unsigned reg = 0; reg < GROUP_SIZE; reg++) {
            const char key[] = {(char)('0' + reg), '\0'};
            snprintf(name, sizeof name, "%02X.%u.json.gz", opcode, reg);
            run_file(runner, folder, name, member(member(entry, "reg"), key));
        }
    }
}

static bool summarize(const Runner *runner, const char *folder) {
    const Clocks *total = &runner->total;
    const bool is_on_time = distance(total) <= TOTAL_TOLERANCE * (double)total->chip;
    if (total->chip == 0) {
        printf("%s: error: no test vectors here (metadata.json and files like 00.json.gz)\n", folder);
    } else {
        printf("clocks: %llu against the chip's %llu (%+.2f%%, %s 3%%)\n", (unsigned long long)total->ours,
               (unsigned long long)total->chip, 100 * ((double)total->ours / (double)total->chip - 1),
               is_on_time ? "within" : "NOT within");
        printf("clocks: the means of %u of %u documented opcodes are within 10%% or 2 clocks\n",
               runner->documented_opcodes - runner->mistimed_opcodes, runner->documented_opcodes);
    }
    printf("%u passed, %u failed\n", runner->passed, runner->failed);
    return total->chip > 0 && runner->failed == 0 && is_on_time && runner->mistimed_opcodes == 0 &&
           !runner->has_bad_file;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: cpu-vectors DIR\n", stderr);
        return EXIT_FAILURE;
    }
    Runner runner = {.sim = sim_create((Reporter){0}, 0)};
    memory_init(&runner.memory, runner.sim);
    runner.cpu = cpu_create(
        runner.sim, &runner.memory, CPU_8086,
        (CpuBus){
            .context = &runner, .port_read = read_port, .port_write = write_port, .interrupt_entered = note_interrupt});
    sim_power_on(runner.sim);
    cJSON *metadata = read_json(&runner, argv[1], "metadata.json");
    if (metadata != NULL) {
        run_folder(&runner, argv[1], member(metadata, "opcodes"));
    }
    const bool is_good = summarize(&runner, argv[1]);
    cJSON_Delete(metadata);
    cpu_destroy(runner.cpu);
    sim_destroy(runner.sim);
    return is_good ? EXIT_SUCCESS : EXIT_FAILURE;
}
