#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include "host/file.h"
#include "host/file_watch.h"

static const char path[] = "file_watch_test.asm";

static void save(const char *text) {
    Text problem = {0};
    assert_true(file_write_whole(path, text, strlen(text), &problem));
}

static void a_change_is_told_once_it_has_settled(void **state) {
    (void)state;
    FileWatch watch = {0};
    remove(path);
    file_watch_add(&watch, path);
    assert_false(file_watch_look(&watch));
    assert_false(file_watch_look(&watch));

    save("mov");
    assert_false(file_watch_look(&watch));
    save("mov ax, 1");
    assert_false(file_watch_look(&watch));
    assert_true(file_watch_look(&watch));
    assert_false(file_watch_look(&watch));

    save("mov ax, 2"); // of the same size, within the same second
    file_watch_add(&watch, path);
    assert_false(file_watch_look(&watch));
    assert_true(file_watch_look(&watch));
    file_watch_free(&watch);
    remove(path);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_change_is_told_once_it_has_settled)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
