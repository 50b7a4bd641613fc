// The cases that the command line names.
#ifndef FRONTEND_TEST_CASE_LIST_H
#define FRONTEND_TEST_CASE_LIST_H

#include "base/report.h"
#include "host/file.h"

// Appends each file, and the .test files beneath each folder. False after reporting every operand that gives no case.
bool case_list_find(const char *const *operands, size_t count, Paths *cases, const Reporter *reporter);

#endif
