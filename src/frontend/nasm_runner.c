#include "frontend/nasm_runner.h"

#include <stdlib.h>

#include "host/file.h"
#include "host/path.h"
#include "host/process.h"

enum { TIME_LIMIT_SECONDS = 10, MEMORY_LIMIT_MIB = 1024, FILE_LIMIT_MIB = 64 };

typedef enum ScratchFile { SOURCE, BINARY, LISTING, MAP, DEPENDENCIES, MESSAGES, SCRATCH_FILE_COUNT } ScratchFile;

static ProcessEnd start_nasm(const char *path, const char *scratch, const Text *files) {
    // nasm opens only the first map that is asked for, so a source's own [map] cannot make it write elsewhere.
    Text map = {0};
    text_printf(&map, "[map all %s]", files[MAP].bytes);
    const char *const arguments[] = {"nasm",
                                     "-fbin",
                                     "-Lef",
                                     "--limit-lines",
                                     "2000000",
                                     "--before",
                                     map.bytes,
                                     "-o",
                                     files[BINARY].bytes,
                                     "-l",
                                     files[LISTING].bytes,
                                     "-MD",
                                     files[DEPENDENCIES].bytes,
                                     files[SOURCE].bytes,
                                     NULL};
    char *folder = path_folder(path);
    const ProcessEnd end = process_run(&(ProcessRequest){.arguments = arguments,
                                                         .folder = file_kind(folder) == FILE_FOLDER ? folder : scratch,
                                                         .output_path = files[MESSAGES].bytes,
                                                         .seconds = TIME_LIMIT_SECONDS,
                                                         .memory_mib = MEMORY_LIMIT_MIB,
                                                         .file_mib = FILE_LIMIT_MIB});
    free(folder);
    text_free(&map);
    return end;
}

static bool read_result(const Text *path, Text *bytes, Text *problem) {
    return file_read_whole(path->bytes, (size_t)FILE_LIMIT_MIB << 20, bytes, problem);
}

static bool collect(ProcessEnd end, const Text *files, NasmOutput *output, Text *problem) {
    text_append_string(&output->source_name, files[SOURCE].bytes);
    switch (end) {
    case PROCESS_NOT_INSTALLED:
        text_append_string(problem, "nasm is not installed (the package is called nasm: 'sudo apt install nasm')");
        return false;
    case PROCESS_NOT_STARTED:
        text_append_string(problem, "nasm could not be started");
        return false;
    case PROCESS_OUT_OF_TIME:
        text_printf(&output->messages, "nasm: error: nasm passed the limit of %d seconds\n", TIME_LIMIT_SECONDS);
        return true;
    case PROCESS_WROTE_TOO_MUCH:
        text_printf(&output->messages, "nasm: error: nasm's output passed the limit of %d MiB\n", FILE_LIMIT_MIB);
        return true;
    case PROCESS_CRASHED:
        text_append_string(&output->messages, "nasm: error: nasm was ended by a signal\n");
        return true;
    case PROCESS_FAILED:
        return read_result(&files[MESSAGES], &output->messages, problem);
    case PROCESS_SUCCEEDED:
        break;
    }
    output->succeeded = true;
    return read_result(&files[MESSAGES], &output->messages, problem) &&
           read_result(&files[BINARY], &output->binary, problem) &&
           read_result(&files[LISTING], &output->listing, problem) && read_result(&files[MAP], &output->map, problem) &&
           read_result(&files[DEPENDENCIES], &output->dependencies, problem);
}

static bool run(void *context, const char *path, const Text *source, NasmOutput *output, Text *problem) {
    static const char *const names[SCRATCH_FILE_COUNT] = {"source", "binary",       "listing",
                                                          "map",    "dependencies", "messages"};
    (void)context;
    char *scratch = scratch_folder_create(problem);
    if (scratch == NULL) {
        return false;
    }
    Text files[SCRATCH_FILE_COUNT] = {0};
    for (size_t i = 0; i < SCRATCH_FILE_COUNT; i++) {
        text_printf(&files[i], "%s/%s", scratch, names[i]);
    }
    const bool ran = file_write_whole(files[SOURCE].bytes, text_string(source), source->length, problem) &&
                     collect(start_nasm(path, scratch, files), files, output, problem);
    for (size_t i = 0; i < SCRATCH_FILE_COUNT; i++) {
        text_free(&files[i]);
    }
    scratch_folder_remove(scratch);
    return ran;
}

NasmRunner nasm_runner(void) {
    return (NasmRunner){.run = run};
}
