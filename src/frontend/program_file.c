#include "frontend/program_file.h"

#include <string.h>

#include "base/charset.h"
#include "host/file.h"
#include "host/path.h"

// More than memory holds, since an .EXE may carry overlays and symbols after its image.
enum { PROGRAM_FILE_LIMIT = 16 << 20 };

static bool check_contents(const char *extension, const Text *bytes, Text *problem) {
    if (name_equals(extension, ".asm")) {
        text_append_string(problem, "this version has no assembler; build a .com or an .exe with MASM or NASM first");
    } else if (!name_equals(extension, ".com") && !name_equals(extension, ".exe") && !name_equals(extension, ".bin")) {
        text_append_string(problem, "a program's name ends in .com, .exe or .bin");
    } else if (bytes->length == 0) {
        text_append_string(problem, "the file is empty");
    } else if (name_equals(extension, ".exe") &&
               dos_format_of((const uint8_t *)bytes->bytes, bytes->length) != DOS_FORMAT_EXE) {
        text_append_string(problem, "it has no .EXE header, which begins with 'MZ'; if it is a .COM, name it so");
    } else {
        return true;
    }
    return false;
}

bool program_file_read(ProgramFile *file, const char *path, const Reporter *reporter) {
    *file = (ProgramFile){0};
    const char *extension = path_extension(path);
    Text problem = {0};
    const bool good = file_read_whole(path, PROGRAM_FILE_LIMIT, &file->bytes, &problem) &&
                      check_contents(extension, &file->bytes, &problem);
    if (good) {
        file->program = (Program){
            .format = name_equals(extension, ".bin") ? PROGRAM_RAW : PROGRAM_DOS,
            .path = path,
            .bytes = (const uint8_t *)file->bytes.bytes,
            .size = file->bytes.length,
            .arguments = "",
        };
    } else {
        report(reporter, SEVERITY_ERROR, (Place){.file = path}, NULL, "cannot run it: %s", text_string(&problem));
        program_file_free(file);
    }
    text_free(&problem);
    return good;
}

// What the code page lacks keeps its bytes, which may be those of a file's name.
static void append_encoded(Text *tail, const char *word, Charset *charset) {
    for (size_t left = strlen(word); left > 0;) {
        uint32_t character = 0;
        size_t length = utf8_decode((const uint8_t *)word, left, &character);
        length = length > 0 ? length : left;
        if (character == REPLACEMENT_CHARACTER || !charset_encode(charset, character, tail)) {
            text_append(tail, word, length);
        }
        word += length;
        left -= length;
    }
}

void program_file_set_arguments(ProgramFile *file, const char *const *words, size_t count, uint32_t codepage) {
    Charset *charset = charset_open(codepage);
    for (size_t i = 0; i < count; i++) {
        if (i > 0) {
            text_append_char(&file->arguments, ' ');
        }
        append_encoded(&file->arguments, words[i], charset);
    }
    charset_close(charset);
    file->program.arguments = text_string(&file->arguments);
}

void program_file_free(ProgramFile *file) {
    text_free(&file->bytes);
    text_free(&file->arguments);
}
