// Runs one case, headless and at full speed. It prints nothing and changes no host file.
#ifndef FRONTEND_TEST_CASE_RUN_H
#define FRONTEND_TEST_CASE_RUN_H

#include "frontend/options.h"
#include "frontend/test/case_result.h"

// A signal that asks lab86 to stop interrupts it. The caller frees the result.
CaseResult case_run(const char *path, const Options *options);

#endif
