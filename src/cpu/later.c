// Decides who runs a later instruction, and keeps from libx86emu all that could crash or hang it.
#include "cpu/later.h"

#include "cpu/backend.h"

enum {
    OPCODE_POP_SS = 0x17,
    OPCODE_MOV_FROM_SEGMENT = 0x8C,
    OPCODE_LEA = 0x8D,
    OPCODE_MOV_TO_SEGMENT = 0x8E,
    OPCODE_RET = 0xC3,
    OPCODE_RETF = 0xCB,
    OPCODE_IRET = 0xCF,
    OPCODE_COPROCESSOR = 0xD8,
    OPCODE_STI = 0xFB
};

void later_raise(Cpu *cpu, uint8_t vector) {
    CpuState *state = &cpu->core->state;
    state->regs.ip = state->instruction_ip;
    if (vector == VECTOR_INVALID_OPCODE) {
        const uint16_t bytes = memory_get16(cpu->memory, state->regs.cs, state->regs.ip);
        sim_report(cpu->sim, SEVERITY_WARNING, "invalid-opcode",
                   "the bytes %02Xh %02Xh start no real-mode instruction of an 80386, which raises interrupt 6",
                   bytes & UINT8_MAX, bytes >> 8);
    } else if (vector == VECTOR_PROTECTION) {
        sim_report(cpu->sim, SEVERITY_WARNING, "general-protection",
                   "an 80386 raises interrupt 13 for an offset above FFFFh or an instruction of more than 15 bytes");
    }
    cpu_interrupt(cpu, vector, INTERRUPT_EXCEPTION);
}

// Of the opcodes after 0Fh only these reach the library. The others would keep state outside snapshots (SSE, the
// model-specific registers), read the host's clock, or need protected mode.
static bool is_known(const LaterInstruction *instruction) {
    // A row for each upper hex digit of the second byte, and in it a bit for each lower one.
    static const uint16_t known[16] = {0x0342, 0,      0x000F, 0x0002, 0xFFFF, 0, 0, 0,
                                       0xFFFF, 0xFFFF, 0xBB3B, 0xFCFC, 0xFF00, 0, 0, 0};
    const uint16_t opcode = instruction->opcode;
    if (opcode == OPCODE_MOV_FROM_SEGMENT || opcode == OPCODE_MOV_TO_SEGMENT) { // the library has a spare one
        return instruction->reg <= SEG_GS;
    }
    return opcode < TWO_BYTE || (known[opcode >> 4 & 15] >> (opcode & 15) & 1) != 0;
}

static bool uses_source_string(uint16_t opcode) {
    const uint32_t pair = opcode & ~1U;
    return pair == 0x6E || pair == 0xA4 || pair == 0xA6 || pair == 0xAC;
}

static bool uses_target_string(uint16_t opcode) {
    const uint32_t pair = opcode & ~1U;
    return pair == 0x6C || pair == 0xA4 || pair == 0xA6 || pair == 0xAA || pair == 0xAE;
}

static bool compares_strings(uint16_t opcode) {
    const uint32_t pair = opcode & ~1U;
    return pair == 0xA6 || pair == 0xAE;
}

static bool leaves_segment(const Registers *regs, const LaterInstruction *instruction) {
    const bool is_accessed = instruction->opcode != OPCODE_LEA && (instruction->opcode & ~7U) != OPCODE_COPROCESSOR;
    return instruction->has_long_address && ((instruction->offset > UINT16_MAX && is_accessed) ||
                                             (regs->esi > UINT16_MAX && uses_source_string(instruction->opcode)) ||
                                             (regs->edi > UINT16_MAX && uses_target_string(instruction->opcode)));
}

