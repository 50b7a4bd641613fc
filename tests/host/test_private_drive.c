// The private drive is held to a real folder: the same calls must give the same answers.
#include "scratch.h"

#include <string.h>
#include <sys/stat.h>

#include "host/private_drive.h"

#define CALL(drive, operation, ...) (drive).operations->operation((drive).context, __VA_ARGS__)

enum { SPAN = 10000, DATE = 946728000 };

static const char *const paths[] = {"a", "b", "d", "d/a", "d/e", "d/e/a", "e", "e/a", "e/e", "a/x", "../outside", ""};

static Drive mount_filled(const char *folder) {
    assert_int_equal(mkdir(folder, 0777), 0);
    Drive drive;
    require(drive_open_folder(folder, &drive));
    assert_int_equal(CALL(drive, make_folder, "d"), DRIVE_OK);
    assert_int_equal(CALL(drive, create, "d/a"), DRIVE_OK);
    assert_int_equal(CALL(drive, write, "d/a", 0, "inner", 5), DRIVE_OK);
    assert_int_equal(CALL(drive, create, "a"), DRIVE_OK);
    for (uint64_t offset = 0; offset < SPAN; offset += 1000) {
        assert_int_equal(CALL(drive, write, "a", offset, "host", 4), DRIVE_OK);
    }
    return drive;
}

static uint32_t draw(uint32_t *seed, uint32_t choices) {
    *seed = *seed * 1664525U + 1013904223U;
    return (*seed >> 8) % choices;
}

static DriveStatus change_at_random(Drive drive, uint32_t seed) {
    const char *path = paths[draw(&seed, COUNT_OF(paths))];
    const uint32_t number = draw(&seed, SPAN);
    uint8_t bytes[SPAN];
    memset(bytes, (int)(number & UINT8_MAX), sizeof bytes);
    switch (draw(&seed, 10)) {
    case 0:
        return CALL(drive, create, path);
    case 1:
        return CALL(drive, make_folder, path);
    case 2:
        return CALL(drive, remove, path);
    case 3:
        return CALL(drive, set_read_only, path, number % 4 == 0);
    case 4:
    case 5:
        return CALL(drive, rename, path, paths[draw(&seed, COUNT_OF(paths))]);
    case 6:
        return CALL(drive, resize, path, number);
    default:
        return CALL(drive, write, path, number, bytes, draw(&seed, SPAN / 2));
    }
}

static void assert_same_listing(Drive left, Drive right, const char *path) {
    DriveEntry *entries[2];
    size_t counts[2];
    assert_int_equal(CALL(left, list, path, &entries[0], &counts[0]), CALL(right, list, path, &entries[1], &counts[1]));
    require(counts[0] == counts[1]);
    for (size_t i = 0; i < counts[0]; i++) {
        assert_string_equal(entries[0][i].name, entries[1][i].name);
        assert_int_equal(entries[0][i].size, entries[1][i].size);
        assert_int_equal(entries[0][i].is_folder, entries[1][i].is_folder);
        assert_int_equal(entries[0][i].read_only, entries[1][i].read_only);
    }
    free(entries[0]);
    free(entries[1]);
}

static void assert_same(Drive left, Drive right) {
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        uint8_t bytes[2][2 * SPAN];
        size_t done[2];
        assert_int_equal(CALL(left, read, paths[i], 1, bytes[0], sizeof bytes[0], &done[0]),
                         CALL(right, read, paths[i], 1, bytes[1], sizeof bytes[1], &done[1]));
        assert_int_equal(done[0], done[1]);
        assert_true(memcmp(bytes[0], bytes[1], done[0]) == 0);
        assert_same_listing(left, right, paths[i]);
    }
}

static void it_answers_as_a_folder_does_and_leaves_its_base_alone(void **state) {
    (void)state;
    const Drive untouched = mount_filled("untouched");
    const Drive base = mount_filled("base");
    for (uint32_t round = 0; round < 40; round++) {
        char name[16];
        snprintf(name, sizeof name, "real%u", (unsigned)round);
        const Drive real = mount_filled(name);
        Drive copy;
        require(drive_open_folder("base", &copy));
        copy = drive_make_private(copy, DATE);
        for (uint32_t step = 0, seed = round; step < 100; step++) {
            draw(&seed, 1);
            assert_int_equal(change_at_random(copy, seed ^ step), change_at_random(real, seed ^ step));
            if (step % 10 == 9) {
                assert_same(copy, real);
            }
        }
        copy.operations->close(copy.context);
        real.operations->close(real.context);
    }
    assert_same(base, untouched);
    base.operations->close(base.context);
    untouched.operations->close(untouched.context);
}

static void it_holds_the_quota_and_little_more(void **state) {
    (void)state;
    enum { MIB = 1 << 20 };
    const Drive drive = drive_make_private(mount_filled("base"), DATE);
    uint8_t *bytes = alloc_zeroed(MIB, 1);
    uint64_t size = 0;
    while (size <= (uint64_t)100 * MIB && CALL(drive, write, "a", size, bytes, MIB) == DRIVE_OK) {
        size += MIB;
    }
    assert_in_range(size / MIB, 64, 68);
    assert_int_equal(CALL(drive, resize, "a", 0), DRIVE_OK);
    assert_int_equal(CALL(drive, write, "d/a", UINT32_MAX, bytes, MIB), DRIVE_OK);
    for (int files = 0; files <= 1000; files++) {
        char name[16];
        snprintf(name, sizeof name, "f%d", files);
        assert_int_equal(CALL(drive, create, name), files < 1000 ? DRIVE_OK : DRIVE_FULL);
    }
    assert_int_equal(CALL(drive, remove, "f7"), DRIVE_OK);
    assert_int_equal(CALL(drive, make_folder, "new"), DRIVE_OK);
    DriveEntry entry;
    assert_int_equal(CALL(drive, stat, "new", &entry), DRIVE_OK);
    assert_int_equal(entry.modified, DATE);
    free(bytes);
    drive.operations->close(drive.context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(it_answers_as_a_folder_does_and_leaves_its_base_alone),
        scratch_test(it_holds_the_quota_and_little_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
