// Every form that the encoder can emit must mean to Zydis what was asked for.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <Zydis/Zydis.h>
#include <cmocka.h>

#include "asm/encoder/steps.h"

enum { SEED = 8086, TRIES_PER_FORM = 600, OPCODE_WAIT = 0x9B, ORIGIN = 0x4000 };

typedef struct Decoded {
    ZydisDecodedInstruction instruction;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
} Decoded;

static uint32_t below(uint64_t *seed, uint32_t limit) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*seed >> 32) % limit;
}

static int64_t random_value(uint64_t *seed) {
    static const int64_t edges[] = {0,   1,   3,      -1,     127,    128,    -128,      -129,
                                    255, 256, 0x7FFF, 0xFF7F, 0xFF80, 0xFFFF, 0xFFFFFFFF};
    if (below(seed, 2)) {
        return edges[below(seed, sizeof edges / sizeof edges[0])];
    }
    return below(seed, UINT32_MAX) >> below(seed, 32);
}

static AsmRegister random_register(uint64_t *seed, RegisterClass kind) {
    AsmRegister reg;
    do {
        reg = (AsmRegister){kind, (uint8_t)below(seed, 8)};
    } while (register_name(reg)[0] == '\0');
    return reg;
}

static Operand random_memory(uint64_t *seed) {
    static const uint8_t sizes[] = {0, 1, 2, 2, 4, 4, 6, 8, 10};
    Operand memory = {.kind = OPERAND_MEMORY, .size = sizes[below(seed, sizeof sizes)], .size_is_ptr = true};
    bool is32 = below(seed, 2);
    if (below(seed, 3)) {
        memory.base = is32 ? random_register(seed, REGISTER_DWORD)
                           : (AsmRegister){REGISTER_WORD, below(seed, 2) ? NUMBER_BX : NUMBER_BP};
    }
    if (below(seed, 2)) {
        memory.index = is32 ? random_register(seed, REGISTER_DWORD)
                            : (AsmRegister){REGISTER_WORD, below(seed, 2) ? NUMBER_SI : NUMBER_DI};
        memory.scale = (uint8_t)(is32 ? 1 << below(seed, 4) : 0);
    }
    if (below(seed, 2)) {
        memory.segment = random_register(seed, REGISTER_SEGMENT);
    }
    return memory;
}

static Operand random_operand(uint64_t *seed, Slot slot) {
    Operand operand;
    do {
        uint32_t kind = below(seed, REGISTER_FPU + 3);
        if (kind == REGISTER_NONE) {
            operand = (Operand){.kind = OPERAND_IMMEDIATE};
        } else if (kind > REGISTER_FPU) {
            operand = random_memory(seed);
        } else {
            operand = (Operand){.kind = OPERAND_REGISTER, .reg = random_register(seed, (RegisterClass)kind)};
        }
    } while (!slot_accepts(slot, &operand));
    operand.value = slot == SLOT_UNSIGNED_BYTE || slot == SLOT_THREE ? below(seed, 256) : random_value(seed);
    operand.is_wide = below(seed, 5) == 0;
    return operand;
}

static Decoded decode(const EncodingRequest *request, const Encoding *encoding, size_t at) {
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, request->use32 ? ZYDIS_MACHINE_MODE_LEGACY_32 : ZYDIS_MACHINE_MODE_LEGACY_16,
                     request->use32 ? ZYDIS_STACK_WIDTH_32 : ZYDIS_STACK_WIDTH_16);
    // Otherwise DS: before an indirect jump is read as NOTRACK.
    ZydisDecoderEnableMode(&decoder, ZYDIS_DECODER_MODE_CET, ZYAN_FALSE);
    Decoded decoded;
    if (!ZYAN_SUCCESS(ZydisDecoderDecodeFull(&decoder, encoding->bytes + at, encoding->length - at,
                                             &decoded.instruction, decoded.operands))) {
        fail_msg("Zydis cannot decode a form of %s", request->mnemonic->name);
    }
    return decoded;
}

static void expect(bool holds, const char *what, const EncodingRequest *request, const Encoding *encoding) {
    if (!holds) {
        for (size_t i = 0; i < encoding->length; i++) {
            print_error("%02X ", encoding->bytes[i]);
        }
        fail_msg("%s: wrong %s", request->mnemonic->name, what);
    }
}

