// From a mnemonic and its operands to the bytes that MASM 5.10 chooses. It knows nothing of names or segments.
#ifndef ASM_ENCODER_H
#define ASM_ENCODER_H

#include <stdint.h>

#include "base/text.h"

enum { MOST_OPERANDS = 3, MOST_INSTRUCTION_BYTES = 20 };

typedef enum RegisterClass {
    REGISTER_NONE,
    REGISTER_BYTE,
    REGISTER_WORD,
    REGISTER_DWORD,
    REGISTER_SEGMENT,
    REGISTER_CONTROL,
    REGISTER_DEBUG,
    REGISTER_TEST,
    REGISTER_FPU, // ST(number)
} RegisterClass;

// Numbers are those of the encoding.
typedef struct AsmRegister {
    RegisterClass kind;
    uint8_t number;
} AsmRegister;

typedef enum OperandKind {
    OPERAND_REGISTER,
    OPERAND_MEMORY,
    OPERAND_IMMEDIATE,
    OPERAND_TARGET, // of a direct jump, call or loop
} OperandKind;

typedef enum Distance { DISTANCE_ANY, DISTANCE_SHORT, DISTANCE_NEAR, DISTANCE_FAR } Distance;

typedef struct Operand {
    OperandKind kind;
    AsmRegister reg;
    // A memory operand's registers, in either order unless one is scaled. `segment` is the one that must be used: it
    // costs a prefix unless it is the default.
    AsmRegister base;
    AsmRegister index;
    uint8_t scale; // 0 or 1: none
    AsmRegister segment;
    uint32_t size;    // of memory in bytes, or of an immediate under PTR; 0: not given
    bool size_is_ptr; // PTR gave it, not a variable's type
    int64_t value;    // the displacement, the immediate, or the target's offset
    bool is_wide;     // the value is relocated or was not known in the first pass, so it takes no short form
    Distance
        distance; // of a target; DISTANCE_ANY takes the shortest that reaches. DISTANCE_FAR on memory: a far pointer
    bool is_elsewhere;  // a near target whose offset only the linker knows
    bool is_overridden; // the source itself names `segment`; if not, a string instruction's destination ignores it
} Operand;

typedef enum CpuLevel { LEVEL_8086, LEVEL_186, LEVEL_286, LEVEL_386 } CpuLevel;

typedef enum FieldKind {
    FIELD_VALUE,    // holds the operand's `value`
    FIELD_RELATIVE, // holds the distance to it from the field's end
    FIELD_SEGMENT,  // the segment half of a far target, left 0
} FieldKind;

// Where an operand's number went, so that it can be relocated.
typedef struct Field {
    FieldKind kind;
    uint8_t operand;
    uint8_t at;
    uint8_t size;
} Field;

// What it did that MASM 5.10 refuses or warns of.
typedef enum EncodingNote {
    NOTE_JUMP_EXTENDED = 1, // a conditional jump, LOOP, JCXZ or JMP SHORT was out of range, and goes by a near JMP
    NOTE_SIZE_GUESSED = 2,  // nothing gave a size: a byte if the value fits, else a word
    NOTE_TYPE_MISMATCH = 4, // a variable's type differs from the register's size, which was used
    NOTE_OPERAND_FORM = 8,  // another assembler's spelling, such as a shift without a count or `MUL AL, BL`
} EncodingNote;

typedef struct Encoding {
    uint8_t bytes[MOST_INSTRUCTION_BYTES];
    uint8_t length;
    Field fields[MOST_OPERANDS];
    uint8_t field_count;
    CpuLevel level; // the first that has this form
    uint8_t notes;  // EncodingNote bits
} Encoding;

// Strings are literals or live in `words`.
typedef struct EncodingError {
    int32_t operand; // the one to mark; -1: the mnemonic
    const char *text;
    const char *help; // or NULL
    char words[2][200];
} EncodingError;

typedef enum MnemonicKind {
    MNEMONIC_PLAIN,
    MNEMONIC_PREFIX, // REP and its like, and LOCK: encoded with no operands, and another instruction may follow
    MNEMONIC_BRANCH, // takes an OPERAND_TARGET; JMP and CALL take registers and memory too
} MnemonicKind;

typedef struct Mnemonic Mnemonic;

typedef struct EncodingRequest {
    const Mnemonic *mnemonic;
    Operand operands[MOST_OPERANDS];
    uint8_t operand_count;
    uint32_t address; // the offset of its first byte
    CpuLevel level; // as declared: from LEVEL_386 a conditional jump may be near. Later forms are encoded all the same
    bool use32;     // in a USE32 segment
} EncodingRequest;

// These ignore case. NULL, or REGISTER_NONE, if there is none. `RET` is near: the caller asks for `RETF`.
const Mnemonic *mnemonic_find(const char *name, size_t length);
AsmRegister register_find(const char *name, size_t length);

// In capitals.
const char *mnemonic_name(const Mnemonic *mnemonic);
MnemonicKind mnemonic_kind(const Mnemonic *mnemonic);
CpuLevel mnemonic_level(const Mnemonic *mnemonic);
// JMP, RET, RETF, IRET and their like.
bool mnemonic_never_falls_through(const Mnemonic *mnemonic);
void mnemonic_offer_names(NearestName *nearest);
const char *register_name(AsmRegister reg);

bool encode(const EncodingRequest *request, Encoding *encoding, EncodingError *error);

#endif
