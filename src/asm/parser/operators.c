// What each operator does to numbers, addresses and registers.
#include "asm/parser/parser.h"

static const char run_time_help[] = "the assembler works this out before the program runs; use instructions such as "
                                    "MOV and ADD to compute with registers and variables";

void apply_brackets(Expr *operand) {
    if (operand->reg.kind != REGISTER_NONE) {
        operand->base = operand->reg;
        operand->reg = (AsmRegister){0};
    }
    operand->in_brackets = true;
}

static bool add_register(Parser *p, Expr *sum, AsmRegister reg, uint8_t scale, Mark mark) {
    if (reg.kind == REGISTER_NONE) {
        return true;
    }
    if (sum->base.kind == REGISTER_NONE && scale == 0) {
        sum->base = reg;
    } else if (sum->index.kind == REGISTER_NONE) {
        sum->index = reg;
        sum->scale = scale;
    } else {
        return fail(p, mark, "add two of them first, with ADD", "an address has at most two registers");
    }
    return true;
}

// `table+SI`, `BX[SI]` and `DI+1[table]` leave out brackets. But `AX+1` alone is a wish to compute.
static bool take_bare_register(Parser *p, Expr *side, const Expr *other, Mark mark) {
    if (side->reg.kind == REGISTER_NONE) {
        return true;
    }
    if (p->bracket_depth == 0) {
        if (!other->is_address && !other->in_brackets && other->target.kind == BASE_NONE && !is_sign(peek(p, 0), '[')) {
            return fail(p, mark, "for memory put it in brackets; to add to the register use ADD",
                        "a register cannot be used in arithmetic");
        }
        accept_leniently(p, LENIENT_BARE_REGISTER_ADDRESS, mark);
    }
    apply_brackets(side);
    return true;
}

static void merge_attributes(Expr *left, const Expr *right) {
    if (right->has_ptr ? !left->has_ptr : left->size == 0 && left->distance == DISTANCE_ANY) {
        left->size = right->size;
        left->distance = right->distance;
        left->layout = right->layout;
        left->has_ptr = right->has_ptr;
    }
    if (left->symbol == NULL || (right->target.kind != BASE_NONE && left->target.kind == BASE_NONE)) {
        left->symbol = right->symbol;
    }
    left->segment = left->segment.kind != REGISTER_NONE ? left->segment : right->segment;
    left->frame = left->frame.kind != BASE_NONE ? left->frame : right->frame;
    left->is_address |= right->is_address;
    left->in_brackets |= right->in_brackets;
}

// As a term of a sum, BYTE is just the number 1.
static void strip_type(Expr *expr) {
    if (expr->is_type && expr->layout == NULL) {
        *expr = (Expr){.value = expr->value};
    }
    expr->is_type = false;
}

static bool add(Parser *p, Expr *left, Expr right, Mark mark) {
    if (!take_bare_register(p, left, &right, mark) || !take_bare_register(p, &right, left, mark)) {
        return false;
    }
    if (left->target.kind != BASE_NONE && right.target.kind != BASE_NONE) {
        return fail(p, mark, run_time_help, "two addresses cannot be added");
    }
    strip_type(left);
    strip_type(&right);
    merge_attributes(left, &right);
    if (right.target.kind != BASE_NONE) {
        left->target = right.target;
        left->home = right.home;
        left->part = right.part;
    }
    left->value = (int64_t)((uint64_t)left->value + (uint64_t)right.value);
    return add_register(p, left, right.base, 0, mark) && add_register(p, left, right.index, right.scale, mark);
}

static bool subtract(Parser *p, Expr *left, Expr right, Mark mark) {
    if (right.reg.kind != REGISTER_NONE || expr_has_registers(&right)) {
        return fail(p, mark, "compute the address first, with SUB or NEG", "a register cannot be subtracted");
    }
    if (right.target.kind != BASE_NONE && !left->is_unknown) {
        if (!base_equals(left->target, right.target)) {
            return left->target.kind == BASE_NONE
                       ? fail(p, mark, run_time_help, "an address cannot be subtracted from a number")
                       : fail(p, mark, "both must be in one segment", "these two addresses cannot be subtracted");
        }
        *left = (Expr){.value = left->value, .base = left->base, .index = left->index, .scale = left->scale};
        right = (Expr){.value = right.value};
    } else if (right.is_unknown && left->target.kind != BASE_NONE) {
        left->target = (Base){0};
    }
    right.target = (Base){0};
    right.value = (int64_t)(0 - (uint64_t)right.value);
    return add(p, left, right, mark);
}