// Pairs of our name and Zydis's. Conditions follow a J or SET.
static const char *const aliases[][2] = {
    {"SAL", "SHL"},
    {"RETN", "RET"},
    {"RETF", "RET"},
    {"WAIT", "FWAIT"},
    {"XLATB", "XLAT"},
    {"LOOPZ", "LOOPE"},
    {"LOOPNZ", "LOOPNE"},
    {"INT", "INT3"},
    {"FINIT", "FNINIT"},
    {"FCLEX", "FNCLEX"},
    {"FSAVE", "FNSAVE"},
    {"FSTCW", "FNSTCW"},
    {"FSTSW", "FNSTSW"},
    {"FSTENV", "FNSTENV"},
    {"FENI", "FENI8087_NOP"},
    {"FNENI", "FENI8087_NOP"},
    {"FDISI", "FDISI8087_NOP"},
    {"FNDISI", "FDISI8087_NOP"},
    {"FSETPM", "FSETPM287_NOP"},
    {"C", "B"},
    {"NAE", "B"},
    {"AE", "NB"},
    {"NC", "NB"},
    {"E", "Z"},
    {"NE", "NZ"},
    {"NA", "BE"},
    {"A", "NBE"},
    {"PE", "P"},
    {"PO", "NP"},
    {"NGE", "L"},
    {"GE", "NL"},
    {"NG", "LE"},
    {"G", "NLE"},
};

static bool is_same_name(const EncodingRequest *request, const Decoded *decoded) {
    const char *ours = request->mnemonic->name;
    const char *theirs = ZydisMnemonicGetString(decoded->instruction.mnemonic);
    FamilyName family = request->mnemonic->family;
    size_t stem = family == FAMILY_JUMP_IF ? 1 : family == FAMILY_SET_IF ? 3 : 0;
    if (stem > 0 && !name_starts_with(theirs, stem == 1 ? "J" : "SET")) {
        return false;
    }
    for (size_t i = 0; i < sizeof aliases / sizeof aliases[0]; i++) {
        if (name_equals(ours + stem, aliases[i][0]) && name_equals(theirs + stem, aliases[i][1])) {
            return true;
        }
    }
    // MOVS with operands is MOVSB and so on, and a bare FADD is FADDP.
    bool is_string = decoded->instruction.meta.category == ZYDIS_CATEGORY_STRINGOP ||
                     decoded->instruction.meta.category == ZYDIS_CATEGORY_IOSTRINGOP;
    if (is_string && mnemonic_size(request->mnemonic) == 0) {
        return name_starts_with(theirs, ours);
    }
    if ((family == FAMILY_FADD || family == FAMILY_FSUB) && request->operand_count == 0) {
        return name_starts_with(theirs, ours) && name_equals(theirs + strlen(ours), "P");
    }
    return name_equals(ours, theirs);
}

static bool is_same_register(AsmRegister ours, ZydisRegister theirs) {
    if (ours.kind == REGISTER_NONE) {
        return theirs == ZYDIS_REGISTER_NONE;
    }
    if (ours.kind == REGISTER_FPU) {
        return theirs == (ZydisRegister)(ZYDIS_REGISTER_ST0 + ours.number);
    }
    return name_equals(register_name(ours), ZydisRegisterGetString(theirs));
}

static bool is_same_number(int64_t ours, uint64_t theirs, uint32_t bits) {
    return (((uint64_t)ours ^ theirs) & ((UINT64_C(1) << bits) - 1)) == 0;
}

// Only the low word of a selector is read, and Zydis names just that.
static bool reads_selector(const Decoded *decoded) {
    ZydisMnemonic mnemonic = decoded->instruction.mnemonic;
    return mnemonic == ZYDIS_MNEMONIC_LAR || mnemonic == ZYDIS_MNEMONIC_LSL ||
           (decoded->operands[0].type == ZYDIS_OPERAND_TYPE_REGISTER &&
            ZydisRegisterGetClass(decoded->operands[0].reg.value) == ZYDIS_REGCLASS_SEGMENT);
}

static bool is_same_memory(const Operand *ours, Slot slot, const ZydisDecodedOperand *theirs, const Decoded *decoded) {
    const ZydisDecodedOperandMem *mem = &theirs->mem;
    if (slot == SLOT_DESTINATION) {
        return mem->segment == ZYDIS_REGISTER_ES && (ours->size == 0 || theirs->size == ours->size * 8);
    }
    bool is_address = slot == SLOT_ADDRESS || slot == SLOT_NUMBER_AS_ADDRESS;
    if (!is_address && ours->segment.kind != REGISTER_NONE && !is_same_register(ours->segment, mem->segment)) {
        return false;
    }
    bool has_any_size =
        is_address || slot == SLOT_MEM || ours->size == 0 || (ours->size == 4 && reads_selector(decoded));
    if (!has_any_size && theirs->size != ours->size * 8) {
        return false;
    }
    if (slot == SLOT_SOURCE || slot == SLOT_TABLE) {
        return true;
    }
    bool is_in_order = is_same_register(ours->base, mem->base) && is_same_register(ours->index, mem->index);
    bool is_swapped = is_same_register(ours->base, mem->index) && is_same_register(ours->index, mem->base);
    return (ours->scale > 1 ? is_in_order && mem->scale == ours->scale
                            : (is_in_order || is_swapped) && mem->scale <= 1) &&
           is_same_number(ours->value, (uint64_t)mem->disp.value, decoded->instruction.address_width);
}

