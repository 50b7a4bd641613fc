// The value of an expression: a number, a register or an address, with what MASM knows of its type.
#ifndef ASM_PARSER_EXPR_H
#define ASM_PARSER_EXPR_H

#include "asm/encoder.h"
#include "asm/module.h"

typedef struct Symbol Symbol;

// Which part of a relocated address is meant.
typedef enum AddressPart { PART_OFFSET, PART_SEGMENT, PART_HIGH, PART_LOW } AddressPart;

typedef struct Expr {
    int64_t value;
    Base target; // `value` is an offset from this
    Base frame;  // as in `DGROUP:name`
    Base home;   // the segment that an external was declared in
    AddressPart part;
    bool has_paragraph; // as in `0FFFFh:0`
    uint16_t paragraph;

    AsmRegister reg; // it is just this register
    AsmRegister base;
    AsmRegister index;
    uint8_t scale;
    AsmRegister segment; // as in `ES:name`

    bool is_address;  // it names memory or code, and is not a number
    bool in_brackets; // some of it was
    uint32_t size;    // of what it names; 0: unknown
    Distance distance;
    bool has_ptr;
    bool is_offset;       // OFFSET gave it
    bool is_type;         // BYTE, NEAR, a structure's name
    const Symbol *layout; // the structure or record that it names or has
    const Symbol *symbol; // the first variable or label in it

    bool is_forward; // it uses a name that is defined further down, so MASM gives it no short form
    bool is_unknown; // and that name has no value yet
} Expr;

static inline bool base_equals(Base left, Base right) {
    return left.kind == right.kind && left.index == right.index;
}

static inline bool expr_has_registers(const Expr *expr) {
    return expr->base.kind != REGISTER_NONE || expr->index.kind != REGISTER_NONE;
}

static inline bool expr_is_number(const Expr *expr) {
    return expr->target.kind == BASE_NONE && expr->reg.kind == REGISTER_NONE && !expr_has_registers(expr);
}

#endif
