// Puts a program into a computer, ready for its first instruction.
#include <string.h>

#include "machine/computer.h"

enum { END_OF_RAM = 0xA0000 };

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

static DosFormat dos_format(const Program *program) {
    switch (program->format) {
    case PROGRAM_SHELL:
        return DOS_FORMAT_SHELL;
    case PROGRAM_RAW:
        return DOS_FORMAT_COM;
    default:
        return dos_format_of(program->bytes, program->size);
    }
}

// As a trainer kit's monitor does. DOS first loads a stand-in, so that its services have a program to serve.
static bool load_at_origin(Computer *computer, DosProgram image, Registers *regs, DosLoaded *place, Text *problem) {
    const Machine *machine = computer->machine;
    const uint32_t start = linear_address(machine->origin_segment, machine->origin_offset);
    const size_t size = image.size;
    if (start + size > END_OF_RAM) {
        text_printf(problem, "its %zu bytes do not fit between the board's origin, %04X:%04X, and the end of RAM", size,
                    machine->origin_segment, machine->origin_offset);
        return false;
    }
    image.size = size > 0 ? 1 : 0;
    if (!dos_load(computer->dos, &image, regs, place, problem)) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        memory_write(&computer->memory, start + (uint32_t)i, image.bytes[i]);
    }
    regs->cs = regs->ds = regs->es = regs->ss = place->image_segment = machine->origin_segment;
    regs->ip = machine->origin_offset;
    return true;
}

static void start_program(Computer *computer, const Registers *regs, DosLoaded place) {
    Machine *machine = computer->machine;
    ComputerState *state = computer->state;
    CpuState *cpu = computer->cpu_state;
    const uint64_t now = frequency_tick_from(machine->clock, sim_now(machine->sim));
    cpu->cycles = cpu->cycles > now ? cpu->cycles : now;
    cpu->regs = *regs;
    cpu->halted = false;
    cpu->has_run_sti = false;
    *state = (ComputerState){.ready = true,
                             .idle_ss = state->idle_ss,
                             .idle_sp = state->idle_sp,
                             .cycles_at_load = cpu->cycles,
                             .loaded = true,
                             .place = place};
    sim_advance(machine->sim, frequency_tick_time(machine->clock, cpu->cycles));
    machine->state->epoch = sim_now(machine->sim);
}

bool machine_load(Machine *machine, uint8_t which, const Program *program) {
    Computer *computer = &machine->computers[which];
    const DosProgram image = {.format = dos_format(program),
                              .name = file_name(program->path),
                              .bytes = program->bytes,
                              .size = program->size,
                              .arguments = program->arguments != NULL ? program->arguments : ""};
    Registers regs = {0};
    DosLoaded place = {0};
    Text problem = {0};
    const bool loaded = program->format == PROGRAM_RAW && machine->has_origin
                            ? load_at_origin(computer, image, &regs, &place, &problem)
                            : dos_load(computer->dos, &image, &regs, &place, &problem);
    if (loaded) {
        start_program(computer, &regs, place);
    } else {
        report(&machine->config.reporter, SEVERITY_ERROR, (Place){.file = program->path}, NULL, "%s",
               text_string(&problem));
    }
    text_free(&problem);
    return loaded;
}
