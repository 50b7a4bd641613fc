// The encoder's choices, against bytes from MASM 5.10's listings, and its errors.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "asm/encoder/tables.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum { ORIGIN = 0x100 };

static bool take(const char **text, const char *prefix) {
    bool is_there = name_starts_with(*text, prefix);
    *text += is_there ? strlen(prefix) : 0;
    return is_there;
}

static void read_term(const char **text, Operand *operand) {
    size_t length = strcspn(*text, "+]:,");
    AsmRegister reg = register_find(*text, length);
    if (reg.kind == REGISTER_NONE) {
        operand->value = strtoll(*text, NULL, 0);
    } else if ((*text)[length] == ':') {
        operand->segment = reg;
        operand->is_overridden = true;
    } else if (operand->kind == OPERAND_MEMORY) {
        *(operand->base.kind == REGISTER_NONE ? &operand->base : &operand->index) = reg;
    } else {
        operand->kind = OPERAND_REGISTER;
        operand->reg = reg;
    }
    *text += length;
}

// `byte [bx]` is BYTE PTR, `db [0]` a variable, `wide 3` a relocated number, `to 0x100` a target.
static Operand read_operand(const char **text) {
    Operand operand = {.kind = OPERAND_IMMEDIATE};
    operand.size = take(text, "byte ") ? 1 : take(text, "word ") ? 2 : take(text, "dword ") ? 4 : 0;
    operand.size_is_ptr = operand.size != 0;
    operand.size += take(text, "db ") ? 1 : take(text, "dw ") ? 2 : take(text, "dd ") ? 4 : 0;
    operand.is_wide = take(text, "wide ");
    operand.is_elsewhere = take(text, "extern ");
    operand.distance = take(text, "short ")  ? DISTANCE_SHORT
                       : take(text, "near ") ? DISTANCE_NEAR
                       : take(text, "far ")  ? DISTANCE_FAR
                                             : DISTANCE_ANY;
    if (take(text, "to ")) {
        operand.kind = OPERAND_TARGET;
    }
    do {
        if (take(text, "[")) {
            operand.kind = OPERAND_MEMORY;
        }
        read_term(text, &operand);
    } while (take(text, "+") || take(text, ":"));
    take(text, "]");
    return operand;
}

static bool encode_text(const char *text, Encoding *encoding, EncodingError *error) {
    EncodingRequest request = {.address = ORIGIN, .level = take(&text, ".386 ") ? LEVEL_386 : LEVEL_8086};
    size_t length = strcspn(text, " ");
    request.mnemonic = mnemonic_find(text, length);
    assert_non_null(request.mnemonic);
    text += length;
    while (take(&text, " ") || take(&text, ",")) {
        request.operands[request.operand_count++] = read_operand(&text);
    }
    return encode(&request, encoding, error);
}

static Encoding expect_bytes(const char *text, const char *bytes, uint8_t notes) {
    Encoding encoding;
    EncodingError error;
    if (!encode_text(text, &encoding, &error)) {
        fail_msg("%s: %s", text, error.text);
    }
    Text hex = {0};
    for (size_t i = 0; i < encoding.length; i++) {
        text_printf(&hex, "%02X", encoding.bytes[i]);
    }
    if (strcmp(text_string(&hex), bytes) != 0 || encoding.notes != notes) {
        fail_msg("%s: %s with notes %d", text, text_string(&hex), encoding.notes);
    }
    text_free(&hex);
    return encoding;
}

static void picks_what_masm_picks(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"add ax,1", "050100"},
        {"add bx,0xFFFF", "83C3FF"},
        {"and bx,1", "83E301"},
        {"add bx,word 1", "81C30100"},
        {"add bx,wide 1", "81C30100"},
        {"add al,bl", "02C3"},
        {"mov ax,bx", "8BC3"},
        {"mov al,0xFFFF", "B0FF"},
        {"mov al,-255", "B001"},
        {"mov al,db [2]", "A00200"},
        {"mov [bx],500", "C707F401"},
        {"add [bp],0xFFFF", "814600FFFF"},
        {"mov [bx],byte 1", "C60701"},
        {"mov ax,[bx+0xFFFF]", "8B47FF"},
        {"mov ax,wide [bx]", "8B870000"},
        {"mov ax,ds:[si+bp]", "3E8B02"},
        {"mov ax,ss:[bp]", "8B4600"},
        {"xchg bx,cx", "87D9"},
        {"xchg bx,ax", "93"},
        {"test bx,cx", "85D9"},
        {"test [bx],cx", "850F"},
        {"ret 0", "C3"},
        {"retf 0", "CB"},
        {"retn 2", "C20200"},
        {"int 3", "CC"},
        {"int wide 3", "CD03"},
        {"in al,-2", "E402"},
        {"shl ax,wide 1", "D1E0"},
        {"lea ax,es:[bx]", "8D07"},
        {"push [bx]", "FF37"},
        {"jmp [bx]", "FF27"},
        {"jmp dd [3]", "FF2E0300"},
        {"push 0xFFFF", "6AFF"},
        {"push 0x80", "688000"},
        {"imul ax,5", "6BC005"},
        {"esc 5,ax", "D8E8"},
        {"esc 63,[bx]", "DF3F"},
        {"xlat es:[bx]", "26D7"},
        {"xlat si", "D7"},
        {"movs db es:[0],db cs:[0]", "2EA4"},
        {"lods byte [bp]", "AC"},
        {"fld dd es:[3]", "9B26D9060300"},
        {"fninit", "DBE3"},
        {"fsub", "9BDEE9"},
        {".386 fld1", "D9E8"},
        {".386 finit", "9BDBE3"},
        {".386 add eax,1", "6683C001"},
        {".386 mov eax,es:[ebx]", "2667668B03"},
        {".386 mul dword es:[edi]", "676626F727"},
        {".386 lods dword fs:[esi]", "676664AD"},
        {".386 mov ax,[eax+esp]", "678B0404"},
        {".386 mov eax,tr6", "0F24F0"},
        {".386 movzx ax,[bx]", "0FB607"},
        {"jmp to 0x181", "EB7F"},
        {"jmp to 0x182", "E97F00"},
        {"jmp to 0x82", "EB80"},
        {"jmp near to 0x100", "E9FDFF"},
        {"jmp extern to 0x100", "E9FDFF"},
        {".386 je to 0x200", "0F84FC00"},
        {".386 jecxz to 0x100", "67E3FD"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        expect_bytes(cases[i][0], cases[i][1], 0);
    }
}

