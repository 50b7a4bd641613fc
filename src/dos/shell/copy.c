// COPY. Several sources and one plain target mean joining, which ends each source at its Ctrl-Z unless /B is given.
#include <string.h>

#include "dos/disk.h"
#include "dos/shell/state.h"

enum { DEVICE_PIECE = 256, FILE_PIECE = 16384 };

static bool take_switch(Dos *dos, Job *job, const char *word) {
    if (strlen(word) != 2 || strchr("ABVY", dos_upper(word[1])) == NULL) {
        shell_complain(dos, "Invalid switch - %s", word);
        return false;
    }
    job->binary = job->binary || dos_upper(word[1]) == 'B';
    job->ascii = job->ascii || dos_upper(word[1]) == 'A';
    return true;
}

// Each source goes to `sources` in quotes, and the target to the job's text. Gives the number of sources: 0 after a
// complaint.
static size_t parse_copy(Dos *dos, const char *at, Job *job, Text *sources) {
    size_t count = 0;
    bool wants_source = true;
    Line word;
    while (*(at = skip_delimiters(at)) != '\0') {
        if (*at == '+') {
            at++;
            wants_source = true;
        } else if (word_take(&at, "+/", &word) && word.text[0] == '/') {
            if (!take_switch(dos, job, word.text)) {
                return 0;
            }
        } else if (job->text.text[0] != '\0') {
            shell_complain(dos, "Too many parameters - %s", word.text);
            return 0;
        } else if (wants_source) {
            text_printf(sources, "\"%s\" ", word.text);
            count++;
            wants_source = false;
        } else {
            job->text = word;
        }
    }
    if (count == 0 || sources->length >= SHELL_LINE_SIZE) {
        shell_complain(dos, count == 0 ? "Required parameter missing" : "Line too long");
        return 0;
    }
    return count;
}

void command_copy(Dos *dos, Shell *shell, const char *arguments) {
    Job job = {.kind = JOB_COPY};
    Text sources = {0};
    size_t count = parse_copy(dos, arguments, &job, &sources);
    job.sources = line_of(text_string(&sources));
    text_free(&sources);
    if (count == 0) {
        return;
    }
    const char *at = job.sources.text;
    Line first;
    word_take(&at, "", &first);
    first = files_named_by(dos, first.text);
    job.text = files_named_by(dos, job.text.text);
    job.names_files = strpbrk(first.text, "*?") != NULL;
    job.joining = count > 1 || (job.names_files && strpbrk(job.text.text, "*?") == NULL);
    shell->job = job;
}

static void close_file(Dos *dos, uint8_t *index) {
    file_release(dos, *index);
    *index = 0;
}

static DosResult finish_copy(Dos *dos, Shell *shell) {
    shell_print(dos, "%9lu file(s) copied\n", (unsigned long)shell->job.count + (shell->job.target != 0));
    return job_finish(dos, shell);
}

static bool same_file(const OpenFile *source, const char *host) {
    return source->device == DEVICE_NONE && strcmp(source->host, host) == 0;
}

// A copy into a folder keeps the source's long name: its alias may be another file's there.
static DosResult resolve_target(Dos *dos, const Job *job, const Found *found, const char *name, DosPath *path) {
    const char *last = path_last_name(dos, job->text.text);
    ShortName pattern;
    ShortName plain;
    DosPath source;
    if (!short_name_parse(last, &pattern) || !short_name_equals(&pattern, &(ShortName){"???????????"}) ||
        path_find_file(dos, found->path.text, &source) != DOS_OK || short_name_of_host(source.entry.name, &plain)) {
        return path_resolve(dos, name, path) == DOS_OK ? DOS_OK : DOS_PATH_NOT_FOUND;
    }
    Text folder = {0};
    text_printf(&folder, "%.*s.", (int)(last - job->text.text), job->text.text);
    DosResult result = path_resolve_host_name(dos, text_string(&folder), source.entry.name, path);
    text_free(&folder);
    return result;
}

