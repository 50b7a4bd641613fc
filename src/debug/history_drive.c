// The drive as the machine sees it: each call is answered from the journal if it has been made before.
#include <string.h>

#include "debug/history_inside.h"

typedef enum Call { CALL_STAT, CALL_LIST, CALL_READ, CALL_CHANGE } Call;

typedef struct Answer {
    Call call;
    DriveStatus status;
    size_t size;
    uint8_t bytes[];
} Answer;

// NULL if the call is new, and so must go to the real drive.
static const Answer *recall(History *history, Call call, size_t most_bytes) {
    static const Answer refusal = {.status = DRIVE_FAILED};
    if (!history_is_recording(history)) {
        return NULL;
    }
    const Answer *answer = journal_find(&history->drive_answers, *history->drive_calls);
    if (answer != NULL && answer->call == call && answer->size <= most_bytes) {
        ++*history->drive_calls;
        return answer;
    }
    // Only a change that bypassed machine_input() can lead a run away from its record.
    if (sim_is_replaying(machine_sim(history->machine))) {
        return &refusal;
    }
    history_discard_future(history);
    journal_drop_from(&history->drive_answers, *history->drive_calls);
    return NULL;
}

static DriveStatus note(History *history, Call call, DriveStatus status, const void *bytes, size_t size) {
    if (history_is_recording(history)) {
        Answer *answer = journal_append(&history->drive_answers, (*history->drive_calls)++, sizeof *answer + size);
        answer->call = call;
        answer->status = status;
        answer->size = size;
        if (size > 0) {
            memcpy(answer->bytes, bytes, size);
        }
        history_keep_limit(history);
    }
    return status;
}

bool history_future_changed_files(const History *history) {
    for (uint64_t number = *history->drive_calls;; number++) {
        const Answer *answer = journal_find(&history->drive_answers, number);
        if (answer == NULL || (answer->call == CALL_CHANGE && answer->status == DRIVE_OK)) {
            return answer != NULL;
        }
    }
}

#define ASK_DRIVE(history, operation, ...)                                                                             \
    (history)->outside.drive.operations->operation((history)->outside.drive.context, __VA_ARGS__)

static DriveStatus stat_file(void *context, const char *path, DriveEntry *entry) {
    History *history = context;
    const Answer *answer = recall(history, CALL_STAT, sizeof *entry);
    if (answer != NULL) {
        memcpy(entry, answer->bytes, answer->size);
        return answer->status;
    }
    const DriveStatus status = ASK_DRIVE(history, stat, path, entry);
    return note(history, CALL_STAT, status, entry, status == DRIVE_OK ? sizeof *entry : 0);
}

static DriveStatus list(void *context, const char *path, DriveEntry **entries, size_t *count) {
    History *history = context;
    const Answer *answer = recall(history, CALL_LIST, SIZE_MAX);
    if (answer != NULL) {
        *count = answer->size / sizeof **entries;
        *entries = *count > 0 ? memcpy(alloc_zeroed(1, answer->size), answer->bytes, answer->size) : NULL;
        return answer->status;
    }
    const DriveStatus status = ASK_DRIVE(history, list, path, entries, count);
    return status == DRIVE_OK ? note(history, CALL_LIST, status, *entries, *count * sizeof **entries)
                              : note(history, CALL_LIST, status, NULL, 0);
}

static DriveStatus read_file(void *context, const char *path, uint64_t offset, void *bytes, size_t count,
                             size_t *done) {
    History *history = context;
    const Answer *answer = recall(history, CALL_READ, count);
    *done = answer != NULL ? answer->size : 0;
    if (answer == NULL) {
        const DriveStatus status = ASK_DRIVE(history, read, path, offset, bytes, count, done);
        return note(history, CALL_READ, status, bytes, *done);
    }
    if (answer->size > 0) {
        memcpy(bytes, answer->bytes, answer->size);
    }
    return answer->status;
}

// The whole body of a call that changes the drive.
#define CHANGE_ONCE(context, operation, ...)                                                                           \
    History *history = (context);                                                                                      \
    const Answer *answer = recall(history, CALL_CHANGE, 0);                                                            \
    return answer != NULL ? answer->status                                                                             \
                          : note(history, CALL_CHANGE, ASK_DRIVE(history, operation, __VA_ARGS__), NULL, 0)

static DriveStatus write_file(void *context, const char *path, uint64_t offset, const void *bytes, size_t count) {
    CHANGE_ONCE(context, write, path, offset, bytes, count);
}

static DriveStatus create(void *context, const char *path) {
    CHANGE_ONCE(context, create, path);
}

static DriveStatus resize(void *context, const char *path, uint64_t size) {
    CHANGE_ONCE(context, resize, path, size);
}

static DriveStatus set_modified(void *context, const char *path, int64_t modified) {
    CHANGE_ONCE(context, set_modified, path, modified);
}

static DriveStatus set_read_only(void *context, const char *path, bool read_only) {
    CHANGE_ONCE(context, set_read_only, path, read_only);
}

static DriveStatus make_folder(void *context, const char *path) {
    CHANGE_ONCE(context, make_folder, path);
}

static DriveStatus remove_file(void *context, const char *path) {
    CHANGE_ONCE(context, remove, path);
}

static DriveStatus rename_file(void *context, const char *from, const char *to) {
    CHANGE_ONCE(context, rename, from, to);
}

// The real drive stays its owner's.
static void close_nothing(void *context) {
    (void)context;
}

Drive history_drive(History *history) {
    static const DriveOperations operations = {.stat = stat_file,
                                               .list = list,
                                               .read = read_file,
                                               .write = write_file,
                                               .create = create,
                                               .resize = resize,
                                               .set_modified = set_modified,
                                               .set_read_only = set_read_only,
                                               .make_folder = make_folder,
                                               .remove = remove_file,
                                               .rename = rename_file,
                                               .close = close_nothing};
    return (Drive){.operations = &operations, .context = history};
}
