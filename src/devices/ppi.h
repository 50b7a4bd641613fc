// The 8255 programmable peripheral interface: ports A, B and C.
#ifndef DEVICES_PPI_H
#define DEVICES_PPI_H

#include "sim/part.h"

enum { PPI_REG_A, PPI_REG_B, PPI_REG_C, PPI_REG_CONTROL };
enum { PPI_PIN_PA = 0, PPI_PIN_PB = 8, PPI_PIN_PC = 16 };
enum { PPI_GROUPS = 2 };

// Port A or B with its handshake. Mode 1 uses one direction's half, and mode 2 both.
typedef struct PpiGroup {
    uint8_t mode;
    bool is_input; // in modes 0 and 1
    uint8_t output_latch;
    uint8_t input_latch;
    bool stb; // true while asserted, like `ack` and `obf`: their pins are active low
    bool ibf;
    bool inte_input;
    bool ack;
    bool obf;
    bool inte_output;
} PpiGroup;

typedef struct Ppi {
    uint8_t control; // the last mode word
    PpiGroup groups[PPI_GROUPS];
    uint8_t port_c_latch;
} Ppi;

extern const PartType ppi_type;

const Ppi *ppi_peek(const Part *part);

#endif
