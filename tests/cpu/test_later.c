// Instructions of the 80186 and 80386, and the guards around libx86emu. Results are from Intel's 80386 manual.
#include "socket.h"

// Each test runs under both of the models that have these instructions.
static const CpuModel models[] = {CPU_AUTO, CPU_X86EMU};

static Socket *create(void **state) {
    return socket_create(*(const CpuModel *)*state);
}

static void both_back_ends_share_registers_and_flags(void **state) {
    Socket *s = create(state);
    // mov eax,1234FFFFh; add ax,1; adc ebx,eax; mov fs,bx; mov cx,fs; push -2; pop dx
    RUN(s, "\x66\xB8\xFF\xFF\x34\x12\x05\x01\x00\x66\x11\xC3\x8E\xE3\x8C\xE1\x6A\xFE\x5A");
    assert_int_equal(s->regs->ebx, 0x12340001);
    assert_int_equal(s->regs->fs, 1);
    assert_int_equal(s->regs->es, EXTRA);
    assert_int_equal(s->regs->cx, 1);
    assert_int_equal(s->regs->dx, 0xFFFE);
    LOAD(s, "\x60"); // pusha
    assert_int_equal(socket_step(s), CPU_LATER_CLOCKS);
    assert_int_equal(s->regs->sp, STACK_TOP - 16);
    assert_string_equal(text_string(&s->reports), "");
    socket_destroy(s);
}

static void divisions_that_would_kill_the_host_fault(void **state) {
    Socket *s = create(state);
    s->regs->ebx = UINT32_MAX;
    s->regs->edx = 0x80000000;
    RUN(s, "\x66\xF7\xFB"); // idiv ebx
    socket_expect_interrupt(s, 0, START);
    s->regs->edx = 0x8000;
    RUN(s, "\x64\xF7\xFB"); // idiv bx, behind a later prefix
    socket_expect_interrupt(s, 0, START);
    RUN(s, "\x66\xD4\x00"); // aam 0
    socket_expect_interrupt(s, 0, START);
    RUN(s, "\x66\xF7\xF1"); // div ecx, which is 0: the library's own fault
    socket_expect_interrupt(s, 0, START);
    socket_destroy(s);
}

static void runs_of_prefixes_fault_without_an_error_code(void **state) {
    static const uint8_t prefixes[] = {0xF3, 0x26, 0x66};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        Socket *s = create(state);
        LOAD(s, "");
        for (uint32_t ip = 0; ip <= UINT16_MAX; ip++) {
            memory_put8(&s->memory, CODE, (uint16_t)ip, ip == START ? 0x67 : prefixes[i]);
        }
        socket_finish(s);
        socket_expect_interrupt(s, 13, START);
        assert_int_equal(s->regs->sp, STACK_TOP - 6);
        socket_destroy(s);
    }
}

static void rep_goes_an_element_at_a_time(void **state) {
    Socket *s = create(state);
    s->regs->ecx = UINT32_MAX;
    LOAD(s, "\xF3\x67\x66\xAB"); // rep stosd, counting ECX
    assert_int_equal(cpu_run(s->cpu, (uint64_t)5 * CPU_LATER_CLOCKS), CPU_STOP_DEADLINE);
    assert_int_equal(s->regs->ecx, UINT32_MAX - 5);
    socket_finish(s);
    assert_int_equal(s->regs->edi, 0x10000);
    socket_expect_interrupt(s, 13, START);
    assert_string_equal(text_string(&s->reports), "general-protection ");

    s->regs->ecx = 0x10005;
    memory_put8(&s->memory, EXTRA, 9, 1);
    RUN(s, "\xF3\x66\xA7"); // repe cmpsd
    assert_int_equal(s->regs->ecx, 0x10002);
    RUN(s, "\x31\xC9\xF3\x66\xA5"); // xor cx,cx; rep movsd
    assert_int_equal(s->regs->si, 12);
    socket_destroy(s);
}

static void what_a_386_lacks_is_invalid(void **state) {
    // WRMSR, RDMSR, CPUID, XADD, MOVAPS, ARPL, BOUND with a register, MOV from segment register 6
    static const char codes[][4] = {"\x0F\x30",     "\x0F\x32", "\x0F\xA2", "\x0F\xC1\xC0",
                                    "\x0F\x28\xC0", "\x63\xC0", "\x62\xC0", "\x66\x8C\xF0"};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        Socket *s = create(state);
        s->regs->ecx = 0x10;
        socket_load(s, codes[i], sizeof codes[i]);
        socket_finish(s);
        socket_expect_interrupt(s, 6, START);
        assert_string_equal(text_string(&s->reports), "invalid-opcode ");
        socket_destroy(s);
    }
}

