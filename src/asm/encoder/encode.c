// Lays out the bytes of a chosen form.
#include "asm/encoder/steps.h"

enum { OPCODE_WAIT = 0x9B, MOD_REGISTER = 0xC0, NO_OPERAND = MOST_OPERANDS };

// An instruction before it is written out.
typedef struct Parts {
    uint32_t opcode;
    uint32_t reg;
    bool has_modrm;
    Address address;   // its width is 0 if there is no memory operand
    uint8_t displaced; // the operand whose value is the displacement
    AsmRegister override;
} Parts;

void emit_byte(Encoding *encoding, uint32_t byte) {
    encoding->bytes[encoding->length++] = (uint8_t)byte;
}

void emit_field(Encoding *encoding, FieldKind kind, uint8_t operand, uint32_t size, int64_t value) {
    encoding->fields[encoding->field_count++] = (Field){kind, operand, encoding->length, (uint8_t)size};
    for (uint32_t i = 0; i < size; i++) {
        emit_byte(encoding, (uint8_t)((uint64_t)value >> 8 * i));
    }
}

static void raise_level(Encoding *encoding, CpuLevel level) {
    if (level > encoding->level) {
        encoding->level = level;
    }
}

static Parts start_parts(const Mnemonic *mnemonic, const Choice *choice) {
    const Form *form = choice->form;
    Parts parts = {.opcode = form->opcode, .reg = form->digit, .displaced = NO_OPERAND};
    switch (form->code) {
    case CODE_UNUSED:
        break;
    case CODE_ADDED:
        parts.opcode += mnemonic->code;
        break;
    case CODE_IN_BITS_3:
        parts.opcode += mnemonic->code << 3;
        break;
    case CODE_REVERSED:
        parts.opcode += (mnemonic->code ^ 1) << 3;
        break;
    case CODE_IN_FIRST_BYTE:
        parts.opcode += mnemonic->code << 8;
        break;
    case CODE_AS_DIGIT:
        parts.reg = mnemonic->code;
        break;
    }
    parts.opcode |= choice->size > 1 ? form->word_bit : 0;
    return parts;
}

static bool place_memory(const EncodingRequest *request, uint8_t at, Slot slot, Parts *parts, EncodingError *error) {
    const Operand *memory = &request->operands[at];
    Place place = slot_rules[slot].place;
    Address address;
    if (!address_resolve(request, at, &address, error)) {
        return false;
    }
    if (place == PLACE_STRING_SOURCE || place == PLACE_STRING_DESTINATION) {
        address.default_segment = NUMBER_DS;
        if (parts->address.width == 0 || address.width != natural_size(request)) {
            parts->address.width = address.width;
        }
    } else {
        parts->address = address;
        parts->displaced = at;
        parts->has_modrm = place == PLACE_RM;
    }
    bool uses_segment = slot != SLOT_DESTINATION && slot != SLOT_ADDRESS && slot != SLOT_NUMBER_AS_ADDRESS;
    if (uses_segment && memory->segment.kind == REGISTER_SEGMENT && memory->segment.number != address.default_segment) {
        parts->override = memory->segment;
    }
    return true;
}

static void place_register(uint8_t number, Place place, Parts *parts) {
    if (place == PLACE_REG || place == PLACE_REG_AND_RM) {
        parts->reg = number;
    }
    if (place == PLACE_RM || place == PLACE_REG_AND_RM) {
        parts->has_modrm = true;
        parts->address.modrm = MOD_REGISTER | number;
    }
    if (place == PLACE_OPCODE) {
        parts->opcode += number;
    }
    if (place == PLACE_OPCODE_BITS_3) {
        parts->opcode += number << 3;
    }
}

static bool is_new_segment(AsmRegister reg) {
    return reg.kind == REGISTER_SEGMENT && reg.number >= NUMBER_FS;
}

static void emit_override(Encoding *encoding, AsmRegister segment) {
    static const uint8_t prefixes[] = {0x26, 0x2E, 0x36, 0x3E, 0x64, 0x65};
    if (segment.kind == REGISTER_SEGMENT) {
        emit_byte(encoding, prefixes[segment.number]);
    }
}

