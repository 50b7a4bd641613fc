// The VGA alone, with no BIOS: its ports, and the path between the CPU and the planes.
#include "base/alloc.h"
#include "devices/video.h"
#include "support/rig.h"

enum { SEQUENCER = 0x3C4, GRAPHICS = 0x3CE, CRTC = 0x3D4, VRAM = 0xA0000 };

static void set(Rig *rig, uint16_t port, uint8_t index, uint8_t value) {
    port_bus_write(rig->ports, port, index);
    port_bus_write(rig->ports, port + 1, value);
}

static uint8_t get(Rig *rig, uint16_t port, uint8_t index) {
    port_bus_write(rig->ports, port, index);
    return port_bus_read(rig->ports, port + 1);
}

// Four planes at A0000h.
static int setup(void **state) {
    Rig *rig = rig_create();
    rig_add(rig, &video_type, "video", "port=3B0h");
    rig_power_on(rig);
    port_bus_write(rig->ports, 0x3C2, 0xE3);
    set(rig, SEQUENCER, 2, 0x0F);
    set(rig, SEQUENCER, 4, 0x06);
    set(rig, GRAPHICS, 6, 0x05);
    set(rig, GRAPHICS, 8, 0xFF);
    *state = rig;
    return 0;
}

static int teardown(void **state) {
    rig_destroy(*state);
    return 0;
}

// Plane 3 is the top byte. Both leave the latches loaded from `offset`.
static uint32_t planes_at(Rig *rig, uint32_t offset) {
    uint32_t data = 0;
    for (uint8_t plane = 0; plane < 4; plane++) {
        set(rig, GRAPHICS, 4, plane);
        data |= (uint32_t)memory_read(&rig->memory, VRAM + offset) << (8 * plane);
    }
    return data;
}

static void fill_planes(Rig *rig, uint32_t offset, uint32_t data) {
    for (uint32_t plane = 0; plane < 4; plane++) {
        set(rig, SEQUENCER, 2, (uint8_t)(1 << plane));
        memory_write(&rig->memory, VRAM + offset, (uint8_t)(data >> (8 * plane)));
    }
    set(rig, SEQUENCER, 2, 0x0F);
    assert_int_equal(planes_at(rig, offset), data);
}

static void claims_only_its_ports(void **state) {
    Rig *rig = *state;
    static const uint16_t unused[] = {0x3B0, 0x3B8, 0x3BC, 0x3BD, 0x3BE, 0x3BF, 0x3CB, 0x3CD, 0x3D0, 0x3DB};
    for (size_t i = 0; i < COUNT_OF(unused); i++) {
        assert_null(port_bus_find(rig->ports, unused[i]));
    }
    set(rig, CRTC, 0x0C, 0x12);
    assert_int_equal(get(rig, 0x3B4, 0x0C), 0xFF);
    port_bus_write(rig->ports, 0x3C2, 0xE2);
    assert_int_equal(get(rig, 0x3B4, 0x0C), 0x12);
    assert_int_equal(get(rig, CRTC, 0x0C), 0xFF);
}

static void works_without_ports(void **state) {
    (void)state;
    Rig *rig = rig_create();
    Part *video = rig_add(rig, &video_type, "video", "");
    rig_power_on(rig);
    for (uint32_t port = 0; port < 0x400; port++) {
        assert_null(port_bus_find(rig->ports, (uint16_t)port));
    }
    part_write(video, 0x12, 0x67);
    assert_int_equal(part_read(video, 0x1C), 0x67);
    rig_destroy(rig);
}

static void write_modes(void **state) {
    Rig *rig = *state;
    static const struct {
        uint8_t mode, rotate, enable, set_reset, bit_mask, value;
        uint32_t planes;
    } cases[] = {
        {0, 0x00, 0x0, 0x0, 0xFF, 0x81, 0x81818181}, {0, 0x01, 0x0, 0x0, 0xFF, 0x81, 0xC0C0C0C0},
        {0, 0x00, 0x3, 0x5, 0xFF, 0x81, 0x818100FF}, {0, 0x00, 0x0, 0x0, 0x0F, 0x81, 0xF101A151},
        {0, 0x08, 0x0, 0x0, 0xFF, 0x3C, 0x300C2814}, {0, 0x10, 0x0, 0x0, 0xFF, 0x3C, 0xFC3FBE7D},
        {0, 0x18, 0x0, 0x0, 0xF0, 0x3C, 0xC03F9A65}, {1, 0x18, 0xF, 0xF, 0x0F, 0x3C, 0xF00FAA55},
        {2, 0x03, 0xF, 0x0, 0x18, 0x09, 0xF807A25D}, {3, 0x04, 0x0, 0x6, 0x3F, 0x0F, 0xC03FBA45},
    };
    fill_planes(rig, 0, 0xF00FAA55);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set(rig, GRAPHICS, 0, cases[i].set_reset);
        set(rig, GRAPHICS, 1, cases[i].enable);
        set(rig, GRAPHICS, 3, cases[i].rotate);
        set(rig, GRAPHICS, 5, cases[i].mode);
        set(rig, GRAPHICS, 8, cases[i].bit_mask);
        memory_read(&rig->memory, VRAM);
        memory_peek(&rig->memory, VRAM + 2); // leaves the latches alone
        memory_write(&rig->memory, VRAM + 1, cases[i].value);
        assert_int_equal(planes_at(rig, 1), cases[i].planes);
    }
}

