// Stop addresses, in code that is decoded already and in code that is not.
#include "socket.h"

static void set_stop(Socket *s, uint16_t offset, CpuStopReason reason, bool on) {
    cpu_set_stop(s->cpu, linear_address(CODE, offset), reason, on);
}

static CpuStop run(Socket *s) {
    return cpu_run(s->cpu, s->state->cycles + 100000);
}

static void the_cpu_stops_as_the_instruction_before_left_it(void **state) {
    (void)state;
    static const CpuModel models[] = {CPU_8086, CPU_X86EMU};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        Socket *s = socket_create(models[i]);
        RUN(s, "\xB8\xFF\xFF\x40\x43"); // mov ax,0FFFFh; inc ax; inc bx
        LOAD(s, "\xB8\xFF\xFF\x40\x43");
        set_stop(s, START + 4, CPU_STOP_FOR_END, true);
        const uint64_t start = s->state->cycles;
        assert_int_equal(run(s), CPU_STOP_ADDRESS);
        assert_int_equal(s->regs->ip, START + 4);
        assert_int_equal(s->regs->bx, 1);
        assert_true(s->regs->flags & FLAG_ZF);
        assert_int_equal(s->state->instruction_ip, START + 3);
        assert_int_equal(s->state->cycles - start, models[i] == CPU_8086 ? 4 + 2 : 2 * CPU_LATER_CLOCKS);
        socket_destroy(s);
    }
}

static void a_stop_that_is_declined_is_asked_at_each_arrival(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    s->regs->cx = 50;
    set_stop(s, START + 1, CPU_STOP_FOR_BREAKPOINT, true);
    RUN(s, "\x40\x43\xE2\xFC"); // again: inc ax; inc bx; loop again
    assert_int_equal(s->regs->bx, 50);
    assert_int_equal(s->stops_asked, 50);
    socket_destroy(s);
}

static void each_owner_removes_only_its_own(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    LOAD(s, "\x40\x43");
    set_stop(s, START + 1, CPU_STOP_FOR_END, true);
    set_stop(s, START + 1, CPU_STOP_FOR_BREAKPOINT, true);
    set_stop(s, START + 1, CPU_STOP_FOR_BREAKPOINT, false);
    assert_int_equal(run(s), CPU_STOP_ADDRESS);
    set_stop(s, START + 1, CPU_STOP_FOR_END, false);
    assert_int_equal(run(s), CPU_STOP_HALTED);
    assert_int_equal(s->regs->bx, 1);
    socket_destroy(s);
}

static void an_interrupt_that_ends_a_hlt_comes_first(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    set_stop(s, START + 2, CPU_STOP_FOR_END, true);
    RUN(s, "\xFB"); // sti; hlt
    cpu_set_intr(s->cpu, true);
    assert_int_equal(run(s), CPU_STOP_HALTED);
    socket_expect_interrupt(s, INTR_VECTOR, START + 2);
    socket_destroy(s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cpu_stops_as_the_instruction_before_left_it),
        cmocka_unit_test(a_stop_that_is_declined_is_asked_at_each_arrival),
        cmocka_unit_test(each_owner_removes_only_its_own),
        cmocka_unit_test(an_interrupt_that_ends_a_hlt_comes_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
