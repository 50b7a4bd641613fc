// lab86's own messages, on their way to standard error.
#ifndef FRONTEND_MESSAGES_H
#define FRONTEND_MESSAGES_H

#include "base/report.h"

// Takes a formatted message in place of standard error, to fit it in with the program's text.
typedef struct MessageSink {
    void (*show)(void *context, const char *text);
    void *context;
} MessageSink;

// It points to itself: do not copy it.
typedef struct Messages {
    Reporter reporter;
    MessageSink sink; // zeroed: none
    Reporter witness; // also gets each message that is not silenced
    const char *const *silenced;
    size_t silenced_count;
} Messages;

// `silenced` holds ids, or "all", and outlives the messages. Errors are never silenced.
void messages_init(Messages *messages, const char *const *silenced, size_t silenced_count);

#endif