static void read_mode_1_compares_colors(void **state) {
    Rig *rig = *state;
    fill_planes(rig, 0, 0x00F0CCAA); // colours 7 down to 0
    set(rig, GRAPHICS, 5, 0x08);
    set(rig, GRAPHICS, 2, 5);
    set(rig, GRAPHICS, 7, 0x0F);
    assert_int_equal(memory_read(&rig->memory, VRAM), 0x20);
    set(rig, GRAPHICS, 7, 0x03);
    assert_int_equal(memory_read(&rig->memory, VRAM), 0x22);
}

static void chained_memory_is_ram_and_reaches_the_planes(void **state) {
    Rig *rig = *state;
    fill_planes(rig, 8, 0x44332211);
    set(rig, SEQUENCER, 4, 0x0E);
    assert_int_equal(rig->memory.traps[VRAM >> MEMORY_PAGE_BITS], 0);
    assert_int_equal(memory_get16(&rig->memory, 0xA000, 10), 0x4433);
    memory_write(&rig->memory, VRAM + 9, 0x99);
    set(rig, SEQUENCER, 2, 0x01);
    memory_put16(&rig->memory, 0xA000, 8, 0x7777);
    assert_int_equal(memory_get16(&rig->memory, 0xA000, 8), 0x9977);
    set(rig, SEQUENCER, 4, 0x06);
    assert_int_equal(planes_at(rig, 8), 0x44339977);
}

static void nothing_answers_outside_the_window(void **state) {
    Rig *rig = *state;
    memory_write(&rig->memory, 0xB8000, 0x12);
    assert_int_equal(memory_read(&rig->memory, 0xB8000), 0xFF);
    assert_int_equal(planes_at(rig, 0x8000), 0);
    port_bus_write(rig->ports, 0x3C2, 0xE1);
    assert_int_equal(memory_read(&rig->memory, VRAM), 0xFF);
}

static void a_snapshot_brings_back_the_window(void **state) {
    Rig *rig = *state;
    fill_planes(rig, 0, 0x44332211);
    uint8_t *snapshot = alloc_zeroed(sim_state_size(rig->sim), 1);
    sim_save(rig->sim, snapshot);
    set(rig, SEQUENCER, 4, 0x0E);
    memory_write(&rig->memory, VRAM, 0x99);
    sim_restore(rig->sim, snapshot);
    assert_int_equal(planes_at(rig, 0), 0x44332211);
    free(snapshot);
}

static void the_dac_steps_through_six_bit_triples(void **state) {
    Rig *rig = *state;
    port_bus_write(rig->ports, 0x3C8, 0xFF);
    for (uint8_t i = 0; i < 6; i++) {
        port_bus_write(rig->ports, 0x3C9, 0xC1 + i);
    }
    assert_int_equal(port_bus_read(rig->ports, 0x3C8), 1);
    port_bus_write(rig->ports, 0x3C7, 0xFF);
    assert_int_equal(port_bus_read(rig->ports, 0x3C7), 3);
    for (uint8_t i = 0; i < 6; i++) {
        assert_int_equal(port_bus_read(rig->ports, 0x3C9), 1 + i);
    }
}

static void the_timing_can_be_locked(void **state) {
    Rig *rig = *state;
    set(rig, CRTC, 0x11, 0x80);
    set(rig, CRTC, 0x01, 0x4F);
    set(rig, CRTC, 0x07, 0xFF);
    assert_int_equal(get(rig, CRTC, 0x01), 0);
    assert_int_equal(get(rig, CRTC, 0x07), 0x10);
}

#define TEST(test) cmocka_unit_test_setup_teardown(test, setup, teardown)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(claims_only_its_ports),
        cmocka_unit_test(works_without_ports),
        TEST(write_modes),
        TEST(read_mode_1_compares_colors),
        TEST(chained_memory_is_ram_and_reaches_the_planes),
        TEST(nothing_answers_outside_the_window),
        TEST(a_snapshot_brings_back_the_window),
        TEST(the_dac_steps_through_six_bit_triples),
        TEST(the_timing_can_be_locked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
