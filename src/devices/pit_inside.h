// What pit.c, which is the timer, shares with pit_words.c, which describes it.
#ifndef DEVICES_PIT_INSIDE_H
#define DEVICES_PIT_INSIDE_H

#include "devices/pit.h"

enum {
    SELECT_SHIFT = 6,
    SELECT_READ_BACK = 3,
    READ_BACK_COUNTER_0 = 0x02,
    READ_BACK_NO_STATUS = 0x10,
    READ_BACK_NO_COUNT = 0x20,
    FLOATING_BUS = 0xFF,
};

void pit_describe(const Part *part, Text *out);
void pit_summarize(const Part *part, Text *out);
void pit_explain(const Part *part, RegisterAccess access, Text *out);

#endif