static void protected_mode_is_an_error(void **state) {
    Socket *s = create(state);
    LOAD(s, "\x0F\x20\xC0\x0C\x01\x0F\x22\xC0"); // mov eax,cr0; or al,1; mov cr0,eax
    assert_int_equal(cpu_run(s->cpu, 1000), CPU_STOP_FAULT);
    assert_int_equal(s->regs->ip, START + 5);
    LOAD(s, "\x0F\x01\xF0"); // lmsw ax
    assert_int_equal(cpu_run(s->cpu, 1000), CPU_STOP_FAULT);
    assert_string_equal(text_string(&s->reports), "protected-mode protected-mode ");
    RUN(s, "\x0F\x01\xE0"); // smsw ax
    assert_int_equal(s->regs->ax & 1, 0);
    socket_destroy(s);
}

static void system_registers_are_in_snapshots(void **state) {
    Socket *s = create(state);
    uint8_t *snapshot = alloc_zeroed(sim_state_size(s->sim), 1);
    RUN(s, "\xB0\x05\x0F\x23\xC0"); // mov al,5; mov dr0,eax
    sim_save(s->sim, snapshot);
    RUN(s, "\xB0\x06\x0F\x23\xC0");
    sim_restore(s->sim, snapshot);
    RUN(s, "\x0F\x21\xC3"); // mov ebx,dr0
    assert_int_equal(s->regs->ebx, 5);
    free(snapshot);
    socket_destroy(s);
}

static void shifts_mask_their_count_and_set_the_flags(void **state) {
    static const struct {
        char code[6];
        uint32_t eax;
        uint16_t flags, mask;
    } cases[] = {
        {"\xC1\xF8\x10", 0x8000FFFF, FLAG_CF | FLAG_SF | FLAG_PF, 0xC5}, // sar ax,16
        {"\xC0\xF8\x08", 0x800080FF, FLAG_CF | FLAG_SF | FLAG_PF, 0xC5}, // sar al,8
        {"\xC1\xE8\x10", 0x80000000, FLAG_CF | FLAG_ZF | FLAG_PF, 0xC5}, // shr ax,16
        {"\xC1\xE0\x21", 0x80000102, FLAG_CF | FLAG_OF, 0x8C5},          // shl ax,33
        {"\xC1\xF8\x01", 0x8000C040, FLAG_CF | FLAG_SF, 0x8C5},          // sar ax,1
        {"\xC1\xD0\x22", 0x80000205, 0, FLAG_CF},                        // rcl ax,34
        {"\xC1\xC8\x04", 0x80001808, 0, FLAG_CF},                        // ror ax,4
        {"\xC1\xE0\x20", 0x80008081, FLAG_OF, 0x8C5},                    // shl ax,32
        {"\x66\xC1\xE0\x10", 0x80810000, FLAG_SF | FLAG_PF, 0xC5},       // shl eax,16
        {"\x66\xD1\xF8", 0xC0004040, FLAG_CF | FLAG_SF, 0x8C5},          // sar eax,1
        {"\x66\xD3\xE8", 0x08000808, 0, 0xC5},                           // shr eax,cl
    };
    Socket *s = create(state);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        socket_load(s, cases[i].code, sizeof cases[i].code);
        s->regs->eax = 0x80008081;
        s->regs->cl = 36;
        s->regs->flags = FLAG_OF;
        socket_step(s);
        assert_int_equal(s->regs->eax, cases[i].eax);
        assert_int_equal(s->regs->flags & cases[i].mask, cases[i].flags);
    }
    socket_destroy(s);
}

static void port_strings_use_the_right_segment_and_size(void **state) {
    Socket *s = create(state);
    memory_put_bytes(&s->memory, DATA, 0, "\x01\x02\x03\x04", 4);
    memory_put8(&s->memory, CODE, 4, 5);
    s->regs->dx = 0x40;
    RUN(s, "\xB1\x02\xF3\x6F\x2E\x6E\x6D"); // mov cl,2; rep outsw; outsb from cs:[si]; insw
    assert_string_equal(text_string(&s->ports),
                        "out 0040=01 out 0041=02 out 0040=03 out 0041=04 out 0040=05 in 0040 in 0041 ");
    assert_int_equal(memory_get16(&s->memory, EXTRA, 0), 0x4140);
    assert_int_equal(s->regs->si, 5);
    assert_int_equal(s->regs->di, 2);
    socket_destroy(s);
}

static void bound_compares_signed_limits(void **state) {
    Socket *s = create(state);
    memory_put_bytes(&s->memory, DATA, 0, "\xFE\xFF\x05\x00", 4);
    RUN(s, "\xB8\xFE\xFF\x62\x07\xB8\x05\x00\x62\x07\x40\x62\x07"); // bound ax,[bx] with -2, 5 and 6
    socket_expect_interrupt(s, 5, START + 11);
    RUN(s, "\xB8\xFD\xFF\x62\x07"); // with -3
    socket_expect_interrupt(s, 5, START + 3);
    socket_destroy(s);
}

static void coprocessor_instructions_are_skipped_whole(void **state) {
    Socket *s = create(state);
    RUN(s, "\xD9\x06\x43\x43\x67\xDD\x84\x08\x43\x43\x43\x43\x9B"); // fld [4343h]; fld [eax+ecx+43434343h]; wait
    assert_int_equal(s->regs->bx, 0);
    assert_int_equal(s->regs->ip, START + 14);
    socket_destroy(s);
}

