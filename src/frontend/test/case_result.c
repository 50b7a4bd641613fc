#include "frontend/test/case_result.h"

#include <stdlib.h>

static char *copy_if_any(const char *string) {
    return string != NULL ? alloc_string(string) : NULL;
}

static void keep(void *context, const Report *message) {
    CaseResult *result = context;
    *ARRAY_PUSH(result->messages) = (CaseMessage){
        .severity = message->severity,
        .file = copy_if_any(message->place.file),
        .line = message->place.line,
        .id = copy_if_any(message->id),
        .text = alloc_string(message->text),
        .detail = copy_if_any(message->detail),
    };
}

Reporter case_result_reporter(CaseResult *result) {
    return (Reporter){.deliver = keep, .context = result};
}

void case_result_replay(const CaseResult *result, const Reporter *reporter) {
    for (size_t i = 0; i < result->messages.count; i++) {
        const CaseMessage *kept = &result->messages.items[i];
        const Report message = {
            .severity = kept->severity,
            .place = {.file = kept->file, .line = kept->line},
            .id = kept->id,
            .text = kept->text,
            .detail = kept->detail,
        };
        reporter->deliver(reporter->context, &message);
    }
}

void case_result_free(CaseResult *result) {
    for (size_t i = 0; i < result->messages.count; i++) {
        CaseMessage *message = &result->messages.items[i];
        free(message->file);
        free(message->id);
        free(message->text);
        free(message->detail);
    }
    free(result->messages.items);
    text_free(&result->printed);
    *result = (CaseResult){0};
}
