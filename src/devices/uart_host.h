// The `host` setting of the serial chips. A chip only checks it: a front end joins the chip's tapes to the host.
#ifndef DEVICES_UART_HOST_H
#define DEVICES_UART_HOST_H

#include "sim/part.h"

#define SETTING_HOST                                                                                                   \
    { .name = "host", .kind = SETTING_TEXT, .help = "where the line leads on the host: pty, tcp:PORT or file:PATH" }

typedef enum UartHostKind { UART_HOST_NONE, UART_HOST_PTY, UART_HOST_TCP, UART_HOST_FILE } UartHostKind;

typedef struct UartHost {
    UartHostKind kind;
    uint16_t port;    // 0: any that is free
    const char *path; // as written; lives as long as the part
} UartHost;

// For any part: one without a valid `host` gives UART_HOST_NONE.
UartHost uart_host(const Part *part);
bool uart_host_check(const Part *part, Text *problem);

#endif
