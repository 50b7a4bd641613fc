// Board files: what they build, and what they are told when they are wrong.
#include <string.h>

#include "base/alloc.h"
#include "sim/net.h"
#include "support/guest.h"

#define BARE "[board]\nbase = bare\n"
#define LATCH "[out]\ntype = latch\nport = 10h\n"

static Guest *build(const char *board) {
    Guest *guest = guest_create(board, CPU_AUTO);
    assert_string_equal(text_string(&guest->messages), "");
    require(guest->machine != NULL);
    return guest;
}

static uint8_t write_then_read(Guest *guest, uint16_t out_port, uint8_t value, uint16_t in_port) {
    port_bus_write(machine_ports(guest->machine, 0), out_port, value);
    return port_bus_read(machine_ports(guest->machine, machine_computer_count(guest->machine) - 1), in_port);
}

static void each_form_of_wire_is_built(void **state) {
    (void)state;
    static const struct {
        const char *board;
        uint8_t reads; // after 13h is written
    } cases[] = {
        {BARE LATCH "[in]\ntype = buffer\nport = 11h\nin = out.out\n", 0x13},
        {BARE LATCH "[in]\ntype = buffer\nport = 11h\nin = out.out7..0\n", 0xC8},
        {BARE LATCH "[in]\ntype = buffer\nport = 11h\nin = ~out.out0..3, 0, 1, -, out.out2\n", 0x6C},
        {BARE LATCH "out = ~in.in\n[in]\ntype = buffer\nport = 11h\n", 0xEC},
        {BARE LATCH "[in]\ntype = buffer\nport = 11h\nin4..7 = out.out0..3\nin0 = 0.3V\n", 0x3E},
        {"\xEF\xBB\xBF  [Board] ; saved by Notepad\r\n\tBASE=Bare\r\n[OUT]\r\n  Type = LATCH\r\n  port = 0x10;c\r\n"
         "[in]\r\ntype=buffer\r\nport=17\r\nin = Out.OUT",
         0x13},
        {"[board]\nbase = bare\nmachines = 2\n" LATCH "[in]\ntype = buffer\nport = 11h\n[link]\nb.in.in = a.out.out\n",
         0x13},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Guest *guest = build(cases[i].board);
        assert_int_equal(write_then_read(guest, 0x10, 0x13, 0x11), cases[i].reads);
        guest_destroy(guest);
    }
}

static void a_board_changes_and_removes_parts_of_its_base(void **state) {
    (void)state;
    Guest *guest = build("[board]\nbase = lab\n[io]\ntype = none\n[timer]\ntype = 8253\n[led_latch]\nport = 300h\n");
    const PortBus *ports = machine_ports(guest->machine, 0);
    assert_null(sim_find_part(machine_sim(guest->machine), 0, "io"));
    assert_ptr_equal(port_bus_find(ports, 0x300)->part, guest_part(guest, "led_latch"));
    assert_null(port_bus_find(ports, 0x308));
    assert_string_equal(port_bus_find(ports, 0x304)->part->type->name, "8253");
    guest_destroy(guest);
}

static void a_wire_to_the_pcs_8255_replaces_the_pcs(void **state) {
    (void)state;
    Guest *guest = build("[board]\n[sw]\ntype = switches\nvalue = 5Ah\nout = ppi.pa\n");
    assert_int_equal(part_read(guest_part(guest, "ppi"), 0), 0x5A);
    guest_destroy(guest);
}

static void mistakes_name_the_line_and_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {BARE "[io]\ntype = 8225\n", "board.ini:4: error: there is no part type `8225`; did you mean `8255`?"},
        {BARE "[io]\ntype = 8255\n", "board.ini:3: error: `io` (8255) needs `port`"},
        {BARE LATCH "prot = 1\n", "board.ini:6: error: `out` (latch) has no key `prot`"},
        {BARE LATCH "port = 11h\n", "board.ini:6: error: `port` is repeated in `[out]`: it is also on line 5"},
        {BARE LATCH "out0 = pic.ir0\n", "board.ini:6: error: there is no part `pic`"},
        {BARE LATCH "out0 = cpu.int\n", "did you mean `intr`?"},
        {BARE LATCH "out0..1 = 0, 1, 0\n", "board.ini:6: error: `out0..1` has 2 pins, but its value gives 3"},
        {BARE LATCH "out0 = 2MHx\n", "board.ini:6: error: a pin takes"},
        {BARE LATCH "out0 = 200MHz\n", "past the limit of 100 MHz"},
        {BARE LATCH "what\n", "board.ini:6: error: `what` is not `key = value`"},
        {"[board]\n[io]\ntype = 8255\nport = 60h\n", "board.ini:4: error: `io` and `ppi` are both on port 60h"},
        {BARE "[io]\ntype = 8255\nport = 0FFFEh\n", "run past the last port"},
        {"[board]\nbase = board.ini\n", "board.ini:2: error: `base` is nested more than 8 deep"},
        {"[board]\nbase = lba\n", "board.ini:2: error: cannot read the board `lba`"},
        {"[board]\nclock = 0\n", "board.ini:2: error: the CPU's clock cannot be 0"},
        {"[board]\norigin = 1000h\n", "board.ini:2: error: `1000h` is not a segment and an offset"},
        {"[board]\n[link]\na.com1 = b.com1\n", "board.ini:3: error: `[link]` joins two machines"},
        {"[bord]\ntitle = x\n", "did you mean `board`?"},
        {"[board]\n[com3]\ntype = none\n", "board.ini:2: error: `[com3]` cannot be removed"},
        {"\n", "board.ini: error: this board file is empty"},
        {BARE "[g]\ntype = gate\nkind = nor\nin = g.out\n", "board.ini:6: error: `g."},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Guest *guest = guest_create(cases[i][0], CPU_AUTO);
        if (guest->machine != NULL || strstr(text_string(&guest->messages), cases[i][1]) == NULL) {
            fail_msg("wanted: %s\ngot: %s", cases[i][1], text_string(&guest->messages));
        }
        guest_destroy(guest);
    }
}

static void a_board_holds_256_parts_and_no_more(void **state) {
    (void)state;
    Text board = {0};
    text_append_string(&board, BARE);
    for (int parts = 3; parts < 256; parts++) {
        text_printf(&board, "[b%d]\ntype = button\n", parts);
    }
    guest_destroy(build(text_string(&board)));
    text_append_string(&board, "[last]\ntype = button\n");
    Guest *guest = guest_create(text_string(&board), CPU_AUTO);
    assert_non_null(strstr(text_string(&guest->messages), "at most 256 parts"));
    guest_destroy(guest);
    text_free(&board);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_of_wire_is_built),
        cmocka_unit_test(a_board_changes_and_removes_parts_of_its_base),
        cmocka_unit_test(a_wire_to_the_pcs_8255_replaces_the_pcs),
        cmocka_unit_test(mistakes_name_the_line_and_the_cause),
        cmocka_unit_test(a_board_holds_256_parts_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