// False after a complaint.
static bool open_target(Dos *dos, Job *job, const Found *found) {
    OpenFile *source = &dos->state->files[job->source];
    Line name = name_from_pattern(dos, job->text.text, found);
    DosPath path;
    DosResult result = resolve_target(dos, job, found, name.text, &path);
    bool same = result == DOS_OK && path.exists && same_file(source, path.host);
    if (same && !job->joining) {
        shell_complain(dos, "File cannot be copied onto itself");
        return false;
    }
    OpenRequest request = {
        .access = ACCESS_WRITE, .if_exists = same ? IF_EXISTS_OPEN : IF_EXISTS_EMPTY, .create = true};
    result = result == DOS_OK ? file_open_path(dos, &path, &request, &job->target) : result;
    if (result != DOS_OK) {
        shell_complain(dos, "%s - %s", shell_error_text(result), name.text);
        return false;
    }
    // A first source that is also the target is copied over itself, which finds where its text ends.
    OpenFile *target = &dos->state->files[job->target];
    if (!job->joining && source->device == DEVICE_NONE) {
        target->modified = source->modified;
        target->date_was_set = true;
    }
    return true;
}

static DosResult open_source(Dos *dos, Shell *shell, const Found *found) {
    Job *job = &shell->job;
    job->found_any = true;
    DosResult result = file_open(dos, found->path.text, &(OpenRequest){.if_exists = IF_EXISTS_OPEN}, &job->source);
    if (result != DOS_OK) {
        shell_complain(dos, "%s - %s", shell_error_text(result), path_last_name(dos, found->path.text));
        return DOS_OK;
    }
    if (job->target != 0 && same_file(&dos->state->files[job->source], dos->state->files[job->target].host)) {
        if (!job->names_files) {
            shell_complain(dos, "Content of destination lost before copy");
        }
        close_file(dos, &job->source);
        return DOS_OK;
    }
    if (job->names_files || job->joining) {
        shell_print(dos, "%s\n", path_last_name(dos, found->path.text));
    }
    return job->target != 0 || open_target(dos, job, found) ? DOS_OK : finish_copy(dos, shell);
}

static DosResult next_source(Dos *dos, Shell *shell) {
    Job *job = &shell->job;
    Found found;
    if (search_next(dos, &job->search, &found)) {
        return open_source(dos, shell, &found);
    }
    if (job->sources_at > 0 && !job->found_any) {
        shell_complain(dos, "File not found - %s", job->source_name.text);
    }
    const char *at = job->sources.text + job->sources_at;
    if (!word_take(&at, "", &job->source_name)) {
        return finish_copy(dos, shell);
    }
    job->sources_at = (uint16_t)(at - job->sources.text);
    job->found_any = false;
    Line files = files_named_by(dos, job->source_name.text);
    (void)search_start(dos, files.text, 0, &job->search);
    return DOS_OK;
}

static DosResult copy_piece(Dos *dos, Shell *shell) {
    Job *job = &shell->job;
    OpenFile *source = &dos->state->files[job->source];
    OpenFile *target = &dos->state->files[job->target];
    bool to_device = target->device != DEVICE_NONE && target->device != DEVICE_NUL;
    uint8_t bytes[FILE_PIECE];
    size_t size = 0;
    DosResult result = file_read(dos, source, bytes, to_device ? DEVICE_PIECE : FILE_PIECE, &size);
    if (result >= DOS_WAIT) {
        return result;
    }
    bool as_text = source->device != DEVICE_NONE || (!job->binary && (job->ascii || job->joining || to_device));
    const uint8_t *mark = as_text ? memchr(bytes, CHAR_END_OF_FILE, size) : NULL;
    size_t length = mark != NULL ? (size_t)(mark - bytes) : size;
    size_t done = 0;
    if (result != DOS_OK || file_write(dos, target, bytes, length, &done) != DOS_OK || done < length) {
        shell_complain(dos, result != DOS_OK ? "Read error" : "Insufficient disk space");
        close_file(dos, &job->target);
        return finish_copy(dos, shell);
    }
    if (size == 0 || mark != NULL) {
        close_file(dos, &job->source);
        if (!job->joining) {
            close_file(dos, &job->target);
            job->count++;
        }
    }
    return DOS_OK;
}

DosResult step_copy(Dos *dos, Shell *shell) {
    return shell->job.source == 0 ? next_source(dos, shell) : copy_piece(dos, shell);
}