static bool scale_register(Parser *p, Expr *left, const Expr *right, Mark mark) {
    const Expr *factor = left->reg.kind != REGISTER_NONE ? right : left;
    const AsmRegister reg = left->reg.kind != REGISTER_NONE ? left->reg : right->reg;
    const int64_t scale = factor->is_unknown ? 1 : factor->value;
    if (reg.kind != REGISTER_DWORD || !expr_is_number(factor) ||
        (scale != 1 && scale != 2 && scale != 4 && scale != 8)) {
        return fail(p, mark, "multiply it first, with SHL or ADD",
                    "only a 32-bit register can be multiplied in an address, by 2, 4 or 8");
    }
    *left = (Expr){.index = reg, .scale = (uint8_t)scale};
    return true;
}

static int64_t compute(const Parser *p, BinaryOperator which, int64_t left, int64_t right) {
    const uint64_t word_mask = p->now.level >= LEVEL_386 ? UINT32_MAX : UINT16_MAX;
    const bool same = left == right || ((left < 0) != (right < 0) && ((uint64_t)(left ^ right) & word_mask) == 0);
    switch (which) {
    case BINARY_OR:
        return left | right;
    case BINARY_XOR:
        return left ^ right;
    case BINARY_AND:
        return left & right;
    case BINARY_EQ:
        return -(int64_t)same;
    case BINARY_NE:
        return -(int64_t)!same;
    case BINARY_LT:
        return -(int64_t)(left < right);
    case BINARY_LE:
        return -(int64_t)(left <= right);
    case BINARY_GT:
        return -(int64_t)(left > right);
    case BINARY_GE:
        return -(int64_t)(left >= right);
    case BINARY_MULTIPLY:
        return (int64_t)((uint64_t)left * (uint64_t)right);
    case BINARY_DIVIDE:
        return right == -1 ? (int64_t)(0 - (uint64_t)left) : left / right;
    case BINARY_MOD:
        return right == -1 ? 0 : left % right;
    case BINARY_SHL:
        return (uint64_t)right < 64 ? (int64_t)((uint64_t)left << right) : 0;
    case BINARY_SHR:
        return (uint64_t)right < 64 ? (int64_t)((left < 0 ? (uint64_t)left & word_mask : (uint64_t)left) >> right) : 0;
    default:
        return 0;
    }
}

static bool apply_arithmetic(Parser *p, BinaryOperator which, Expr *left, const Expr *right, Mark mark) {
    if (which == BINARY_MULTIPLY && p->bracket_depth > 0 &&
        (left->reg.kind != REGISTER_NONE || right->reg.kind != REGISTER_NONE)) {
        return scale_register(p, left, right, mark);
    }
    if (left->is_unknown || right->is_unknown) {
        // MASM's first pass still takes it for memory, and so reserves that much.
        *left = (Expr){.value = 1, .is_address = left->is_address || right->is_address};
        return true;
    }
    const bool compares_addresses = which >= BINARY_EQ && which <= BINARY_GE && left->target.kind != BASE_NONE &&
                                    base_equals(left->target, right->target);
    if (!compares_addresses && (!expr_is_number(left) || !expr_is_number(right))) {
        return fail(p, mark, run_time_help, "this operator needs two constants");
    }
    if ((which == BINARY_DIVIDE || which == BINARY_MOD) && right->value == 0) {
        return fail(p, mark, NULL, "this divides by 0");
    }
    *left = (Expr){.value = compute(p, which, left->value, right->value)};
    return true;
}

bool apply_binary(Parser *p, BinaryOperator which, Expr *left, const Expr *right, Mark mark) {
    const bool is_forward = left->is_forward || right->is_forward;
    const bool is_unknown = left->is_unknown || right->is_unknown;
    const bool valid = which == BINARY_ADD        ? add(p, left, *right, mark)
                       : which == BINARY_SUBTRACT ? subtract(p, left, *right, mark)
                                                  : apply_arithmetic(p, which, left, right, mark);
    left->is_forward = is_forward;
    left->is_unknown = is_unknown;
    return valid;
}

