// Interrupts, HLT, deadlines, gates and the observer. The rules are from the 8086 Family User's Manual.
#include "sim/service.h"
#include "socket.h"

enum { IRET = 0xCF, TRAP = 1, NMI = 2 };

static void intr_waits_for_the_instruction_after_sti(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = socket_create(model);
        cpu_set_intr(s->cpu, true);
        assert_false(s->state->has_run_sti);
        RUN(s, "\x90\xFB\x43\x43"); // nop; sti; inc bx; inc bx
        socket_expect_interrupt(s, INTR_VECTOR, START + 3);
        assert_int_equal(s->regs->flags & FLAG_IF, 0);
        assert_true(s->state->has_run_sti);
        socket_destroy(s);
    }
}

static void nothing_comes_after_a_load_of_ss(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = socket_create(model);
        s->regs->dx = STACK;
        LOAD(s, "\x16\x17\x8E\xD2\x43\x43"); // push ss; pop ss; mov ss,dx; inc bx; inc bx
        socket_step(s);
        socket_step(s);
        cpu_raise_nmi(s->cpu);
        socket_finish(s);
        socket_expect_interrupt(s, NMI, START + 5);
        socket_destroy(s);
    }
}

static void a_port_write_can_interrupt_or_stop_at_once(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = socket_create(model);
        RUN(s, "\xFB\x90\xE6\xE0\x43"); // sti; nop; out PORT_RAISE_INTR,al; inc bx
        socket_expect_interrupt(s, INTR_VECTOR, START + 4);
        LOAD(s, "\xB0\x01\xE6\xE1\x43\x43"); // mov al,1; out PORT_PULL_DEADLINE,al; inc bx; inc bx
        assert_int_equal(cpu_run(s->cpu, UINT64_MAX), CPU_STOP_DEADLINE);
        assert_int_equal(s->regs->bx, 1);
        socket_destroy(s);
    }
}

static void hlt_waits_for_an_interrupt_that_may_be_taken(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = socket_create(model);
        RUN(s, "");
        const uint64_t cycles = s->state->cycles;
        cpu_set_intr(s->cpu, true);
        socket_finish(s);
        assert_int_equal(s->state->cycles, cycles);
        cpu_raise_nmi(s->cpu);
        socket_finish(s);
        socket_expect_interrupt(s, NMI, START + 1);
        RUN(s, "\xFB"); // sti; hlt, with INTR already waiting
        socket_expect_interrupt(s, INTR_VECTOR, START + 2);
        socket_destroy(s);
    }
}

static void the_trap_starts_one_instruction_after_popf(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = socket_create(model);
        RUN(s, "\xB4\x01\x50\x9D\x43\x43"); // mov ah,1; push ax; popf; inc bx; inc bx
        socket_expect_interrupt(s, TRAP, START + 5);
        assert_int_equal(s->regs->flags & FLAG_TF, 0);
        s->regs->flags |= FLAG_TF;
        RUN(s, "\xCD\x21"); // the trap stops at the handler's first instruction
        assert_int_equal(s->regs->ip, TRAP + 1);
        assert_int_equal(memory_get16(&s->memory, STACK, s->regs->sp), 0x21);
        socket_destroy(s);
    }
}

static void rep_is_interrupted_between_elements(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    memory_put8(&s->memory, HANDLERS, NMI, IRET);
    s->regs->cx = 1000;
    s->regs->al = 7;
    LOAD(s, "\xF3\xAA"); // rep stosb
    assert_int_equal(cpu_run(s->cpu, 11 + 300 * 10), CPU_STOP_DEADLINE);
    assert_int_equal(s->regs->cx, 700);
    assert_int_equal(s->regs->ip, START);
    cpu_raise_nmi(s->cpu);
    assert_int_equal(socket_step(s), 50);
    assert_int_equal(s->regs->cx, 700);
    socket_finish(s);
    assert_int_equal(s->regs->di, 1000);
    assert_int_equal(memory_get16(&s->memory, EXTRA, 999), 7);
    socket_destroy(s);
}

static void only_an_8086_program_loses_a_second_prefix(void **state) {
    (void)state;
    for (uint16_t is_later = 0; is_later < 2; is_later++) {
        Socket *s = socket_create(CPU_AUTO);
        if (is_later) {
            RUN(s, "\x60"); // pusha
        }
        s->regs->cx = 100;
        LOAD(s, "\xF3\x2E\xA4"); // rep movsb from cs:[si]
        socket_step(s);
        cpu_raise_nmi(s->cpu);
        socket_finish(s);
        socket_expect_interrupt(s, NMI, is_later ? START : START + 1);
        socket_destroy(s);
    }
}

