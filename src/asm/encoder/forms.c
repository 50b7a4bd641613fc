// The forms of each family of instructions. Where several fit, MASM 5.10's choice comes first.
#include "asm/encoder/tables.h"

#define ALL_SIZES .sizes = 1 | 2 | 4, .word_bit = 1
#define WORD_SIZES .sizes = (2 | 4)

static const Form bare_forms[] = {{{SLOT_NONE}, .opcode = 0, .code = CODE_ADDED}};

static const Form adjust_forms[] = {
    {{SLOT_NONE}, .opcode = 0x000A, .code = CODE_IN_FIRST_BYTE},
    {{SLOT_BYTE}, .opcode = 0, .code = CODE_ADDED, .flags = FOREIGN},
};

static const Form arithmetic_forms[] = {
    {{SLOT_REG, SLOT_RM}, .opcode = 0x02, .code = CODE_IN_BITS_3, ALL_SIZES},
    {{SLOT_RM, SLOT_REG}, .opcode = 0x00, .code = CODE_IN_BITS_3, ALL_SIZES},
    {{SLOT_ACC, SLOT_IMM}, .opcode = 0x04, .code = CODE_IN_BITS_3, .sizes = 1 | 2, .word_bit = 1},
    {{SLOT_RM, SLOT_SIGNED_BYTE}, .opcode = 0x83, .code = CODE_AS_DIGIT, .sizes = 1 | 2 | 4},
    {{SLOT_ACC, SLOT_IMM}, .opcode = 0x04, .code = CODE_IN_BITS_3, ALL_SIZES},
    {{SLOT_RM, SLOT_IMM}, .opcode = 0x80, .code = CODE_AS_DIGIT, ALL_SIZES},
};

static const Form mov_forms[] = {
    {{SLOT_ACC, SLOT_DIRECT}, .opcode = 0xA0, ALL_SIZES},
    {{SLOT_DIRECT, SLOT_ACC}, .opcode = 0xA2, ALL_SIZES},
    {{SLOT_REG, SLOT_RM}, .opcode = 0x8A, ALL_SIZES},
    {{SLOT_RM, SLOT_REG}, .opcode = 0x88, ALL_SIZES},
    {{SLOT_REG_IN_OPCODE, SLOT_IMM}, .opcode = 0xB0, .sizes = 1 | 2 | 4, .word_bit = 8},
    {{SLOT_RM, SLOT_IMM}, .opcode = 0xC6, ALL_SIZES},
    {{SLOT_LOADABLE_SEGMENT, SLOT_MEM16}, .opcode = 0x8E},
    {{SLOT_LOADABLE_SEGMENT, SLOT_REG_AS_RM}, .opcode = 0x8E, WORD_SIZES},
    {{SLOT_MEM16, SLOT_SEGMENT}, .opcode = 0x8C},
    {{SLOT_REG_AS_RM, SLOT_SEGMENT}, .opcode = 0x8C, WORD_SIZES},
    {{SLOT_REG32_AS_RM, SLOT_CONTROL}, .opcode = 0x0F20, .level = LEVEL_386},
    {{SLOT_CONTROL, SLOT_REG32_AS_RM}, .opcode = 0x0F22, .level = LEVEL_386},
    {{SLOT_REG32_AS_RM, SLOT_DEBUG}, .opcode = 0x0F21, .level = LEVEL_386},
    {{SLOT_DEBUG, SLOT_REG32_AS_RM}, .opcode = 0x0F23, .level = LEVEL_386},
    {{SLOT_REG32_AS_RM, SLOT_TEST}, .opcode = 0x0F24, .level = LEVEL_386},
    {{SLOT_TEST, SLOT_REG32_AS_RM}, .opcode = 0x0F26, .level = LEVEL_386},
};

static const Form test_forms[] = {
    {{SLOT_REG, SLOT_RM}, .opcode = 0x84, ALL_SIZES},
    {{SLOT_RM, SLOT_REG}, .opcode = 0x84, ALL_SIZES},
    {{SLOT_ACC, SLOT_IMM}, .opcode = 0xA8, ALL_SIZES},
    {{SLOT_RM, SLOT_IMM}, .opcode = 0xF6, ALL_SIZES},
};

