#include "devices/uart_fifo.h"

bool uart_fifo_push(UartFifo *fifo, bool fifos_on, uint8_t byte, uint8_t errors) {
    const bool full = fifo->count >= (fifos_on ? UART_FIFO_SIZE : 1);
    if (full && fifos_on) {
        return false;
    }
    if (!full) {
        fifo->count++;
    }
    const uint32_t slot = (fifo->head + fifo->count - 1U) % UART_FIFO_SIZE;
    fifo->bytes[slot] = byte;
    fifo->errors[slot] = errors;
    return !full;
}

uint8_t uart_fifo_pop(UartFifo *fifo) {
    const uint8_t byte = fifo->bytes[fifo->head];
    fifo->head = (uint8_t)((fifo->head + 1) % UART_FIFO_SIZE);
    fifo->count--;
    return byte;
}

bool uart_fifo_has_error(const UartFifo *fifo) {
    for (uint32_t place = 0; place < fifo->count; place++) {
        if (fifo->errors[(fifo->head + place) % UART_FIFO_SIZE] != 0) {
            return true;
        }
    }
    return false;
}