static Socket *create_with_gate(CpuModel model) {
    static const uint8_t gate[] = {0x90, IRET, 0xFB, 0xF4, 0xFA, 0xEB, 0xF9};
    Socket *s = socket_create(model);
    memory_install_rom(&s->memory, linear_address(SERVICE_SEGMENT, service_gate_offset(2)), gate, sizeof gate);
    return s;
}

static void expect_gate(Socket *s) {
    assert_int_equal(cpu_run(s->cpu, s->state->cycles + 1000), CPU_STOP_GATE);
    assert_int_equal(s->regs->cs, SERVICE_SEGMENT);
    assert_int_equal(s->regs->ip, service_gate_offset(2));
}

static void a_gate_is_known_by_its_address(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = create_with_gate(model);
        LOAD(s, "\x9C\x9A\x10\x00\x10\xF0"); // pushf; call 0F010h:10h
        expect_gate(s);
        s->regs->ip += SERVICE_GATE_RETRY;
        socket_finish(s);
        assert_false(s->state->has_run_sti);
        s->state->halted = false;
        expect_gate(s);
        s->regs->ip += SERVICE_GATE_DONE;
        socket_finish(s);
        assert_int_equal(s->regs->ip, START + 7);
        socket_destroy(s);
    }
}

static void a_gate_is_passed_once_under_the_trap_flag(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = create_with_gate(model);
        memory_put_bytes(&s->memory, HANDLERS, TRAP, "\x43\xCF", 2); // inc bx; iret
        s->regs->flags |= FLAG_TF;
        LOAD(s, "\x50\x9A\x10\x01\x00\xF0"); // push ax, as flags without TF; call 0F000h:110h
        expect_gate(s);
        s->regs->ip += SERVICE_GATE_DONE;
        socket_finish(s);
        assert_int_equal(s->regs->bx, 3);
        socket_destroy(s);
    }
}

typedef struct Watch {
    Socket *socket;
    uint16_t stop_ip;
    Text log;
} Watch;

static bool before_instruction(void *context) {
    Watch *watch = context;
    const Registers *regs = watch->socket->regs;
    text_printf(&watch->log, "%X%s ", regs->ip, (regs->flags & FLAG_CF) != 0 ? "c" : "");
    return regs->ip == watch->stop_ip;
}

static void memory_access(void *context, uint32_t address, SegmentRegister segment, bool is_write) {
    text_printf(&((Watch *)context)->log, "%c%d:%X ", is_write ? 'w' : 'r', (int)segment, address);
}

static void the_observer_sees_elements_and_accesses(void **state) {
    (void)state;
    for (CpuModel model = CPU_AUTO; model <= CPU_X86EMU; model++) {
        Socket *s = socket_create(model);
        Watch watch = {s, START + 3, {0}};
        cpu_set_observer(s->cpu, &(CpuObserver){&watch, before_instruction, memory_access});
        s->regs->cx = 2;
        LOAD(s, "\xF9\xF3\xA4\x58"); // stc; rep movsb; pop ax
        assert_int_equal(cpu_run(s->cpu, 1000), CPU_STOP_OBSERVER);
        watch.stop_ip = 0;
        socket_finish(s);
        assert_string_equal(text_string(&watch.log),
                            "100 101c r3:20000 w0:30000 101c r3:20001 w0:30001 103c 103c r2:40200 r2:40201 104c ");
        text_free(&watch.log);
        socket_destroy(s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intr_waits_for_the_instruction_after_sti),
        cmocka_unit_test(nothing_comes_after_a_load_of_ss),
        cmocka_unit_test(a_port_write_can_interrupt_or_stop_at_once),
        cmocka_unit_test(hlt_waits_for_an_interrupt_that_may_be_taken),
        cmocka_unit_test(the_trap_starts_one_instruction_after_popf),
        cmocka_unit_test(rep_is_interrupted_between_elements),
        cmocka_unit_test(only_an_8086_program_loses_a_second_prefix),
        cmocka_unit_test(a_gate_is_known_by_its_address),
        cmocka_unit_test(a_gate_is_passed_once_under_the_trap_flag),
        cmocka_unit_test(the_observer_sees_elements_and_accesses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
