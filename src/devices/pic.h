// The 8259A programmable interrupt controller. In each mask, bit n stands for IRn.
#ifndef DEVICES_PIC_H
#define DEVICES_PIC_H

#include "sim/part.h"

enum { PIC_LEVELS = 8, PIC_PIN_IR = 0, PIC_PIN_INT = 8 };

// What the chip waits for.
typedef enum PicStage { PIC_WANTS_ICW1, PIC_WANTS_ICW2, PIC_WANTS_ICW3, PIC_WANTS_ICW4, PIC_READY } PicStage;

typedef struct PicRegisters {
    PicStage stage;
    uint8_t icw1;
    uint8_t icw2;
    uint8_t icw3; // a master's inputs that have slaves, or a slave's ID
    uint8_t icw4;
    uint8_t irr;
    uint8_t isr;
    uint8_t imr;
    uint8_t edge_sense; // inputs that have been low since they were last acknowledged
    uint8_t lowest_priority;
    bool rotate_in_aeoi;
    bool special_mask;
    bool read_isr;
    bool poll;
    uint8_t polled_irr; // frozen from the poll command to its read
    uint8_t unused[2];  // in place of padding, which a copy would fill with rubbish and so spoil equal snapshots
} PicRegisters;

extern const PartType pic_type;

// The registers as they stand now. Looking changes nothing.
PicRegisters pic_peek(const Part *part);

#endif
