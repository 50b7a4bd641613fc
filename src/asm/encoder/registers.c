// The registers' names.
#include <string.h>

#include "asm/encoder/tables.h"

enum { REGISTERS_IN_CLASS = 8, NAME_SIZE = 4 };

static const char names[REGISTER_FPU][REGISTERS_IN_CLASS][NAME_SIZE] = {
    [REGISTER_BYTE] = {"AL", "CL", "DL", "BL", "AH", "CH", "DH", "BH"},
    [REGISTER_WORD] = {"AX", "CX", "DX", "BX", "SP", "BP", "SI", "DI"},
    [REGISTER_DWORD] = {"EAX", "ECX", "EDX", "EBX", "ESP", "EBP", "ESI", "EDI"},
    [REGISTER_SEGMENT] = {"ES", "CS", "SS", "DS", "FS", "GS"},
    [REGISTER_CONTROL] = {"CR0", "", "CR2", "CR3"},
    [REGISTER_DEBUG] = {"DR0", "DR1", "DR2", "DR3", "", "", "DR6", "DR7"},
    [REGISTER_TEST] = {"", "", "", "", "", "", "TR6", "TR7"},
};

static const char *const fpu_names[REGISTERS_IN_CLASS] = {"ST",    "ST(1)", "ST(2)", "ST(3)",
                                                          "ST(4)", "ST(5)", "ST(6)", "ST(7)"};

AsmRegister register_find(const char *name, size_t length) {
    char key[KEY_SIZE];
    if (length < 2 || length >= NAME_SIZE || !name_to_key(name, length, key)) {
        return (AsmRegister){REGISTER_NONE, 0};
    }
    for (RegisterClass kind = REGISTER_BYTE; kind < REGISTER_FPU; kind++) {
        for (size_t number = 0; number < REGISTERS_IN_CLASS; number++) {
            if (memcmp(key, names[kind][number], NAME_SIZE) == 0) {
                return (AsmRegister){kind, (uint8_t)number};
            }
        }
    }
    return (AsmRegister){strcmp(key, "ST") == 0 ? REGISTER_FPU : REGISTER_NONE, 0};
}

const char *register_name(AsmRegister reg) {
    if (reg.number >= REGISTERS_IN_CLASS) {
        return "";
    }
    return reg.kind == REGISTER_FPU ? fpu_names[reg.number] : names[reg.kind][reg.number];
}

uint32_t register_size(AsmRegister reg) {
    switch (reg.kind) {
    case REGISTER_BYTE:
        return 1;
    case REGISTER_WORD:
        return 2;
    case REGISTER_DWORD:
        return 4;
    default:
        return 0;
    }
}
