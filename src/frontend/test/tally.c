#include "frontend/test/tally.h"

#include <inttypes.h>
#include <string.h>

#include "base/charset.h"
#include "frontend/printing.h"
#include "frontend/status.h"

enum { DELETE = 0x7F, LAST_C1_CONTROL = 0x9F };

// Empties the text.
static void print(Tally *tally, Text *text) {
    if (tally->output_status == STATUS_GOOD) {
        tally->output_status = printing_write(text_string(text), tally->reporter);
    }
    text_free(text);
}

// A file's name may hold anything, so controls are shown as `?`.
static void append_name(Text *line, const char *name) {
    for (size_t left = strlen(name); left > 0;) {
        uint32_t character = 0;
        size_t length = utf8_decode((const uint8_t *)name, left, &character);
        length = length > 0 ? length : left;
        if (character < ' ' || (character >= DELETE && character <= LAST_C1_CONTROL) ||
            character == REPLACEMENT_CHARACTER) {
            text_append_char(line, '?');
        } else {
            text_append(line, name, length);
        }
        name += length;
        left -= length;
    }
}

void tally_add(Tally *tally, const char *name, const CaseResult *result) {
    const bool passed = result->verdict == VERDICT_PASSED;
    Text text = {0};
    text_printf(&text, "%-8s", result->interrupted ? "stopped" : passed ? "ok" : "FAILED");
    append_name(&text, name);
    if (passed) {
        text_printf(&text, " (%" PRIu32 " check%s)", result->checks, result->checks == 1 ? "" : "s");
    }
    text_printf(&text, "\n%s", text_string(&result->printed));
    print(tally, &text);
    if (!passed) {
        case_result_replay(result, tally->reporter);
    }
    if (!result->interrupted) {
        ++*(passed ? &tally->passed : &tally->failed);
        tally->worst = result->verdict > tally->worst ? result->verdict : tally->worst;
    }
}

int tally_finish(Tally *tally) {
    static const int statuses[] = {
        [VERDICT_PASSED] = STATUS_GOOD, [VERDICT_FAILED] = STATUS_FAILED, [VERDICT_CANNOT_RUN] = STATUS_CANNOT_RUN};
    Text text = {0};
    text_printf(&text, "%zu passed, %zu failed\n", tally->passed, tally->failed);
    print(tally, &text);
    return tally->output_status != STATUS_GOOD ? tally->output_status : statuses[tally->worst];
}