static const Form xchg_forms[] = {
    {{SLOT_ACC, SLOT_REG_IN_OPCODE}, .opcode = 0x90, WORD_SIZES},
    {{SLOT_REG_IN_OPCODE, SLOT_ACC}, .opcode = 0x90, WORD_SIZES},
    {{SLOT_REG, SLOT_RM}, .opcode = 0x86, ALL_SIZES},
    {{SLOT_RM, SLOT_REG}, .opcode = 0x86, ALL_SIZES},
};

static const Form shift_forms[] = {
    {{SLOT_RM, SLOT_ONE}, .opcode = 0xD0, .code = CODE_AS_DIGIT, ALL_SIZES},
    {{SLOT_RM, SLOT_CL}, .opcode = 0xD2, .code = CODE_AS_DIGIT, ALL_SIZES},
    {{SLOT_RM, SLOT_BYTE}, .opcode = 0xC0, .code = CODE_AS_DIGIT, ALL_SIZES, .level = LEVEL_186},
    {{SLOT_RM}, .opcode = 0xD0, .code = CODE_AS_DIGIT, ALL_SIZES, .flags = FOREIGN},
};

static const Form step_forms[] = {
    {{SLOT_REG_IN_OPCODE}, .opcode = 0x40, .code = CODE_IN_BITS_3, WORD_SIZES},
    {{SLOT_RM}, .opcode = 0xFE, .code = CODE_AS_DIGIT, ALL_SIZES},
};

static const Form unary_forms[] = {{{SLOT_RM}, .opcode = 0xF6, .code = CODE_AS_DIGIT, ALL_SIZES}};

static const Form divide_forms[] = {{{SLOT_RM}, .opcode = 0xF6, .code = CODE_AS_DIGIT, ALL_SIZES}};

static const Form mul_forms[] = {
    {{SLOT_RM}, .opcode = 0xF6, .digit = 4, ALL_SIZES},
    {{SLOT_ACC, SLOT_RM}, .opcode = 0xF6, .digit = 4, ALL_SIZES, .flags = FOREIGN},
};

static const Form imul_forms[] = {
    {{SLOT_RM}, .opcode = 0xF6, .digit = 5, ALL_SIZES},
    {{SLOT_REG_TWICE, SLOT_SIGNED_BYTE}, .opcode = 0x6B, WORD_SIZES, .level = LEVEL_186},
    {{SLOT_REG_TWICE, SLOT_IMM}, .opcode = 0x69, WORD_SIZES, .level = LEVEL_186},
    {{SLOT_REG, SLOT_RM, SLOT_SIGNED_BYTE}, .opcode = 0x6B, WORD_SIZES, .level = LEVEL_186},
    {{SLOT_REG, SLOT_RM, SLOT_IMM}, .opcode = 0x69, WORD_SIZES, .level = LEVEL_186},
    {{SLOT_ACC, SLOT_RM}, .opcode = 0xF6, .digit = 5, .sizes = 1, .flags = FOREIGN},
    {{SLOT_REG, SLOT_RM}, .opcode = 0x0FAF, WORD_SIZES, .level = LEVEL_386},
};

static const Form push_forms[] = {
    {{SLOT_REG_IN_OPCODE}, .opcode = 0x50, WORD_SIZES},
    {{SLOT_RM}, .opcode = 0xFF, .digit = 6, WORD_SIZES},
    {{SLOT_OLD_SEGMENT}, .opcode = 0x06},
    {{SLOT_NEW_SEGMENT}, .opcode = 0x0F80},
    {{SLOT_SIGNED_BYTE}, .opcode = 0x6A, WORD_SIZES, .level = LEVEL_186},
    {{SLOT_IMM}, .opcode = 0x68, WORD_SIZES, .level = LEVEL_186},
};

static const Form pop_forms[] = {
    {{SLOT_REG_IN_OPCODE}, .opcode = 0x58, WORD_SIZES},
    {{SLOT_RM}, .opcode = 0x8F, WORD_SIZES},
    {{SLOT_OLD_LOADABLE_SEGMENT}, .opcode = 0x07},
    {{SLOT_NEW_SEGMENT}, .opcode = 0x0F81},
};

