// Which segment register reaches a variable, by what ASSUME has said.
#include "asm/parser/parser.h"

static Base group_of(const Parser *p, Base base) {
    return base.kind == BASE_SEGMENT ? p->module->segments.items[base.index].group : (Base){0};
}

// Without an ASSUME, CS is known to hold the segment being assembled, and in a single frame so do the others.
static Base assumed_for(const Parser *p, uint8_t number, bool guesses) {
    const Base assumed = p->now.assumed[number];
    if (assumed.kind != BASE_NONE || !guesses || (number != NUMBER_CS && !is_single_frame(p))) {
        return assumed;
    }
    const Base own = {.kind = BASE_SEGMENT, .index = current_segment(p)};
    return group_of(p, own).kind != BASE_NONE ? group_of(p, own) : own;
}

static bool reaches(const Parser *p, Base assumed, Base wanted) {
    return assumed.kind != BASE_NONE && (base_equals(assumed, wanted) || base_equals(assumed, group_of(p, wanted)));
}

static bool uses_stack_segment(const Expr *expr) {
    const bool by_bp = (expr->base.kind == REGISTER_WORD && expr->base.number == NUMBER_BP) ||
                       (expr->index.kind == REGISTER_WORD && expr->index.number == NUMBER_BP);
    return by_bp || (expr->base.kind == REGISTER_DWORD && (expr->base.number | 1) == NUMBER_BP);
}

// The usual register goes first. Of the others, MASM prefers one that holds the group to one that holds the segment.
static bool find_assumed_register(const Parser *p, Expr *expr, Base wanted, bool guesses, AsmRegister *segment) {
    const uint8_t usual = uses_stack_segment(expr) ? NUMBER_SS : NUMBER_DS;
    const uint8_t order[] = {usual, NUMBER_DS, NUMBER_SS, NUMBER_ES, NUMBER_CS, NUMBER_FS, NUMBER_GS};
    Base found = {0};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        const Base assumed = assumed_for(p, order[i], guesses);
        const bool is_better = found.kind == BASE_NONE || (found.kind != BASE_GROUP && assumed.kind == BASE_GROUP);
        if (is_better && reaches(p, assumed, wanted)) {
            *segment = (AsmRegister){.kind = i == 0 ? REGISTER_NONE : REGISTER_SEGMENT, .number = order[i]};
            expr->frame = found = assumed;
            if (i == 0) {
                break;
            }
        }
    }
    return found.kind != BASE_NONE;
}

bool shares_group(const Parser *p, Base segment, Base other) {
    return reaches(p, group_of(p, segment), other);
}

bool choose_segment(const Parser *p, Expr *expr, AsmRegister *segment) {
    const Base home = expr->target.kind == BASE_EXTERNAL ? expr->home : expr->target;
    const Base wanted = expr->frame.kind != BASE_NONE ? expr->frame : home;
    *segment = expr->segment;
    if (wanted.kind == BASE_NONE) {
        return true;
    }
    if (segment->kind != REGISTER_NONE) {
        if (reaches(p, p->now.assumed[segment->number], wanted)) {
            expr->frame = p->now.assumed[segment->number];
        }
        return true;
    }
    if (find_assumed_register(p, expr, wanted, false, segment)) {
        return true;
    }
    if (!find_assumed_register(p, expr, wanted, true, segment) && uses_stack_segment(expr)) {
        *segment = (AsmRegister){.kind = REGISTER_SEGMENT, .number = NUMBER_DS};
    }
    return is_single_frame(p);
}
