#include "frontend/messages.h"

#include "host/stream.h"

static bool is_silenced(const Messages *messages, const Report *message) {
    if (message->severity == SEVERITY_ERROR || (message->severity == SEVERITY_NOTE && message->id == NULL)) {
        return false;
    }
    for (size_t i = 0; i < messages->silenced_count; i++) {
        const char *id = messages->silenced[i];
        if (name_equals(id, "all") || (message->id != NULL && name_equals(id, message->id))) {
            return true;
        }
    }
    return false;
}

static void deliver(void *context, const Report *message) {
    const Messages *messages = context;
    if (is_silenced(messages, message)) {
        return;
    }
    if (messages->witness.deliver != NULL) {
        messages->witness.deliver(messages->witness.context, message);
    }
    Text text = {0};
    report_format(message, &text);
    if (messages->sink.show != NULL) {
        messages->sink.show(messages->sink.context, text_string(&text));
    } else {
        stream_write(STREAM_ERROR, text.bytes, text.length);
    }
    text_free(&text);
}

void messages_init(Messages *messages, const char *const *silenced, size_t silenced_count) {
    *messages = (Messages){.reporter = {deliver, messages}, .silenced = silenced, .silenced_count = silenced_count};
}