static void long_addresses_take_the_right_segment(void **state) {
    Socket *s = create(state);
    memory_put8(&s->memory, STACK, 0x12, 1);
    memory_put8(&s->memory, DATA, 0x12, 2);
    s->regs->ebp = 0x10;
    RUN(s, "\x67\x8A\x45\x02\x3E\x67\x8A\x65\x02"); // mov al,[ebp+2]; mov ah,ds:[ebp+2]
    assert_int_equal(s->regs->ax, 0x0201);
    s->regs->ebp = 0x10000;
    RUN(s, "\x66\x67\x8D\x45\x02\x67\x8A\x45\x02"); // lea eax,[ebp+2]; mov al,[ebp+2]
    assert_int_equal(s->regs->eax, 0x10002);
    socket_expect_interrupt(s, 13, START + 5);
    socket_destroy(s);
}

static void bit_numbers_reach_beyond_the_operand(void **state) {
    Socket *s = create(state);
    s->regs->bx = 0x10;
    RUN(s, "\xB8\x23\x00\x0F\xAB\x07\x0F\xA3\x07"); // mov ax,35; bts [bx],ax; bt [bx],ax
    assert_int_equal(memory_get8(&s->memory, DATA, 0x14), 0x08);
    assert_int_equal(s->regs->flags & FLAG_CF, FLAG_CF);
    RUN(s, "\x0F\xB3\x07\xB8\xFF\xFF\x0F\xBB\x07"); // btr [bx],ax; mov ax,-1; btc [bx],ax
    assert_int_equal(memory_get8(&s->memory, DATA, 0x14), 0);
    assert_int_equal(memory_get8(&s->memory, DATA, 0x0F), 0x80);
    socket_destroy(s);
}

static void loops_and_frames_use_whole_registers(void **state) {
    Socket *s = create(state);
    s->regs->ecx = 0x10000;
    RUN(s, "\x67\xE3\x01\x43\x67\xE2\x01\x43"); // jecxz over inc bx; loop over inc bx
    assert_int_equal(s->regs->bx, 1);
    assert_int_equal(s->regs->ecx, 0xFFFF);
    s->regs->ebp = 0x12345678;
    RUN(s, "\x66\xC8\x08\x00\x01"); // enter 8,1
    assert_memory_equal(s->memory.bytes + linear_address(STACK, STACK_TOP - 8), "\xFC\x01\0\0\x78\x56\x34\x12", 8);
    assert_int_equal(s->regs->ebp, STACK_TOP - 4);
    assert_int_equal(s->regs->sp, STACK_TOP - 16);
    socket_destroy(s);
}

static void the_librarys_slips_in_8086_code_are_mended(void **state) {
    Socket *s = create(state);
    RUN(s, "\xB0\x14\xD4\x0A"); // mov al,20; aam
    assert_int_equal(s->regs->ax, 0x0200);
    assert_int_equal(s->regs->flags & FLAG_ZF, FLAG_ZF);
    RUN(s, "\xB0\x9A\x08\xC0\x2F"); // mov al,9Ah; or al,al; das
    assert_int_equal(s->regs->al, 0x34);
    LOAD(s, "\xFF\xD4"); // call sp
    socket_step(s);
    assert_int_equal(s->regs->ip, STACK_TOP);
    socket_destroy(s);
}

int main(void) {
    int failures = 0;
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        CpuModel model = models[i];
        const struct CMUnitTest tests[] = {
            cmocka_unit_test_prestate(both_back_ends_share_registers_and_flags, &model),
            cmocka_unit_test_prestate(divisions_that_would_kill_the_host_fault, &model),
            cmocka_unit_test_prestate(runs_of_prefixes_fault_without_an_error_code, &model),
            cmocka_unit_test_prestate(rep_goes_an_element_at_a_time, &model),
            cmocka_unit_test_prestate(what_a_386_lacks_is_invalid, &model),
            cmocka_unit_test_prestate(protected_mode_is_an_error, &model),
            cmocka_unit_test_prestate(system_registers_are_in_snapshots, &model),
            cmocka_unit_test_prestate(shifts_mask_their_count_and_set_the_flags, &model),
            cmocka_unit_test_prestate(port_strings_use_the_right_segment_and_size, &model),
            cmocka_unit_test_prestate(bound_compares_signed_limits, &model),
            cmocka_unit_test_prestate(coprocessor_instructions_are_skipped_whole, &model),
            cmocka_unit_test_prestate(long_addresses_take_the_right_segment, &model),
            cmocka_unit_test_prestate(bit_numbers_reach_beyond_the_operand, &model),
            cmocka_unit_test_prestate(loops_and_frames_use_whole_registers, &model),
            cmocka_unit_test_prestate(the_librarys_slips_in_8086_code_are_mended, &model),
        };
        failures += cmocka_run_group_tests(tests, NULL, NULL);
    }
    return failures;
}
