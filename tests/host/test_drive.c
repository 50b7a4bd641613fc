#include "scratch.h"

#include <errno.h>
#include <sys/stat.h>

#include "base/calendar.h"
#include "host/drive.h"

#define CALL(operation, ...) drive.operations->operation(drive.context, __VA_ARGS__)

// The drive is the folder "c"; the file "outside" lies beside it.
static Drive mount_drive(void) {
    assert_int_equal(mkdir("c", 0777), 0);
    scratch_write("outside", "outside");
    Drive drive;
    require(drive_open_folder("c", &drive));
    return drive;
}

static void assert_reads(Drive drive, const char *path, uint64_t offset, const char *expected) {
    char bytes[32] = {0};
    size_t done = 0;
    assert_int_equal(CALL(read, path, offset, bytes, sizeof bytes - 1, &done), DRIVE_OK);
    assert_string_equal(bytes, expected);
}

static void files_are_written_read_and_resized(void **state) {
    (void)state;
    const Drive drive = mount_drive();
    assert_int_equal(CALL(write, "a", 0, "x", 1), DRIVE_NOT_FOUND);
    assert_int_equal(CALL(make_folder, "sub"), DRIVE_OK);
    assert_int_equal(CALL(create, "sub/a"), DRIVE_OK);
    assert_int_equal(CALL(write, "sub/a", 0, "hello", 5), DRIVE_OK);
    assert_int_equal(CALL(write, "sub/a", 3, "p me", 4), DRIVE_OK);
    scratch_assert_holds("c/sub/a", "help me");
    assert_reads(drive, "sub/a", 5, "me");
    assert_reads(drive, "sub/a", 99, "");
    assert_int_equal(CALL(resize, "sub/a", 2), DRIVE_OK);
    assert_reads(drive, "sub/a", 0, "he");
    assert_int_equal(CALL(create, "sub/a"), DRIVE_OK);
    assert_reads(drive, "sub/a", 0, "");
    assert_int_equal(CALL(create, "sub"), DRIVE_DENIED);
    drive.operations->close(drive.context);
}

static void names_are_renamed_and_removed(void **state) {
    (void)state;
    const Drive drive = mount_drive();
    scratch_write("c/a", "one");
    scratch_write("c/b", "two");
    assert_reads(drive, "a", 0, "one");
    assert_int_equal(CALL(make_folder, "sub"), DRIVE_OK);
    assert_int_equal(CALL(make_folder, "sub"), DRIVE_EXISTS);
    assert_int_equal(CALL(rename, "a", "b"), DRIVE_EXISTS);
    assert_int_equal(CALL(rename, "a", "sub/a"), DRIVE_OK);
    assert_int_equal(CALL(rename, "b", "a"), DRIVE_OK);
    assert_reads(drive, "a", 0, "two");
    assert_int_equal(CALL(remove, "sub"), DRIVE_NOT_EMPTY);
    assert_int_equal(CALL(remove, "sub/a"), DRIVE_OK);
    assert_int_equal(CALL(remove, "sub"), DRIVE_OK);
    assert_int_equal(CALL(remove, "sub"), DRIVE_NOT_FOUND);
    assert_int_equal(CALL(remove, ""), DRIVE_DENIED);
    drive.operations->close(drive.context);
}

static void a_file_replaced_by_the_host_is_read_afresh(void **state) {
    (void)state;
    const Drive drive = mount_drive();
    scratch_write("c/a", "old");
    assert_reads(drive, "a", 0, "old");
    scratch_write("saved", "new");
    assert_int_equal(rename("saved", "c/a"), 0);
    DriveEntry entry;
    assert_int_equal(CALL(stat, "a", &entry), DRIVE_OK);
    assert_reads(drive, "a", 0, "new");
    drive.operations->close(drive.context);
}

