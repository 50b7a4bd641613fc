// Seeded random programs, which overwrite themselves and are interrupted, must end in the same state at the same clock
// whether they run whole on the fast path, in random slices, or one observed step at a time.
#include <string.h>

#include "socket.h"

enum { PROGRAM_COUNT = 40, ROUND_COUNT = 60, ROUND_CLOCKS = 3000, PROGRAM_SIZE = 1024, SLICE_LIMIT = 90 };

typedef enum Manner { WHOLE, SLICED, OBSERVED, MANNER_COUNT } Manner;

// Random bytes alone seldom loop or repeat, so these come between them.
static const struct {
    char bytes[8];
    uint8_t size;
} idioms[] = {
    {"\xF3\xA4", 2},         {"\xF3\xA5", 2},         {"\xF3\xAA", 2},     {"\xF3\xAB", 2},
    {"\xF3\xA6", 2},         {"\xF2\xAF", 2},         {"\xF3\xAD", 2},     {"\x2E\xF3\xA5", 3},
    {"\xB5\x00\xE2\xFE", 4}, {"\xE2\xF0", 2},         {"\x75\xE8", 2},     {"\xB9\x21\x00", 3},
    {"\x80\xE7\x03", 3},     {"\x81\xE7\xFF\x03", 4}, {"\xBE\xF9\xFF", 3}, {"\xE8\x02\x00\xEB\x01\xC3", 6},
};

static void write_program(Socket *s, uint64_t *seed) {
    for (uint16_t ip = 0; ip < PROGRAM_SIZE;) {
        if (random_below(seed, 12) == 0) {
            const uint32_t pick = random_below(seed, COUNT_OF(idioms));
            memory_put_bytes(&s->memory, CODE, ip, idioms[pick].bytes, idioms[pick].size);
            ip += idioms[pick].size;
        } else {
            memory_put8(&s->memory, CODE, ip++, (uint8_t)random_below(seed, 256));
        }
    }
    for (uint16_t vector = 0; vector < 256; vector++) {
        memory_put8(&s->memory, HANDLERS, vector, 0xCF); // iret
    }
}

// Brings a program that has strayed back to its code, with its data and stack on top of that.
static void restart(Socket *s, uint64_t *seed) {
    for (size_t i = 0; i < COUNT_OF(s->regs->general); i++) {
        s->regs->general[i] = random_below(seed, random_below(seed, 4) == 0 ? 0x10000 : PROGRAM_SIZE);
    }
    s->regs->cs = s->regs->ds = CODE;
    s->regs->es = random_below(seed, 4) == 0 ? CODE : EXTRA + 1;
    s->regs->ss = random_below(seed, 4) == 0 ? CODE : STACK;
    s->regs->ip = (uint16_t)random_below(seed, PROGRAM_SIZE);
    s->regs->flags = (uint16_t)(random_below(seed, 0x1000) & ~FLAG_TF);
    s->state->halted = false;
}

static bool keep_going(void *context) {
    (void)context;
    return false;
}

static void run_round(Socket *s, Manner manner, uint64_t *slice_seed) {
    const uint64_t end = s->state->cycles + ROUND_CLOCKS;
    CpuStop stop;
    do {
        const uint64_t cut = s->state->cycles + random_below(slice_seed, SLICE_LIMIT);
        stop = cpu_run(s->cpu, manner == SLICED && cut < end ? cut : end);
    } while (stop == CPU_STOP_DEADLINE && s->state->cycles < end);
}

static Socket *run_program(CpuModel model, uint64_t seed, Manner manner) {
    Socket *s = socket_create(model);
    uint64_t slice_seed = seed;
    if (manner == OBSERVED) {
        cpu_set_observer(s->cpu, &(CpuObserver){.before_instruction = keep_going});
    }
    for (uint32_t round = 0; round < ROUND_COUNT; round++) {
        const uint32_t event = random_below(&seed, 8);
        if (round % 10 == 0) {
            write_program(s, &seed);
        }
        if (event > 2 || s->regs->cs != CODE || s->regs->ip > PROGRAM_SIZE) {
            restart(s, &seed);
        } else if (event == 0) {
            cpu_raise_nmi(s->cpu);
        } else {
            cpu_set_intr(s->cpu, true);
        }
        run_round(s, manner, &slice_seed);
        // The port log doubles as a trace, since a restart would hide a difference.
        const Registers *regs = s->regs;
        text_printf(&s->ports, "%llu %X:%X %X %X %X %X %X %X\n", (unsigned long long)s->state->cycles, regs->cs,
                    regs->ip, s->state->instruction_ip, regs->flags, regs->ax, regs->cx, regs->si, regs->di);
    }
    return s;
}

static void compare_manners(CpuModel model) {
    for (uint64_t seed = 1; seed <= PROGRAM_COUNT; seed++) {
        Socket *whole = run_program(model, seed + (uint64_t)model * PROGRAM_COUNT, WHOLE);
        for (Manner manner = SLICED; manner < MANNER_COUNT; manner++) {
            Socket *other = run_program(model, seed + (uint64_t)model * PROGRAM_COUNT, manner);
            assert_string_equal(text_string(&whole->ports), text_string(&other->ports));
            assert_string_equal(text_string(&whole->reports), text_string(&other->reports));
            assert_memory_equal(whole->regs, other->regs, sizeof *whole->regs);
            assert_true(memcmp(whole->memory.bytes, other->memory.bytes, MEMORY_SIZE) == 0);
            socket_destroy(other);
        }
        socket_destroy(whole);
    }
}

static void every_manner_of_running_gives_the_same_result(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        compare_manners(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_manner_of_running_gives_the_same_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