static bool is_same_operand(const Operand *ours, Slot slot, const ZydisDecodedOperand *theirs, const Decoded *decoded) {
    if (ours->kind == OPERAND_MEMORY || slot == SLOT_NUMBER_AS_ADDRESS) {
        return theirs->type == ZYDIS_OPERAND_TYPE_MEMORY && is_same_memory(ours, slot, theirs, decoded);
    }
    if (ours->kind == OPERAND_IMMEDIATE) {
        uint32_t bits = slot == SLOT_IMM || slot == SLOT_SIGNED_BYTE ? decoded->instruction.operand_width
                        : slot == SLOT_WORD                          ? 16
                                                                     : 8;
        return theirs->type == ZYDIS_OPERAND_TYPE_IMMEDIATE && is_same_number(ours->value, theirs->imm.value.u, bits);
    }
    if (theirs->type != ZYDIS_OPERAND_TYPE_REGISTER) {
        return false;
    }
    // Like MASM, the encoder gives these no size prefix in a USE32 segment.
    ZydisMnemonic mnemonic = decoded->instruction.mnemonic;
    if (mnemonic == ZYDIS_MNEMONIC_SLDT || mnemonic == ZYDIS_MNEMONIC_STR || mnemonic == ZYDIS_MNEMONIC_SMSW) {
        return (uint8_t)ZydisRegisterGetId(theirs->reg.value) == ours->reg.number;
    }
    return is_same_register(ours->reg, theirs->reg.value) ||
           (reads_selector(decoded) && ours->reg.kind == REGISTER_DWORD &&
            is_same_register((AsmRegister){REGISTER_WORD, ours->reg.number}, theirs->reg.value));
}

// Zydis lists implied operands too, so ours must appear among its own, in order.
static bool has_operands(const EncodingRequest *request, const Form *form, const Decoded *decoded, bool is_reversed) {
    size_t theirs = 0;
    for (size_t i = 0; i < request->operand_count; i++) {
        size_t ours = is_reversed ? request->operand_count - 1 - i : i;
        if (form->slots[ours] == SLOT_ZERO || form->slots[ours] == SLOT_THREE || form->slots[ours] == SLOT_IGNORED) {
            return decoded->instruction.operand_count_visible == 0;
        }
        while (theirs < decoded->instruction.operand_count &&
               !is_same_operand(&request->operands[ours], form->slots[ours], &decoded->operands[theirs], decoded)) {
            theirs++;
        }
        if (theirs++ == decoded->instruction.operand_count) {
            return false;
        }
    }
    return true;
}

// Zydis knows no ESC and no test registers; test_encoder.c has MASM's bytes for them.
static bool is_known_to_zydis(const Form *form) {
    return form->slots[0] != SLOT_ESCAPE && form->slots[0] != SLOT_TEST && form->slots[1] != SLOT_TEST;
}

static void check(const EncodingRequest *request, const Form *form, const Encoding *encoding) {
    size_t start = encoding->length > 1 && encoding->bytes[0] == OPCODE_WAIT ? 1 : 0;
    Decoded decoded = decode(request, encoding, start);
    FamilyName family = request->mnemonic->family;
    expect(start + decoded.instruction.length == encoding->length, "length", request, encoding);
    if (family == FAMILY_XCHG && decoded.instruction.mnemonic == ZYDIS_MNEMONIC_NOP) {
        expect(request->operands[0].reg.number == NUMBER_AX && request->operands[1].reg.number == NUMBER_AX, "NOP",
               request, encoding);
        return;
    }
    expect(is_same_name(request, &decoded), "name", request, encoding);
    if (family == FAMILY_RETURN) {
        expect((decoded.instruction.meta.branch_type == ZYDIS_BRANCH_TYPE_FAR) ==
                   name_equals(request->mnemonic->name, "RETF"),
               "distance", request, encoding);
    }
    // TEST and XCHG are symmetric, and Zydis puts the accumulator of `MUL AL, BL` last.
    bool may_swap =
        family == FAMILY_XCHG || family == FAMILY_TEST || ((form->flags & FOREIGN) && form->slots[0] == SLOT_ACC);
    expect(has_operands(request, form, &decoded, false) || (may_swap && has_operands(request, form, &decoded, true)),
           "operands", request, encoding);
    for (size_t i = 0; i < encoding->field_count; i++) {
        const Field *field = &encoding->fields[i];
        for (size_t byte = 0; byte < field->size; byte++) {
            expect(encoding->bytes[field->at + byte] ==
                       (uint8_t)((uint64_t)request->operands[field->operand].value >> 8 * byte),
                   "field", request, encoding);
        }
    }
}