static void attributes_and_local_times_are_kept(void **state) {
    (void)state;
    assert_int_equal(setenv("TZ", "EAST-8", 1), 0);
    const Drive drive = mount_drive();
    assert_int_equal(CALL(create, "a"), DRIVE_OK);
    assert_int_equal(CALL(write, "a", 0, "abc", 3), DRIVE_OK);
    const int64_t local = date_to_seconds(&(Date){.year = 2000, .month = 1, .day = 1, .hour = 8});
    assert_int_equal(CALL(set_modified, "a", local), DRIVE_OK);
    struct stat status;
    assert_int_equal(stat("c/a", &status), 0);
    assert_int_equal(status.st_mtime, 946684800);
    assert_int_equal(CALL(set_read_only, "a", true), DRIVE_OK);
    DriveEntry entry;
    assert_int_equal(CALL(stat, "a", &entry), DRIVE_OK);
    assert_true(entry.read_only && !entry.is_folder && entry.size == 3 && entry.modified == local);
    assert_int_equal(CALL(write, "a", 0, "x", 1), DRIVE_DENIED);
    assert_int_equal(CALL(create, "a"), DRIVE_DENIED);
    assert_int_equal(CALL(set_read_only, "a", false), DRIVE_OK);
    assert_int_equal(CALL(write, "a", 0, "x", 1), DRIVE_OK);
    drive.operations->close(drive.context);
}

static void nothing_outside_is_reached(void **state) {
    (void)state;
    const Drive drive = mount_drive();
    assert_int_equal(mkdir("c/sub", 0777), 0);
    assert_int_equal(symlink("../outside", "c/link"), 0);
    assert_int_equal(symlink("..", "c/up"), 0);
    assert_int_equal(symlink("../made", "c/dangling"), 0);
    assert_int_equal(mkfifo("c/pipe", 0666), 0);
    scratch_write("c/a", "a");
    const char *const paths[] = {"../outside", "sub/../../outside", "link", "up/outside", "dangling", "pipe", "..",
                                 "/a"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        DriveEntry entry;
        size_t done = 0;
        assert_int_not_equal(CALL(stat, paths[i], &entry), DRIVE_OK);
        assert_int_not_equal(CALL(read, paths[i], 0, entry.name, 1, &done), DRIVE_OK);
        assert_int_not_equal(CALL(write, paths[i], 0, "x", 1), DRIVE_OK);
        assert_int_not_equal(CALL(create, paths[i]), DRIVE_OK);
        assert_int_not_equal(CALL(resize, paths[i], 0), DRIVE_OK);
        assert_int_not_equal(CALL(set_read_only, paths[i], true), DRIVE_OK);
        assert_int_not_equal(CALL(set_modified, paths[i], 0), DRIVE_OK);
        assert_int_not_equal(CALL(make_folder, paths[i]), DRIVE_OK);
        assert_int_not_equal(CALL(rename, "a", paths[i]), DRIVE_OK);
        assert_int_not_equal(CALL(rename, paths[i], "b"), DRIVE_OK);
        assert_int_not_equal(CALL(remove, paths[i]), DRIVE_OK);
    }
    scratch_assert_holds("outside", "outside");
    assert_int_not_equal(access("made", F_OK), 0);

    DriveEntry *entries = NULL;
    size_t count = 0;
    assert_int_equal(CALL(list, "up", &entries, &count), DRIVE_NOT_FOUND);
    assert_int_equal(CALL(list, "", &entries, &count), DRIVE_OK);
    require(count == 2);
    assert_string_equal(entries[0].name, "a");
    assert_true(entries[1].is_folder);
    free(entries);
    drive.operations->close(drive.context);
}

static void only_a_folder_can_be_mounted(void **state) {
    (void)state;
    scratch_write("file", "");
    Drive drive;
    assert_false(drive_open_folder("file", &drive));
    assert_int_equal(errno, ENOTDIR);
    assert_false(drive_open_folder("missing", &drive));
    assert_int_equal(errno, ENOENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(files_are_written_read_and_resized),
        scratch_test(names_are_renamed_and_removed),
        scratch_test(a_file_replaced_by_the_host_is_read_afresh),
        scratch_test(attributes_and_local_times_are_kept),
        scratch_test(nothing_outside_is_reached),
        scratch_test(only_a_folder_can_be_mounted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
