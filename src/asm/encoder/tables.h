// The instruction set as data: a mnemonic names a family of forms, and gives the code that sets it apart in it.
#ifndef ASM_ENCODER_TABLES_H
#define ASM_ENCODER_TABLES_H

#include "asm/encoder.h"

typedef enum FamilyName {
    FAMILY_BARE,
    FAMILY_PREFIX,
    FAMILY_ADJUST,
    FAMILY_ARITHMETIC,
    FAMILY_MOV,
    FAMILY_TEST,
    FAMILY_XCHG,
    FAMILY_SHIFT,
    FAMILY_STEP,
    FAMILY_UNARY,
    FAMILY_DIVIDE,
    FAMILY_MUL,
    FAMILY_IMUL,
    FAMILY_PUSH,
    FAMILY_POP,
    FAMILY_LEA,
    FAMILY_LOAD_POINTER,
    FAMILY_IN,
    FAMILY_OUT,
    FAMILY_INT,
    FAMILY_RETURN,
    FAMILY_JMP,
    FAMILY_CALL,
    FAMILY_JUMP_IF,
    FAMILY_LOOP,
    FAMILY_XLAT,
    FAMILY_MOVS,
    FAMILY_CMPS,
    FAMILY_LODS,
    FAMILY_STOS,
    FAMILY_INS,
    FAMILY_OUTS,
    FAMILY_ESC,
    FAMILY_BOUND,
    FAMILY_ENTER,
    FAMILY_ARPL,
    FAMILY_REGISTER_FROM,
    FAMILY_SELECTOR,
    FAMILY_TABLE_REGISTER,
    FAMILY_STATUS_WORD,
    FAMILY_SET_IF,
    FAMILY_BIT_TEST,
    FAMILY_EXTEND,
    FAMILY_DOUBLE_SHIFT,
    FAMILY_FADD,
    FAMILY_FSUB,
    FAMILY_FADDP,
    FAMILY_FIADD,
    FAMILY_FCOM,
    FAMILY_FXCH,
    FAMILY_FFREE,
    FAMILY_FLD,
    FAMILY_FST,
    FAMILY_FSTP,
    FAMILY_FILD,
    FAMILY_FIST,
    FAMILY_FISTP,
    FAMILY_FBLD,
    FAMILY_FLDCW,
    FAMILY_FSTSW,
    FAMILY_FLDENV,
    FAMILY_FSAVE,
    FAMILY_COUNT,
    FIRST_FPU_FAMILY = FAMILY_FADD,
} FamilyName;

typedef enum Trait {
    // A size that the name gives. Each has the value of its bytes.
    IS_BYTE = 1,
    IS_WORD = 2,
    IS_DWORD = 4,
    ENDS_FLOW = 8,
    WAITS = 16,         // a WAIT goes before it
    WAITS_ON_8086 = 32, // likewise, unless a later processor is declared
} Trait;

enum { KEY_SIZE = 8 };

struct Mnemonic {
    char name[KEY_SIZE];
    FamilyName family;
    uint16_t code;
    CpuLevel level;
    uint8_t traits;
};

