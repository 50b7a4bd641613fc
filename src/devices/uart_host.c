#include "devices/uart_host.h"

#include <stdlib.h>
#include <string.h>

static const char *host_text(const Part *part) {
    const int32_t setting = part_type_find_setting(part->type, "host");
    return setting >= 0 && part->settings[setting].present ? part->settings[setting].text : NULL;
}

static UartHost parse_tcp(const char *digits) {
    const unsigned long port = strtoul(digits, NULL, 10);
    if (digits[0] == '\0' || digits[strspn(digits, "0123456789")] != '\0' || port > UINT16_MAX) {
        return (UartHost){.kind = UART_HOST_NONE};
    }
    return (UartHost){.kind = UART_HOST_TCP, .port = (uint16_t)port};
}

UartHost uart_host(const Part *part) {
    const char *text = host_text(part);
    if (text == NULL) {
        return (UartHost){.kind = UART_HOST_NONE};
    }
    if (name_starts_with(text, "tcp:")) {
        return parse_tcp(text + strlen("tcp:"));
    }
    if (name_starts_with(text, "file:") && strlen(text) > strlen("file:")) {
        return (UartHost){.kind = UART_HOST_FILE, .path = text + strlen("file:")};
    }
    return (UartHost){.kind = name_equals(text, "pty") ? UART_HOST_PTY : UART_HOST_NONE};
}

bool uart_host_check(const Part *part, Text *problem) {
    const char *text = host_text(part);
    if (text != NULL && uart_host(part).kind == UART_HOST_NONE) {
        text_printf(problem, "host must be pty, tcp:PORT (a number up to 65535) or file:PATH, not `%s`", text);
        return false;
    }
    return true;
}
