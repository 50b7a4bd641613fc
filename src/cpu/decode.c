// From bytes to an Instruction.
#include "cpu/core.h"
#include "cpu/opcodes.h"

enum { PREFIX_CLOCKS = 2, DIRECT_ADDRESS_CLOCKS = 6, DISPLACEMENT_CLOCKS = 4, MODE_REGISTER = 3, NO_REGISTER = 8 };

typedef struct Decoder {
    const Memory *memory;
    uint16_t cs;
    uint16_t ip; // of the next byte
    uint8_t modrm;
    Instruction out;
} Decoder;

static const struct {
    uint8_t base;
    uint8_t index;
    uint8_t clocks;
} address_forms[8] = {
    {REG_BX, REG_SI, 7},      {REG_BX, REG_DI, 8},      {REG_BP, REG_SI, 8},      {REG_BP, REG_DI, 7},
    {REG_SI, NO_REGISTER, 5}, {REG_DI, NO_REGISTER, 5}, {REG_BP, NO_REGISTER, 5}, {REG_BX, NO_REGISTER, 5},
};

static uint8_t peek_byte(const Decoder *decoder) {
    return memory_peek(decoder->memory, linear_address(decoder->cs, decoder->ip));
}

static uint8_t take_byte(Decoder *decoder) {
    const uint8_t byte = peek_byte(decoder);
    decoder->ip++;
    decoder->out.length++;
    return byte;
}

static uint16_t take_signed_byte(Decoder *decoder) {
    return (uint16_t)(int8_t)take_byte(decoder);
}

static uint16_t take_word(Decoder *decoder) {
    const uint8_t low = take_byte(decoder);
    return (uint16_t)(low | take_byte(decoder) << 8);
}

static bool take_prefix(Decoder *decoder) {
    const uint8_t byte = peek_byte(decoder);
    switch (byte) {
    case PREFIX_ES:
    case PREFIX_CS:
    case PREFIX_SS:
    case PREFIX_DS:
        decoder->out.override = byte;
        break;
    case PREFIX_REPE:
    case PREFIX_REPNE:
        decoder->out.repeat = byte;
        break;
    case PREFIX_LOCK:
    case PREFIX_LOCK_ALIAS:
        break;
    default:
        return false;
    }
    take_byte(decoder);
    decoder->out.clocks += PREFIX_CLOCKS;
    return true;
}

// Reads what follows a ModR/M byte that names memory, and gives the clocks of the address.
static uint32_t take_address(Decoder *decoder) {
    Instruction *out = &decoder->out;
    const uint32_t mode = decoder->modrm >> 6;
    const uint32_t form = decoder->modrm & 7;
    if (mode == 0 && form == 6) {
        out->displacement = take_word(decoder);
        return DIRECT_ADDRESS_CLOCKS;
    }
    out->base = place_of_register(address_forms[form].base, true);
    if (address_forms[form].index != NO_REGISTER) {
        out->index = place_of_register(address_forms[form].index, true);
    }
    if (address_forms[form].base == REG_BP) {
        out->segment = SEG_SS;
    }
    if (mode == 0) {
        return address_forms[form].clocks;
    }
    out->displacement = mode == 1 ? take_signed_byte(decoder) : take_word(decoder);
    return address_forms[form].clocks + DISPLACEMENT_CLOCKS;
}

static Operand general_register(uint32_t number, bool wide) {
    return (Operand){OPERAND_REGISTER, place_of_register(number & 7, wide)};
}

static Operand segment_register(uint32_t number) {
    return (Operand){OPERAND_REGISTER, (uint8_t)(PLACE_SEGMENT + (number & 3) * sizeof(uint16_t))};
}

static Operand immediate(Decoder *decoder, uint16_t value) {
    decoder->out.immediate = value;
    return (Operand){OPERAND_IMMEDIATE, 0};
}

static Operand relative(Decoder *decoder, uint16_t distance) {
    return immediate(decoder, (uint16_t)(decoder->ip + distance));
}

