// How one case went, as data: nothing here is printed or tied to a machine.
#ifndef FRONTEND_TEST_CASE_RESULT_H
#define FRONTEND_TEST_CASE_RESULT_H

#include "base/alloc.h"
#include "debug/engine.h"

// A Report that owns its strings.
typedef struct CaseMessage {
    Severity severity;
    char *file; // NULL: none
    uint32_t line;
    char *id; // NULL: none
    char *text;
    char *detail; // NULL: none
} CaseMessage;

// Empty when zeroed.
typedef struct CaseResult {
    Verdict verdict;
    bool interrupted; // it was stopped before its end, so the verdict means nothing
    uint32_t checks;
    ARRAY(CaseMessage) messages;
    Text printed; // by the script
} CaseResult;

// Keeps what it is given in `result`.
Reporter case_result_reporter(CaseResult *result);
void case_result_replay(const CaseResult *result, const Reporter *reporter);
void case_result_free(CaseResult *result);

#endif
