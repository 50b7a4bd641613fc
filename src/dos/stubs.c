#include "dos/stubs.h"

#include "dos/arena.h"
#include "sim/guest_text.h"

enum { FIXED_DISK_MEDIA = 0xF8 };

// clang-format off

// CP/M's entry, with the function in CL. The stack holds the far return into the PSP, then the caller's near one.
static const uint8_t CALL_5[] = {
    0x58, 0x58,             //         pop ax / pop ax
    0x55, 0x89, 0xE5,       //         push bp / mov bp, sp
    0x87, 0x46, 0x02,       //         xchg ax, [bp+2]
    0x5D, 0x50,             //         pop bp / push ax
    0x88, 0xCC,             //         mov ah, cl
    0xCD, 0x21,             //         int 21h
    0xCB,                   //         retf
};

// GATE_SPOOL sets CF when the spool is empty, and ZF for a serial port's byte.
static const uint8_t DRAIN[] = {
    0xFB, 0x50, 0x52,       //         sti / push ax / push dx
    CALL_GATE(GATE_SPOOL),  // next:
    0x72, 0x0A,             //         jc done
    0x74, 0x04,             //         jz serial
    0xCD, 0x17,             //         int 17h
    0xEB, 0xF2,             //         jmp next
    0xCD, 0x14,             // serial: int 14h
    0xEB, 0xEE,             //         jmp next
    0x5A, 0x58,             // done:   pop dx / pop ax
    0xFA, 0xCB,             //         cli / retf
};

// Tries once; after a time-out the function that waits comes here again.
static const uint8_t SERIAL_IN[] = {
    0xFB, 0x50, 0x52,       //         sti / push ax / push dx
    0x2E, 0x8B, 0x16, WORD_BYTES(RAM_SERIAL_UNIT), // mov dx, [cs:unit]
    0xB4, 0x02,             //         mov ah, 2
    0xCD, 0x14,             //         int 14h
    CALL_GATE(GATE_SERIAL_BYTE),
    0x5A, 0x58,             //         pop dx / pop ax
    0xFA, 0xCB,             //         cli / retf
};

static const uint8_t BREAK[] = {
    0xF8,                   //         clc
    0xCD, 0x23,             //         int 23h
    CALL_GATE(GATE_BREAK_RETURN),
};

static const uint8_t IDLE[] = {
    0xCD, 0x28,             //         int 28h
    0xCB,                   //         retf
};

static const uint8_t FAR_RETURN[] = {0xCB};

// clang-format on

void stubs_install(Dos *dos) {
    Memory *memory = dos->memory;
    memory_put_bytes(memory, DOS_RAM_SEGMENT, RAM_CALL_5, CALL_5, sizeof CALL_5);
    memory_put_bytes(memory, DOS_RAM_SEGMENT, RAM_DRAIN, DRAIN, sizeof DRAIN);
    memory_put_bytes(memory, DOS_RAM_SEGMENT, RAM_SERIAL_IN, SERIAL_IN, sizeof SERIAL_IN);
    memory_put_bytes(memory, DOS_RAM_SEGMENT, RAM_BREAK, BREAK, sizeof BREAK);
    memory_put_bytes(memory, DOS_RAM_SEGMENT, RAM_IDLE, IDLE, sizeof IDLE);
    memory_put_bytes(memory, DOS_RAM_SEGMENT, RAM_FAR_RETURN, FAR_RETURN, sizeof FAR_RETURN);
    memory_put8(memory, DOS_RAM_SEGMENT, RAM_IN_DOS, 0);
    guest_set_codepage(memory, dos->codepage);
    memory_put8(memory, DOS_RAM_SEGMENT, RAM_AT_PROMPT, 0);
    memory_put8(memory, DOS_RAM_SEGMENT, RAM_MEDIA_BYTE, FIXED_DISK_MEDIA);

    // The list of lists has the first MCB before it. Its chains of drives, files and devices are empty.
    static const uint16_t CHAINS[] = {0x00, 0x04, 0x22};
    memory_put16(memory, DOS_RAM_SEGMENT, RAM_LIST_OF_LISTS - 2, ARENA_START);
    for (size_t i = 0; i < COUNT_OF(CHAINS); i++) {
        far_put(dos, DOS_RAM_SEGMENT, (uint16_t)(RAM_LIST_OF_LISTS + CHAINS[i]), (FarPointer){UINT16_MAX, UINT16_MAX});
    }
}

ServiceResult stub_call(Dos *dos, uint16_t stub, uint16_t resume) {
    Registers *regs = dos->call->regs;
    FarPointer back = gate_address(dos->call->gate);
    back.offset = (uint16_t)(back.offset + resume);
    regs->sp = (uint16_t)(regs->sp - sizeof back);
    far_put(dos, regs->ss, regs->sp, back);
    regs->cs = DOS_RAM_SEGMENT;
    regs->ip = stub;
    return SERVICE_JUMPED;
}