static Operand take_operand(Decoder *decoder, Field field) {
    Instruction *out = &decoder->out;
    const Operand memory = {OPERAND_MEMORY, 0};
    switch (field) {
    case RM:
        return decoder->modrm >> 6 == MODE_REGISTER ? general_register(decoder->modrm, out->wide) : memory;
    case MEM:
        return memory; // with a register, which Intel leaves undefined, the offset is 0
    case REG:
        return general_register(decoder->modrm >> 3, out->wide);
    case SREG:
        return segment_register(decoder->modrm >> 3);
    case LOW:
        return general_register(out->opcode, out->wide);
    case OSEG:
        return segment_register(out->opcode >> 3);
    case ACC:
        return general_register(REG_AX, out->wide);
    case PORT:
        return general_register(REG_DX, true);
    case DIRECT:
        out->displacement = take_word(decoder);
        return memory;
    case IMM:
        return immediate(decoder, out->wide ? take_word(decoder) : take_byte(decoder));
    case IMM8:
        return immediate(decoder, take_byte(decoder));
    case SIMM8:
        return immediate(decoder, take_signed_byte(decoder));
    case THREE:
        return immediate(decoder, VECTOR_BREAKPOINT);
    case REL8:
        return relative(decoder, take_signed_byte(decoder));
    case REL16:
        return relative(decoder, take_word(decoder));
    case FAR: {
        const Operand offset = immediate(decoder, take_word(decoder));
        out->displacement = take_word(decoder);
        return offset;
    }
    default:
        return (Operand){OPERAND_NONE, 0};
    }
}

static void take_operands(Decoder *decoder) {
    Instruction *out = &decoder->out;
    const OpcodeForm form = opcode_form(out->opcode, peek_byte(decoder));
    uint32_t clocks = form.clocks;
    out->kind = form.kind;
    out->variant = form.variant;
    out->wide = form.wide;
    if (out->repeat != 0 && form.kind >= DO_MOVS && form.kind <= DO_SCAS) {
        clocks = 0;
    }
    if (form.target == RM || form.source == RM || form.source == MEM) {
        decoder->modrm = take_byte(decoder);
        if (decoder->modrm >> 6 != MODE_REGISTER) {
            clocks = form.memory_clocks + take_address(decoder);
        }
    }
    out->clocks = (uint16_t)(out->clocks + clocks);
    out->target = take_operand(decoder, (Field)form.target);
    out->source = take_operand(decoder, (Field)form.source);
    if (out->override != 0) {
        out->segment = (uint8_t)prefix_segment(out->override);
    }
}

static bool has_later_meaning(uint8_t opcode) {
    return opcode == 0x0F || (opcode & 0xF0) == 0x60 || (opcode & 0xF6) == 0xC0;
}

// MOV to or from FS or GS, which an 8086 takes for ES and CS.
static bool names_later_segment(uint8_t opcode, uint8_t modrm) {
    const uint32_t number = modrm >> 3 & 7;
    return (opcode == 0x8C || opcode == 0x8E) && (number == SEG_FS || number == SEG_GS);
}

Instruction instruction_decode(const Memory *memory, CpuModel model, uint16_t cs, uint16_t ip,
                               const Instruction *carried) {
    Decoder decoder = {memory, cs, ip, 0, {.base = PLACE_ZERO, .index = PLACE_ZERO, .segment = SEG_DS}};
    Instruction *out = &decoder.out;
    if (carried != NULL) {
        out->override = carried->override;
        out->repeat = carried->repeat;
    }
    while (take_prefix(&decoder)) {
        if (out->length == PREFIX_LIMIT) {
            out->kind = DO_PREFIXES;
            return *out;
        }
    }
    out->opcode = take_byte(&decoder);
    const bool is_later = has_later_meaning(out->opcode) || names_later_segment(out->opcode, peek_byte(&decoder));
    if (is_later && model == CPU_AUTO) {
        if (!has_later_meaning(out->opcode)) {
            take_byte(&decoder);
        }
        out->kind = DO_LATER;
        out->clocks = 0;
        return *out;
    }
    out->is_alias = is_later;
    take_operands(&decoder);
    return *out;
}
