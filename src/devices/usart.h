// The 8251A USART. What it sends goes to its outbox, and its inbox arrives on the receive line.
#ifndef DEVICES_USART_H
#define DEVICES_USART_H

#include "sim/part.h"

extern const PartType usart_type;

// Whether the part is an 8251 with bytes still to leave.
bool usart_is_sending(const Part *part);

#endif
