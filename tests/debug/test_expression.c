#include "bench_fixture.h"

static const char *const program =
    "LIMIT equ 7\n"
    "data segment\n buf db 'HELLO'\n count dw 1234h, 3\n big dd 89ABCDEFh\n time dw 9\n data ends\n"
    "code segment\n assume cs:code, ds:data\n"
    "start: mov ax, data\n mov ds, ax\n mov si, 1\n mov bx, 0FF80h\n push bx\n mov bp, sp\n stc\n"
    "done: mov ax, 4C05h\n int 21h\n code ends\n end start";

static void check_answers(Bench *bench, const char *const (*cases)[2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_string_equal(bench_ask(bench, cases[i][0]), cases[i][1]);
    }
}

static void operators_follow_c(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"1 + 2 * 3 - 8 / 2 / 2", "5"},
        {"-7 / 2", "-3"},
        {"-7 % 2", "-1"},
        {"10%3", "1"},
        {"1 << 2 + 1", "8"},
        {"1 | 2 ^ 3 & 5", "3"},
        {"6 & 2 == 2", "0"},
        {"1 < 2 == 1", "1"},
        {"~0 + !5", "-1"},
        {"5+-3", "2"},
        {"0 ? 1 : 0 ? 2 : 3", "3"},
        {"0 && 1 / 0", "0"},
        {"1 || 1 / 0", "1"},
        {"1 ? 2 : 1 / 0", "2"},
        {"1 / 0", "`1 / 0` divides by 0"},
        {"1.5 / 0", "`1.5 / 0` divides by 0"},
        {"(1 << 63) / -1", "-9223372036854775808"},
        {"(1 << 63) % -1", "0"},
        {"1 << 64", "0"},
        {"-8 >> 99", "-1"},
        {"9223372036854775807 + 1 < 0", "1"},
        {"1 << -1", "`1 << -1` shifts by a negative count"},
        {"0Ch + 0x0C + 1100b + 'A'", "101"},
        {"0BDh", "0BDh (189)"},
        {"7 / 2.0", "3.5"},
        {"1 ? 1 : 0.5", "1"},
        {"100ms == 0.1s", "1"},
        {"1 / 2ms", "500Hz"},
        {"1500us", "1.5ms"},
        {"5V * 10%", "500mV"},
        {"0s", "0s"},
        {"101 ~ 100", "1"},
        {"102 ~ 100", "0"},
        {"95 ~ 100 +- 5%", "1"},
        {"94 ~ 100 +- 5%", "0"},
        {"-1.02V ~ -1V +- 20mV", "1"},
        {"7 ~ 2 + 3 +- 1 + 1 && 1", "1"},
        {"8 ~ 2 + 3 +- 2", "0"},
        {"\"a\\x00;\\e\\xFF\\\"\\n\" ; comment", "\"a\\x00;\\e\\xFF\\\"\\n\""},
        {"\"a\\x00b\" == \"a\\x00c\"", "0"},
        {"\"aab\" contains \"ab\"", "1"},
        {"\"a\" contains \"ab\"", "0"},
    };
    Bench bench = bench_start("pc", "nop");
    check_answers(&bench, cases, COUNT_OF(cases));
    bench_end(&bench);
}

static void names_read_the_machine(void **state) {
    (void)state;
    Bench bench = bench_start("lab", program);
    bench_expect(&bench, "time == 0 && cycles == 0 && !exited && line == 10 && ip == offset start && cs == seg START");
    guest_finish(bench.guest, TIME_MS);
    bench_expect(&bench, "exited && exitcode == 5 && !halted && bx == 0FF80h && BH == 255 && ebx == bx && cf && if");
    bench_expect(&bench, "buf == 'H' && buf[si + 1] == 'L' && count[1] == 312h && big == 89ABCDEFh && LIMIT == 7");
    bench_expect(&bench, "byte [si] == 'E' && word [bp] == bx && word [data:5] == count && dword [big] == big");
    bench_expect(&bench, "word [time] == 9 && time[0] == 9 && time < 1ms && byte [buf + count[2]] == 'L'");
    bench_expect(&bench, "bytes(buf[1], 3) == \"ELL\" && bytes(ds:si, 2) == \"EL\" && byte [done] == 0B8h");
    bench_expect(&bench, "io.control == 9Bh && io.pa == 0FFh && pit.reload1 == 18 && pit.out2 && pixel(0, 0) == -1");
    assert_string_equal(bench_set(&bench, "switches.value", "16h"), "");
    bench_expect(&bench, "switches.out == 16h && switches.out1..4 == 1011b && switches.out4..1 == 1101b");
    bench_end(&bench);
}

