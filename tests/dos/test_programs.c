#include "dos_guest.h"

// Runs CHILD.COM with the tail " hi".
#define EXEC_CHILD(function)                                                                                           \
    "shrink\n path 3, ' hi', 13\n mov [buffer+2], dx\n mov [buffer+4], cs\n path 'child.com'\n mov bx, buffer\n"       \
    "dos " function "\n"

enum {
    EXE_WORDS = 24,
    EXE_PAGES = 2,
    EXE_RELOCATIONS = 3,
    EXE_HEADER = 4,
    EXE_LEAST = 5,
    EXE_MOST = 6,
    EXE_TABLE = 12
};

typedef struct Exe {
    uint16_t words[EXE_WORDS];
} Exe;

// MOV BX, SEG+1 / MOV AX, 4C07h / INT 21h, with one relocation and a stack.
static Exe small_exe(void) {
    return (Exe){
        {0x5A4D, sizeof(Exe), 1, 1, 2, 0x20, 0x30, 1, 0x100, 0, 0, 0, 0x1C, 0, 1, 0, 0x01BB, 0xB800, 0x4C07, 0x21CD}};
}

static bool load_bytes(Guest *guest, const void *bytes, size_t size, const char *arguments) {
    return machine_load(guest->machine, 0,
                        &(Program){.path = "test.exe", .bytes = bytes, .size = size, .arguments = arguments});
}

static void a_com_starts_with_its_psp(void **state) {
    Guest *guest = *state;
    guest_load(guest, 0,
               PROGRAM("show ax\n show sp\n show [2]\n mov byte [8Bh], 0\n text 81h\n text 5Dh\n text 6Dh\n"
                       "mov es, [2Ch]\n show [es:0]\n ret"),
               "a.txt Two");
    ProgramStatus status = guest_finish(guest, TIME_S);
    expect_output(guest, 0, "0000 FFFC A000  a.txt Two A       TXT TWO         4F43 ");
    assert_in_range(status.place.psp, 0x800, 0x900);
}

static void an_exe_is_relocated_and_given_what_it_asks(void **state) {
    Guest *guest = *state;
    Exe exe = small_exe();
    assert_true(load_bytes(guest, &exe, sizeof exe, ""));
    ProgramStatus status = guest_finish(guest, TIME_S);
    uint16_t psp = status.place.psp;
    assert_int_equal(status.exit_code, 7);
    assert_int_equal(status.regs.bx, psp + 0x11);
    assert_int_equal(status.regs.ss, psp + 0x11);
    assert_int_equal(memory_get16(machine_memory(guest->machine, 0), psp, 2), psp + 0x10 + 1 + 0x30);

    exe.words[EXE_LEAST] = exe.words[EXE_MOST] = 0;
    assert_true(load_bytes(guest, &exe, sizeof exe, ""));
    assert_int_equal(machine_status(guest->machine, 0).place.image_segment, 0x9FFF);
}

static void expect_refusal(Guest *guest, const void *bytes, size_t size, const char *arguments, const char *cause) {
    text_truncate(&guest->messages, 0);
    assert_false(load_bytes(guest, bytes, size, arguments));
    expect_message(guest, cause);
}

static void expect_header_refusal(Guest *guest, size_t word, uint16_t value, const char *cause) {
    Exe exe = small_exe();
    exe.words[word] = value;
    expect_refusal(guest, &exe, sizeof exe, "", cause);
}

static void bad_files_are_refused_with_a_cause(void **state) {
    static const uint8_t BIG[0xFF01] = {0};
    char arguments[127] = "";
    memset(arguments, 'x', sizeof arguments - 1);
    expect_refusal(*state, "", 0, "", "empty");
    expect_refusal(*state, "MZ", 2, "", "truncated");
    expect_refusal(*state, BIG, sizeof BIG, "", "too big");
    expect_refusal(*state, BIG, 1, arguments, "too long");
    expect_header_refusal(*state, EXE_PAGES, 2, "truncated");
    expect_header_refusal(*state, EXE_HEADER, 9, "inconsistent");
    expect_header_refusal(*state, EXE_RELOCATIONS, 99, "inconsistent");
    expect_header_refusal(*state, EXE_TABLE, 0xFFFF, "inconsistent");
    expect_header_refusal(*state, EXE_LEAST, 0xF000, "too big");
}

static void memory_follows_the_strategy(void **state) {
    run(*state,
        PROGRAM(
            "mov bx, 1\n dos 4800h\n status\n shrink\n mov bx, 10h\n dos 4800h\n mov es, ax\n mov dx, cs\n"
            "sub ax, dx\n show ax\n dos 4800h\n mov bx, 11h\n dos 4A00h\n status\n show bx\n mov bx, 2\n dos 5801h\n"
            "mov bx, 10h\n dos 4800h\n show ax\n dos 4900h\n status\n mov ax, 9000h\n mov es, ax\n dos 4900h\n status"),
        "0008 1001 0008 0010 9FF0 ok 0009 ");
}

static void wrecked_memory_does_not_stop_an_exit_or_the_next_load(void **state) {
    ProgramStatus status = run(*state,
                               PROGRAM("mov ax, cs\n dec ax\n mov es, ax\n mov byte [es:0], 0\n mov bx, 1\n dos 4800h\n"
                                       "status\n cli\n mov ax, 40h\n mov es, ax\n xor di, di\n mov cx, 7CF0h\n"
                                       "mov al, 0FFh\n rep stosb\n dos 4C09h"),
                               "0007 ");
    assert_int_equal(status.exit_code, 9);
    guest_load(*state, 0, "cli\n mov ax, 4C03h\n int 21h", "");
    assert_int_equal(guest_finish(*state, TIME_S).exit_code, 3);
}

