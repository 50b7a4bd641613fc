// The system ROM that NASM builds from roms/, and what it shares with the C half.
#ifndef BIOS_ROM_H
#define BIOS_ROM_H

#include "bios/bios.h"

// roms/gates.asm says what each does.
typedef enum BiosGate {
    GATE_POWER_ON = GATE_BIOS_PRIVATE,
    GATE_KEY_LOOK,
    GATE_KEY_WAIT,
    GATE_MILLISECONDS,
    GATE_DEADLINE,
    GATE_SLEEP,
    GATE_MOUSE_EVENT,
} BiosGate;

// The bits of the ROM's byte `board_has`.
typedef enum BoardChip {
    HAS_PIC = 0x01,
    HAS_PIC2 = 0x02,
    HAS_PIT = 0x04,
    HAS_PPI = 0x08,
    HAS_RTC = 0x10,
    HAS_COM1 = 0x20,
    HAS_COM2 = 0x40,
    HAS_LPT1 = 0x80,
} BoardChip;

void rom_install(const BiosWiring *wiring);
// The offset of a label that the ROM is known to have.
uint16_t rom_label(const char *name);

#endif