static void mistakes_name_the_cause_and_the_mend(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"ledz.value", "no part `ledz`; did you mean `leds`?"},
        {"pit.ot2", "did you mean `out2`?"},
        {"leds.valeu", "did you mean `value`?"},
        {"io.pa8", "no pin or value `pa8`"},
        {"io.pa0..8", "from 0 to 7"},
        {"cuont", "did you mean `count`?"},
        {"FFh", "did you mean `0FFh`?"},
        {"0FF", "write `0FFh`"},
        {"5mss", "did you mean `ms`?"},
        {"5 ms", "did you mean `5ms`?"},
        {"ax = 1", "did you mean `==`?"},
        {"(ax = 1)", "did you mean `==`?"},
        {"ax and 1", "did you mean `&&`?"},
        {"output == 5", "`output` is text, but `5` is a number"},
        {"time > 5V", "is a voltage"},
        {"1.5 & 1", "a whole number is needed"},
        {"ax contains 1", "text is needed"},
        {"frq(pit.out2)", "did you mean `freq`?"},
        {"freq(ax)", "pin, bus or value"},
        {"max(display.text)", "is text"},
        {"calls(buf)", "not a label"},
        {"interrupts(256)", "0 to 0FFh"},
        {"b.ax", "no machine `b`"},
        {"leds", "is a part"},
        {"\"abc", "closing \" is missing"},
        {"\"\\q\"", "unknown escape"},
        {"\"\\", "unknown escape"},
        {"'ab'", "double quotes"},
        {"(1", "`)` is missing"},
        {"1 +", "a value is missing"},
        {"[si]", "needs a size"},
        {"offset LIMIT", "no address"},
        {"99999999999999999999", "too large"},
        {"bytes(buf, -1)", "0 to 65536"},
    };
    Bench bench = bench_start("lab", program);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (strstr(bench_ask(&bench, cases[i][0]), cases[i][1]) == NULL) {
            fail_msg("%s: %s", cases[i][0], text_string(&bench.answer));
        }
    }
    bench_end(&bench);
}

static const char *ask_repeated(Bench *bench, const char *before, const char *after, uint32_t count) {
    Text line = {0};
    for (uint32_t i = 0; i < 2 * count + 1; i++) {
        text_append_string(&line, i < count ? before : i == count ? "1" : after);
    }
    bench_ask(bench, text_string(&line));
    text_free(&line);
    return text_string(&bench->answer);
}

static void nesting_is_limited(void **state) {
    (void)state;
    Bench bench = bench_start("pc", "nop");
    assert_string_equal(ask_repeated(&bench, "(", ")", 256), "1");
    assert_non_null(strstr(ask_repeated(&bench, "(", ")", 257), "limit of 256"));
    assert_non_null(strstr(ask_repeated(&bench, "-", "", 100000), "limit of 256"));
    assert_non_null(strstr(ask_repeated(&bench, "byte [", "]", 100000), "limit of 256"));
    assert_non_null(strstr(ask_repeated(&bench, "0?0:", "", 100000), "limit of 256"));
    assert_string_equal(ask_repeated(&bench, "1+", "", 1000), "1001");
    assert_non_null(strstr(ask_repeated(&bench, "1+", "", 100000), "limit of 2048"));
    bench_end(&bench);
}

static void assignments_reach_the_program(void **state) {
    (void)state;
    Bench bench = bench_start("lab", "value dw 0\n adc ax, value\n mov value, ax");
    assert_string_equal(bench_set(&bench, "ah", "1"), "");
    assert_string_equal(bench_set(&bench, "cf", "1"), "");
    assert_string_equal(bench_set(&bench, "value", "-3"), "");
    assert_string_equal(bench_set(&bench, "al", "256"), "`al` has 8 bits, too few for 256");
    assert_string_equal(bench_set(&bench, "ax", "1V"), "`ax` takes a whole number, not a voltage");
    assert_string_equal(bench_set(&bench, "leds.value", "1"), "`leds.value` cannot be set");
    assert_string_equal(bench_set(&bench, "byte [0FFFFh:0]", "1"), "`byte [0FFFFh:0]` is in ROM");
    guest_finish(bench.guest, TIME_MS);
    assert_string_equal(bench_set(&bench, "bx", "77"), "");
    assert_string_equal(bench_set(&bench, "byte [ds:2000h]", "\"hi\""), "");
    guest_run(bench.guest, 100 * TIME_MS);
    bench_expect(&bench, "value == 0FEh && ax == 0FEh && bx == 77 && word [ds:2000h] == 6968h");
    bench_end(&bench);
}

