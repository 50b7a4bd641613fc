// A VGA at 3B0h with its BIOS, in mode 3, and no CPU.
#ifndef TESTS_VIDEO_BENCH_H
#define TESTS_VIDEO_BENCH_H

#include "base/alloc.h"
#include "bios/video_bios.h"
#include "devices/video.h"
#include "support/rig.h"

typedef struct Bench {
    Rig *rig;
    Memory *memory;
    BiosWiring wiring;
    VideoBios *bios;
    Text console;
    Frame frame;
    TextScreen screen;
} Bench;

static inline Registers call_with(Bench *bench, Registers regs) {
    ServiceCall call = {.gate = 0x10, .regs = &regs, .memory = bench->memory, .sim = bench->rig->sim};
    assert_int_equal(video_bios_service(bench->bios, &call), SERVICE_DONE);
    return regs;
}

static inline Registers int10(Bench *bench, uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx) {
    Registers regs = {0};
    regs.ax = ax;
    regs.bx = bx;
    regs.cx = cx;
    regs.dx = dx;
    return call_with(bench, regs);
}

static inline void collect(void *context, uint8_t byte) {
    text_append_char(&((Bench *)context)->console, (char)byte);
}

// More parts may be added before bench_start().
static inline Bench *bench_create(void) {
    Bench *bench = alloc_zeroed(1, sizeof *bench);
    bench->rig = rig_create();
    bench->memory = &bench->rig->memory;
    bench->wiring = (BiosWiring){
        .memory = bench->memory,
        .ports = bench->rig->ports,
        .video = rig_add(bench->rig, &video_type, "video", "port=3B0h"),
        .context = bench,
        .console_written = collect,
    };
    return bench;
}

static inline void bench_start(Bench *bench) {
    bench->bios = video_bios_create(bench->rig->sim, &bench->wiring);
    rig_power_on(bench->rig);
    int10(bench, 0x0003, 0, 0, 0);
}

static inline int bench_setup(void **state) {
    *state = bench_create();
    bench_start(*state);
    return 0;
}

static inline int bench_teardown(void **state) {
    Bench *bench = *state;
    video_bios_destroy(bench->bios);
    rig_destroy(bench->rig);
    text_free(&bench->console);
    free(bench);
    return 0;
}

#define BENCH_TEST(test) cmocka_unit_test_setup_teardown(test, bench_setup, bench_teardown)

static inline void out(Bench *bench, uint16_t port, uint8_t value) {
    port_bus_write(bench->rig->ports, port, value);
}

static inline uint8_t in(Bench *bench, uint16_t port) {
    return port_bus_read(bench->rig->ports, port);
}

static inline void out_indexed(Bench *bench, uint16_t port, uint8_t index, uint8_t value) {
    out(bench, port, index);
    out(bench, port + 1, value);
}

static inline void type(Bench *bench, const char *text, uint8_t color) {
    for (; *text != '\0'; text++) {
        int10(bench, 0x0E00 | (uint8_t)*text, color, 0, 0);
    }
}

static inline const Frame *render(Bench *bench) {
    video_render(bench->wiring.video, &bench->frame);
    return &bench->frame;
}

// RRGGBBh.
static inline uint32_t shown(Bench *bench, uint32_t x, uint32_t y) {
    const Frame *frame = render(bench);
    require(x < frame->width && y < frame->height);
    return frame->pixels[y * frame->width + x] & 0xFFFFFF;
}

static inline uint8_t pixel(Bench *bench, uint32_t x, uint32_t y) {
    uint8_t color = 0;
    require(video_read_pixel(bench->wiring.video, x, y, &color));
    return color;
}

static inline const TextScreen *read_screen(Bench *bench) {
    video_read_text(bench->wiring.video, &bench->screen);
    return &bench->screen;
}

#endif