static const Form lea_forms[] = {
    {{SLOT_REG, SLOT_ADDRESS}, .opcode = 0x8D, WORD_SIZES},
    {{SLOT_REG, SLOT_NUMBER_AS_ADDRESS}, .opcode = 0x8D, WORD_SIZES, .flags = FOREIGN},
};

static const Form load_pointer_forms[] = {{{SLOT_REG, SLOT_POINTER}, .opcode = 0, .code = CODE_ADDED, WORD_SIZES}};

static const Form in_forms[] = {
    {{SLOT_ACC, SLOT_UNSIGNED_BYTE}, .opcode = 0xE4, ALL_SIZES},
    {{SLOT_ACC, SLOT_DX}, .opcode = 0xEC, ALL_SIZES},
};

static const Form out_forms[] = {
    {{SLOT_UNSIGNED_BYTE, SLOT_ACC}, .opcode = 0xE6, ALL_SIZES},
    {{SLOT_DX, SLOT_ACC}, .opcode = 0xEE, ALL_SIZES},
};

static const Form int_forms[] = {
    {{SLOT_THREE}, .opcode = 0xCC},
    {{SLOT_UNSIGNED_BYTE}, .opcode = 0xCD},
};

static const Form return_forms[] = {
    {{SLOT_NONE}, .opcode = 1, .code = CODE_ADDED},
    {{SLOT_ZERO}, .opcode = 1, .code = CODE_ADDED},
    {{SLOT_WORD}, .opcode = 0, .code = CODE_ADDED},
};

static const Form jmp_forms[] = {
    {{SLOT_FAR_POINTER}, .opcode = 0xFF, .digit = 5, WORD_SIZES},
    {{SLOT_RM}, .opcode = 0xFF, .digit = 4, WORD_SIZES},
};

static const Form call_forms[] = {
    {{SLOT_FAR_POINTER}, .opcode = 0xFF, .digit = 3, WORD_SIZES},
    {{SLOT_RM}, .opcode = 0xFF, .digit = 2, WORD_SIZES},
};

static const Form xlat_forms[] = {
    {{SLOT_NONE}, .opcode = 0xD7},
    {{SLOT_TABLE}, .opcode = 0xD7},
    {{SLOT_IGNORED}, .opcode = 0xD7},
};

