// `back`, `run back` and `who`, as scripts use them.
#include "debug/sound.h"
#include "history_fixture.h"

static const char reader[] = "org 100h\n"         // 1
                             "mov count, 0\n"     // 2
                             "mov cx, 0\n"        // 3
                             "mov al, 3\n"        // 4
                             "out 61h, al\n"      // 5
                             "lea dx, buffer\n"   // 6
                             "mov ah, 0Ah\n"      // 7
                             "int 21h\n"          // 8
                             "stc\n"              // 9
                             "again: call tick\n" // 10
                             "jmp again\n"        // 11
                             "tick: inc si\n"     // 12
                             "ret\n"              // 13
                             "count dw 0\nspare db 0\nbuffer db 10, 0, 10 dup (0)\n";

static Recording *start(const char *source, const char *commands) {
    Recording *recording = recording_create();
    recording_write(recording, "p.asm", source);
    recording_write(recording, "two.ini", "[board]\nbase = pc\nmachines = 2\n");
    recording_write(recording, "s.test", commands);
    recording_open(recording, "s.test");
    return recording;
}

static Recording *run(const char *source, const char *commands) {
    Recording *recording = start(source, commands);
    recording_finish_script(recording);
    return recording;
}

static void assert_answer(Recording *recording, const char *line, const char *wanted) {
    const Moment before = machine_moment(recording->machine);
    text_truncate(&recording->log, 0);
    assert_true(engine_command(recording->engine, line));
    if (strstr(text_string(&recording->log), wanted) == NULL) {
        fail_msg("`%s` gave %s", line, text_string(&recording->log));
    }
    assert_int_equal(machine_moment(recording->machine).time, before.time);
    assert_int_equal(machine_moment(recording->machine).progress, before.progress);
}

static void back_undoes_steps(void **state) {
    (void)state;
    recording_destroy(run("mov dl, 'x'\nmov ah, 2\nint 21h\nmov bx, 5\nmov ah, 4Ch\nint 21h\n",
                          "load p.asm\nstep 4\nexpect line == 5 && bx == 5\n"
                          "back\nexpect line == 4 && bx == 0 && output == \"x\"\n"
                          "back\nexpect line == 3 && output == \"\" && !(screen contains \"x\")\n"
                          "run\nexpect exited && output == \"x\"\n"
                          "back\nexpect !exited && line == 6\n"
                          "back 99\nexpect line == 1 && time == 0s && cycles == 0\n"));
}

// Ticks and snapshots lie between.
static void back_counts_across_a_long_run(void **state) {
    (void)state;
    recording_destroy(run("again: add si, 1\nadc di, 0\njmp again\n",
                          "load p.asm\nrun until di == 2 && line == 1\nback 300000\n"
                          "expect line == 1 && di * 65536 + si == 131072 - 100000\n"));
}

static void run_back_finds_hits(void **state) {
    (void)state;
    recording_destroy(run(reader, "load p.asm\ntype \"hi\\r\"\nrun 1s\nbreak tick if si == 700\nrun back\n"
                                  "expect si == 700 && line == 12\ndelete\n"
                                  "watch dx\nrun back\nexpect line == 7\n"
                                  "delete\nrun back\nexpect cycles == 0\n"));
}

static void who_names_each_kind_of_writer(void **state) {
    (void)state;
    Recording *recording =
        run(reader, "load p.asm\nset di = 4\nrun 300ms\ntype \"hi\\r\"\nrun 300ms\nset spare = 2\nrun 200ms\n");
    assert_answer(recording, "who count", "p.asm:2 (mov count, 0)");
    assert_answer(recording, "who cx", "p.asm:3 ");
    assert_answer(recording, "who pit.gate2", "p.asm:5 ");
    assert_answer(recording, "who dh", "p.asm:6 ");
    assert_answer(recording, "who buffer[2]", "the service INT 21h with AH = 0Ah, called from");
    assert_answer(recording, "who cf", "p.asm:9 ");
    assert_answer(recording, "who di", "by you at 0s");
    assert_answer(recording, "who spare", "by you at 600");
    assert_answer(recording, "who word [40h:6Ch]", "hardware interrupt 08h");
    assert_answer(recording, "who pit.out0", "the board itself");
    assert_answer(recording, "who es", "not written since the program was loaded");
    assert_false(engine_command(recording->engine, "who ax + 1"));
    recording_destroy(recording);
}

