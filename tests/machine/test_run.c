// The run loop: how programs end, and that a run does not depend on how it is cut up.
#include <string.h>

#include "base/alloc.h"
#include "support/guest.h"

static void registers_stay_as_the_program_left_them(void **state) {
    (void)state;
    Guest *guest = guest_start("pc", "mov bx, 1234h\n stc\n mov ax, 4C07h\n int 21h");
    guest_finish(guest, TIME_S);
    const uint16_t ticks = memory_get16(machine_memory(guest->machine, 0), 0x40, 0x6C);
    guest_run(guest, TIME_S);
    const ProgramStatus status = machine_status(guest->machine, 0);
    assert_int_equal(status.exit_code, 7);
    assert_int_equal(status.regs.bx, 0x1234);
    assert_int_equal(status.regs.ip, 0x109);
    assert_true(status.regs.flags & FLAG_CF);
    assert_in_range((uint16_t)(memory_get16(machine_memory(guest->machine, 0), 0x40, 0x6C) - ticks), 18, 19);
    guest_destroy(guest);
}

static void hlt_ends_a_program_only_if_nothing_can_wake_it(void **state) {
    (void)state;
    static const struct {
        const char *board;
        const char *source;
        bool exits;
    } cases[] = {
        {"bare", "cli\n hlt", true},
        {"bare", "hlt", false},
        {"[board]\nbase = bare\n[b]\ntype = button\nout = cpu.nmi\n", "cli\n hlt", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Guest *guest = guest_start(cases[i].board, cases[i].source);
        guest_run(guest, TIME_S);
        assert_int_equal(machine_status(guest->machine, 0).exited, cases[i].exits);
        assert_true(machine_status(guest->machine, 0).halted);
        guest_destroy(guest);
    }
}

static void an_unhooked_int_3_ends_the_program(void **state) {
    (void)state;
    Guest *guest = guest_start("lab", "mov ax, 5\n int3\n inc ax");
    assert_int_equal(guest_finish(guest, TIME_S).regs.ax, 5);
    guest_destroy(guest);
}

static void a_raw_image_loads_at_the_origin(void **state) {
    (void)state;
    Guest *guest = guest_create("[board]\nbase = bare\norigin = 0000:1000h\n", CPU_AUTO);
    static const uint8_t image[] = {0xA1, 0x04, 0x10, 0xCC, 0x34, 0x12}; // MOV AX,[1004h]; INT 3; DW 1234h
    const Program program = {.format = PROGRAM_RAW, .path = "a.bin", .bytes = image, .size = sizeof image};
    require(machine_load(guest->machine, 0, &program));
    const ProgramStatus status = guest_finish(guest, TIME_S);
    assert_int_equal(status.regs.ax, 0x1234);
    assert_int_equal(status.regs.cs, 0);
    guest_destroy(guest);
}

// `a` counts onto a latch whose bit 2 interrupts `b`; `b` sleeps, and sums what it reads and the timer's count.
static Guest *start_pair(void) {
    Guest *guest = guest_create("[board]\nbase = lab\nmachines = 2\n[switches]\ntype = none\n[button]\ntype = none\n"
                                "[link]\nb.switch_buffer.in = a.led_latch.out\nb.pic.ir7 = a.led_latch.out2\n",
                                CPU_AUTO);
    guest_load(guest, 0, "mov dx, 308h\n next: inc ax\n out dx, al\n mov cx, 9\n loop $\n jmp next", "");
    guest_load(guest, 1,
               "mov ax, 250Fh\n mov dx, isr\n int 21h\n mov al, 7Eh\n out 21h, al\n idle: hlt\n jmp idle\n"
               "isr: inc si\n mov dx, 309h\n in al, dx\n add bl, al\n in al, 40h\n add bh, al\n rol bx, 1\n"
               "mov al, 20h\n out 20h, al\n iret",
               "");
    return guest;
}

static void slices_and_snapshots_do_not_change_a_run(void **state) {
    (void)state;
    Guest *whole = start_pair();
    Guest *sliced = start_pair();
    Sim *sim = machine_sim(sliced->machine);
    const SimTime end = sim_now(sim) + 120 * TIME_MS;
    uint8_t *snapshot = alloc_zeroed(sim_state_size(sim), 1);
    uint64_t seed = 7;
    machine_run(whole->machine, end);
    for (uint32_t slice = 0; sim_now(sim) < end; slice++) {
        if (slice % 500 == 0) {
            sim_save(sim, snapshot);
            guest_run(sliced, 3 * TIME_MS);
            sim_restore(sim, snapshot);
        }
        machine_run(sliced->machine, time_min(end, sim_now(sim) + 1 + random_below(&seed, 40 * TIME_US)));
    }
    assert_true(machine_status(whole->machine, 1).regs.si > 300);
    for (uint8_t computer = 0; computer < 2; computer++) {
        const ProgramStatus expected = machine_status(whole->machine, computer);
        const ProgramStatus status = machine_status(sliced->machine, computer);
        assert_memory_equal(&status.regs, &expected.regs, sizeof status.regs);
        assert_int_equal(status.cycles, expected.cycles);
    }
    free(snapshot);
    guest_destroy(whole);
    guest_destroy(sliced);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(registers_stay_as_the_program_left_them),
        cmocka_unit_test(hlt_ends_a_program_only_if_nothing_can_wake_it),
        cmocka_unit_test(an_unhooked_int_3_ends_the_program),
        cmocka_unit_test(a_raw_image_loads_at_the_origin),
        cmocka_unit_test(slices_and_snapshots_do_not_change_a_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
