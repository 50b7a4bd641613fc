// INT 9 and INT 16h. Keys are as in the tables of IBM's BIOS reference.
#include <string.h>

#include "notes.h"

static const char *const read_forever = "mov ah, 10h\n int 16h\n note ax\n jmp main";

// Names parted by spaces: "+shift" goes down, "-shift" comes up, and "a" does both.
static void play(Guest *guest, const char *keys) {
    while (*keys != '\0') {
        char name[16] = {0};
        size_t length = strcspn(keys, " ");
        size_t sign = *keys == '+' || *keys == '-' ? 1 : 0;
        memcpy(name, keys + sign, length - sign);
        if (*keys != '-') {
            guest_press(guest, "keyboard", name, true);
            guest_run(guest, 10 * TIME_MS);
        }
        if (*keys != '+') {
            guest_press(guest, "keyboard", name, false);
            guest_run(guest, 10 * TIME_MS);
        }
        keys += length + strspn(keys + length, " ");
    }
}

// On `pc` the ROM translates, and on `bare` C does.
static void expect_on_both_boards(const char *source, const char *keys, const char *notes) {
    for (int i = 0; i < 2; i++) {
        Guest *guest = notes_start(i == 0 ? "pc" : "bare", source);
        play(guest, keys);
        expect_notes(guest, notes);
        assert_string_equal(text_string(&guest->messages), "");
        guest_destroy(guest);
    }
}

static void shift_states_pick_the_key(void **unused) {
    (void)unused;
    expect_on_both_boards(read_forever, "a 1 f1 tab +shift a 1 f1 tab -shift +rshift slash -rshift",
                          "1E61 0231 3B00 0F09 1E41 0221 5400 0F00 353F");
    expect_on_both_boards(read_forever, "+ctrl c 1 2 enter left f10 -ctrl +alt x 1 f1 up -alt",
                          "2E03 0300 1C0A 73E0 6700 2D00 7800 6800 9800");
    expect_on_both_boards(read_forever, "+ctrl +rctrl -ctrl z -rctrl z +alt kp2 kp2 kp4 -alt", "2C1A 2C7A 00E0");
}

static void locks_turn_shift_round(void **unused) {
    (void)unused;
    expect_on_both_boards(read_forever, "+capslock +capslock -capslock a 1 +shift a -shift capslock a",
                          "1E41 0231 1E61 1E61");
    expect_on_both_boards(read_forever, "kp8 numlock kp8 up kpplus +shift kp8 -shift kp0 kpdot",
                          "4800 4838 48E0 4E2B 4800 5230 532E");
    expect_on_both_boards("mov ah, 0\n int 16h\n mov ah, 12h\n int 16h\n note ax\n jmp main",
                          "insert scrolllock +rctrl +alt a -rctrl -alt +rshift insert", "0080 069C 0011");
}

static void old_functions_hide_the_new_keys(void **unused) {
    (void)unused;
    const char *keys = "up f11 kpenter kpslash +ctrl up -ctrl esc";
    expect_on_both_boards(read_forever, keys, "48E0 8500 E00D E02F 8DE0 011B");
    expect_on_both_boards("mov ah, 0\n int 16h\n note ax\n jmp main", keys, "4800 1C0D 352F 011B");
    expect_on_both_boards("mov ah, 1\n int 16h\n jz main\n note ax\n mov ah, 0\n int 16h\n jmp main", keys,
                          "4800 1C0D 352F 011B");
}

static void a_held_key_repeats(void **unused) {
    (void)unused;
    for (int i = 0; i < 2; i++) {
        Guest *guest = notes_start(i == 0 ? "pc" : "bare", "mov ax, 0305h\n mov bx, 000Ch\n int 16h\n" // 250 ms, 10/s
                                                           "again: mov ah, 0\n int 16h\n note ax\n jmp again");
        guest_run(guest, TIME_MS);
        play(guest, "+a");
        guest_run(guest, 490 * TIME_MS);
        expect_notes(guest, "1E61 1E61 1E61 1E61");
        guest_destroy(guest);
    }
}

static void the_buffer_holds_fifteen(void **unused) {
    (void)unused;
    expect_on_both_boards("xor cx, cx\n more: inc cx\n mov ah, 5\n int 16h\n test al, al\n jz more\n note cx\n"
                          "mov ah, 0\n int 16h\n note ax\n jmp $",
                          "shift", "0010 0001");
}

static void ctrl_break_calls_its_vector(void **unused) {
    (void)unused;
    Guest *guest = notes_start("pc", "hook 1Bh, broken\n idle: cmp byte [seen], 0\n je idle\n"
                                     "again: mov ah, 0\n int 16h\n note ax\n jmp again\n"
                                     "broken: note 1Bh\n inc byte [cs:seen]\n iret\n seen: db 0");
    play(guest, "a +ctrl break -ctrl");
    expect_notes(guest, "001B 0000");
    guest_destroy(guest);
}

static void a_slow_hook_can_still_chain(void **unused) {
    (void)unused;
    Guest *guest = notes_start("pc", "hook 9, slow\n again: mov ah, 0\n int 16h\n note ax\n jmp again\n"
                                     "slow: push ax\n push cx\n in al, 60h\n mov cx, 1000\n loop $\n pop cx\n pop ax\n"
                                     "jmp far [cs:old]");
    guest_run(guest, TIME_MS);
    guest_press(guest, "keyboard", "up", true);
    guest_press(guest, "keyboard", "a", true);
    guest_run(guest, 100 * TIME_MS);
    expect_notes(guest, "4800 1E61");
    guest_destroy(guest);
}

static void keys_pass_a_reprogrammed_8255(void **unused) {
    (void)unused;
    Guest *guest = notes_start("pc", "mov al, 80h\n out 63h, al\n again: mov ah, 0\n int 16h\n note ax\n jmp again");
    guest_run(guest, TIME_MS);
    play(guest, "a");
    guest_type(guest, "B");
    guest_run(guest, 100 * TIME_MS);
    expect_notes(guest, "1E61 3042");
    assert_non_null(strstr(text_string(&guest->messages), "[pc-ppi-reprogrammed]"));
    guest_destroy(guest);
}

static void survives_an_overwritten_data_area(void **unused) {
    (void)unused;
    expect_on_both_boards("xor ax, ax\n mov es, ax\n mov di, 400h\n mov cx, 400h\n mov al, 01h\n rep stosb\n"
                          "mov ah, 1\n int 16h\n notezf\n mov ah, 0\n int 16h\n note ax\n jmp $",
                          "shift a", "0001 1E41");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shift_states_pick_the_key),         cmocka_unit_test(locks_turn_shift_round),
        cmocka_unit_test(old_functions_hide_the_new_keys),   cmocka_unit_test(a_held_key_repeats),
        cmocka_unit_test(the_buffer_holds_fifteen),          cmocka_unit_test(ctrl_break_calls_its_vector),
        cmocka_unit_test(a_slow_hook_can_still_chain),       cmocka_unit_test(keys_pass_a_reprogrammed_8255),
        cmocka_unit_test(survives_an_overwritten_data_area),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
