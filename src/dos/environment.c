#include "dos/environment.h"

#include <string.h>

#include "dos/arena.h"
#include "dos/process.h"

enum { ENVIRONMENT_LIMIT = 0x8000 };

void environment_default(Text *strings) {
    static const char STRINGS[] = "COMSPEC=C:\\COMMAND.COM\0PATH=C:\\";
    text_append(strings, STRINGS, sizeof STRINGS);
}

bool environment_read(const Dos *dos, uint16_t segment, Text *strings) {
    uint8_t previous = 0;
    for (size_t at = 0; at < ENVIRONMENT_LIMIT; at++) {
        uint8_t byte = segment != 0 ? memory_get8(dos->memory, segment, (uint16_t)at) : 0;
        if (byte == 0 && previous == 0) {
            return true;
        }
        text_append_char(strings, (char)byte);
        previous = byte;
    }
    text_truncate(strings, 0);
    return false;
}

uint16_t environment_segment(const Dos *dos) {
    return memory_get16(dos->memory, dos->state->psp, PSP_ENVIRONMENT);
}

static bool defines(const char *string, const char *name) {
    size_t length = strlen(name);
    return strncmp(string, name, length) == 0 && string[length] == '=';
}

void environment_get(const Dos *dos, const char *name, Text *value) {
    Text strings = {0};
    environment_read(dos, environment_segment(dos), &strings);
    for (const char *string = text_string(&strings); *string != '\0'; string += strlen(string) + 1) {
        if (defines(string, name)) {
            text_append_string(value, string + strlen(name) + 1);
            break;
        }
    }
    text_free(&strings);
}

bool environment_set(Dos *dos, const char *name, const char *value) {
    uint16_t segment = environment_segment(dos);
    Text before = {0};
    Text after = {0};
    environment_read(dos, segment, &before);
    for (const char *string = text_string(&before); *string != '\0'; string += strlen(string) + 1) {
        if (!defines(string, name)) {
            text_append(&after, string, strlen(string) + 1);
        }
    }
    if (*value != '\0') {
        text_printf(&after, "%s=%s", name, value);
        text_append_char(&after, '\0');
    }
    // The end of the strings, and a count of 0 for what follows them.
    text_append(&after, "\0\0", 3);
    bool fits = after.length <= size_min((size_t)arena_block_size(dos, segment) * PARAGRAPH, ENVIRONMENT_LIMIT);
    if (fits) {
        memory_put_bytes(dos->memory, segment, 0, after.bytes, after.length);
    }
    text_free(&before);
    text_free(&after);
    return fits;
}