static const Form movs_forms[] = {
    {{SLOT_NONE}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
    {{SLOT_DESTINATION, SLOT_SOURCE}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
};

static const Form cmps_forms[] = {
    {{SLOT_NONE}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
    {{SLOT_SOURCE, SLOT_DESTINATION}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
};

static const Form lods_forms[] = {
    {{SLOT_NONE}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
    {{SLOT_SOURCE}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
};

static const Form stos_forms[] = {
    {{SLOT_NONE}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
    {{SLOT_DESTINATION}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
};

static const Form ins_forms[] = {
    {{SLOT_NONE}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
    {{SLOT_DESTINATION, SLOT_DX}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
};

static const Form outs_forms[] = {
    {{SLOT_NONE}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
    {{SLOT_DX, SLOT_SOURCE}, .opcode = 0, .code = CODE_ADDED, ALL_SIZES},
};

static const Form esc_forms[] = {{{SLOT_ESCAPE, SLOT_ANY_RM}, .opcode = 0xD8}};

static const Form bound_forms[] = {{{SLOT_REG, SLOT_PAIR}, .opcode = 0x62, WORD_SIZES}};

static const Form enter_forms[] = {{{SLOT_WORD, SLOT_BYTE}, .opcode = 0xC8}};

static const Form arpl_forms[] = {{{SLOT_RM16, SLOT_REG16}, .opcode = 0x63}};

static const Form register_from_forms[] = {{{SLOT_REG, SLOT_RM}, .opcode = 0, .code = CODE_ADDED, WORD_SIZES}};

static const Form selector_forms[] = {{{SLOT_RM16}, .opcode = 0x0F00, .code = CODE_AS_DIGIT}};

static const Form table_register_forms[] = {{{SLOT_MEM48}, .opcode = 0x0F01, .code = CODE_AS_DIGIT}};

static const Form status_word_forms[] = {{{SLOT_RM16}, .opcode = 0x0F01, .code = CODE_AS_DIGIT}};

static const Form set_if_forms[] = {{{SLOT_RM8}, .opcode = 0, .code = CODE_ADDED}};

static const Form bit_test_forms[] = {
    {{SLOT_RM, SLOT_REG}, .opcode = 0x0F83, .code = CODE_IN_BITS_3, WORD_SIZES},
    {{SLOT_RM, SLOT_BYTE}, .opcode = 0x0FBA, .code = CODE_AS_DIGIT, WORD_SIZES, .flags = NEEDS_SIZE},
};

static const Form extend_forms[] = {
    {{SLOT_REG, SLOT_RM8}, .opcode = 0, .code = CODE_ADDED, WORD_SIZES},
    {{SLOT_REG, SLOT_RM16}, .opcode = 1, .code = CODE_ADDED, .sizes = 4},
};

static const Form double_shift_forms[] = {
    {{SLOT_RM, SLOT_REG, SLOT_BYTE}, .opcode = 0, .code = CODE_ADDED, WORD_SIZES},
    {{SLOT_RM, SLOT_REG, SLOT_CL}, .opcode = 1, .code = CODE_ADDED, WORD_SIZES},
};

static const Form fadd_forms[] = {
    {{SLOT_NONE}, .opcode = 0xDEC1, .code = CODE_IN_BITS_3},
    {{SLOT_ST0, SLOT_ST}, .opcode = 0xD8C0, .code = CODE_IN_BITS_3},
    {{SLOT_ST, SLOT_ST0}, .opcode = 0xDCC0, .code = CODE_IN_BITS_3},
    {{SLOT_ST}, .opcode = 0xD8C0, .code = CODE_IN_BITS_3, .flags = FOREIGN},
    {{SLOT_MEM32}, .opcode = 0xD8, .code = CODE_AS_DIGIT, .flags = NEEDS_SIZE},
    {{SLOT_MEM64}, .opcode = 0xDC, .code = CODE_AS_DIGIT, .flags = NEEDS_SIZE},
};

static const Form fsub_forms[] = {
    {{SLOT_NONE}, .opcode = 0xDEC1, .code = CODE_REVERSED},
    {{SLOT_ST0, SLOT_ST}, .opcode = 0xD8C0, .code = CODE_IN_BITS_3},
    {{SLOT_ST, SLOT_ST0}, .opcode = 0xDCC0, .code = CODE_REVERSED},
    {{SLOT_ST}, .opcode = 0xD8C0, .code = CODE_IN_BITS_3, .flags = FOREIGN},
    {{SLOT_MEM32}, .opcode = 0xD8, .code = CODE_AS_DIGIT, .flags = NEEDS_SIZE},
    {{SLOT_MEM64}, .opcode = 0xDC, .code = CODE_AS_DIGIT, .flags = NEEDS_SIZE},
};

static const Form faddp_forms[] = {
    {{SLOT_ST, SLOT_ST0}, .opcode = 0, .code = CODE_ADDED},
    {{SLOT_ST}, .opcode = 0, .code = CODE_ADDED, .flags = FOREIGN},
    {{SLOT_NONE}, .opcode = 1, .code = CODE_ADDED, .flags = FOREIGN},
};

static const Form fiadd_forms[] = {
    {{SLOT_MEM16}, .opcode = 0xDE, .code = CODE_AS_DIGIT, .flags = NEEDS_SIZE},
    {{SLOT_MEM32}, .opcode = 0xDA, .code = CODE_AS_DIGIT, .flags = NEEDS_SIZE},
};

static const Form fcom_forms[] = {
    {{SLOT_NONE}, .opcode = 0xD8C1, .code = CODE_IN_BITS_3},
    {{SLOT_ST}, .opcode = 0xD8C0, .code = CODE_IN_BITS_3},
    {{SLOT_MEM32}, .opcode = 0xD8, .code = CODE_AS_DIGIT, .flags = NEEDS_SIZE},
    {{SLOT_MEM64}, .opcode = 0xDC, .code = CODE_AS_DIGIT, .flags = NEEDS_SIZE},
};

static const Form fxch_forms[] = {
    {{SLOT_NONE}, .opcode = 1, .code = CODE_ADDED},
    {{SLOT_ST}, .opcode = 0, .code = CODE_ADDED},
};

static const Form ffree_forms[] = {{{SLOT_ST}, .opcode = 0xDDC0}};

static const Form fld_forms[] = {
    {{SLOT_ST}, .opcode = 0xD9C0},
    {{SLOT_MEM32}, .opcode = 0xD9, .flags = NEEDS_SIZE},
    {{SLOT_MEM64}, .opcode = 0xDD, .flags = NEEDS_SIZE},
    {{SLOT_MEM80}, .opcode = 0xDB, .digit = 5, .flags = NEEDS_SIZE},
};

static const Form fst_forms[] = {
    {{SLOT_ST}, .opcode = 0xDDD0},
    {{SLOT_MEM32}, .opcode = 0xD9, .digit = 2, .flags = NEEDS_SIZE},
    {{SLOT_MEM64}, .opcode = 0xDD, .digit = 2, .flags = NEEDS_SIZE},
};

static const Form fstp_forms[] = {
    {{SLOT_ST}, .opcode = 0xDDD8},
    {{SLOT_MEM32}, .opcode = 0xD9, .digit = 3, .flags = NEEDS_SIZE},
    {{SLOT_MEM64}, .opcode = 0xDD, .digit = 3, .flags = NEEDS_SIZE},
    {{SLOT_MEM80}, .opcode = 0xDB, .digit = 7, .flags = NEEDS_SIZE},
};

static const Form fild_forms[] = {
    {{SLOT_MEM16}, .opcode = 0xDF, .flags = NEEDS_SIZE},
    {{SLOT_MEM32}, .opcode = 0xDB, .flags = NEEDS_SIZE},
    {{SLOT_MEM64}, .opcode = 0xDF, .digit = 5, .flags = NEEDS_SIZE},
};

static const Form fist_forms[] = {
    {{SLOT_MEM16}, .opcode = 0xDF, .digit = 2, .flags = NEEDS_SIZE},
    {{SLOT_MEM32}, .opcode = 0xDB, .digit = 2, .flags = NEEDS_SIZE},
};

static const Form fistp_forms[] = {
    {{SLOT_MEM16}, .opcode = 0xDF, .digit = 3, .flags = NEEDS_SIZE},
    {{SLOT_MEM32}, .opcode = 0xDB, .digit = 3, .flags = NEEDS_SIZE},
    {{SLOT_MEM64}, .opcode = 0xDF, .digit = 7, .flags = NEEDS_SIZE},
};

static const Form fbld_forms[] = {{{SLOT_MEM80}, .opcode = 0xDF, .code = CODE_AS_DIGIT}};

static const Form fldcw_forms[] = {{{SLOT_MEM16}, .opcode = 0xD9, .code = CODE_AS_DIGIT}};

static const Form fstsw_forms[] = {
    {{SLOT_MEM16}, .opcode = 0xDD, .digit = 7},
    {{SLOT_AX}, .opcode = 0xDFE0, .level = LEVEL_286},
};

static const Form fldenv_forms[] = {{{SLOT_MEM}, .opcode = 0xD9, .code = CODE_AS_DIGIT}};

static const Form fsave_forms[] = {{{SLOT_MEM}, .opcode = 0xDD, .code = CODE_AS_DIGIT}};

#define FORMS(forms) (forms), sizeof(forms) / sizeof((forms)[0])

const Family families[FAMILY_COUNT] = {
    [FAMILY_BARE] = {FORMS(bare_forms), ""},
    [FAMILY_PREFIX] = {FORMS(bare_forms), ""},
    [FAMILY_ADJUST] = {FORMS(adjust_forms), ""},
    [FAMILY_ARITHMETIC] = {FORMS(arithmetic_forms), "AX, BX"},
    [FAMILY_MOV] = {FORMS(mov_forms), "AX, BX"},
    [FAMILY_TEST] = {FORMS(test_forms), "AL, 80H"},
    [FAMILY_XCHG] = {FORMS(xchg_forms), "AX, BX"},
    [FAMILY_SHIFT] = {FORMS(shift_forms), "AX, 1"},
    [FAMILY_STEP] = {FORMS(step_forms), "CX"},
    [FAMILY_UNARY] = {FORMS(unary_forms), "AX"},
    [FAMILY_DIVIDE] = {FORMS(divide_forms), "BL"},
    [FAMILY_MUL] = {FORMS(mul_forms), "BL"},
    [FAMILY_IMUL] = {FORMS(imul_forms), "BL"},
    [FAMILY_PUSH] = {FORMS(push_forms), "AX"},
    [FAMILY_POP] = {FORMS(pop_forms), "AX"},
    [FAMILY_LEA] = {FORMS(lea_forms), "DX, message"},
    [FAMILY_LOAD_POINTER] = {FORMS(load_pointer_forms), "SI, pointer"},
    [FAMILY_IN] = {FORMS(in_forms), "AL, DX"},
    [FAMILY_OUT] = {FORMS(out_forms), "DX, AL"},
    [FAMILY_INT] = {FORMS(int_forms), "21H"},
    [FAMILY_RETURN] = {FORMS(return_forms), "4"},
    [FAMILY_JMP] = {FORMS(jmp_forms), "again"},
    [FAMILY_CALL] = {FORMS(call_forms), "delay"},
    [FAMILY_JUMP_IF] = {NULL, 0, "again"},
    [FAMILY_LOOP] = {NULL, 0, "again"},
    [FAMILY_XLAT] = {FORMS(xlat_forms), "table"},
    [FAMILY_MOVS] = {FORMS(movs_forms), "target, source"},
    [FAMILY_CMPS] = {FORMS(cmps_forms), "source, target"},
    [FAMILY_LODS] = {FORMS(lods_forms), "source"},
    [FAMILY_STOS] = {FORMS(stos_forms), "target"},
    [FAMILY_INS] = {FORMS(ins_forms), "target, DX"},
    [FAMILY_OUTS] = {FORMS(outs_forms), "DX, source"},
    [FAMILY_ESC] = {FORMS(esc_forms), "6, [BX]"},
    [FAMILY_BOUND] = {FORMS(bound_forms), "AX, limits"},
    [FAMILY_ENTER] = {FORMS(enter_forms), "8, 0"},
    [FAMILY_ARPL] = {FORMS(arpl_forms), "AX, BX"},
    [FAMILY_REGISTER_FROM] = {FORMS(register_from_forms), "AX, BX"},
    [FAMILY_SELECTOR] = {FORMS(selector_forms), "AX"},
    [FAMILY_TABLE_REGISTER] = {FORMS(table_register_forms), "descriptor"},
    [FAMILY_STATUS_WORD] = {FORMS(status_word_forms), "AX"},
    [FAMILY_SET_IF] = {FORMS(set_if_forms), "AL"},
    [FAMILY_BIT_TEST] = {FORMS(bit_test_forms), "AX, 3"},
    [FAMILY_EXTEND] = {FORMS(extend_forms), "AX, BL"},
    [FAMILY_DOUBLE_SHIFT] = {FORMS(double_shift_forms), "AX, BX, 4"},
    [FAMILY_FADD] = {FORMS(fadd_forms), "ST, ST(1)"},
    [FAMILY_FSUB] = {FORMS(fsub_forms), "ST, ST(1)"},
    [FAMILY_FADDP] = {FORMS(faddp_forms), "ST(1), ST"},
    [FAMILY_FIADD] = {FORMS(fiadd_forms), "count"},
    [FAMILY_FCOM] = {FORMS(fcom_forms), "ST(1)"},
    [FAMILY_FXCH] = {FORMS(fxch_forms), "ST(1)"},
    [FAMILY_FFREE] = {FORMS(ffree_forms), "ST(1)"},
    [FAMILY_FLD] = {FORMS(fld_forms), "number"},
    [FAMILY_FST] = {FORMS(fst_forms), "number"},
    [FAMILY_FSTP] = {FORMS(fstp_forms), "number"},
    [FAMILY_FILD] = {FORMS(fild_forms), "count"},
    [FAMILY_FIST] = {FORMS(fist_forms), "count"},
    [FAMILY_FISTP] = {FORMS(fistp_forms), "count"},
    [FAMILY_FBLD] = {FORMS(fbld_forms), "digits"},
    [FAMILY_FLDCW] = {FORMS(fldcw_forms), "control"},
    [FAMILY_FSTSW] = {FORMS(fstsw_forms), "status"},
    [FAMILY_FLDENV] = {FORMS(fldenv_forms), "area"},
    [FAMILY_FSAVE] = {FORMS(fsave_forms), "area"},
};
