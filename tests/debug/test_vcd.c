// The expected text follows IEEE 1364, with the times worked out by hand in ticks of 100 ns.
#include <stdio.h>
#include <string.h>

#include "debug/vcd.h"
#include "support/rig.h"

static const char path[] = "debug.vcd.scratch";

static const PinSpec pins[] = {
    {.name = "in", .first = 0, .count = 2},
    {.name = "volts", .first = 2, .analog = true},
    {0},
};
static const PartType socket_type = {.name = "socket", .pins = pins};

// The taps have names too, so the socket comes first and has the codes a, b and c.
static Rig *socket_rig(const char *name) {
    Rig *rig = rig_create();
    rig_add(rig, &socket_type, "socket", "");
    rig_add(rig, &socket_type, name, "")->computer = 1;
    rig_tap(rig, "socket.in");
    rig_tap(rig, "socket.volts");
    rig_power_on(rig);
    return rig;
}

static Vcd *start(Rig *rig, size_t limit) {
    Vcd *vcd = vcd_open(path, rig->sim, limit, &rig->scratch);
    require(vcd != NULL);
    return vcd;
}

static void read_back(Text *text) {
    FILE *file = fopen(path, "rb");
    require(file != NULL);
    for (int byte = fgetc(file); byte != EOF; byte = fgetc(file)) {
        text_append_char(text, (char)byte);
    }
    fclose(file);
    remove(path);
}

// The socket's changes, as "0:1a 5:0a ".
static void changes_of(const char *file, Text *out) {
    unsigned long tick = 0;
    const char *line = strstr(file, "$dumpvars\n");
    require(line != NULL);
    for (const char *end = strchr(line, '\n'); end != NULL; line = end + 1, end = strchr(line, '\n')) {
        if (line[0] == '#') {
            tick = strtoul(line + 1, NULL, 10);
        } else if (line[0] != '$' && strchr("abc", end[-1]) != NULL) {
            text_printf(out, "%lu:%.*s ", tick, (int)(end - line), line);
        }
    }
}

static void expect_changes(Rig *rig, Vcd *vcd, const char *expected) {
    Text file = {0};
    Text changes = {0};
    assert_true(vcd_close(vcd, &rig->scratch));
    read_back(&file);
    changes_of(text_string(&file), &changes);
    assert_string_equal(text_string(&changes), expected);
    text_free(&file);
    text_free(&changes);
    rig_destroy(rig);
}

static void waves_are_merged_in_time_order_however_it_is_fed(void **state) {
    (void)state;
    for (uint32_t slices = 1; slices <= 70; slices += 23) {
        Rig *rig = socket_rig("other");
        Vcd *vcd = start(rig, VCD_SIZE_LIMIT);
        rig_drive_clock(rig, "socket.in0", 250000);
        rig_drive_clock(rig, "socket.in1", 100000);
        for (uint32_t slice = 1; slice <= slices; slice++) {
            sim_advance(rig->sim, 8 * TIME_US * slice / slices);
            assert_true(vcd_feed(vcd));
        }
        rig_drive(rig, "socket.in0", 0); // in the instant of a rise, which then never happens
        rig_pass(rig, 2 * TIME_US);
        expect_changes(rig, vcd, "0:1a 0:1b 0:r5 c 20:0a 40:1a 50:0b 60:0a 100:1b ");
    }
}

static void a_fast_clock_is_unknown_until_its_rate_changes(void **state) {
    (void)state;
    Rig *rig = socket_rig("other");
    rig_drive_clock(rig, "socket.in0", 1000000);
    rig_drive_clock(rig, "socket.in1", 50000);
    Vcd *vcd = start(rig, VCD_SIZE_LIMIT);
    rig_pass(rig, 11 * TIME_US);
    rig_drive_clock(rig, "socket.in0", 500000);
    rig_pass(rig, TIME_US);
    rig_drive_signal(rig, "socket.volts", signal_of_volts(1.25));
    expect_changes(rig, vcd, "0:xa 0:1b 0:r5 c 100:0b 110:1a 120:r1.25 c 120:0a ");
}

static void a_triangle_is_drawn_point_by_point(void **state) {
    (void)state;
    Rig *rig = socket_rig("other");
    const Wave wave = wave_square(frequency_of(15625, 1), 0);
    rig_drive_signal(rig, "socket.volts",
                     (Signal){.kind = SIGNAL_WAVE, .shape = SHAPE_TRIANGLE, .wave = wave, .high_volts = 4});
    Vcd *vcd = start(rig, VCD_SIZE_LIMIT);
    rig_pass(rig, 2 * TIME_US);
    expect_changes(rig, vcd, "0:1a 0:1b 0:r2 c 10:r2.125 c 20:r2.25 c ");
}

static void time_never_goes_back_in_the_file(void **state) {
    (void)state;
    Rig *rig = socket_rig("other");
    Vcd *vcd = start(rig, VCD_SIZE_LIMIT);
    uint8_t *snapshot = calloc(1, sim_state_size(rig->sim));
    sim_save(rig->sim, snapshot);
    rig_pass(rig, 5 * TIME_US);
    rig_drive(rig, "socket.in0", 0);
    sim_restore(rig->sim, snapshot);
    free(snapshot);
    rig_drive(rig, "socket.in1", 0);
    rig_pass(rig, 6 * TIME_US);
    expect_changes(rig, vcd, "0:1a 0:1b 0:r5 c 50:0a 60:1a 60:0b ");
}

static void names_are_escaped_and_the_limit_leaves_whole_lines(void **state) {
    (void)state;
    enum { LIMIT = 5000 };
    Rig *rig = socket_rig("$end x");
    Vcd *vcd = start(rig, LIMIT);
    rig_drive_clock(rig, "socket.in0", 1000000);
    rig_pass(rig, 1000 * TIME_S);
    assert_false(vcd_feed(vcd));
    assert_false(vcd_close(vcd, &rig->scratch));
    assert_non_null(strstr(text_string(&rig->scratch), "limit"));
    Text file = {0};
    read_back(&file);
    assert_in_range(file.length, LIMIT - 20, LIMIT);
    assert_int_equal(text_string(&file)[file.length - 1], '\n');
    assert_non_null(strstr(text_string(&file), "$scope module a $end\n$scope module socket $end\n"
                                               "$var wire 1 a a.socket.in0 $end\n"));
    assert_non_null(strstr(text_string(&file), "$scope module b $end\n$scope module %24end%20x $end\n"));
    assert_non_null(strstr(text_string(&file), "$var real 64 c a.socket.volts $end\n"));
    text_free(&file);
    rig_destroy(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(waves_are_merged_in_time_order_however_it_is_fed),
        cmocka_unit_test(a_fast_clock_is_unknown_until_its_rate_changes),
        cmocka_unit_test(a_triangle_is_drawn_point_by_point),
        cmocka_unit_test(time_never_goes_back_in_the_file),
        cmocka_unit_test(names_are_escaped_and_the_limit_leaves_whole_lines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