// MASM has no one order for the segment prefix and the two size prefixes.
static bool puts_segment_first(FamilyName family) {
    switch (family) {
    case FAMILY_UNARY:
    case FAMILY_MUL:
    case FAMILY_IMUL:
    case FAMILY_DIVIDE:
    case FAMILY_JMP:
    case FAMILY_CALL:
    case FAMILY_MOVS:
    case FAMILY_CMPS:
    case FAMILY_LODS:
    case FAMILY_OUTS:
        return false;
    default:
        return family < FIRST_FPU_FAMILY;
    }
}

static void emit_prefixes(const EncodingRequest *request, uint32_t size, const Parts *parts, Encoding *encoding) {
    uint8_t traits = request->mnemonic->traits;
    if ((traits & WAITS) || ((traits & WAITS_ON_8086) && request->level == LEVEL_8086)) {
        emit_byte(encoding, OPCODE_WAIT);
    }
    bool is_segment_first = puts_segment_first(request->mnemonic->family);
    if (is_segment_first) {
        emit_override(encoding, parts->override);
    }
    if (parts->address.width != 0 && parts->address.width != natural_size(request)) {
        emit_byte(encoding, ADDRESS_SIZE_PREFIX);
    }
    if (size > 1 && size != natural_size(request)) {
        emit_byte(encoding, OPERAND_SIZE_PREFIX);
    }
    if (!is_segment_first) {
        emit_override(encoding, parts->override);
    }
    if (size == 4 || parts->address.width == 4 || is_new_segment(parts->override)) {
        raise_level(encoding, LEVEL_386);
    }
}

static void emit_body(const EncodingRequest *request, const Parts *parts, Encoding *encoding) {
    if (parts->opcode > UINT8_MAX) {
        emit_byte(encoding, parts->opcode >> 8);
    }
    emit_byte(encoding, parts->opcode);
    if (parts->has_modrm) {
        emit_byte(encoding, parts->address.modrm | parts->reg << 3);
    }
    if (parts->address.has_sib) {
        emit_byte(encoding, parts->address.sib);
    }
    if (parts->displaced != NO_OPERAND && parts->address.displacement_size > 0) {
        emit_field(encoding, FIELD_VALUE, parts->displaced, parts->address.displacement_size,
                   request->operands[parts->displaced].value);
    }
}

static void emit_immediates(const EncodingRequest *request, const Choice *choice, Encoding *encoding) {
    for (uint8_t i = 0; i < request->operand_count; i++) {
        Slot slot = choice->form->slots[i];
        if (slot_rules[slot].place == PLACE_IMMEDIATE) {
            uint32_t size = slot == SLOT_IMM ? choice->size : slot == SLOT_WORD ? 2 : 1;
            int64_t value = request->operands[i].value;
            emit_field(encoding, FIELD_VALUE, i, size, slot == SLOT_UNSIGNED_BYTE && value < 0 ? -value : value);
        }
    }
}

bool encode(const EncodingRequest *request, Encoding *encoding, EncodingError *error) {
    *encoding = (Encoding){.level = request->mnemonic->level};
    if (request->operand_count == 1 && request->operands[0].kind == OPERAND_TARGET &&
        mnemonic_kind(request->mnemonic) == MNEMONIC_BRANCH) {
        encode_branch(request, encoding);
        return true;
    }
    Choice choice = choose_form(request);
    if (choice.misfit != MISFIT_NONE) {
        return explain_misfit(request, &choice, error);
    }
    Parts parts = start_parts(request->mnemonic, &choice);
    for (uint8_t i = 0; i < request->operand_count; i++) {
        const Operand *operand = &request->operands[i];
        Slot slot = choice.form->slots[i];
        if (operand->kind == OPERAND_REGISTER) {
            place_register(operand->reg.number, slot_rules[slot].place, &parts);
            raise_level(encoding, is_new_segment(operand->reg) ? LEVEL_386 : LEVEL_8086);
        } else if (slot == SLOT_ESCAPE) {
            parts.opcode += (uint32_t)operand->value >> 3;
            parts.reg = (uint32_t)operand->value & 7;
        } else if ((operand->kind == OPERAND_MEMORY || slot == SLOT_NUMBER_AS_ADDRESS) &&
                   !place_memory(request, i, slot, &parts, error)) {
            return false;
        }
    }
    encoding->notes = choice.notes;
    raise_level(encoding, choice.form->level);
    emit_prefixes(request, choice.size, &parts, encoding);
    emit_body(request, &parts, encoding);
    emit_immediates(request, &choice, encoding);
    return true;
}
