// Reads an 80386 instruction's prefixes, opcode and address.
#include "cpu/later.h"

enum {
    LATER_LENGTH_LIMIT = 15,
    MODE_REGISTER = 3,
    RM_SCALED = 4, // with 32-bit addresses: a SIB byte follows
    RM_DIRECT = 6, // with 16-bit addresses and mode 0
};

typedef struct Reader {
    const Memory *memory;
    const Registers *regs;
    uint16_t ip;
} Reader;

static uint32_t take(Reader *reader, uint32_t size) {
    uint32_t value = 0;
    for (uint32_t i = 0; i < size; i++) {
        value |= (uint32_t)memory_peek(reader->memory, linear_address(reader->regs->cs, reader->ip++)) << 8 * i;
    }
    return value;
}

static bool note_prefix(LaterInstruction *out, uint8_t byte) {
    switch (byte) {
    case PREFIX_ES:
    case PREFIX_CS:
    case PREFIX_SS:
    case PREFIX_DS:
    case PREFIX_FS:
    case PREFIX_GS:
        out->override = byte;
        return true;
    case PREFIX_OPERAND_SIZE:
        out->operand_size = 4;
        return true;
    case PREFIX_ADDRESS_SIZE:
        out->has_long_address = true;
        return true;
    case PREFIX_REPE:
    case PREFIX_REPNE:
        out->repeat = byte;
        return true;
    default:
        return byte == PREFIX_LOCK;
    }
}

static bool has_modrm(uint16_t opcode) {
    // A row for each upper hex digit of the opcode, and in it a bit for each lower one.
    static const uint16_t one_byte[16] = {0x0F0F, 0x0F0F, 0x0F0F, 0x0F0F, 0,      0,      0x0A0C, 0,
                                          0xFFFF, 0,      0,      0,      0x00F3, 0xFF0F, 0,      0xC0C0};
    static const uint16_t two_byte[16] = {0x000F, 0, 0, 0, 0xFFFF, 0, 0, 0, 0, 0xFFFF, 0xB838, 0xFCFF, 0x0003, 0, 0, 0};
    return ((opcode >= TWO_BYTE ? two_byte : one_byte)[opcode >> 4 & 15] >> (opcode & 15) & 1) != 0;
}

static uint32_t take_displacement(Reader *reader, uint32_t mode, uint32_t full_size) {
    return mode == 1 ? (uint32_t)(int8_t)take(reader, 1) : take(reader, mode == 2 ? full_size : 0);
}

static void take_short_address(Reader *reader, uint32_t mode, LaterInstruction *out) {
    static const GeneralRegister bases[8] = {REG_BX, REG_BX, REG_BP, REG_BP, REG_SI, REG_DI, REG_BP, REG_BX};
    const uint32_t *general = reader->regs->general;
    if (mode == 0 && out->rm == RM_DIRECT) {
        out->offset = take(reader, 2);
        return;
    }
    const uint32_t index = out->rm < 4 ? general[REG_SI + (out->rm & 1)] : 0;
    out->offset = (uint16_t)(general[bases[out->rm]] + index + take_displacement(reader, mode, 2));
    out->segment = bases[out->rm] == REG_BP ? SEG_SS : SEG_DS;
}

static void take_long_address(Reader *reader, uint32_t mode, LaterInstruction *out) {
    const uint32_t *general = reader->regs->general;
    uint32_t base = out->rm;
    if (base == RM_SCALED) {
        const uint32_t sib = take(reader, 1);
        const uint32_t index = sib >> 3 & 7;
        out->offset = index == REG_SP ? 0 : general[index] << (sib >> 6);
        base = sib & 7;
    }
    if (mode == 0 && base == REG_BP) {
        out->offset += take(reader, 4);
        return;
    }
    out->offset += general[base] + take_displacement(reader, mode, 4);
    out->segment = base == REG_BP || base == REG_SP ? SEG_SS : SEG_DS;
}

static void take_modrm(Reader *reader, LaterInstruction *out) {
    const uint32_t modrm = take(reader, 1);
    out->reg = modrm >> 3 & 7;
    out->rm = modrm & 7;
    out->has_memory_operand = modrm >> 6 != MODE_REGISTER;
    if (out->has_memory_operand) {
        (out->has_long_address ? take_long_address : take_short_address)(reader, modrm >> 6, out);
    }
}

LaterInstruction later_decode(const Cpu *cpu) {
    const Registers *regs = &cpu->core->state.regs;
    Reader reader = {cpu->memory, regs, regs->ip};
    LaterInstruction out = {.operand_size = 2, .segment = SEG_DS};
    do {
        out.opcode_ip = reader.ip;
        out.opcode = (uint16_t)take(&reader, 1);
        out.is_too_long = (uint16_t)(reader.ip - regs->ip) > LATER_LENGTH_LIMIT;
    } while (!out.is_too_long && note_prefix(&out, (uint8_t)out.opcode));
    if (out.opcode == OPCODE_ESCAPE) {
        out.opcode = (uint16_t)(TWO_BYTE + take(&reader, 1));
    }
    if (has_modrm(out.opcode)) {
        take_modrm(&reader, &out);
    }
    if (out.override != 0) {
        out.segment = prefix_segment(out.override);
    }
    out.next_ip = reader.ip;
    return out;
}