// What may stand as an operand. See slots.c for each one's rule.
typedef enum Slot {
    SLOT_NONE,
    // These have the instruction's size.
    SLOT_REG,
    SLOT_REG_AS_RM,
    SLOT_REG_IN_OPCODE,
    SLOT_REG_TWICE,
    SLOT_ACC,
    SLOT_RM,
    SLOT_DIRECT,
    SLOT_SOURCE,
    SLOT_DESTINATION,
    SLOT_IMM,
    SLOT_SIGNED_BYTE,
    // These have a size that follows from it.
    SLOT_POINTER,
    SLOT_FAR_POINTER,
    SLOT_PAIR,
    // These have a size of their own, or none.
    SLOT_REG16,
    SLOT_REG32_AS_RM,
    SLOT_AX,
    SLOT_CL,
    SLOT_DX,
    SLOT_SEGMENT,
    SLOT_LOADABLE_SEGMENT,
    SLOT_OLD_SEGMENT,
    SLOT_OLD_LOADABLE_SEGMENT,
    SLOT_NEW_SEGMENT,
    SLOT_CONTROL,
    SLOT_DEBUG,
    SLOT_TEST,
    SLOT_ST0,
    SLOT_ST,
    SLOT_RM8,
    SLOT_RM16,
    SLOT_ANY_RM,
    SLOT_MEM,
    SLOT_MEM16,
    SLOT_MEM32,
    SLOT_MEM48,
    SLOT_MEM64,
    SLOT_MEM80,
    SLOT_TABLE,
    SLOT_ADDRESS,
    SLOT_NUMBER_AS_ADDRESS,
    SLOT_BYTE,
    SLOT_UNSIGNED_BYTE, // a port or an interrupt, whose sign MASM drops
    SLOT_WORD,
    SLOT_ZERO,
    SLOT_ONE,
    SLOT_THREE,
    SLOT_ESCAPE,
    SLOT_IGNORED,
    SLOT_COUNT,
} Slot;

// Where an operand goes in the instruction.
typedef enum Place {
    PLACE_IMPLIED,
    PLACE_REG,
    PLACE_RM,
    PLACE_REG_AND_RM,
    PLACE_OPCODE,
    PLACE_OPCODE_BITS_3,
    PLACE_DIRECT,
    PLACE_STRING_SOURCE, // only its segment and the width of its registers count
    PLACE_STRING_DESTINATION,
    PLACE_IMMEDIATE,
    PLACE_ESCAPE,
} Place;

enum { SIZE_OF_INSTRUCTION = 0xFF, EVERY_REGISTER = 0xFF };

typedef struct SlotRule {
    Place place;
    uint16_t classes; // a bit for each RegisterClass that it takes
    uint8_t numbers;  // a bit for each register of those
    bool takes_memory;
    bool takes_number;
    uint8_t size; // in bytes, or SIZE_OF_INSTRUCTION; 0: any
} SlotRule;

// Where the mnemonic's code goes.
typedef enum CodeUse {
    CODE_UNUSED,
    CODE_ADDED,
    CODE_IN_BITS_3,
    CODE_REVERSED, // likewise, but the 8087 swaps SUB with SUBR and DIV with DIVR when ST is the source
    CODE_IN_FIRST_BYTE,
    CODE_AS_DIGIT,
} CodeUse;

typedef enum FormFlag {
    FOREIGN = 1,    // another assembler's spelling
    NEEDS_SIZE = 2, // memory must say its size
} FormFlag;

typedef struct Form {
    Slot slots[MOST_OPERANDS];
    uint16_t opcode; // one byte, or two with the first above
    uint8_t digit;   // the reg field of a ModRM byte, where no operand fills it
    CodeUse code;
    uint8_t sizes;    // the instruction's possible sizes in bytes, ORed; 0: it has none
    uint8_t word_bit; // set in the opcode unless the size is a byte
    CpuLevel level;
    uint8_t flags;
} Form;

// Direct jumps and calls are not among the forms: see branch.c.
typedef struct Family {
    const Form *forms;
    size_t form_count;
    const char *example; // of operands
} Family;

// Register numbers.
enum { NUMBER_AX, NUMBER_CX, NUMBER_DX, NUMBER_BX, NUMBER_SP, NUMBER_BP, NUMBER_SI, NUMBER_DI };
enum { NUMBER_ES, NUMBER_CS, NUMBER_SS, NUMBER_DS, NUMBER_FS, NUMBER_GS };

extern const Mnemonic mnemonics[];
extern const size_t mnemonic_count;
extern const Family families[FAMILY_COUNT];
extern const SlotRule slot_rules[SLOT_COUNT];

// In capitals, padded with NULs. False if it is too long to be a mnemonic or register.
bool name_to_key(const char *name, size_t length, char key[KEY_SIZE]);
// The size that its name gives, or 0.
uint32_t mnemonic_size(const Mnemonic *mnemonic);
// 0 unless it is a general register.
uint32_t register_size(AsmRegister reg);

#endif