static void each_machine_has_its_names(void **state) {
    (void)state;
    Bench bench = bench_start("[board]\nmachines = 2\n", "buf db 1, 2\n mov si, 0");
    bench_load(&bench, 1, "buf db 3, 4\n only db 5\n mov si, 1");
    guest_run(bench.guest, TIME_MS);
    assert_string_equal(bench_set(&bench, "b.only", "6"), "");
    bench_expect(&bench, "buf[si] == 1 && b.buf[si] == 4 && b.buf[a.si] == 3 && b.byte [buf + si] == 4 && b.only == 6");
    bench_expect(&bench, "bytes(b.buf, 2) == \"\\x03\\x04\" && a.exited && b.pit.out2");
    assert_non_null(strstr(bench_ask(&bench, "only"), "did you mean `b.only`?"));
    bench_end(&bench);
}

static void console_text_is_unicode_however_it_arrives(void **state) {
    (void)state;
    // A Chinese character in GBK, between line ends.
    Bench bench = bench_start("pc", "text db 'a', 13, 10, 0C4h, 0E3h, 13, 10\n mov si, offset text\n mov cx, 7\n"
                                    "more: lodsb\n mov dl, al\n mov ah, 2\n int 21h\n loop more");
    bench.names.codepage = 936;
    Sim *sim = machine_sim(bench.guest->machine);
    uint8_t *snapshot = alloc_zeroed(sim_state_size(sim), 1);
    sim_save(sim, snapshot);
    Expression *printed = bench_compile(&bench, "output contains \"\\n\u4F60\\n\"");
    Expression *shown = bench_compile(&bench, "screen contains \"a\\n\u4F60\"");
    for (int steps = 0; !bench_holds(printed); steps++) {
        require(steps < 10000);
        machine_run(bench.guest->machine, sim_now(sim) + 1);
        assert_int_equal(bench_holds(shown), tape_length(machine_output(bench.guest->machine, 0)) >= 5);
    }
    bench_expect(&bench,
                 "output == \"a\\n\\xC4\\xE3\\n\" && output == bytes(text, 7) && bytes(text[3], 2) == \"\u4F60\"");
    bench.names.codepage = 0;
    bench_expect(&bench, "output contains \"\u2500\u03C0\" && screen contains \"\\xC4\\xE3\"");
    sim_restore(sim, snapshot);
    assert_false(bench_holds(printed) || bench_holds(shown));
    free(snapshot);
    expression_destroy(printed);
    expression_destroy(shown);
    bench_end(&bench);
}

static void the_screen_follows_direct_writes(void **state) {
    (void)state;
    Bench bench = bench_start("pc", "mov ax, 0B800h\n mov ds, ax\n mov byte ptr ds:[0], 'Z'\n jmp $");
    Expression *shown = bench_compile(&bench, "screen contains \"Z\"");
    assert_false(bench_holds(shown));
    guest_run(bench.guest, 20 * TIME_US);
    assert_true(bench_holds(shown));
    expression_destroy(shown);
    bench_end(&bench);
}

static void a_false_expression_shows_both_sides(void **state) {
    (void)state;
    Bench bench = bench_start("pc", "nop");
    Expression *expression = bench_compile(&bench, "al == 5 && ah == 0 && (exited || time ~ 1ms) && !(output == \"\")");
    expression_explain(expression, &bench.answer);
    assert_string_equal(text_string(&bench.answer),
                        "`al` is 00h (0), not 05h (5)\n`exited` is 0\n"
                        "`time` is 0s, not about 1ms +- 1%\n`output` is \"\", which is \"\"\n");
    expression_destroy(expression);
    bench_end(&bench);
}

static void next_change_leads_to_the_moment_without_instructions(void **state) {
    (void)state;
    static const char *const lines[] = {"time > 3ms", "cycles >= 20000", "rises(timer.clk0) == 3", "time == 10ms"};
    Bench bench = bench_start("lab", "cli\n hlt");
    guest_finish(bench.guest, TIME_MS);
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        Expression *expression = bench_compile(&bench, lines[i]);
        for (int steps = 0; !bench_holds(expression); steps++) {
            require(steps < 8);
            machine_run(bench.guest->machine, expression_next_change(expression));
        }
        expression_destroy(expression);
    }
    bench_end(&bench);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operators_follow_c),
        cmocka_unit_test(names_read_the_machine),
        cmocka_unit_test(mistakes_name_the_cause_and_the_mend),
        cmocka_unit_test(nesting_is_limited),
        cmocka_unit_test(assignments_reach_the_program),
        cmocka_unit_test(each_machine_has_its_names),
        cmocka_unit_test(console_text_is_unicode_however_it_arrives),
        cmocka_unit_test(the_screen_follows_direct_writes),
        cmocka_unit_test(a_false_expression_shows_both_sides),
        cmocka_unit_test(next_change_leads_to_the_moment_without_instructions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
