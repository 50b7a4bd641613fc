// From a memory operand to its ModRM and SIB bytes.
#include "asm/encoder/steps.h"

enum { MOD_DISP8 = 0x40, MOD_FULL = 0x80, RM_DIRECT16 = 6, RM_DIRECT32 = 5, RM_SIB = 4, NO_INDEX = 4, NO_BASE = 5 };

static bool is_present(AsmRegister reg) {
    return reg.kind != REGISTER_NONE;
}

static bool is_base16(AsmRegister reg) {
    return reg.kind == REGISTER_WORD && (reg.number == NUMBER_BX || reg.number == NUMBER_BP);
}

static bool is_index16(AsmRegister reg) {
    return reg.kind == REGISTER_WORD && (reg.number == NUMBER_SI || reg.number == NUMBER_DI);
}

// With [BP] and [EBP], the encoding without a displacement means something else.
static void size_displacement(const Operand *memory, bool needs_one, Address *address) {
    int64_t range = INT64_C(1) << 8 * address->width;
    if (memory->is_wide || !(is_signed_byte(memory->value) || memory->value >= range + INT8_MIN)) {
        address->modrm |= MOD_FULL;
        address->displacement_size = address->width;
    } else if (memory->value != 0 || needs_one) {
        address->modrm |= MOD_DISP8;
        address->displacement_size = 1;
    }
}

static bool refuse_register(AsmRegister reg, uint8_t operand, EncodingError *error) {
    const char *name = register_name(reg);
    refuse(error, operand, "%s cannot hold an address: only BX, BP, SI and DI can stand in brackets", name);
    if (reg.kind == REGISTER_BYTE) {
        return advise(error, "widen it into BX first: `MOV BL, %s` and `MOV BH, 0`, then use [BX]", name);
    }
    if (reg.kind == REGISTER_WORD) {
        const char *pointer = reg.number == NUMBER_SP ? "BP" : "BX";
        return advise(error, "copy it first: `MOV %s, %s`, then use [%s]", pointer, name, pointer);
    }
    if (reg.kind == REGISTER_SEGMENT) {
        return advise(error, "a segment goes before the brackets, as in %s:[BX]", name);
    }
    return false;
}

static bool resolve16(const Operand *memory, uint8_t operand, Address *address, EncodingError *error) {
    AsmRegister base = {REGISTER_NONE, 0};
    AsmRegister index = base;
    const AsmRegister given[] = {memory->base, memory->index};
    for (size_t i = 0; i < 2; i++) {
        if (!is_present(given[i])) {
            continue;
        }
        if (!is_base16(given[i]) && !is_index16(given[i])) {
            return refuse_register(given[i], operand, error);
        }
        AsmRegister *role = is_base16(given[i]) ? &base : &index;
        if (is_present(*role)) {
            refuse(error, operand, "%s and %s cannot be added in an address", register_name(*role),
                   register_name(given[i]));
            return advise(error, "pair one of BX and BP with one of SI and DI, as in [BX+SI]");
        }
        *role = given[i];
    }
    if (memory->scale > 1) {
        refuse(error, operand, "a 16-bit register cannot be multiplied in an address");
        return advise(error, "multiply it beforehand: `SHL SI, 1` doubles SI");
    }
    bool has_bp = is_present(base) && base.number == NUMBER_BP;
    bool has_di = is_present(index) && index.number == NUMBER_DI;
    if (!is_present(index)) {
        address->modrm = has_bp ? 6 : 7;
    } else if (!is_present(base)) {
        address->modrm = has_di ? 5 : 4;
    } else {
        address->modrm = (uint8_t)((has_bp ? 2 : 0) | (has_di ? 1 : 0));
    }
    address->default_segment = has_bp ? NUMBER_SS : NUMBER_DS;
    size_displacement(memory, has_bp && !is_present(index), address);
    return true;
}

static bool resolve32(const Operand *memory, uint8_t operand, Address *address, EncodingError *error) {
    AsmRegister base = memory->base;
    AsmRegister index = memory->index;
    if ((is_present(base) && base.kind != REGISTER_DWORD) || (is_present(index) && index.kind != REGISTER_DWORD)) {
        refuse(error, operand, "%s and %s differ in size, so they cannot form one address", register_name(base),
               register_name(index));
        return advise(error, "use two 32-bit registers, or two 16-bit ones such as [BX+SI]");
    }
    uint8_t scale = memory->scale > 1 ? memory->scale : 1;
    if (scale != 1 && scale != 2 && scale != 4 && scale != 8) {
        return refuse(error, operand, "a register in an address can only be multiplied by 1, 2, 4 or 8");
    }
    if (scale == 1 && is_present(index) && (!is_present(base) || index.number == NUMBER_SP)) {
        base = memory->index;
        index = memory->base;
    }
    if (is_present(index) && index.number == NUMBER_SP) {
        return refuse(error, operand, "ESP cannot be an index: it can be neither multiplied nor added to itself");
    }
    address->has_sib = is_present(index) || base.number == NUMBER_SP;
    address->modrm = address->has_sib ? RM_SIB : base.number;
    uint32_t shift = scale == 8 ? 3 : scale / 2;
    address->sib = (uint8_t)(shift << 6 | (is_present(index) ? index.number : NO_INDEX) << 3 |
                             (is_present(base) ? base.number : NO_BASE));
    if (!is_present(base)) {
        address->displacement_size = 4;
        return true;
    }
    address->default_segment = base.number == NUMBER_SP || base.number == NUMBER_BP ? NUMBER_SS : NUMBER_DS;
    size_displacement(memory, base.number == NUMBER_BP, address);
    return true;
}

bool address_resolve(const EncodingRequest *request, uint8_t operand, Address *address, EncodingError *error) {
    const Operand *memory = &request->operands[operand];
    bool is_direct = !is_present(memory->base) && !is_present(memory->index);
    bool is32 =
        is_direct ? request->use32 : memory->base.kind == REGISTER_DWORD || memory->index.kind == REGISTER_DWORD;
    *address = (Address){.width = is32 ? 4 : 2, .default_segment = NUMBER_DS};
    if (!is_within(memory->value, address->width)) {
        refuse(error, operand, "this offset does not fit in %d bits", 8 * address->width);
        return is32 ? false
                    : advise(error, "split the address: put its segment in DS or ES, and keep the offset below 10000H");
    }
    if (is_direct) {
        address->modrm = is32 ? RM_DIRECT32 : RM_DIRECT16;
        address->displacement_size = address->width;
        return true;
    }
    return is32 ? resolve32(memory, operand, address, error) : resolve16(memory, operand, address, error);
}