static void a_child_runs_and_gives_back_its_memory(void **state) {
    guest_assemble(*state, "child.com", PROGRAM("mov byte [84h], 0\n text 81h\n mov bp, 0\n dos 4C2Ah"));
    run(*state,
        PROGRAM("mov bp, 1234h\n" EXEC_CHILD("4B00h") "status\n show bp\n show sp\n dos 4D00h\n show ax\n"
                                                      "mov bx, -1\n dos 4800h\n mov ax, cs\n add bx, ax\n show bx"),
        " hi ok 1234 FFFC 002A 8FFF ");
}

static void exec_needs_a_file_and_memory(void **state) {
    guest_assemble(*state, "child.com", "ret");
    run(*state,
        PROGRAM("mov bx, buffer\n path 'none.com'\n dos 4B00h\n status\n path 'child.com'\n dos 4B00h\n status"),
        "0002 0008 ");
}

static void a_debugger_loads_without_running(void **state) {
    guest_assemble(*state, "child.com", "ret");
    run(*state,
        PROGRAM(EXEC_CHILD("4B01h") "status\n show [bx+0Eh]\n show [bx+12h]\n dos 6200h\n"
                                    "sub bx, [buffer+14h]\n show bx\n mov bx, cs\n dos 5000h"),
        "ok FFFC 0100 0000 ");
}

static void int_20h_behind_a_copied_psp_returns_to_its_maker(void **state) {
    run(*state,
        PROGRAM("mov dx, back\n dos 2522h\n mov dx, 5000h\n dos 2600h\n jmp 5000h:0\n"
                "back: dos 6200h\n mov ax, cs\n sub ax, bx\n show ax"),
        "0000 ");
}

static void exec_overlooks_a_few_missing_bytes(void **state) {
    Exe exe = small_exe();
    guest_write_file(*state, "child.com", &exe, sizeof exe - 2);
    run(*state, PROGRAM(EXEC_CHILD("4B00h") "dos 4D00h\n show ax"), "0007 ");
    expect_message(*state, "2 bytes shorter");
}

static void an_overlay_is_relocated_as_told(void **state) {
    Exe exe = small_exe();
    guest_write_file(*state, "part.ovl", &exe, sizeof exe);
    run(*state,
        PROGRAM("mov bx, 7000h\n mov ax, cs\n add ax, buffer/16\n mov [bx], ax\n mov word [bx+2], 5000h\n"
                "path 'part.ovl'\n dos 4B03h\n status\n show [buffer+1]"),
        "ok 5001 ");
}

static void a_resident_program_outlives_later_loads(void **state) {
    ProgramStatus resident =
        run(*state, PROGRAM("mov dx, hook\n dos 2560h\n mov dx, 40h\n dos 3105h\nhook: mov ax, 0BEEFh\n iret"), "");
    assert_int_equal(resident.exit_code, 5);
    ProgramStatus first = run(*state, PROGRAM("int 60h\n show ax"), "BEEF ");
    ProgramStatus second = run(*state, PROGRAM("int 60h\n show ax"), "BEEF ");
    assert_in_range(first.place.psp, resident.place.psp + 0x41, resident.place.psp + 0x60);
    assert_int_equal(second.place.psp, first.place.psp);
}

static void a_divide_error_ends_the_program(void **state) {
    run(*state, PROGRAM("xor bx, bx\n div bx\n show ax"), "\nDivide overflow\n");
}

static void call_5_reaches_dos(void **state) {
    run(*state, PROGRAM("mov cl, 2\n mov dl, '!'\n call 5\n show sp"), "!FFFC ");
}

static void the_date_turns_at_midnight(void **state) {
    run(*state,
        PROGRAM("mov cx, 2024\n mov dx, 021Ch\n dos 2B00h\n mov cx, 173Bh\n mov dx, 3B00h\n dos 2D00h\n"
                ".wait: dos 2A00h\n cmp dl, 1Ch\n je .wait\n show dx\n show ax\n dos 2C00h\n show cx\n mov dl, 0\n"
                "show dx\n mov cx, 2023\n mov dx, 021Dh\n dos 2B00h\n show ax"),
        "021D 2A04 0000 0000 2BFF ");
}

static void missing_services_fail_and_name_themselves(void **state) {
    run(*state, PROGRAM("dos 5F02h\n status\n mov al, 2\n int 25h\n status\n popf\n show sp"), "0001 8002 FFFC ");
    expect_message(*state, "INT 21h function 5Fh (network redirection)");
    expect_message(*state, "INT 25h");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        GUEST_TEST(a_com_starts_with_its_psp),
        GUEST_TEST(an_exe_is_relocated_and_given_what_it_asks),
        GUEST_TEST(bad_files_are_refused_with_a_cause),
        GUEST_TEST(memory_follows_the_strategy),
        GUEST_TEST(wrecked_memory_does_not_stop_an_exit_or_the_next_load),
        GUEST_TEST(a_child_runs_and_gives_back_its_memory),
        GUEST_TEST(exec_needs_a_file_and_memory),
        GUEST_TEST(a_debugger_loads_without_running),
        GUEST_TEST(int_20h_behind_a_copied_psp_returns_to_its_maker),
        GUEST_TEST(exec_overlooks_a_few_missing_bytes),
        GUEST_TEST(an_overlay_is_relocated_as_told),
        GUEST_TEST(a_resident_program_outlives_later_loads),
        GUEST_TEST(a_divide_error_ends_the_program),
        GUEST_TEST(call_5_reaches_dos),
        GUEST_TEST(the_date_turns_at_midnight),
        GUEST_TEST(missing_services_fail_and_name_themselves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