static void notes_what_masm_refuses(void **state) {
    (void)state;
    expect_bytes("je to 0x200", "7503E9FB00", NOTE_JUMP_EXTENDED);
    expect_bytes("je far to 0x200", "7505EA00020000", NOTE_JUMP_EXTENDED);
    expect_bytes("loop to 0x200", "E202EB03E9F900", NOTE_JUMP_EXTENDED);
    expect_bytes("jmp short to 0x200", "E9FD00", NOTE_JUMP_EXTENDED);
    expect_bytes("mov [si],0", "C60400", NOTE_SIZE_GUESSED);
    expect_bytes("mov [si],wide 0", "C7040000", NOTE_SIZE_GUESSED);
    expect_bytes("cmp [bx],5", "803F05", NOTE_SIZE_GUESSED);
    expect_bytes("inc [bx]", "FE07", NOTE_SIZE_GUESSED);
    expect_bytes("mov ax,db [2]", "A10200", NOTE_TYPE_MISMATCH);
    expect_bytes("push dd [3]", "FF360300", NOTE_TYPE_MISMATCH);
    expect_bytes("shl ax", "D1E0", NOTE_OPERAND_FORM);
    expect_bytes("mul al,bl", "F6E3", NOTE_OPERAND_FORM);
}

static void reports_levels_and_fields(void **state) {
    (void)state;
    assert_int_equal(expect_bytes("shl ax,1", "D1E0", 0).level, LEVEL_8086);
    assert_int_equal(expect_bytes("shl ax,4", "C1E004", 0).level, LEVEL_186);
    assert_int_equal(expect_bytes("push fs", "0FA0", 0).level, LEVEL_386);
    assert_int_equal(expect_bytes("inc eax", "6640", 0).level, LEVEL_386);
    const Field store[] = {{FIELD_VALUE, 0, 3, 2}, {FIELD_VALUE, 1, 5, 1}};
    const Field call[] = {{FIELD_VALUE, 0, 1, 2}, {FIELD_SEGMENT, 0, 3, 2}};
    const Encoding encodings[] = {expect_bytes("mov db es:[2],7", "26C606020007", 0),
                                  expect_bytes("call far to 5", "9A05000000", 0)};
    for (size_t i = 0; i < COUNT(encodings); i++) {
        assert_int_equal(encodings[i].field_count, 2);
        for (size_t at = 0; at < 2; at++) {
            const Field *wanted = i == 0 ? &store[at] : &call[at];
            const Field *field = &encodings[i].fields[at];
            assert_true(field->kind == wanted->kind && field->operand == wanted->operand && field->at == wanted->at &&
                        field->size == wanted->size);
        }
    }
}

