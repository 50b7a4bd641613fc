// The only file that includes libx86emu's header, whose macros take many short names.
#include "cpu/backend.h"

#include <stdlib.h>

#include <x86emu.h>

#include "base/alloc.h"

enum {
    SEGMENT_COUNT = 6,
    // The library hands over only base + offset. With a segment register's number as the top bits of its base, both
    // can be recovered: offsets wrap as on an 8086, and the observer learns the segment.
    SEGMENT_TAG_SHIFT = 29,
    ACCESS_SIZE_MASK = 0xFF,
    CR0_PROTECTION_ENABLE = 1,
    REAL_MODE_IDT_LIMIT = 0x3FF,
};

// What a real-mode program can store in a 386 besides the shared registers.
typedef struct SystemRegisters {
    uint32_t control[8];
    uint32_t debug[8];
    uint32_t gdt_base;
    uint32_t gdt_limit;
    uint32_t idt_base;
    uint32_t idt_limit;
} SystemRegisters;

struct Backend {
    Cpu *cpu;
    SystemRegisters *system; // a state block
    x86emu_t *emu;           // made when first needed: most programs never do
    const BackendRequest *request;
    uint32_t fetched;
    BackendResult result;
};

Backend *backend_create(Cpu *cpu) {
    Backend *backend = alloc_zeroed(1, sizeof *backend);
    backend->cpu = cpu;
    backend->system = sim_add_state(cpu->sim, sizeof *backend->system);
    backend->system->idt_limit = REAL_MODE_IDT_LIMIT;
    return backend;
}

void backend_destroy(Backend *backend) {
    if (backend->emu != NULL) {
        x86emu_done(backend->emu);
    }
    free(backend);
}

static uint32_t fetch(Backend *backend, uint32_t size) {
    const BackendRequest *request = backend->request;
    const Cpu *cpu = backend->cpu;
    uint32_t value = 0;
    for (uint32_t i = 0; i < size; i++) {
        const uint32_t position = backend->fetched++;
        const uint16_t ip = (uint16_t)(request->opcode_ip + position - request->prefix_count);
        const uint32_t byte = position < request->prefix_count
                                  ? request->prefixes[position]
                                  : memory_peek(cpu->memory, linear_address(cpu->core->state.regs.cs, ip));
        value |= byte << 8 * i;
    }
    return value;
}

static unsigned transfer(x86emu_t *emu, uint32_t address, uint32_t *value, unsigned type) {
    Backend *backend = emu->_private;
    const unsigned size_code = type & ACCESS_SIZE_MASK;
    const uint32_t size = size_code == X86EMU_MEMIO_8_NOPERM ? 1 : 1U << size_code;
    const uint32_t tag = address >> SEGMENT_TAG_SHIFT;
    const SegmentRegister segment = tag < SEGMENT_COUNT ? (SegmentRegister)tag : SEG_DS;
    switch (type & ~ACCESS_SIZE_MASK) {
    case X86EMU_MEMIO_X:
        *value = fetch(backend, size);
        break;
    case X86EMU_MEMIO_R:
        *value = cpu_read_bytes(backend->cpu, segment, (uint16_t)address, size);
        break;
    case X86EMU_MEMIO_W:
        cpu_write_bytes(backend->cpu, segment, (uint16_t)address, size, *value);
        break;
    case X86EMU_MEMIO_I:
        *value = cpu_port_in(backend->cpu, (uint16_t)address, size);
        break;
    default:
        cpu_port_out(backend->cpu, (uint16_t)address, size, *value);
        break;
    }
    return 0;
}

// Returning 1 keeps the library from pushing a frame, which for some vectors would hold an error code.
static int note_interrupt(x86emu_t *emu, uint8_t vector, unsigned type) {
    Backend *backend = emu->_private;
    backend->result = (BackendResult){(type & INTR_MODE_RESTART) != 0 ? BACKEND_EXCEPTION : BACKEND_INTERRUPT, vector};
    return 1;
}

