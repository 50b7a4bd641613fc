// Turns an instruction's expressions into the encoder's operands, by ASSUME and by what the instruction can take.
#ifndef ASM_PARSER_OPERANDS_H
#define ASM_PARSER_OPERANDS_H

#include "asm/parser/parser.h"

enum { MOST_WRITTEN_OPERANDS = 16 }; // TASM's `PUSH AX BX CX` has more than an instruction

typedef struct WrittenOperands {
    Expr values[MOST_WRITTEN_OPERANDS];
    Mark marks[MOST_WRITTEN_OPERANDS];
    uint8_t count;
} WrittenOperands;

// Where MASM's reading is doubtful, what the operands are taken for.
typedef enum Reading {
    READING_USUAL,
    READING_NUMBERS, // `[5]`, and a last operand that is not defined yet, are numbers
} Reading;

// Also settles each expression's frame. Leniencies are noted only if `is_final`.
bool build_request(Parser *p, WrittenOperands *written, Reading reading, bool is_final, EncodingRequest *request);

bool mnemonic_is(const Mnemonic *mnemonic, const char *name);

#endif