static void errors_teach(void **state) {
    (void)state;
    static const struct {
        const char *source;
        int32_t operand;
        const char *text;
        const char *help;
    } cases[] = {
        {"mov db [0],db [1]", 1, "two memory operands", "go through a register"},
        {"mov ax,bl", 1, "AX is a word and BL is a byte", "`MOV AL, BL` and then `MOV AH, 0`"},
        {"add dl,cx", 1, "differ in size", "`ADD DL, CL`"},
        {"mov ax,byte [bx]", 1, "differ in size", "PTR"},
        {"mov ds,5", 1, "segment register", "`MOV DS, AX`"},
        {"mov es,ds", 1, "segment register", "`MOV AX, DS`"},
        {"mov ds,al", 1, "holds a word", "AX"},
        {"add ds,1", 0, "cannot take DS", "only MOV, PUSH and POP"},
        {"mov cs,ax", 0, "cannot change CS", "far JMP"},
        {"pop cs", 0, "cannot change CS", "far JMP"},
        {"mov 5,ax", 0, "cannot be the destination", "comes first"},
        {"cmp 5,ax", 0, "first operand", "number second"},
        {"push al", 0, "stack holds words", "`PUSH AX`"},
        {"div 10", 0, "cannot take a number", "`MOV BL, 10`, then `DIV BL`"},
        {"div ax,bl", 1, "takes one operand", "only the divisor"},
        {"mov al,[dx]", 1, "DX cannot hold an address", "`MOV BX, DX`"},
        {"mov [bx+bp],al", 0, "BX and BP", "[BX+SI]"},
        {"mov al,[si+di]", 1, "SI and DI", "[BX+SI]"},
        {"mov al,[0x20000]", 1, "16 bits", "segment"},
        {"shl ax,cx", 1, "number or CL", "CL in place of CX"},
        {"out 0x283,al", 0, "283H is above 0FFH", "put it in DX: `MOV DX, 283H`, then `OUT DX, AL`"},
        {"in ax,0xFFD0", 1, "0FFD0H", "`IN AX, DX`"},
        {"out al,dx", 0, "swapped", "`OUT DX, AL`"},
        {"out dx,5", 1, "AL or AX", "into AL"},
        {"in al,bx", 1, "DX or a number", "put it in DX"},
        {"mov bl,256", 1, "256 does not fit in BL", "BX"},
        {"add db [0],300", 1, "does not fit in a byte", "DW"},
        {"mov ax,65536", 1, "at most 65535", "two words"},
        {"lea ax,bx", 1, "no address", "MOV"},
        {"lea al,[bx]", 0, "does not fit in AL", "AX"},
        {"mov ax", -1, "takes two operands", "`MOV AX, BX`"},
        {"inc ax,1", 1, "takes one operand", "`INC CX`"},
        {"movs", -1, "bytes or words", "MOVSB"},
        {"stos byte ds:[di]", 0, "ES:DI", "ES"},
        {"loop cx", 0, "needs a label", "colon"},
        {"fld [bx]", 0, "size", "DWORD PTR"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        Encoding encoding;
        EncodingError error = {0};
        assert_false(encode_text(cases[i].source, &encoding, &error));
        const char *help = error.help != NULL ? error.help : "";
        if (error.operand != cases[i].operand || !strstr(error.text, cases[i].text) || !strstr(help, cases[i].help)) {
            fail_msg("%s: operand %d: %s; %s", cases[i].source, error.operand, error.text, help);
        }
    }
}

// Wrong operands of every kind, number and order get an error that marks something that is there.
static void any_operands_get_an_answer(void **state) {
    (void)state;
    static const char *const pool[] = {"al", "dx", "cs", "st", "cr0", "[bx]", "dword [ax]", "db [1]", "-70000", "to 0"};
    for (size_t i = 0; i < mnemonic_count; i++) {
        EncodingRequest request = {.mnemonic = &mnemonics[i]};
        for (size_t combinations = 1; request.operand_count <= MOST_OPERANDS;
             request.operand_count++, combinations *= COUNT(pool)) {
            for (size_t combination = 0; combination < combinations; combination++) {
                for (size_t at = 0, rest = combination; at < request.operand_count; at++, rest /= COUNT(pool)) {
                    const char *text = pool[rest % COUNT(pool)];
                    request.operands[at] = read_operand(&text);
                }
                Encoding encoding;
                EncodingError error;
                if (!encode(&request, &encoding, &error)) {
                    assert_true(error.operand >= -1 && error.operand < request.operand_count);
                    assert_in_range(strlen(error.text), 1, sizeof error.words[0] - 2);
                }
            }
        }
    }
}

static void finds_every_name(void **state) {
    (void)state;
    for (size_t i = 0; i < mnemonic_count; i++) {
        assert_ptr_equal(mnemonic_find(mnemonics[i].name, strlen(mnemonics[i].name)), &mnemonics[i]);
    }
    assert_string_equal(mnemonic_name(mnemonic_find("movsb", 3)), "MOV");
    assert_null(mnemonic_find("move", 4));
    assert_null(mnemonic_find("", 0));
    assert_int_equal(mnemonic_kind(mnemonic_find("Repz", 4)), MNEMONIC_PREFIX);
    assert_true(mnemonic_never_falls_through(mnemonic_find("iret", 4)));
    assert_false(mnemonic_never_falls_through(mnemonic_find("call", 4)));
    assert_string_equal(register_name(register_find("eSi", 3)), "ESI");
    assert_int_equal(register_find("ip", 2).kind, REGISTER_NONE);
    expect_bytes("repnz", "F2", 0);
    expect_bytes("rep", "F3", 0);
    expect_bytes("lock", "F0", 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(picks_what_masm_picks),      cmocka_unit_test(notes_what_masm_refuses),
        cmocka_unit_test(reports_levels_and_fields),  cmocka_unit_test(errors_teach),
        cmocka_unit_test(any_operands_get_an_answer), cmocka_unit_test(finds_every_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