static void measures_go_back_too(void **state) {
    (void)state;
    recording_destroy(run(reader, "load p.asm\ntype \"\\r\"\nrun until si == 100\nmark\nrun until si == 60000\n"
                                  "who count\nexpect calls(tick) == 59900\n"
                                  "back 200000\nexpect si == 10000 && calls(tick) == 9900\n"
                                  "expect rises(pit.out0) ~ interrupts(8) +- 1 && interrupts(8) ~ 2 +- 1\n"
                                  "back 39800\nexpect si == 50 && calls(tick) == 0 && interrupts(8) == 0\n"));
}

static void a_new_input_discards_the_future(void **state) {
    (void)state;
    Recording *recording = run("org 100h\nmov ah, 1\nint 21h\nmov file, al\nmov ah, 3Ch\nxor cx, cx\nlea dx, file\n"
                               "int 21h\nret\nfile db '?', 0\n",
                               "load p.asm\nrun 10ms\ntype \"a\"\nrun\nback 99\n"
                               "set bx = 1\nset bx = 2\nrun 500ms\nexpect !exited && output == \"\"\n"
                               "type \"b\"\nrun\nexpect output == \"b\"\n");
    assert_string_equal(text_string(&recording->console), "ab");
    const char *notice = strstr(text_string(&recording->log), "stay as they are");
    require(notice != NULL);
    assert_null(strstr(notice + 1, "stay as they are"));
    const Drive *drive = &recording->scratch->drive;
    DriveEntry *entries = NULL;
    size_t count = 0;
    require(drive->operations->list(drive->context, "", &entries, &count) == DRIVE_OK);
    assert_int_equal(count, 5); // the test's three, and both of the program's
    free(entries);
    recording_destroy(recording);
}

static void two_computers_go_back_together(void **state) {
    (void)state;
    Recording *recording = run("again: inc si\njmp again\n",
                               "board two.ini\nload a p.asm\nload b p.asm\nrun until a.si == 5000 && a.line == 2\n"
                               "set b.di = 1\nrun 1ms\nbreak 2 if a.si == 1000\nrun back\n"
                               "expect a.si == 1000 && b.si ~ 1000 +- 2 && b.di != 1\n"
                               "delete\nrun until a.si == 5010\nexpect b.di == 1\n");
    assert_answer(recording, "who b.si", "computer b, ");
    recording_destroy(recording);
}

static void count_samples(void *count, const int16_t *samples, size_t more) {
    (void)samples;
    *(size_t *)count += more;
}

static void the_speaker_follows_without_sounding(void **state) {
    (void)state;
    Recording *recording = start("mov al, 0B6h\nout 43h, al\nmov al, 0\nout 42h, al\nmov al, 10\nout 42h, al\n"
                                 "mov al, 3\nout 61h, al\nmov cx, 0\nloop $\nmov al, 0\nout 61h, al\njmp $\n",
                                 "load p.asm\nrun until line == 13\n");
    size_t count = 0;
    Sim *sim = machine_sim(recording->machine);
    const Part *speaker = sim_find_part(sim, 0, "speaker");
    Sound *sound = sound_create(sim, SOUND_RATE, (SoundSink){.write = count_samples, .context = &count});
    recording_finish_script(recording);
    sound_flush(sound);
    const size_t heard = count;
    assert_true(sound_pitch(sound, speaker) == 0);
    assert_true(engine_command(recording->engine, "back 1000"));
    sound_flush(sound);
    assert_int_equal(count, heard);
    assert_in_range(sound_pitch(sound, speaker), 466, 467); // 1193182 / 2560
    sound_destroy(sound);
    recording_destroy(recording);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(back_undoes_steps),
        cmocka_unit_test(back_counts_across_a_long_run),
        cmocka_unit_test(run_back_finds_hits),
        cmocka_unit_test(who_names_each_kind_of_writer),
        cmocka_unit_test(measures_go_back_too),
        cmocka_unit_test(a_new_input_discards_the_future),
        cmocka_unit_test(two_computers_go_back_together),
        cmocka_unit_test(the_speaker_follows_without_sounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
