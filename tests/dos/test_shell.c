#include "dos_guest.h"

static void start_shell(Guest *guest, const char *arguments) {
    assert_true(
        machine_load(guest->machine, 0, &(Program){.format = PROGRAM_SHELL, .path = "shell", .arguments = arguments}));
}

static void run_batch(Guest *guest, const char *lines, const char *expected) {
    Text text = {0};
    text_printf(&text, "@echo off\n%s", lines);
    put_file(guest, "go.bat", text_string(&text));
    text_free(&text);
    start_shell(guest, "/C go one two");
    guest_finish(guest, 60 * TIME_S);
    expect_output(guest, 0, expected);
}

static void add_capitals_filter(Guest *guest) {
    guest_assemble(guest, "up.com",
                   PROGRAM(".next: dos 0800h\n cmp al, 1Ah\n je .done\n cmp al, 'a'\n jb .put\n sub al, 20h\n"
                           ".put: mov dl, al\n dos 0200h\n jmp .next\n.done:"));
}

static void the_prompt_shows_the_folder(void **state) {
    start_shell(*state, "");
    guest_type(*state, "md a\rcd a\rnope\rexit\r");
    guest_finish(*state, 20 * TIME_S);
    expect_output(*state, 0,
                  "lab86 DOS. HELP lists the commands, and EXIT leaves.\n\nC:\\>md a\n\nC:\\>cd a\n\nC:\\A>nope\n"
                  "Bad command or file name\n\nC:\\A>exit\n");
}

static void arguments_and_variables_are_expanded(void **state) {
    run_batch(*state, "set who=you\necho %0 %1 %WHO% 5%%%none%\nshift\necho %1.%2\nset who=\nset\necho.",
              "go one you 5%\ntwo.\nCOMSPEC=C:\\COMMAND.COM\nPATH=C:\\\n\n");
}

static void if_goto_for_and_call_steer(void **state) {
    guest_assemble(*state, "three.com", "mov ax, 4C03h\n int 21h");
    put_file(*state, "sub.bat", "echo sub %1\r\n");
    run_batch(*state,
              "three\nif errorlevel 4 echo no\nif errorlevel 3 echo three\nif not exist none echo absent\n"
              "if \"%1\" == \"one\" goto Next\necho no\n:next\nfor %%f in (x *.bat) do call sub %%f\nsub last\necho no",
              "three\nabsent\nsub x\nsub GO.BAT\nsub SUB.BAT\nsub last\n");
}

static void redirection_and_pipes_reach_programs(void **state) {
    add_capitals_filter(*state);
    run_batch(*state, "echo a> f\necho b>> f\nup < f > g\ntype f | up | up\nup < none",
              "A\nB\nFile not found - none\n");
    expect_file(*state, "G", "A\r\nB\r\n");
    assert_false(file_exists(*state, "%PIPE00.$$$"));
    assert_false(file_exists(*state, "%PIPE01.$$$"));
}

static void programs_are_found_along_the_path(void **state) {
    guest_assemble(*state, "hi.com", PROGRAM("show [80h]"));
    run_batch(*state, "md bin\ncopy hi.com bin > nul\ndel hi.com\nhi\npath \\none;\\bin\nhi/x\npath",
              "Bad command or file name\n2F02 PATH=\\NONE;\\BIN\n");
}

static void files_are_copied_joined_renamed_and_deleted(void **state) {
    put_file(*state, "a.txt", "A\x1A");
    put_file(*state, "b.txt", "B");
    run_batch(*state,
              "copy a.txt+b.txt c\ncopy *.txt *.bak >nul\ncopy c c\nren *.bak *.old\ndel *.txt\ncopy c+b.old >nul\n"
              "dir /b *.old\ndel a.txt",
              "A.TXT\nB.TXT\n        1 file(s) copied\nFile cannot be copied onto itself\n        0 file(s) copied\n"
              "A.OLD\nB.OLD\nFile not found\n");
    expect_file(*state, "C", "ABB");
    expect_file(*state, "A.OLD", "A\x1A");
}

static void dir_lists_sizes_and_dates(void **state) {
    run_batch(*state, "md d\ncd d\necho 123> f.txt\ndir f\ndir/w",
              "\n Directory of C:\\D\n\nF        TXT          5 01-01-00  12:00p\n        1 file(s)          5 bytes\n"
              "                    67108859 bytes free\n"
              "\n Directory of C:\\D\n\n[.]             [..]            F.TXT           \n"
              "        3 file(s)          5 bytes\n                    67108859 bytes free\n");
}

static void deleting_everything_asks_first(void **state) {
    put_file(*state, "keep", "");
    start_shell(*state, "/C del .");
    guest_type(*state, "n\r");
    guest_finish(*state, 5 * TIME_S);
    assert_true(file_exists(*state, "keep"));
    start_shell(*state, "/C del *.*");
    guest_type(*state, "y\r");
    guest_finish(*state, 5 * TIME_S);
    assert_false(file_exists(*state, "keep"));
}

static void an_endless_batch_file_runs_until_ctrl_c(void **state) {
    Guest *guest = *state;
    put_file(guest, "spin.bat", "@echo off\n:again\ngoto again\n");
    start_shell(guest, "/C spin");
    guest_run(guest, TIME_S);
    assert_false(machine_status(guest->machine, 0).exited);
    guest_type(guest, "\3");
    guest_finish(guest, TIME_S);
    expect_output(guest, 0, "^C\n");
}

static void nesting_has_limits(void **state) {
    put_file(*state, "deep.bat", "@command /c deep\n");
    run_batch(*state, "if %1==one call deep\ncall go again",
              "Shells are nested too deeply\nBatch files are nested too deeply\n");
}

static void a_program_runs_a_command_through_comspec(void **state) {
    run(*state,
        PROGRAM("shrink\n path 10, '/c echo hi', 13\n mov [buffer+2], dx\n mov [buffer+4], cs\n mov bx, buffer\n"
                "path 'C:\\COMMAND.COM'\n dos 4B00h\n status"),
        "hi\nok ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        GUEST_TEST(the_prompt_shows_the_folder),
        GUEST_TEST(arguments_and_variables_are_expanded),
        GUEST_TEST(if_goto_for_and_call_steer),
        GUEST_TEST(redirection_and_pipes_reach_programs),
        GUEST_TEST(programs_are_found_along_the_path),
        GUEST_TEST(files_are_copied_joined_renamed_and_deleted),
        GUEST_TEST(dir_lists_sizes_and_dates),
        GUEST_TEST(deleting_everything_asks_first),
        GUEST_TEST(an_endless_batch_file_runs_until_ctrl_c),
        GUEST_TEST(nesting_has_limits),
        GUEST_TEST(a_program_runs_a_command_through_comspec),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
