#include <stdlib.h>
#include <string.h>

#include "cpu/clocks_text.h"
#include "socket.h"

static Text described(const char *code) {
    Text text = {0};
    cpu_describe_clocks((const uint8_t *)code, strlen(code), &text);
    return text;
}

// The figures are from the 8086 Family User's Manual.
static void each_form_reads_as_in_the_manual(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"\x01\xD8", "3"},
        {"\x26\x8B\x47\x02", "19"}, // add ax,bx; mov ax,es:[bx+2]
        {"\x74\x05", "16/4"},
        {"\xE2\xFE", "17/5"}, // je; loop
        {"\xCE", "53/4"},
        {"\xD3\xE0", "8+4n"}, // into; shl ax,cl
        {"\xEB\x05\x90", "15"},
        {"\x90", "3"}, // a padded jmp; nop
        {"\xF3\xA4", "11+17n"},
        {"\xA4", "18"},                      // rep movsb, with 2 for the prefix; movsb
        {"\x75\x03\xE9\x01\x01", "16/4,15"}, // a je that is out of range
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Text text = described(cases[i][0]);
        assert_string_equal(text_string(&text), cases[i][1]);
        text_free(&text);
    }
}

static uint64_t run(Socket *s, const char *code, uint16_t ax, uint16_t bx) {
    socket_load(s, code, strlen(code));
    s->regs->ax = ax;
    s->regs->bx = bx;
    s->regs->dx = 0;
    s->regs->cx = 1;
    return socket_step(s);
}

static void a_range_is_the_least_and_most_that_the_core_takes(void **state) {
    (void)state;
    static const char *const codes[] = {"\xF6\xE3", "\xF7\xE3", "\xF6\xEB", "\xF7\xEB", "\xF6\xF3",
                                        "\xF7\xF3", "\xF6\xFB", "\xF7\xFB", "\xD4\x0A"};
    static const uint16_t values[] = {0, 1, 0x7F, 150, 0xFF, 0x7FFF, 0xFF81, 0x8001, 0xFFFF};
    Socket *s = socket_create(CPU_8086);
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        uint64_t least = UINT64_MAX;
        uint64_t most = 0;
        for (size_t j = 0; j < COUNT_OF(values) * COUNT_OF(values); j++) {
            const uint64_t clocks = run(s, codes[i], values[j / COUNT_OF(values)], values[j % COUNT_OF(values)]);
            if (s->regs->cs == CODE) { // not a divide error
                least = clocks < least ? clocks : least;
                most = clocks > most ? clocks : most;
            }
        }
        Text text = described(codes[i]);
        char *dash = NULL;
        assert_int_equal(strtoul(text_string(&text), &dash, 10), least);
        assert_int_equal(strtoul(dash + 1, NULL, 10), most);
        text_free(&text);
    }
    socket_destroy(s);
}

static void one_repeat_takes_what_the_formula_says(void **state) {
    (void)state;
    static const char *const codes[] = {"\xF3\xA4", "\xF3\xA6", "\xF3\xAA", "\xF3\xAC", "\xF2\xAE", "\xD3\xE0"};
    Socket *s = socket_create(CPU_8086);
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        Text text = described(codes[i]);
        char *plus = NULL;
        const uint64_t start = strtoul(text_string(&text), &plus, 10);
        assert_int_equal(start + strtoul(plus + 1, NULL, 10), run(s, codes[i], 0, 0));
        text_free(&text);
    }
    socket_destroy(s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_reads_as_in_the_manual),
        cmocka_unit_test(a_range_is_the_least_and_most_that_the_core_takes),
        cmocka_unit_test(one_repeat_takes_what_the_formula_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