// At most one prefix of each kind, and never REP. A memory operand's segment is always spelled out, since the library
// takes DS for [EBP+disp8].
static BackendRequest make_request(const LaterInstruction *instruction) {
    static const uint8_t segment_prefixes[] = {PREFIX_ES, PREFIX_CS, PREFIX_SS, PREFIX_DS, PREFIX_FS, PREFIX_GS};
    BackendRequest request = {.opcode_ip = instruction->opcode_ip,
                              .uses_system_registers = instruction->opcode >= TWO_BYTE};
    if (instruction->override != 0 || (instruction->has_long_address && instruction->has_memory_operand)) {
        request.prefixes[request.prefix_count++] = segment_prefixes[instruction->segment];
    }
    if (instruction->operand_size == 4) {
        request.prefixes[request.prefix_count++] = PREFIX_OPERAND_SIZE;
    }
    if (instruction->has_long_address) {
        request.prefixes[request.prefix_count++] = PREFIX_ADDRESS_SIZE;
    }
    return request;
}

static void cast_shadow(Cpu *cpu, const LaterInstruction *instruction) {
    if (instruction->opcode == OPCODE_STI) {
        cpu_note_sti(cpu);
    } else if (instruction->opcode == OPCODE_POP_SS ||
               (instruction->opcode == OPCODE_MOV_TO_SEGMENT && instruction->reg == SEG_SS)) {
        cpu->core->shadow = SHADOW_ALL;
    }
}

// The opcode before each RET's is its form with a number.
static void note_any_return(Cpu *cpu, uint16_t opcode, uint16_t sp) {
    if (opcode == OPCODE_IRET) {
        cpu_note_return(cpu, RETURN_INTERRUPT, sp);
    } else if ((opcode | 1) == OPCODE_RET || (opcode | 1) == OPCODE_RETF) {
        cpu_note_return(cpu, (opcode | 1) == OPCODE_RET ? RETURN_NEAR : RETURN_FAR, sp);
    }
}

static void run_on_library(Cpu *cpu, const LaterInstruction *instruction) {
    CpuState *state = &cpu->core->state;
    const BackendRequest request = make_request(instruction);
    const BackendResult result = backend_step(cpu->backend, &request);
    switch (result.outcome) {
    case BACKEND_DONE:
        cast_shadow(cpu, instruction);
        break;
    case BACKEND_INTERRUPT:
        cpu_interrupt(cpu, result.vector, INTERRUPT_SOFTWARE);
        break;
    case BACKEND_EXCEPTION:
        later_raise(cpu, result.vector);
        break;
    case BACKEND_PROTECTED_MODE:
        state->regs.ip = state->instruction_ip;
        cpu->has_faulted = true;
        sim_report(cpu->sim, SEVERITY_ERROR, "protected-mode",
                   "the program switches to protected mode, and lab86 runs real-mode programs only");
        break;
    }
}

void later_execute(Cpu *cpu) {
    CpuState *state = &cpu->core->state;
    Registers *regs = &state->regs;
    const LaterInstruction instruction = later_decode(cpu);
    const uint16_t opcode = instruction.opcode;
    const bool repeats = instruction.repeat != 0 && (uses_source_string(opcode) || uses_target_string(opcode));
    state->cycles += CPU_LATER_CLOCKS;
    cpu->core->has_run_later = true;
    if (repeats && later_counter(regs, &instruction, REG_CX) == 0) {
        regs->ip = instruction.next_ip;
        return;
    }
    if (instruction.is_too_long || leaves_segment(regs, &instruction)) {
        later_raise(cpu, VECTOR_PROTECTION);
        return;
    }
    if (!is_known(&instruction)) {
        later_raise(cpu, VECTOR_INVALID_OPCODE);
        return;
    }
    const uint16_t sp = regs->sp;
    if (!later_run_mended(cpu, &instruction)) {
        run_on_library(cpu, &instruction);
    }
    note_any_return(cpu, opcode, sp);
    if (repeats) {
        later_add(regs, &instruction, REG_CX, -1);
        if (later_counter(regs, &instruction, REG_CX) != 0 &&
            (!compares_strings(opcode) || flags_zero(&cpu->flags) == (instruction.repeat == PREFIX_REPE))) {
            regs->ip = state->instruction_ip;
        }
    }
}
