// What the tests of DOS share. Expected values follow the MS-DOS Programmer's Reference.
#ifndef TESTS_DOS_GUEST_H
#define TESTS_DOS_GUEST_H

#include <string.h>

#include "support/guest.h"

// `dos AX` makes a call. `show R` prints a register, and `status` prints "ok " or the error code; both keep every
// register and flag. `text LABEL` prints an ASCIIZ string. `path "..."` points DX at one.
#define DOS_MACROS                                                                                                     \
    "%macro dos 1\n mov ax, %1\n int 21h\n%endmacro\n"                                                                 \
    "%macro show 1\n push ax\n mov ax, %1\n call hex\n pop ax\n%endmacro\n"                                            \
    "%macro status 0\n call outcome\n%endmacro\n"                                                                      \
    "%macro text 1\n push si\n mov si, %1\n call print\n pop si\n%endmacro\n"                                          \
    "%macro path 1+\n call %%over\n db %1, 0\n%%over: pop dx\n%endmacro\n"                                             \
    "%macro shrink 0\n mov bx, 1000h\n dos 4A00h\n%endmacro\n"                                                         \
    "buffer equ 8000h\n"                                                                                               \
    " jmp main\n"                                                                                                      \
    "outcome: jc hex\n text okay\n ret\n"                                                                              \
    "okay: db 'ok', 0\n"                                                                                               \
    "hex: pushf\n push ax\n push cx\n mov cx, 4\n"                                                                     \
    ".digit: times 4 rol ax, 1\n push ax\n and al, 15\n add al, 90h\n daa\n adc al, 40h\n daa\n int 29h\n pop ax\n"    \
    " loop .digit\n pop cx\n jmp space\n"                                                                              \
    "print: pushf\n push ax\n"                                                                                         \
    ".next: cs lodsb\n or al, al\n jz space\n int 29h\n jmp .next\n"                                                   \
    "space: mov al, ' '\n int 29h\n pop ax\n popf\n ret\n"                                                             \
    "main:\n"

// The body, and then an exit with status 0.
#define PROGRAM(body) DOS_MACROS body "\n dos 4C00h\n"

static inline int set_up_guest(void **state) {
    *state = guest_create("pc", CPU_AUTO);
    return 0;
}

static inline int tear_down_guest(void **state) {
    guest_destroy(*state);
    return 0;
}

#define GUEST_TEST(test) cmocka_unit_test_setup_teardown(test, set_up_guest, tear_down_guest)

// What was printed after the first `skip` bytes, without CRs.
static inline void expect_output(Guest *guest, size_t skip, const char *expected) {
    Text plain = {0};
    for (const char *at = guest_output(guest) + skip; *at != '\0'; at++) {
        if (*at != '\r') {
            text_append_char(&plain, *at);
        }
    }
    assert_string_equal(text_string(&plain), expected);
    text_free(&plain);
}

static inline ProgramStatus run_typing(Guest *guest, const char *source, const char *keys, const char *expected) {
    size_t skip = strlen(guest_output(guest));
    guest_load(guest, 0, source, "");
    if (keys != NULL) {
        guest_type(guest, keys);
    }
    ProgramStatus status = guest_finish(guest, 300 * TIME_S);
    expect_output(guest, skip, expected);
    return status;
}

static inline ProgramStatus run(Guest *guest, const char *source, const char *expected) {
    return run_typing(guest, source, NULL, expected);
}

static inline void put_file(Guest *guest, const char *name, const char *text) {
    guest_write_file(guest, name, text, strlen(text));
}

static inline bool file_exists(Guest *guest, const char *name) {
    DriveEntry entry;
    return guest->drive.operations->stat(guest->drive.context, name, &entry) == DRIVE_OK;
}

static inline void expect_file(Guest *guest, const char *name, const char *expected) {
    char bytes[1024] = "";
    size_t size = 0;
    assert_int_equal(guest->drive.operations->read(guest->drive.context, name, 0, bytes, sizeof bytes - 1, &size),
                     DRIVE_OK);
    assert_string_equal(bytes, expected);
    assert_int_equal(size, strlen(expected));
}

static inline void expect_message(Guest *guest, const char *part) {
    if (strstr(text_string(&guest->messages), part) == NULL) {
        fail_msg("no \"%s\" in \"%s\"", part, text_string(&guest->messages));
    }
}

#endif
