// A cmocka fixture: each test runs in a new empty folder.
#ifndef TESTS_HOST_SCRATCH_H
#define TESTS_HOST_SCRATCH_H

#include "support/unit.h"

#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

#include "base/alloc.h"

static inline int scratch_enter(void **state) {
    char *name = alloc_string("scratch-XXXXXX");
    *state = name;
    return mkdtemp(name) != NULL ? chdir(name) : -1;
}

static inline int scratch_remove_one(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static inline int scratch_leave(void **state) {
    const int result = chdir("..") == 0 ? nftw(*state, scratch_remove_one, 8, FTW_DEPTH | FTW_PHYS) : -1;
    free(*state);
    return result;
}

static inline void scratch_write(const char *path, const char *text) {
    FILE *file = fopen(path, "wb");
    require(file != NULL);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static inline void scratch_assert_holds(const char *path, const char *text) {
    char held[64] = {0};
    FILE *file = fopen(path, "rb");
    require(file != NULL);
    assert_true(fread(held, 1, sizeof held - 1, file) < sizeof held - 1);
    fclose(file);
    assert_string_equal(held, text);
}

#define scratch_test(test) cmocka_unit_test_setup_teardown(test, scratch_enter, scratch_leave)

#endif
