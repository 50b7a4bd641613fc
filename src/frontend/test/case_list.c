#include "frontend/test/case_list.h"

#include <errno.h>

#include "frontend/program_file.h"

static bool add_cases(const char *path, Paths *cases, Text *problem) {
    const FileKind kind = file_kind(path);
    if (kind == FILE_MISSING) {
        file_describe_error(ENOENT, problem);
        return false;
    }
    if (kind == FILE_FOLDER) {
        const size_t before = cases->count;
        const bool searched = file_find_beneath(path, ".test", cases, problem);
        if (searched && cases->count == before) {
            text_append_string(problem, "there is no .test file in this folder or beneath it");
        }
        return searched && cases->count > before;
    }
    if (program_is_source(path) || name_ends_with(path, ".com") || name_ends_with(path, ".exe")) {
        text_append_string(problem, "this is a program; give a .test script that loads it");
        return false;
    }
    *ARRAY_PUSH(*cases) = alloc_string(path);
    return true;
}

bool case_list_find(const char *const *operands, size_t count, Paths *cases, const Reporter *reporter) {
    bool good = true;
    for (size_t i = 0; i < count; i++) {
        Text problem = {0};
        if (!add_cases(operands[i], cases, &problem)) {
            report(reporter, SEVERITY_ERROR, (Place){.file = operands[i]}, NULL, "nothing to test: %s",
                   text_string(&problem));
            good = false;
        }
        text_free(&problem);
    }
    return good;
}
