// The one set of registers that both CPU back ends, the services and the debugger share.
#ifndef SIM_REGISTERS_H
#define SIM_REGISTERS_H

#include <stdint.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the register overlays need a little-endian host");

// In the order of the instruction encoding.
typedef enum GeneralRegister { REG_AX, REG_CX, REG_DX, REG_BX, REG_SP, REG_BP, REG_SI, REG_DI } GeneralRegister;
typedef enum SegmentRegister { SEG_ES, SEG_CS, SEG_SS, SEG_DS, SEG_FS, SEG_GS } SegmentRegister;

typedef enum CpuFlag {
    FLAG_CF = 0x0001,
    FLAG_PF = 0x0004,
    FLAG_AF = 0x0010,
    FLAG_ZF = 0x0040,
    FLAG_SF = 0x0080,
    FLAG_TF = 0x0100,
    FLAG_IF = 0x0200,
    FLAG_DF = 0x0400,
    FLAG_OF = 0x0800,
} CpuFlag;

enum { FLAGS_DEFINED = 0x0FD5, FLAGS_ALWAYS_SET = 0xF002 };

// clang-format off
typedef struct Registers {
    union {
        uint32_t general[8];
        uint16_t words[16]; // register n is words[2 * n]
        uint8_t bytes[32];
        struct {
            union { uint32_t eax; uint16_t ax; struct { uint8_t al, ah; }; };
            union { uint32_t ecx; uint16_t cx; struct { uint8_t cl, ch; }; };
            union { uint32_t edx; uint16_t dx; struct { uint8_t dl, dh; }; };
            union { uint32_t ebx; uint16_t bx; struct { uint8_t bl, bh; }; };
            union { uint32_t esp; uint16_t sp; };
            union { uint32_t ebp; uint16_t bp; };
            union { uint32_t esi; uint16_t si; };
            union { uint32_t edi; uint16_t di; };
        };
    };
    union {
        uint16_t segment[6];
        struct { uint16_t es, cs, ss, ds, fs, gs; };
    };
    uint16_t ip;
    uint16_t flags;
} Registers;
// clang-format on

#endif
