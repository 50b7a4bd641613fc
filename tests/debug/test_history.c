// Going back gives the very state that the machine had, and going forward again repeats the run.
#include "history_fixture.h"

enum { SAMPLES = 6 };

typedef struct Sample {
    Moment moment;
    uint8_t *state;
    Text output;
} Sample;

static Sample take_sample(const Machine *machine) {
    const Sim *sim = machine_sim(machine);
    Sample sample = {.moment = machine_moment(machine), .state = alloc_zeroed(1, sim_state_size(sim))};
    sim_save(sim, sample.state);
    text_append(&sample.output, tape_bytes(machine_output(machine, 0)), tape_length(machine_output(machine, 0)));
    return sample;
}

static void free_sample(Sample *sample) {
    free(sample->state);
    text_free(&sample->output);
}

static void assert_state(const Machine *machine, const Sample *wanted, const char *when) {
    Sample found = take_sample(machine);
    const size_t size = sim_state_size(machine_sim(machine));
    for (size_t i = 0; i < size; i++) {
        if (found.state[i] != wanted->state[i]) {
            fail_msg("%s, byte %zu of the state at %.9f s is %02X, not %02X", when, i,
                     time_seconds(wanted->moment.time), found.state[i], wanted->state[i]);
        }
    }
    assert_string_equal(text_string(&found.output), text_string(&wanted->output));
    free_sample(&found);
}

static void run_until(Machine *machine, SimTime time) {
    while (sim_now(machine_sim(machine)) < time) {
        require(machine_run(machine, time) != MACHINE_FAULT);
    }
}

// Runs the script in slices of random length, and keeps the state after some of them. The last is the end.
static void record(Recording *recording, uint64_t *seed, Sample *samples) {
    const Sim *sim = machine_sim(recording->machine);
    uint32_t seen = 0;
    while (script_advance(recording->script, sim_now(sim) + (1 + random_below(seed, 20000)) * TIME_US) ==
           SCRIPT_RUNNING) {
        const uint32_t slot = seen < SAMPLES - 1 ? seen : random_below(seed, seen + 1);
        seen++;
        if (slot < SAMPLES - 1) {
            free_sample(&samples[slot]);
            samples[slot] = take_sample(recording->machine);
        }
    }
    recording_finish_script(recording);
    run_until(recording->machine, sim_now(sim) + TIME_MS);
    samples[SAMPLES - 1] = take_sample(recording->machine);
}

static void check_repeats(Recording *recording, const Sample *samples, uint64_t *seed) {
    Machine *machine = recording->machine;
    const Sample *end = &samples[SAMPLES - 1];
    const size_t printed = recording->console.length;
    const size_t logged = recording->log.length;
    for (size_t i = 0; i < SAMPLES && samples[i].state != NULL; i++) {
        require(history_go_to(recording->history, samples[i].moment));
        assert_state(machine, &samples[i], "after going back");
        if (i == 0) {
            run_until(machine, time_min(end->moment.time, samples[i].moment.time + random_below(seed, 99) * TIME_MS));
            run_until(machine, end->moment.time);
            assert_state(machine, end, "after going forward again");
        }
    }
    assert_int_equal(recording->console.length, printed);
    assert_int_equal(recording->log.length, logged);
}

static void check_script(Recording *recording, const char *script, uint64_t seed, void (*meddle)(Recording *)) {
    Sample samples[SAMPLES] = {0};
    recording_open(recording, script);
    record(recording, &seed, samples);
    if (meddle != NULL) {
        meddle(recording);
    }
    check_repeats(recording, samples, &seed);
    for (size_t i = 0; i < SAMPLES; i++) {
        free_sample(&samples[i]);
    }
}

static void every_example_goes_back_and_repeats(void **state) {
    (void)state;
    Paths scripts = {0};
    Text problem = {0};
    require(file_find_beneath(EXAMPLES_FOLDER, ".test", &scripts, &problem) && scripts.count > 0);
    for (size_t i = 0; i < scripts.count; i++) {
        print_message("%s\n", scripts.items[i]);
        Recording *recording = recording_create();
        check_script(recording, scripts.items[i], 86 + i, NULL);
        recording_destroy(recording);
    }
    paths_free(&scripts);
}

// For each key it copies a byte of IN.TXT to OUT.TXT and to the screen.
static const char copier[] = "org 100h\nmov ax, 3D00h\nlea dx, source\nint 21h\nmov si, ax\n"
                             "mov ah, 3Ch\nxor cx, cx\nlea dx, target\nint 21h\nmov di, ax\n"
                             "again: mov ah, 1\nint 21h\n"
                             "mov ah, 3Fh\nmov bx, si\nmov cx, 1\nlea dx, letter\nint 21h\n"
                             "mov ah, 40h\nmov bx, di\nint 21h\nmov ah, 40h\nmov bx, 1\nint 21h\n"
                             "mov cx, 9000\nwaste: loop waste\njmp again\n"
                             "source db 'IN.TXT', 0\ntarget db 'OUT.TXT', 0\nletter db ?\n";

