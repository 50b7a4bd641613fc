// Direct jumps, calls and loops, and the detours of those that cannot reach.
#include "asm/encoder/steps.h"

enum {
    OPCODE_ESCAPE = 0x0F,
    OPCODE_CALL_FAR = 0x9A,
    OPCODE_CALL_NEAR = 0xE8,
    OPCODE_JMP_NEAR = 0xE9,
    OPCODE_JMP_FAR = 0xEA,
    OPCODE_JMP_SHORT = 0xEB,
    SHORT_TO_NEAR_CONDITION = 0x10,
    OPPOSITE_CONDITION = 1,
    SHORT_JUMP_LENGTH = 2,
};

static int64_t distance_after(const EncodingRequest *request, const Encoding *encoding, uint32_t more_bytes) {
    return (int64_t)((uint64_t)request->operands[0].value - request->address - encoding->length - more_bytes);
}

static bool is_far(const EncodingRequest *request) {
    return request->operands[0].distance == DISTANCE_FAR;
}

static bool short_reaches(const EncodingRequest *request, const Encoding *encoding) {
    return !is_far(request) && !request->operands[0].is_elsewhere &&
           is_signed_byte(distance_after(request, encoding, SHORT_JUMP_LENGTH));
}

static void emit_relative(const EncodingRequest *request, uint32_t opcode, uint32_t size, Encoding *encoding) {
    emit_byte(encoding, opcode);
    emit_field(encoding, FIELD_RELATIVE, 0, size, distance_after(request, encoding, size));
}

static void emit_long(const EncodingRequest *request, uint32_t near_opcode, uint32_t far_opcode, Encoding *encoding) {
    if (is_far(request)) {
        emit_byte(encoding, far_opcode);
        emit_field(encoding, FIELD_VALUE, 0, natural_size(request), request->operands[0].value);
        emit_field(encoding, FIELD_SEGMENT, 0, 2, 0);
    } else {
        emit_relative(request, near_opcode, natural_size(request), encoding);
    }
}

// A short jump of this kind over a long JMP to the target.
static void emit_detour(const EncodingRequest *request, uint32_t opcode, Encoding *encoding) {
    emit_byte(encoding, opcode);
    emit_byte(encoding, 1 + natural_size(request) + (is_far(request) ? 2 : 0));
    emit_long(request, OPCODE_JMP_NEAR, OPCODE_JMP_FAR, encoding);
    encoding->notes |= NOTE_JUMP_EXTENDED;
}

static void encode_jmp(const EncodingRequest *request, Encoding *encoding) {
    Distance distance = request->operands[0].distance;
    if (distance != DISTANCE_NEAR && short_reaches(request, encoding)) {
        emit_relative(request, OPCODE_JMP_SHORT, 1, encoding);
    } else {
        emit_long(request, OPCODE_JMP_NEAR, OPCODE_JMP_FAR, encoding);
        encoding->notes |= distance == DISTANCE_SHORT ? NOTE_JUMP_EXTENDED : 0;
    }
}

static void encode_jump_if(const EncodingRequest *request, Encoding *encoding) {
    Distance distance = request->operands[0].distance;
    uint32_t opcode = request->mnemonic->code;
    bool may_be_near = request->level == LEVEL_386 && !is_far(request);
    if (short_reaches(request, encoding) && !(may_be_near && distance == DISTANCE_NEAR)) {
        emit_relative(request, opcode, 1, encoding);
    } else if (may_be_near) {
        emit_byte(encoding, OPCODE_ESCAPE);
        emit_relative(request, opcode + SHORT_TO_NEAR_CONDITION, natural_size(request), encoding);
        encoding->level = LEVEL_386;
        encoding->notes |= distance == DISTANCE_SHORT ? NOTE_JUMP_EXTENDED : 0;
    } else {
        emit_detour(request, opcode ^ OPPOSITE_CONDITION, encoding);
    }
}

static void encode_loop(const EncodingRequest *request, Encoding *encoding) {
    uint32_t counter_size = mnemonic_size(request->mnemonic);
    if (counter_size != 0 && counter_size != natural_size(request)) {
        emit_byte(encoding, ADDRESS_SIZE_PREFIX);
    }
    if (short_reaches(request, encoding)) {
        emit_relative(request, request->mnemonic->code, 1, encoding);
        return;
    }
    // These have no opposite, so they jump into the detour.
    emit_byte(encoding, request->mnemonic->code);
    emit_byte(encoding, SHORT_JUMP_LENGTH);
    emit_detour(request, OPCODE_JMP_SHORT, encoding);
}

void encode_branch(const EncodingRequest *request, Encoding *encoding) {
    switch (request->mnemonic->family) {
    case FAMILY_CALL:
        emit_long(request, OPCODE_CALL_NEAR, OPCODE_CALL_FAR, encoding);
        break;
    case FAMILY_JMP:
        encode_jmp(request, encoding);
        break;
    case FAMILY_JUMP_IF:
        encode_jump_if(request, encoding);
        break;
    default:
        encode_loop(request, encoding);
        break;
    }
}
