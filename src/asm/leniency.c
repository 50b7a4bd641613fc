#include "asm/leniency.h"

typedef struct LeniencyMessage {
    const char *text;
    const char *help;
} LeniencyMessage;

static const LeniencyMessage messages[LENIENCY_COUNT] = {
    [LENIENT_RESERVED_NAME] = {"this name is a reserved word in MASM", "choose another name"},
    [LENIENT_NO_ASSUME] = {"no ASSUME says which segment register reaches this, and MASM needs one",
                           "add a line like `ASSUME CS:CODE, DS:DATA`"},
    [LENIENT_ASSUME_FORM] = {"MASM refuses this ASSUME", "name only segments that exist, with commas between them"},
    [LENIENT_NO_END] = {"the source has no END, which MASM needs",
                        "end it with `END` and the label at which it starts"},
    [LENIENT_BAD_ENTRY] = {"END names a segment, so the program starts at its first instruction", "name a label"},
    [LENIENT_JUMP_RANGE] =
        {"this jump reaches further than 127 bytes, so it became a short jump and a near one; MASM 5 refuses it",
         "jump on the opposite condition over a JMP"},
    [LENIENT_JUMP_TO_NUMBER] = {"MASM cannot jump to a number", "name a label, or jump through a variable"},
    [LENIENT_FORWARD_FAR_CALL] = {"MASM 5 takes this target for NEAR, but it is FAR", "write `FAR PTR` before it"},
    [LENIENT_NUMBER_SPACES] = {"MASM allows no space in a number", "write its digits together"},
    [LENIENT_NUMBER_UNDERSCORE] = {"MASM allows no `_` in a number", "write its digits together"},
    [LENIENT_NUMBER_0X] = {"MASM does not read `0x`", "write a hexadecimal number like `0FFH`"},
    [LENIENT_HEX_WITHOUT_ZERO] = {"nothing has this name, so it is read as a hexadecimal number; MASM would not",
                                  "start it with 0"},
    [LENIENT_UNSIZED_OPERAND] =
        {"nothing says whether this is a byte or a word, so it is a byte if the value fits; MASM refuses it",
         "write `BYTE PTR` or `WORD PTR`"},
    [LENIENT_TYPE_MISMATCH] = {"the variable and the register differ in size, so the register's is used; MASM objects",
                               "write `BYTE PTR` or `WORD PTR`, or use a register of the variable's size"},
    [LENIENT_OPERAND_FORM] = {"MASM refuses these operands, though their meaning is plain",
                              "see the instruction's forms in your textbook"},
    [LENIENT_WIDE_PUNCTUATION] =
        {"this line has a full-width sign, a curly quote or a special space, which MASM refuses",
         "type it again with an English keyboard layout"},
    [LENIENT_OUTSIDE_SEGMENT] = {"this stands outside any segment, which MASM refuses",
                                 "move it between SEGMENT and ENDS, or after `.DATA` or `.CODE`"},
    [LENIENT_ORG_BEFORE_MODEL] = {"`ORG 100h` here is emu8086's way to ask for a .COM; MASM would make an .EXE",
                                  "write `.MODEL TINY`, and put the ORG after `.CODE`"},
    [LENIENT_NO_MODEL] = {"MASM needs a `.MODEL` before this", "start with `.MODEL SMALL`"},
    [LENIENT_MODEL_FORM] = {"MASM refuses this form of the directive",
                            "write one `.MODEL`, and `.DATA` or `.CODE` alone on its line"},
    [LENIENT_BLOCK_END_NAME] = {"MASM needs this to match its opening line",
                                "write `name ENDS`, `name ENDP`, and `ENDM` alone"},
    [LENIENT_BLOCK_LEFT_OPEN] = {"a segment or a procedure is still open here, which MASM refuses",
                                 "end it with ENDS or ENDP"},
    [LENIENT_STRAY_BLOCK_END] = {"nothing is open for this to end, and MASM refuses it", "remove it"},
    [LENIENT_NAME_AFTER_DIRECTIVE] = {"MASM needs the name before the directive", "swap the two words"},
    [LENIENT_LATER_CPU] = {"an 8086 does not have this instruction, and MASM needs `.186` or `.386` for it",
                           "for an 8086, shift by 1 or by CL, and push registers one by one"},
    [LENIENT_NAME_STRING] = {"MASM's NAME takes no quotes", "remove them"},
    [LENIENT_CLASS_QUOTES] = {"MASM needs single quotes around a class", "write `'STACK'`"},
    [LENIENT_BARE_REGISTER_ADDRESS] = {"MASM needs brackets around a register in an address",
                                       "write it like `table[SI]` or `[BX+SI]`"},
    [LENIENT_SEGMENT_IN_BRACKETS] = {"MASM needs the segment register before the brackets", "write it like `ES:[BX]`"},
    [LENIENT_SEGMENT_PREFIX_LINE] = {"MASM needs a segment prefix inside the operand",
                                     "write it like `MOV AL, ES:[BX]`"},
    [LENIENT_COLON_AFTER_TARGET] = {"a label has its colon only where it is defined; MASM refuses this one",
                                    "remove the colon"},
    [LENIENT_SPARE_COLON] = {"MASM refuses this colon", "remove it"},
    [LENIENT_SPARE_COMMA] = {"MASM refuses this comma", "remove it"},
    [LENIENT_EMU8086_SETTING] = {"only emu8086 and lab86 read `#...#` lines", "for MASM, remove it"},
    [LENIENT_DIRECT_ADDRESS] = {"a number in brackets is memory here, but MASM takes it for the number itself",
                                "write `DS:` before the brackets"},
    [LENIENT_SEVERAL_OPERANDS] = {"MASM pushes or pops one operand at a time", "give each a line"},
    [LENIENT_LONG_LINE] = {"this line is too long for MASM 5", "split it"},
    [LENIENT_NO_PTR] = {"MASM needs PTR after the type", "write it like `BYTE PTR [SI]`"},
    [LENIENT_EMPTY_STRING] = {"MASM refuses an empty string", "put a space between the quotes, or write 0"},
    [LENIENT_STRING_IN_WORDS] = {"this text is stored as bytes; MASM allows that only with DB", "use DB"},
    [LENIENT_DATA_FORM] = {"MASM refuses this way of writing data",
                           "put commas between the values, and parentheses after DUP"},
    [LENIENT_LABEL_REPEATED] = {"another procedure has a label of this name, which MASM 5 refuses",
                                "give one of them another name"},
    [LENIENT_MACRO_BEFORE_DEFINITION] = {"this macro is defined further down, and MASM needs it first",
                                         "move the definition up"},
    [LENIENT_MACRO_FORM] = {"MASM refuses this form of a macro",
                            "write `name MACRO a, b`, with LOCAL on the next line"},
    [LENIENT_LABEL_AS_NUMBER] = {"a label alone is taken for its offset here; MASM needs to be told",
                                 "write `OFFSET` before it"},
    [LENIENT_LABEL_AS_MEMORY] = {"this reads the memory at the label, not its address; MASM objects",
                                 "for the address, write `OFFSET` before it"},
    [LENIENT_C_SHIFT] = {"MASM has no `<<` or `>>`", "write SHL or SHR"},
    [LENIENT_MISSING_VALUE] = {"a value is missing here, so it is 0; MASM objects",
                               "write the value, or remove the comma"},
    [LENIENT_SPARE_TEXT] = {"this text is no part of the statement, and is ignored; MASM objects",
                            "a comment starts with `;`"},
    [LENIENT_DATA_NAME] = {"only emu8086 calls the data segment DATA", "write `@DATA`"},
};

bool masm_takes(Leniency kind) {
    return kind == LENIENT_ORG_BEFORE_MODEL || kind == LENIENT_TYPE_MISMATCH || kind == LENIENT_LABEL_AS_MEMORY ||
           kind == LENIENT_MISSING_VALUE || kind == LENIENT_RESERVED_NAME || kind == LENIENT_SPARE_TEXT;
}

// A guess can change what the program does, so it is told at every line.
void lenient(Leniencies *leniencies, Leniency kind, const Line *line, Mark mark) {
    const bool is_guess = kind == LENIENT_UNSIZED_OPERAND || kind == LENIENT_SPARE_TEXT;
    if ((leniencies->warned[kind] && !is_guess) || sources_is_built_in(leniencies->sources, line->source.file)) {
        return;
    }
    leniencies->warned[kind] = true;
    diagnose(leniencies->diagnostics, leniencies->strict ? SEVERITY_ERROR : SEVERITY_WARNING,
             kind == LENIENT_UNSIZED_OPERAND ? "operand-size" : "not-masm", line, mark, messages[kind].text,
             messages[kind].help);
}
