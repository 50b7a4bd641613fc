// Decoded code must always be the code that is in memory.
#include "socket.h"

static void a_write_to_the_next_instruction_counts(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    RUN(s, "\x2E\xC6\x06\x06\x01\x43\x90"); // mov byte cs:[106h],43h turns the nop into inc bx
    assert_int_equal(s->regs->bx, 1);
    socket_destroy(s);
}

static void a_loop_may_patch_its_own_operand(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    s->regs->cx = 100;
    RUN(s, "\x05\x01\x00\x2E\xFF\x06\x01\x01\xE2\xF6"); // again: add ax,1; inc word cs:[101h]; loop again
    assert_int_equal(s->regs->ax, 5050);
    socket_destroy(s);
}

static void a_loop_may_change_an_instructions_length(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    // 65,536 turns decode more than the cache holds. The first byte alternates between mov al,43h and nop; inc bx.
    RUN(s, "\xB0\x43\x2E\x80\x36\x00\x01\x20\xE2\xF6"); // again: mov al,43h; xor byte cs:[100h],20h; loop again
    assert_int_equal(s->regs->bx, 32768);
    socket_destroy(s);
}

static void strings_and_pushes_overwrite_code_too(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    s->regs->es = CODE;
    RUN(s, "\xBF\x07\x01\xB1\x05\xB0\x43\xF3\xAA\x90\x90\x90"); // rep stosb fills itself and the nops with inc bx
    assert_int_equal(s->regs->bx, 3);
    s->regs->ss = CODE;
    s->regs->sp = START + 6;
    RUN(s, "\xB8\x42\x42\x50\x90\x90"); // mov ax,4242h; push ax puts two inc dx over the nops
    assert_int_equal(s->regs->dx, 2);
    socket_destroy(s);
}

static void the_same_bytes_run_under_two_segments(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    RUN(s, "\xE8\x00\x00\x58"); // call $+3; pop ax
    assert_int_equal(s->regs->ax, START + 3);
    s->regs->cs = CODE + START / 16;
    s->regs->ip = 0;
    s->state->halted = false;
    socket_finish(s);
    assert_int_equal(s->regs->ax, 3);
    socket_destroy(s);
}

static void a_snapshot_brings_back_old_code_and_a_paused_rep(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    uint8_t *snapshot = alloc_zeroed(sim_state_size(s->sim), 1);
    s->regs->cx = 10;
    LOAD(s, "\xF3\xAA\x43"); // rep stosb; inc bx
    socket_step(s);
    sim_save(s->sim, snapshot);
    socket_finish(s);
    RUN(s, "\x90\x90\x42"); // nop; nop; inc dx
    assert_int_equal(s->regs->dx, 1);
    sim_restore(s->sim, snapshot);
    socket_finish(s);
    assert_int_equal(s->regs->bx, 1);
    assert_int_equal(s->regs->dx, 0);
    assert_int_equal(s->state->cycles, 11 + 10 * 10 + 2 + 2);
    free(snapshot);
    socket_destroy(s);
}

static uint8_t device_peek(const void *context, uint32_t address) {
    (void)context;
    return (uint8_t)address;
}

static uint8_t device_read(void *context, uint32_t address) {
    text_printf(context, "r%X ", address);
    return device_peek(context, address);
}

static void device_write(void *context, uint32_t address, uint8_t value) {
    text_printf(context, "w%X=%X ", address, value);
}

static void devices_and_rom_are_not_bypassed(void **state) {
    (void)state;
    Socket *s = socket_create(CPU_8086);
    s->memory.device = (MemoryDevice){&s->ports, device_read, device_peek, device_write};
    memory_set_trap(&s->memory, linear_address(DATA, 0x100), 1, MEMORY_TRAP_DEVICE, true);
    memory_install_rom(&s->memory, linear_address(EXTRA, 0), (const uint8_t *)"rom", 3);
    // mov si,1FEh; mov cl,3; rep movsb; inc word [0FFh]; dec ax; stosb
    RUN(s, "\xBE\xFE\x01\xB1\x03\xF3\xA4\xFF\x06\xFF\x00\x48\xAA");
    assert_string_equal(text_string(&s->ports), "r201FE r201FF r20100 w20100=0 ");
    assert_memory_equal(s->memory.bytes + linear_address(EXTRA, 0), "rom", 4);
    socket_destroy(s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_write_to_the_next_instruction_counts),
        cmocka_unit_test(a_loop_may_patch_its_own_operand),
        cmocka_unit_test(a_loop_may_change_an_instructions_length),
        cmocka_unit_test(strings_and_pushes_overwrite_code_too),
        cmocka_unit_test(the_same_bytes_run_under_two_segments),
        cmocka_unit_test(a_snapshot_brings_back_old_code_and_a_paused_rep),
        cmocka_unit_test(devices_and_rom_are_not_bypassed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