// Returns how often this very form was chosen.
static size_t try_form(uint64_t *seed, const Mnemonic *mnemonic, const Form *form) {
    size_t hits = 0;
    for (size_t attempt = 0; attempt < TRIES_PER_FORM; attempt++) {
        EncodingRequest request = {.mnemonic = mnemonic,
                                   .operand_count = form_operand_count(form),
                                   .level = (CpuLevel)below(seed, LEVEL_386 + 1)};
        request.use32 = request.level == LEVEL_386 && below(seed, 2);
        for (size_t i = 0; i < request.operand_count; i++) {
            request.operands[i] = random_operand(seed, form->slots[i]);
        }
        Encoding encoding;
        EncodingError error;
        if (!encode(&request, &encoding, &error) || (encoding.notes & NOTE_TYPE_MISMATCH)) {
            continue;
        }
        const Form *chosen = choose_form(&request).form;
        hits += chosen == form;
        if (is_known_to_zydis(chosen)) {
            check(&request, chosen, &encoding);
        }
    }
    return hits;
}

static void every_form_decodes(void **state) {
    (void)state;
    uint64_t seed = SEED;
    size_t total = 0;
    for (size_t i = 0; i < mnemonic_count; i++) {
        const Mnemonic *mnemonic = &mnemonics[i];
        const Family *family = &families[mnemonic->family];
        for (size_t at = 0; mnemonic->family != FAMILY_PREFIX && at < family->form_count; at++) {
            const Form *form = &family->forms[at];
            size_t hits = try_form(&seed, mnemonic, form);
            bool lacks_size = form->slots[0] == SLOT_NONE && form->sizes != 0 && mnemonic_size(mnemonic) == 0;
            if (hits == 0 && !lacks_size) {
                fail_msg("form %zu of %s was never chosen", at, mnemonic->name);
            }
            total += hits;
        }
    }
    print_message("%zu instructions\n", total);
}

static void check_branch(const EncodingRequest *request) {
    Encoding encoding;
    EncodingError error;
    assert_true(encode(request, &encoding, &error));
    Decoded decoded = decode(request, &encoding, 0);
    FamilyName family = request->mnemonic->family;
    size_t end = decoded.instruction.length;
    if (end < encoding.length && family == FAMILY_JUMP_IF) {
        Encoding opposite = encoding;
        opposite.bytes[0] ^= 1;
        decoded = decode(request, &opposite, 0);
    }
    expect(is_same_name(request, &decoded), "name", request, &encoding);
    // Each short jump of a detour leaps over the next instruction.
    while (end < encoding.length) {
        uint64_t leap = decoded.operands[0].imm.value.u;
        decoded = decode(request, &encoding, end);
        end += decoded.instruction.length;
        expect(decoded.instruction.mnemonic == ZYDIS_MNEMONIC_JMP && leap == decoded.instruction.length &&
                   (encoding.notes & NOTE_JUMP_EXTENDED),
               "detour", request, &encoding);
    }
    const ZydisDecodedOperand *target = &decoded.operands[0];
    bool is_far = target->type == ZYDIS_OPERAND_TYPE_POINTER;
    expect(is_far == (request->operands[0].distance == DISTANCE_FAR), "distance", request, &encoding);
    expect(is_same_number(request->operands[0].value, is_far ? target->ptr.offset : ORIGIN + end + target->imm.value.u,
                          request->use32 ? 32 : 16),
           "target", request, &encoding);
}

static void every_branch_arrives(void **state) {
    (void)state;
    uint64_t seed = SEED;
    for (size_t i = 0; i < mnemonic_count; i++) {
        for (size_t attempt = 0; mnemonic_kind(&mnemonics[i]) == MNEMONIC_BRANCH && attempt < TRIES_PER_FORM;
             attempt++) {
            EncodingRequest request = {.mnemonic = &mnemonics[i],
                                       .operand_count = 1,
                                       .address = ORIGIN,
                                       .level = (CpuLevel)below(&seed, LEVEL_386 + 1)};
            request.use32 = request.level == LEVEL_386 && below(&seed, 2);
            request.operands[0] =
                (Operand){.kind = OPERAND_TARGET, .distance = (Distance)below(&seed, DISTANCE_FAR + 1)};
            request.operands[0].value = below(&seed, 4) ? ORIGIN - 140 + below(&seed, 280) : below(&seed, 0x10000);
            request.operands[0].is_elsewhere = below(&seed, 8) == 0;
            check_branch(&request);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_form_decodes), cmocka_unit_test(every_branch_arrives)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
