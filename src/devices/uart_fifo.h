// A UART's queue of bytes, one for each direction.
#ifndef DEVICES_UART_FIFO_H
#define DEVICES_UART_FIFO_H

#include <stdbool.h>
#include <stdint.h>

enum { UART_FIFO_SIZE = 16 };

// With the FIFOs off it holds one byte, and is the buffer or holding register.
typedef struct UartFifo {
    uint8_t bytes[UART_FIFO_SIZE];
    uint8_t errors[UART_FIFO_SIZE]; // LSR bits that reading LSR has not yet shown
    uint8_t head;
    uint8_t count;
} UartFifo;

// False on an overrun, which a full FIFO answers by dropping the byte and a single register by losing the old one.
bool uart_fifo_push(UartFifo *fifo, bool fifos_on, uint8_t byte, uint8_t errors);
// It is not empty.
uint8_t uart_fifo_pop(UartFifo *fifo);
bool uart_fifo_has_error(const UartFifo *fifo);

#endif
