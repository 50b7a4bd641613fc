#include "frontend/serial_links.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "devices/uart_host.h"
#include "host/file.h"
#include "host/path.h"
#include "host/serial.h"

// No more than this waits in an inbox. The rest stays with the host, which holds the peer back.
enum { INBOX_WINDOW = 4096 };

typedef struct Link {
    Part *part;
    UartHostKind kind;
    HostSerial *serial;
    size_t passed_on; // of the outbox; it stays when the machine steps back, so that nothing goes out twice
    bool told_left;
} Link;

struct SerialLinks {
    Machine *machine;
    const Reporter *reporter;
    ARRAY(Link) all;
};

static void say(const SerialLinks *links, const Part *part, Severity severity, Place place, const char *format, ...)
    PRINTF_LIKE(5, 6);

static void say(const SerialLinks *links, const Part *part, Severity severity, Place place, const char *format, ...) {
    static const char *const computers[] = {"a.", "b."};
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    report(links->reporter, severity, place, NULL, "%s%s %s",
           machine_computer_count(links->machine) > 1 ? computers[part->computer] : "", part->name, text_string(&text));
    text_free(&text);
}

static bool is_taken(const SerialLinks *links, const char *path, const char *const *spared) {
    for (; *spared != NULL; spared++) {
        if (file_is_same_target(path, *spared)) {
            return true;
        }
    }
    for (size_t i = 0; i < links->all.count; i++) {
        const Link *link = &links->all.items[i];
        if (link->kind == UART_HOST_FILE && file_is_same_target(path, host_serial_name(link->serial))) {
            return true;
        }
    }
    return false;
}

// Both machines are built from one board, so the second takes the next port, or a name of its own.
static HostSerial *open_serial(const SerialLinks *links, const Part *part, const char *board, const char *const *spared,
                               Text *problem) {
    const UartHost host = uart_host(part);
    if (host.kind == UART_HOST_PTY) {
        text_append_string(problem, "cannot open a pseudo-terminal: ");
        return host_serial_open_pty(problem);
    }
    if (host.kind == UART_HOST_TCP) {
        const uint16_t port = host.port == 0 ? 0 : (uint16_t)(host.port + part->computer);
        text_printf(problem, "cannot listen on 127.0.0.1:%u: ", (unsigned)port);
        return host_serial_open_tcp(port, problem);
    }
    Text name = {0};
    text_printf(&name, "%s%s", host.path, part->computer == 0 ? "" : ".b");
    char *path = path_beside(board, text_string(&name));
    HostSerial *serial = NULL;
    text_printf(problem, "cannot write '%s': ", path);
    if (is_taken(links, path, spared)) {
        text_append_string(problem, "the run already uses this file");
    } else {
        serial = host_serial_open_file(path, problem);
    }
    free(path);
    text_free(&name);
    return serial;
}

static bool add_link(SerialLinks *links, Part *part, const char *board, const char *const *spared) {
    Text problem = {0};
    HostSerial *serial = open_serial(links, part, board, spared, &problem);
    if (serial == NULL) {
        say(links, part, SEVERITY_ERROR, (Place){.file = board}, "%s", text_string(&problem));
    } else {
        *ARRAY_PUSH(links->all) = (Link){.part = part, .kind = uart_host(part).kind, .serial = serial};
    }
    text_free(&problem);
    return serial != NULL;
}

SerialLinks *serial_links_open(Machine *machine, const char *board, const char *const *spared,
                               const Reporter *reporter) {
    SerialLinks *links = alloc_zeroed(1, sizeof *links);
    *links = (SerialLinks){.machine = machine, .reporter = reporter};
    const Sim *sim = machine_sim(machine);
    for (uint32_t i = 0; i < sim_part_count(sim); i++) {
        Part *part = sim_part(sim, i);
        if (uart_host(part).kind != UART_HOST_NONE && !add_link(links, part, board, spared)) {
            serial_links_close(links);
            return NULL;
        }
    }
    for (size_t i = 0; i < links->all.count; i++) {
        const Link *link = &links->all.items[i];
        if (link->kind != UART_HOST_FILE) {
            say(links, link->part, SEVERITY_NOTE, (Place){0}, "is on %s", host_serial_name(link->serial));
        }
    }
    return links;
}

bool serial_links_are_live(const SerialLinks *links) {
    for (size_t i = 0; i < links->all.count; i++) {
        if (links->all.items[i].kind != UART_HOST_FILE) {
            return true;
        }
    }
    return false;
}

static size_t backlog(const Link *link) {
    const size_t sent = tape_length(link->part->outbox);
    return sent > link->passed_on ? sent - link->passed_on : 0;
}

static void take_input(const SerialLinks *links, const Link *link) {
    if (machine_is_repeating(links->machine)) {
        return; // a new input would discard the recorded run
    }
    uint8_t bytes[INBOX_WINDOW];
    const size_t waiting = tape_unread(link->part->inbox);
    const size_t count = host_serial_read(link->serial, bytes, waiting < sizeof bytes ? sizeof bytes - waiting : 0);
    if (count > 0) {
        machine_input(links->machine,
                      &(Input){.kind = INPUT_SEND, .part = link->part->index, .value = value_of_text(bytes, count)});
    }
}

bool serial_links_serve(SerialLinks *links) {
    bool good = true;
    for (size_t i = 0; i < links->all.count; i++) {
        Link *link = &links->all.items[i];
        take_input(links, link);
        const uint8_t *next = tape_bytes(link->part->outbox) + link->passed_on;
        link->passed_on += host_serial_write(link->serial, next, backlog(link));
        if (host_serial_was_left(link->serial) && !link->told_left) {
            link->told_left = true;
            say(links, link->part, SEVERITY_NOTE, (Place){0}, "has lost its peer on %s; another may connect",
                host_serial_name(link->serial));
        }
        good = good && host_serial_error(link->serial) == 0;
    }
    return good;
}

static bool close_link(const SerialLinks *links, Link *link) {
    const uint8_t *next = tape_bytes(link->part->outbox) + link->passed_on;
    link->passed_on += host_serial_write_rest(link->serial, next, backlog(link));
    const char *name = host_serial_name(link->serial);
    const int error = host_serial_error(link->serial);
    if (error != 0) {
        Text cause = {0};
        file_describe_error(error, &cause);
        say(links, link->part, SEVERITY_ERROR, (Place){0}, "cannot write '%s': %s", name, text_string(&cause));
        text_free(&cause);
    } else if (backlog(link) > 0) {
        say(links, link->part, SEVERITY_NOTE, (Place){0}, "sent %zu byte%s that nobody took from %s", backlog(link),
            backlog(link) == 1 ? "" : "s", name);
    }
    host_serial_close(link->serial);
    return error == 0;
}

bool serial_links_close(SerialLinks *links) {
    bool good = true;
    for (size_t i = 0; i < links->all.count; i++) {
        good = close_link(links, &links->all.items[i]) && good;
    }
    free(links->all.items);
    free(links);
    return good;
}
