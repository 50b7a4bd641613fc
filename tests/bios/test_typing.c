// Typed text reaches every kind of reader whole.
#include "notes.h"

#define READ_KEY "mov ah, 0\n int 16h\n note ax\n"
#define WAIT_300_MS "mov ah, 86h\n mov cx, 4\n mov dx, 93E0h\n int 15h\n"
#define POLL_KEY "poll: mov ah, 1\n int 16h\n jz poll\n" READ_KEY

static void type_bytes(Guest *guest, const void *bytes, size_t count) {
    Input input = {INPUT_TYPE, machine_keyboard(guest->machine, 0)->index, .value = value_of_text(bytes, count)};
    machine_input(guest->machine, &input);
}

static void expect_all_read(const char *board, const char *source, uint32_t count, SimTime span) {
    Guest *guest = notes_start(board, source);
    Text text = {0};
    for (uint32_t i = 0; i < count; i++) {
        text_append_char(&text, (char)(1 + (i + 'A') % 255));
    }
    type_bytes(guest, text.bytes, text.length);
    guest_run(guest, span);
    assert_int_equal(notes_count(guest), count);
    for (uint32_t i = 0; i < count; i++) {
        assert_int_equal(note_at(guest, i) & 0xFF, (uint8_t)text.bytes[i]);
    }
    text_free(&text);
    guest_destroy(guest);
}

static void every_byte_arrives(void **unused) {
    (void)unused;
    expect_all_read("pc", READ_KEY "jmp main", 255, 10 * TIME_S);
    expect_all_read("bare", READ_KEY "jmp main", 255, 10 * TIME_S);
    expect_all_read("pc", POLL_KEY "jmp main", 255, 10 * TIME_S);
}

static void a_long_text_skips_the_wait(void **unused) {
    (void)unused;
    expect_all_read("pc", READ_KEY "jmp main", 20000, 10 * TIME_S);
    expect_all_read("pc", POLL_KEY "jmp main", 2000, 5 * TIME_S);
}

static void a_slow_reader_loses_nothing(void **unused) {
    (void)unused;
    expect_all_read("pc", "mov ah, 86h\n mov cx, 80\n int 15h\n again:" READ_KEY WAIT_300_MS "jmp again", 40,
                    20 * TIME_S);
    expect_all_read("pc", "hook 9, chain\n again:" READ_KEY WAIT_300_MS "jmp again\n chain: jmp far [cs:old]", 40,
                    20 * TIME_S);
}

static void a_flushing_reader_loses_nothing(void **unused) {
    (void)unused;
    expect_all_read("pc", WAIT_300_MS "mov ax, 0C07h\n int 21h\n note ax\n jmp main", 20, 10 * TIME_S);
    expect_all_read("pc",
                    "mov ah, 1\n int 16h\n jz empty\n mov ah, 0\n int 16h\n jmp main\n empty:" READ_KEY WAIT_300_MS
                    "jmp main",
                    20, 10 * TIME_S);
}

static void a_flush_drops_a_key_that_was_seen(void **unused) {
    (void)unused;
    Guest *guest =
        notes_start("pc", "mov ah, 1\n int 16h\n jz main\n mov ax, 0C07h\n int 21h\n mov ah, 0\n note ax\n ret");
    guest_type(guest, "qr");
    guest_finish(guest, TIME_S);
    expect_notes(guest, "0072");
    guest_destroy(guest);
}

static void a_hook_sees_make_and_break(void **unused) {
    (void)unused;
    Guest *guest = notes_start("pc", "hook 9, own\n jmp $\n own: push ax\n in al, 60h\n mov ah, 0\n note ax\n"
                                     "mov al, 20h\n out 20h, al\n pop ax\n iret");
    assert_int_equal(machine_key_demand(guest->machine, 0), KEYS_UNWANTED);
    guest_run(guest, TIME_MS);
    assert_int_equal(machine_key_demand(guest->machine, 0), KEYS_WANTED);
    type_bytes(guest, "aB\x03\0H", 5);
    assert_int_equal(machine_key_demand(guest->machine, 0), KEYS_QUEUED);
    guest_run(guest, TIME_S);
    expect_notes(guest, "001E 009E 002A 0030 00B0 00AA 001D 002E 00AE 009D 00E0 0048 00E0 00C8");
    assert_int_equal(machine_key_demand(guest->machine, 0), KEYS_WANTED);
    guest_destroy(guest);
}

static void a_port_poller_sees_them_too(void **unused) {
    (void)unused;
    Guest *guest =
        notes_start("pc", "xor ax, ax\n same: in al, 60h\n cmp al, bl\n je same\n mov bl, al\n note ax\n jmp same");
    guest_run(guest, TIME_MS);
    assert_int_equal(machine_key_demand(guest->machine, 0), KEYS_WANTED);
    guest_type(guest, "\x1Bqqqqqqqqqqqqqqqqqqqq");
    guest_run(guest, 2 * TIME_S);
    assert_int_equal(note_at(guest, 0), 0x01);
    assert_int_equal(notes_count(guest), 42);
    guest_destroy(guest);
}

static void types_past_the_locks(void **unused) {
    (void)unused;
    Guest *guest = notes_start("pc", "mov ax, 40h\n mov es, ax\n mov byte [es:17h], 60h\n again:" READ_KEY "jmp again");
    type_bytes(guest, "aA\0H\0;\0\x0F\0\x2D\0", 11);
    guest_run(guest, TIME_S);
    expect_notes(guest, "1E61 1E41 4800 3B00 0F00 2D00 0300");
    assert_int_equal(machine_key_demand(guest->machine, 0), KEYS_AWAITED);
    guest_destroy(guest);
}

static void a_masked_keyboard_is_not_waited_for(void **unused) {
    (void)unused;
    Guest *guest = notes_start("pc", "mov al, 0FEh\n out 21h, al\n" READ_KEY "ret");
    guest_type(guest, "ab");
    guest_run(guest, 2 * TIME_S);
    assert_int_equal(machine_key_demand(guest->machine, 0), KEYS_AWAITED);
    guest_destroy(guest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_byte_arrives),
        cmocka_unit_test(a_long_text_skips_the_wait),
        cmocka_unit_test(a_slow_reader_loses_nothing),
        cmocka_unit_test(a_flushing_reader_loses_nothing),
        cmocka_unit_test(a_flush_drops_a_key_that_was_seen),
        cmocka_unit_test(a_hook_sees_make_and_break),
        cmocka_unit_test(a_port_poller_sees_them_too),
        cmocka_unit_test(types_past_the_locks),
        cmocka_unit_test(a_masked_keyboard_is_not_waited_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