// Bit 0: code; 1: data; 2: a constant; 3: a direct address; 4: a register; 5: defined; 7: external.
static int64_t dot_type_of(const Expr *operand) {
    const int64_t kind = operand->reg.kind != REGISTER_NONE  ? 0x10
                         : operand->distance != DISTANCE_ANY ? 0x01
                         : operand->is_address               ? 0x02
                         : expr_has_registers(operand)       ? 0
                                                             : 0x04;
    const bool is_direct = kind == 0x02 && !expr_has_registers(operand);
    return operand->is_unknown
               ? 0
               : kind | (is_direct ? 0x08 : 0) | 0x20 | (operand->target.kind == BASE_EXTERNAL ? 0x80 : 0);
}

static int64_t type_of(const Expr *operand) {
    static const uint8_t register_sizes[] = {
        [REGISTER_BYTE] = 1, [REGISTER_WORD] = 2, [REGISTER_DWORD] = 4, [REGISTER_SEGMENT] = 2, [REGISTER_FPU] = 10};
    if (operand->size == 0 && operand->distance != DISTANCE_ANY) {
        return operand->distance == DISTANCE_FAR ? -2 : -1;
    }
    return operand->size > 0 ? operand->size : register_sizes[operand->reg.kind];
}

static bool measure(Parser *p, UnaryOperator which, Expr *operand, Mark mark) {
    const Symbol *symbol = operand->symbol;
    int64_t value = 1;
    if (operand->is_unknown) {
        // MASM's first pass takes it for memory, like any name that it has not met.
        operand->value = value;
        return true;
    }
    if (which == UNARY_WIDTH || which == UNARY_MASK) {
        const bool is_record = symbol != NULL && symbol->layout != NULL && symbol->layout->is_record;
        if (symbol == NULL || (!is_record && (symbol->kind != SYMBOL_FIELD || symbol->value.size > 0))) {
            return fail(p, mark, NULL, "WIDTH and MASK need a RECORD or one of its fields");
        }
        const int64_t ones = (INT64_C(1) << symbol->length) - 1;
        value = which == UNARY_WIDTH ? symbol->length : ones << (is_record ? 0 : symbol->value.value);
    } else if (operand->is_type && which != UNARY_LENGTH && which != UNARY_LENGTHOF) {
        value = operand->size;
    } else if (symbol == NULL || operand->size == 0) {
        return fail(p, mark, "for text after a label, subtract: `$ - label`", "this operator needs a variable");
    } else if (which == UNARY_LENGTH || which == UNARY_SIZE) {
        value = (int64_t)(symbol->length > 0 ? symbol->length : 1) * (which == UNARY_SIZE ? operand->size : 1);
    } else {
        value = symbol->line_size / (which == UNARY_LENGTHOF ? operand->size : 1);
    }
    *operand = (Expr){.value = value, .is_forward = operand->is_forward};
    return true;
}

static void make_number(Expr *operand) {
    operand->is_address = false;
    operand->in_brackets = expr_has_registers(operand);
    operand->size = 0;
    operand->distance = DISTANCE_ANY;
    operand->has_ptr = false;
    operand->segment = (AsmRegister){0};
}

static bool apply_seg(Parser *p, Expr *operand, Mark mark) {
    if (operand->target.kind == BASE_NONE && operand->frame.kind == BASE_NONE && !operand->is_unknown) {
        return fail(p, mark, NULL, "SEG needs a variable or a label");
    }
    *operand = (Expr){.target = operand->target.kind != BASE_NONE ? operand->target : operand->frame,
                      .frame = operand->frame,
                      .home = operand->home,
                      .part = PART_SEGMENT,
                      .is_forward = operand->is_forward,
                      .is_unknown = operand->is_unknown};
    return true;
}

static void apply_offset(const Parser *p, Expr *operand) {
    if (operand->segment.kind != REGISTER_NONE && operand->target.kind != BASE_NONE) {
        const Base assumed = p->now.assumed[operand->segment.number];
        operand->frame = assumed.kind == BASE_GROUP ? assumed : operand->frame;
    }
    // The OFFSET of a segment's name is its size.
    if (operand->part == PART_SEGMENT && operand->target.kind == BASE_SEGMENT && operand->symbol != NULL) {
        operand->value = operand->symbol->extent;
    }
    operand->part = PART_OFFSET;
    operand->is_offset = true;
    make_number(operand);
}

