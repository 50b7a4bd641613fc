// The 8250 and 16550 serial ports. What they send goes to their outbox, and their inbox arrives on the receive line.
#ifndef DEVICES_UART_H
#define DEVICES_UART_H

#include "sim/part.h"

extern const PartType uart8250_type;
extern const PartType uart16550_type;

// Whether the part is one of these, with bytes still to leave.
bool uart_is_sending(const Part *part);

#endif
