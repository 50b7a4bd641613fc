// What pic.c, which is the 8259A, shares with pic_words.c, which describes it.
#ifndef DEVICES_PIC_INSIDE_H
#define DEVICES_PIC_INSIDE_H

#include "devices/pic.h"

enum {
    ICW1_IC4 = 0x01,
    ICW1_SNGL = 0x02,
    ICW1_ADI = 0x04,
    ICW1_LTIM = 0x08,
    ICW1_MARK = 0x10,
    ICW1_A7_A6 = 0xC0,
    ICW1_A7_A5 = 0xE0,
    ICW2_BASE = 0xF8,
    ICW4_8086 = 0x01,
    ICW4_AEOI = 0x02,
    ICW4_BUF = 0x08,
    ICW4_SFNM = 0x10,
    OCW2_EOI = 0x20,
    OCW2_SL = 0x40,
    OCW2_R = 0x80,
    OCW3_RIS = 0x01,
    OCW3_RR = 0x02,
    OCW3_P = 0x04,
    OCW3_MARK = 0x08,
    OCW3_SMM = 0x20,
    OCW3_ESMM = 0x40,
    POLL_INTERRUPT = 0x80,
    LEVEL_MASK = 7,
    DEFAULT_LEVEL = 7,
    NO_LEVEL = PIC_LEVELS,
    FLOATING_BUS = 0xFF,
};

void pic_describe(const Part *part, Text *out);
void pic_summarize(const Part *part, Text *out);
void pic_explain(const Part *part, RegisterAccess access, Text *out);

#endif
