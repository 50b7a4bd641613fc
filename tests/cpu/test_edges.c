// What the hardware captures do not reach. Results and clocks are from the 8086 Family User's Manual.
#include "socket.h"

static void movsw_repeats_an_odd_count_both_ways(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    memory_put_bytes(&s->memory, DATA, 0xFC, "abcdefgh", 8);
    RUN(s, "\xBE\xFC\x00\xBF\x10\x00\xB9\x03\x00\xF3\xA5"); // mov si,0FCh; mov di,10h; mov cx,3; rep movsw
    assert_memory_equal(s->memory.bytes + linear_address(EXTRA, 0x10), "abcdef\0", 7);
    assert_int_equal(s->regs->si, 0x102);
    assert_int_equal(s->regs->cx, 0);
    assert_int_equal(s->state->cycles, 3 * 4 + 2 + 9 + 3 * 17 + 2);
    RUN(s, "\xFD\xBF\x24\x00\xB1\x03\xF3\xA5"); // std; mov di,24h; mov cl,3; rep movsw
    assert_memory_equal(s->memory.bytes + linear_address(EXTRA, 0x1F), "\0cdefgh", 7);
    assert_int_equal(s->regs->di, 0x1E);
    socket_destroy(s);
}

static void an_overlapping_copy_repeats_its_pattern(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    memory_put_bytes(&s->memory, DATA, 0, "abc", 3);
    s->regs->es = DATA;
    RUN(s, "\xBF\x03\x00\xB1\x07\xF3\xA4"); // mov di,3; mov cl,7; rep movsb
    assert_memory_equal(s->memory.bytes + linear_address(DATA, 0), "abcabcabca", 11);
    socket_destroy(s);
}

static void shifts_take_odd_and_unmasked_counts(void **state) {
    (void)state;
    static const struct {
        uint8_t member, count;
        uint16_t result, carry;
    } cases[] = {{0, 3, 0x4C2C, 0}, {1, 3, 0xB130, 1}, {2, 3, 0x4C2A, 0},  {3, 3, 0x5130, 1}, {4, 1, 0x130A, 1},
                 {5, 3, 0x1130, 1}, {7, 3, 0xF130, 1}, {4, 33, 0x0000, 0}, {2, 17, 0x8985, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Socket *s = socket_create(CPU_AUTO);
        socket_load(s, (const char[]){'\xD3', (char)(0xC0 | cases[i].member << 3)}, 2);
        s->regs->ax = 0x8985;
        s->regs->cl = cases[i].count;
        assert_int_equal(socket_step(s), 8 + 4 * cases[i].count);
        assert_int_equal(s->regs->ax, cases[i].result);
        assert_int_equal(s->regs->flags & FLAG_CF, cases[i].carry);
        socket_destroy(s);
    }
}

static void loop_costs_17_taken_and_5_not(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    LOAD(s, "\xE2\xFE"); // loop $
    s->regs->cx = 2;
    assert_int_equal(socket_step(s), 17);
    assert_int_equal(socket_step(s), 5);
    assert_int_equal(s->regs->ip, START + 2);
    RUN(s, "\xE2\xFE"); // with CX = 0
    assert_int_equal(s->state->cycles, 22 + 65535 * 17 + 5 + 2);
    socket_destroy(s);
}

static void impossible_divisions_return_past_themselves(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_AUTO);
    RUN(s, "\xD4\x00"); // aam 0
    socket_expect_interrupt(s, 0, START + 2);
    RUN(s, "\xBA\x00\x80\x31\xC0\xBB\xFF\xFF\xF7\xFB"); // DX:AX = 80000000h; idiv bx, which is -1
    socket_expect_interrupt(s, 0, START + 10);
    RUN(s, "\xB8\x80\xFF\xB3\x01\xF6\xFB"); // mov ax,-128; mov bl,1; idiv bl
    socket_expect_interrupt(s, 0, START + 7);
    socket_destroy(s);
}

static void words_wrap_within_their_segment(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = socket_create(model);
        s->regs->ds = DATA + 1; // so that the wrap is not also the end of a page
        s->regs->sp = 1;
        s->regs->di = 0xFFFD;
        // mov ax,1234h; mov [0FFFFh],ax; mov bx,[0FFFFh]; push ax; pop dx; mov cl,3; rep stosw
        RUN(s, "\xB8\x34\x12\xA3\xFF\xFF\x8B\x1E\xFF\xFF\x50\x5A\xB1\x03\xF3\xAB");
        assert_int_equal(memory_get8(&s->memory, DATA + 1, 0), 0x12);
        assert_int_equal(memory_get8(&s->memory, STACK, 0), 0x12);
        assert_memory_equal(s->memory.bytes + linear_address(EXTRA, 0), "\x12\x34\x12", 4);
        assert_int_equal(s->regs->bx, 0x1234);
        assert_int_equal(s->regs->dx, 0x1234);
        s->regs->ds = 0xFFFF;
        RUN(s, "\xA3\x0F\x00"); // mov [0Fh],ax
        assert_int_equal(s->memory.bytes[MEMORY_MASK], 0x34);
        assert_int_equal(s->memory.bytes[0], 0x12);
        socket_destroy(s);
    }
}

