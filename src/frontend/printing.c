#include "frontend/printing.h"

#include <errno.h>
#include <string.h>

#include "frontend/status.h"
#include "host/stream.h"

int printing_write(const char *text, const Reporter *reporter) {
    const WriteResult result = stream_write(STREAM_OUTPUT, text, strlen(text));
    if (result == WRITE_FAILED) {
        report(reporter, SEVERITY_ERROR, (Place){0}, NULL, "cannot write standard output: %s", strerror(errno));
        return STATUS_CANNOT_RUN;
    }
    return result == WRITE_CLOSED ? STATUS_OUTPUT_CLOSED : STATUS_GOOD;
}