static void replace_files(Recording *recording) {
    recording_write(recording, "IN.TXT", "xxxxxx");
    recording_write(recording, "OUT.TXT", "untouched");
}

static void files_and_keys_come_from_the_journal(void **state) {
    (void)state;
    Recording *recording = recording_create();
    recording_write(recording, "p.asm", copier);
    recording_write(recording, "IN.TXT", "123456");
    recording_write(recording, "s.test",
                    "load p.asm\npress keyboard.a\ntype \"bc\"\nrun 400ms\npress keyboard.d\n"
                    "expect output == \"a1b2c3d4\"\n");
    check_script(recording, "s.test", 5, replace_files);
    Text path = {0};
    Text bytes = {0};
    text_printf(&path, "%s/OUT.TXT", recording->scratch->folder);
    require(file_read_whole(text_string(&path), 100, &bytes, &recording->log));
    assert_string_equal(text_string(&bytes), "untouched");
    text_free(&path);
    text_free(&bytes);
    recording_destroy(recording);
}

// The edges fall within MULs, and the program adds up what it sees of them.
static void inputs_within_instructions_repeat(void **state) {
    (void)state;
    static const char *const loops[] = {"mul bx", "hlt", "int 1Ch"};
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        Recording *recording = recording_create();
        Text source = {0};
        text_printf(&source,
                    "mov dx, 403h\nmov al, 14h\nout dx, al\nmov dx, 400h\nmov al, 251\nout dx, al\nsti\n"
                    "again: %s\nmov dx, 400h\nin al, dx\nadd si, ax\nrol si, 1\njmp again\n",
                    loops[i]);
        recording_write(recording, "p.asm", text_string(&source));
        recording_write(recording, "b.ini",
                        "[board]\nbase = pc\n[clk]\ntype = clock\n"
                        "[timer]\ntype = 8254\nport = 400h\nclk0 = clk.out\ngate0 = 1\n");
        recording_write(recording, "s.test",
                        "board b.ini\nload p.asm\nrun 1ms\npulse clk 9000 at 43kHz\nrun until timer.count0 > 0\n"
                        "set si = 7\npulse clk 50 at 1kHz\nexpect timer.count0 != 251\n");
        check_script(recording, "s.test", 9 + i, NULL);
        text_free(&source);
        recording_destroy(recording);
    }
}

static bool always(void *context, uint8_t computer, bool is_first) {
    (void)context;
    (void)computer;
    (void)is_first;
    return true;
}

// It rewrites 60 KB without end, so each snapshot is large.
static void the_oldest_is_dropped_at_the_limit(void **state) {
    (void)state;
    static const uint8_t scribbler[] = {0xBF, 0x00, 0x10, 0xB9, 0x30, 0x75, 0x40, 0xF3, 0xAB, 0xEB, 0xF5};
    MachineConfig config = {0};
    Guest *scratch = guest_create("pc", CPU_AUTO);
    config.drive = scratch->drive;
    History *history = history_create(&config, 2 * sim_state_size(machine_sim(scratch->machine)) + 400000);
    Board *board = board_load("pc", (FileReader){.read = read_host_file}, &config.reporter);
    Machine *machine = machine_create(board, &config);
    history_attach(history, machine, NULL);
    require(machine_load(
        machine, 0, &(Program){.format = PROGRAM_DOS, .path = "p.com", .bytes = scribbler, .size = sizeof scribbler}));
    run_until(machine, 100 * TIME_MS);
    const Moment early = machine_moment(machine);
    run_until(machine, 2900 * TIME_MS);
    Sample late = take_sample(machine);
    run_until(machine, 3 * TIME_S);
    Sample end = take_sample(machine);
    assert_true(history_has_dropped(history));
    assert_false(history_go_to(history, early));
    assert_state(machine, &end, "after a refusal");
    assert_true(history_go_to(history, late.moment));
    assert_state(machine, &late, "after going back");
    assert_in_range(history_go_back(history, &(HistorySearch){.matches = always, .count = UINT32_MAX}), 1000, 1000000);
    assert_in_range(sim_now(machine_sim(machine)), TIME_S, late.moment.time);
    run_until(machine, end.moment.time);
    assert_state(machine, &end, "after going forward again");
    free_sample(&late);
    free_sample(&end);
    machine_destroy(machine);
    history_destroy(history);
    board_destroy(board);
    guest_destroy(scratch);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_example_goes_back_and_repeats),
        cmocka_unit_test(files_and_keys_come_from_the_journal),
        cmocka_unit_test(inputs_within_instructions_repeat),
        cmocka_unit_test(the_oldest_is_dropped_at_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