static void code_wraps_within_its_segment(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = socket_create(model);
        memory_put_bytes(&s->memory, CODE, 0xFFFD, "\x43\xB8\x34\x12\xF4", 5); // inc bx; mov ax,1234h; hlt
        RUN(s, "\xE9\xFA\xFE");                                                // jmp 0FFFDh
        assert_int_equal(s->regs->ax, 0x1234);
        assert_int_equal(s->regs->ip, 2);
        socket_destroy(s);
    }
}

static void a_word_port_access_is_two_bytes(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = socket_create(model);
        RUN(s, "\xE5\x40\x4A\xEF"); // in ax,40h; dec dx; out dx,ax
        assert_string_equal(text_string(&s->ports), "in 0040 in 0041 out FFFF=40 out 0000=41 ");
        socket_destroy(s);
    }
}

static void an_8088_pays_for_every_word(void **state) {
    (void)state;
    static const uint64_t clocks[2][5] = {{10, 14, 10, 21, 51}, {14, 14, 10, 29, 71}};
    for (size_t i = 0; i < 2; i++) {
        Socket *s = socket_create(i == 0 ? CPU_8086 : CPU_8088);
        // mov ax,[0]; mov ax,[1]; mov al,[1]; add [bx],ax; int 21h
        LOAD(s, "\xA1\x00\x00\xA1\x01\x00\xA0\x01\x00\x01\x07\xCD\x21");
        for (size_t step = 0; step < COUNT_OF(clocks[i]); step++) {
            assert_int_equal(socket_step(s), clocks[i][step]);
        }
        socket_destroy(s);
    }
}

static void aliases_warn_on_a_strict_8086(void **state) {
    (void)state;
    for (CpuModel model = CPU_8086; model <= CPU_8088; model++) {
        Socket *s = socket_create(model);
        RUN(s, "\x9B\xD6\x82\xC0\x01"); // wait; salc; add al,1: the same on later processors
        assert_string_equal(text_string(&s->reports), "");
        RUN(s, "\x65\x01\x43\x0E\x0F"); // jnz over inc bx; push cs; pop cs
        assert_int_equal(s->regs->bx, 0);
        assert_int_equal(s->regs->sp, STACK_TOP);
        assert_string_equal(text_string(&s->reports), "not-8086 not-8086 ");
        socket_destroy(s);
    }
}

static void auto_is_detected_as_an_8086_without_coprocessor(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_AUTO);
    RUN(s, "\x50\x9D\x9C\x5B\x54\x5A"); // push ax; popf; pushf; pop bx; push sp; pop dx
    assert_int_equal(s->regs->bx, 0xF002);
    assert_int_equal(s->regs->dx, STACK_TOP - 2);
    RUN(s, "\x30\xC0\xB0\x40\xF6\xE0"); // xor al,al; mov al,40h; mul al: a V20 keeps ZF
    assert_int_equal(s->regs->flags & FLAG_ZF, 0);
    memory_put16(&s->memory, DATA, 0x10, 0x5A5A);
    RUN(s, "\xDB\xE3\x9B\xDD\x3E\x10\x00"); // fninit; fstsw [10h]
    assert_int_equal(memory_get16(&s->memory, DATA, 0x10), 0x5A5A);
    assert_int_equal(s->regs->ip, START + 8);
    socket_destroy(s);
}

static void prefixes_may_be_many_or_endless(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    LOAD(s, "\x26");
    for (uint16_t i = 1; i < 100; i++) {
        memory_put8(&s->memory, CODE, START + i, 0xF0);
    }
    memory_put_bytes(&s->memory, CODE, START + 100, "\xAC\xF4", 2); // lodsb; hlt
    memory_put8(&s->memory, EXTRA, 0, 0x77);
    socket_finish(s);
    assert_int_equal(s->regs->al, 0x77);
    assert_int_equal(s->state->cycles, 100 * 2 + 12 + 2);

    LOAD(s, "");
    for (uint32_t ip = 0; ip <= UINT16_MAX; ip++) {
        memory_put8(&s->memory, CODE, (uint16_t)ip, 0x26);
    }
    socket_step(s);
    cpu_raise_nmi(s->cpu); // never taken after a prefix
    assert_int_equal(cpu_run(s->cpu, 1000000), CPU_STOP_DEADLINE);
    assert_int_equal(s->regs->cs, CODE);
    socket_destroy(s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(movsw_repeats_an_odd_count_both_ways),
        cmocka_unit_test(an_overlapping_copy_repeats_its_pattern),
        cmocka_unit_test(shifts_take_odd_and_unmasked_counts),
        cmocka_unit_test(loop_costs_17_taken_and_5_not),
        cmocka_unit_test(impossible_divisions_return_past_themselves),
        cmocka_unit_test(words_wrap_within_their_segment),
        cmocka_unit_test(code_wraps_within_its_segment),
        cmocka_unit_test(a_word_port_access_is_two_bytes),
        cmocka_unit_test(an_8088_pays_for_every_word),
        cmocka_unit_test(aliases_warn_on_a_strict_8086),
        cmocka_unit_test(auto_is_detected_as_an_8086_without_coprocessor),
        cmocka_unit_test(prefixes_may_be_many_or_endless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