static x86emu_t *create_emulator(Backend *backend) {
    x86emu_t *emu = x86emu_new(0, 0); // no permissions: its own handler would use the host's ports
    emu->_private = backend;
    x86emu_set_memio_handler(emu, transfer);
    x86emu_set_intr_handler(emu, note_interrupt);
    x86emu_set_rdmsr_handler(emu, NULL);
    x86emu_set_wrmsr_handler(emu, NULL);
    return emu;
}

static void load_registers(x86emu_regs_t *x86, const Registers *regs, uint16_t flags) {
    x86->R_EAX = regs->eax;
    x86->R_ECX = regs->ecx;
    x86->R_EDX = regs->edx;
    x86->R_EBX = regs->ebx;
    x86->R_ESP = regs->esp;
    x86->R_EBP = regs->ebp;
    x86->R_ESI = regs->esi;
    x86->R_EDI = regs->edi;
    x86->R_EFLG = (flags & FLAGS_DEFINED) | F_ALWAYS_ON;
    for (uint32_t i = 0; i < SEGMENT_COUNT; i++) {
        x86->seg[i].sel = regs->segment[i];
        x86->seg[i].base = i << SEGMENT_TAG_SHIFT;
        x86->seg[i].limit = UINT32_MAX;
    }
}

static void save_registers(const x86emu_regs_t *x86, Registers *regs) {
    regs->eax = x86->R_EAX;
    regs->ecx = x86->R_ECX;
    regs->edx = x86->R_EDX;
    regs->ebx = x86->R_EBX;
    regs->esp = x86->R_ESP;
    regs->ebp = x86->R_EBP;
    regs->esi = x86->R_ESI;
    regs->edi = x86->R_EDI;
    regs->ip = x86->R_IP;
    for (uint32_t i = 0; i < SEGMENT_COUNT; i++) {
        regs->segment[i] = x86->seg[i].sel;
    }
}

static void load_system_registers(x86emu_regs_t *x86, const SystemRegisters *system) {
    memcpy(x86->crx, system->control, sizeof system->control);
    memcpy(x86->drx, system->debug, sizeof system->debug);
    x86->R_GDT_BASE = system->gdt_base;
    x86->R_GDT_LIMIT = system->gdt_limit;
    x86->R_IDT_BASE = system->idt_base;
    x86->R_IDT_LIMIT = system->idt_limit;
}

static void save_system_registers(const x86emu_regs_t *x86, SystemRegisters *system) {
    memcpy(system->control, x86->crx, sizeof system->control);
    memcpy(system->debug, x86->drx, sizeof system->debug);
    system->gdt_base = x86->R_GDT_BASE;
    system->gdt_limit = x86->R_GDT_LIMIT;
    system->idt_base = x86->R_IDT_BASE;
    system->idt_limit = x86->R_IDT_LIMIT;
}

BackendResult backend_step(Backend *backend, const BackendRequest *request) {
    Cpu *cpu = backend->cpu;
    CpuState *state = &cpu->core->state;
    if (backend->emu == NULL) {
        backend->emu = create_emulator(backend);
    }
    x86emu_regs_t *x86 = &backend->emu->x86;
    backend->request = request;
    backend->fetched = 0;
    backend->result = (BackendResult){BACKEND_DONE, 0};
    load_registers(x86, &state->regs, cpu_get_flags(cpu));
    if (request->uses_system_registers) {
        load_system_registers(x86, backend->system);
    }
    x86->R_EIP = (uint16_t)(request->opcode_ip - request->prefix_count);
    x86->R_TSC = state->cycles; // what RDTSC reads
    backend->emu->max_instr = state->cycles + 1;
    x86emu_run(backend->emu, X86EMU_RUN_MAX_INSTR);

    if ((x86->R_CR0 & CR0_PROTECTION_ENABLE) != 0) {
        x86->R_CR0 = 0;
        return (BackendResult){BACKEND_PROTECTED_MODE, 0};
    }
    if (backend->result.outcome != BACKEND_EXCEPTION) {
        save_registers(x86, &state->regs);
        cpu_set_flags(cpu, (uint16_t)x86->R_EFLG);
        if (request->uses_system_registers) {
            save_system_registers(x86, backend->system);
        }
    }
    return backend->result;
}