static bool apply_to_number(Parser *p, UnaryOperator which, Expr *operand, Mark mark) {
    const bool takes_byte = which == UNARY_HIGH || which == UNARY_LOW;
    if (takes_byte && operand->target.kind != BASE_NONE) {
        make_number(operand);
        operand->part = which == UNARY_HIGH ? PART_HIGH : PART_LOW;
        return true;
    }
    if (operand->is_unknown) {
        return true;
    }
    if (!expr_is_number(operand)) {
        return fail(p, mark, run_time_help, "this operator needs a constant");
    }
    const uint64_t value = (uint64_t)operand->value;
    operand->value = (int64_t)(which == UNARY_NOT     ? ~value
                               : which == UNARY_MINUS ? 0 - value
                               : which == UNARY_HIGH  ? value >> 8 & 0xFF
                                                      : value & 0xFF);
    operand->is_type = false;
    operand->is_forward &= !takes_byte;
    make_number(operand);
    return true;
}

bool apply_unary(Parser *p, UnaryOperator which, Expr *operand, Mark mark) {
    switch (which) {
    case UNARY_PLUS:
        return true;
    case UNARY_SHORT:
        operand->distance = DISTANCE_SHORT;
        return true;
    case UNARY_DOT_TYPE:
        *operand = (Expr){.value = dot_type_of(operand)};
        return true;
    case UNARY_TYPE:
        *operand = (Expr){.value = type_of(operand), .layout = operand->layout, .is_unknown = operand->is_unknown};
        return true;
    case UNARY_OFFSET:
        if (operand->reg.kind != REGISTER_NONE) {
            return fail(p, mark, "leave OFFSET out", "a register has no offset");
        }
        apply_offset(p, operand);
        return true;
    case UNARY_SEG:
        return apply_seg(p, operand, mark);
    case UNARY_THIS: {
        const Expr type = *operand;
        const bool placed = ensure_segment(p, mark, false);
        *operand = current_location(p);
        return placed && apply_ptr(p, &type, operand, mark);
    }
    case UNARY_NOT:
    case UNARY_MINUS:
    case UNARY_HIGH:
    case UNARY_LOW:
        return apply_to_number(p, which, operand, mark);
    default:
        return measure(p, which, operand, mark);
    }
}

bool apply_ptr(Parser *p, const Expr *type, Expr *operand, Mark mark) {
    if (!type->is_type && !type->is_unknown &&
        (!expr_is_number(type) || type->value < -2 || type->value > UINT16_MAX)) {
        return fail(p, mark, "write BYTE PTR, WORD PTR, DWORD PTR, NEAR PTR or FAR PTR", "PTR needs a type before it");
    }
    const int64_t number = type->is_type ? type->size : type->value;
    operand->size = number > 0 ? (uint32_t)number : 0;
    operand->distance = number == -1 ? DISTANCE_NEAR : number == -2 ? DISTANCE_FAR : type->distance;
    operand->layout = type->layout;
    operand->has_ptr = true;
    // `ES:WORD PTR [BX]` binds the override to the type.
    operand->segment = type->segment.kind != REGISTER_NONE ? type->segment : operand->segment;
    operand->frame = type->frame.kind != BASE_NONE ? type->frame : operand->frame;
    operand->is_address |= type->is_type && type->is_address;
    return true;
}

bool apply_override(Parser *p, const Expr *segment, Expr *operand, Mark mark) {
    if (segment->reg.kind == REGISTER_SEGMENT) {
        if (p->bracket_depth > 0 && !p->now.is_ideal) {
            accept_leniently(p, LENIENT_SEGMENT_IN_BRACKETS, mark);
        } else if (operand->reg.kind != REGISTER_NONE && p->bracket_depth == 0) {
            accept_leniently(p, LENIENT_BARE_REGISTER_ADDRESS, mark);
        }
        if (operand->reg.kind != REGISTER_NONE) {
            apply_brackets(operand);
        }
        operand->segment = segment->reg;
        if (segment->has_ptr && !operand->has_ptr) {
            operand->size = segment->size;
            operand->has_ptr = true;
        }
    } else if (segment->part == PART_SEGMENT) {
        operand->frame = segment->target;
    } else if (expr_is_number(segment) && expr_is_number(operand) && !segment->is_unknown && !segment->is_address) {
        operand->has_paragraph = true;
        operand->paragraph = (uint16_t)segment->value;
    } else if (!segment->is_unknown) {
        return fail(p, mark, NULL, "only a segment register, a segment or a group can stand before `:`");
    }
    operand->is_address = true;
    return true;
}
