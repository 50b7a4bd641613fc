// Guest programs that note words for the test to check.
#ifndef TESTS_BIOS_NOTES_H
#define TESTS_BIOS_NOTES_H

#include "support/guest.h"

enum { NOTES_SEGMENT = 0x8000 };

// `note OPERAND` keeps the registers and flags, and works in a handler. `notecf` and `notezf` note that flag as 0 or 1.
// `hook VECTOR, LABEL` keeps the earlier handler in `old`.
static inline Guest *notes_start(const char *board, const char *source) {
    Text whole = {0};
    text_printf(&whole,
                "%%macro note 1\n push ax\n mov ax, %%1\n call note_ax\n pop ax\n%%endmacro\n"
                "%%macro noteif 1\n push ax\n mov ax, 1\n j%%+1 %%%%yes\n mov ax, 0\n%%%%yes: call note_ax\n pop ax\n"
                "%%endmacro\n%%define notecf noteif c\n%%define notezf noteif z\n"
                "%%macro hook 2\n push ds\n push ax\n xor ax, ax\n mov ds, ax\n cli\n"
                " push word [%%1 * 4]\n pop word [cs:old]\n push word [%%1 * 4 + 2]\n pop word [cs:old + 2]\n"
                " mov word [%%1 * 4], %%2\n mov [%%1 * 4 + 2], cs\n sti\n pop ax\n pop ds\n%%endmacro\n"
                " jmp main\nold: dd 0\n"
                "note_ax: pushf\n cli\n push ds\n push bx\n mov bx, %d\n mov ds, bx\n inc word [0]\n mov bx, [0]\n"
                " shl bx, 1\n mov [bx], ax\n pop bx\n pop ds\n popf\n ret\n"
                "main:\n%s\n",
                NOTES_SEGMENT, source);
    Guest *guest = guest_start(board, text_string(&whole));
    text_free(&whole);
    return guest;
}

static inline uint16_t notes_count(const Guest *guest) {
    return memory_get16(machine_memory(guest->machine, 0), NOTES_SEGMENT, 0);
}

static inline uint16_t note_at(const Guest *guest, uint32_t index) {
    return memory_get16(machine_memory(guest->machine, 0), NOTES_SEGMENT, (uint16_t)(2 + 2 * index));
}

// `expected` is like "1E61 0001".
static inline void expect_notes(const Guest *guest, const char *expected) {
    Text notes = {0};
    for (uint32_t i = 0; i < notes_count(guest); i++) {
        text_printf(&notes, i == 0 ? "%04X" : " %04X", note_at(guest, i));
    }
    assert_string_equal(text_string(&notes), expected);
    text_free(&notes);
}

#endif
