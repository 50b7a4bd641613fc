#include "frontend/recordings.h"

#include <stdlib.h>
#include <string.h>

#include "debug/png.h"
#include "debug/wav.h"
#include "frontend/window/screen_font.h"
#include "host/file.h"
#include "host/path.h"

static const char screenshot_failure[] = "cannot write the screenshot: ";

struct Recordings {
    const Options *options;
    Machine *machine;
    const Reporter *reporter;
    Wav *wav;
    Sound *sound;
    OutputFile *screenshot;
    Text problem;
};

static bool fail(Recordings *recordings, const char *path) {
    report(recordings->reporter, SEVERITY_ERROR, (Place){.file = path}, NULL, "%s", text_string(&recordings->problem));
    text_free(&recordings->problem);
    return false;
}

// Neither need exist yet.
static bool is_same_target(const char *left, const char *right) {
    char *left_folder = path_folder(left);
    char *right_folder = path_folder(right);
    const bool same_name = strcmp(path_file_name(left), path_file_name(right)) == 0;
    const bool same = file_is_same(left, right) || (same_name && file_is_same(left_folder, right_folder));
    free(left_folder);
    free(right_folder);
    return same && file_kind(left) != FILE_SPECIAL;
}

static bool spares_inputs(Recordings *recordings, const char *path, const char *const *inputs) {
    for (; *inputs != NULL; inputs++) {
        if (file_is_same(path, *inputs)) {
            text_append_string(&recordings->problem, "a recording would overwrite this input of the run");
            return false;
        }
    }
    return true;
}

static bool start_screenshot(Recordings *recordings, const char *const *inputs) {
    const char *path = recordings->options->screenshot;
    if (path == NULL) {
        return true;
    }
    if (recordings->options->wav != NULL && is_same_target(path, recordings->options->wav)) {
        text_append_string(&recordings->problem, "both --wav and --screenshot name this file");
    } else if (spares_inputs(recordings, path, inputs)) {
        text_append_string(&recordings->problem, screenshot_failure);
        recordings->screenshot = output_file_open(path, &recordings->problem);
    }
    if (recordings->screenshot == NULL) {
        return fail(recordings, path);
    }
    text_free(&recordings->problem);
    return true;
}

static bool start_wav(Recordings *recordings, const char *const *inputs) {
    const char *path = recordings->options->wav;
    if (path == NULL) {
        return true;
    }
    if (spares_inputs(recordings, path, inputs)) {
        recordings->wav = wav_open(path, SOUND_RATE, WAV_SIZE_LIMIT, &recordings->problem);
    }
    if (recordings->wav == NULL) {
        return fail(recordings, path);
    }
    recordings->sound = sound_create(machine_sim(recordings->machine), SOUND_RATE, wav_sink(recordings->wav));
    return true;
}

Recordings *recordings_start(const Options *options, const char *const *inputs, Machine *machine,
                             const Reporter *reporter) {
    Recordings *recordings = alloc_zeroed(1, sizeof *recordings);
    *recordings = (Recordings){.options = options, .machine = machine, .reporter = reporter};
    // The WAV comes last, since opening it empties the file.
    if (start_screenshot(recordings, inputs) && start_wav(recordings, inputs)) {
        return recordings;
    }
    output_file_discard(recordings->screenshot);
    free(recordings);
    return NULL;
}

bool recordings_feed(Recordings *recordings) {
    if (recordings->wav == NULL) {
        return true;
    }
    sound_flush(recordings->sound);
    return !wav_failed(recordings->wav);
}

static bool finish_wav(Recordings *recordings) {
    if (recordings->wav == NULL) {
        return true;
    }
    sound_flush(recordings->sound);
    sound_destroy(recordings->sound);
    return wav_close(recordings->wav, &recordings->problem) || fail(recordings, recordings->options->wav);
}

static bool finish_screenshot(Recordings *recordings) {
    if (recordings->screenshot == NULL) {
        return true;
    }
    Frame *frame = alloc_zeroed(1, sizeof *frame);
    ScreenFont *font = screen_font_create(machine_video(recordings->machine, 0));
    screen_font_render(font, frame);
    screen_font_destroy(font);
    text_append_string(&recordings->problem, screenshot_failure);
    Text png = {0};
    bool written = png_encode(frame->pixels, frame->width, frame->height, &png);
    if (written) {
        output_file_write(recordings->screenshot, png.bytes, png.length);
        written = output_file_commit(recordings->screenshot, &recordings->problem);
    } else {
        text_append_string(&recordings->problem, "the screen has no picture");
        output_file_discard(recordings->screenshot);
    }
    text_free(&png);
    free(frame);
    return written || fail(recordings, recordings->options->screenshot);
}

bool recordings_finish(Recordings *recordings) {
    const bool has_wav = finish_wav(recordings);
    text_truncate(&recordings->problem, 0);
    const bool has_screenshot = finish_screenshot(recordings);
    text_free(&recordings->problem);
    free(recordings);
    return has_wav && has_screenshot;
}
