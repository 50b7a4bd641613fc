// `board` and `load`. Their files are read when the line is, so that a script's names can be bound before it runs.
#include <stdlib.h>
#include <string.h>

#include "debug/commands/commands.h"

// The file that a word names, as the disk spells it. The caller frees it.
static char *find_beside(Parser *parser, const Command *command, const char *word) {
    const char *script = command->place.file;
    const char *slash = script != NULL ? strrchr(script, '/') : NULL;
    Text path = {0};
    if (slash != NULL && word[0] != '/' && word[0] != '\\') {
        text_append(&path, script, (size_t)(slash + 1 - script));
    }
    for (const char *at = word; *at != '\0'; at++) {
        text_append_char(&path, *at == '\\' ? '/' : *at);
    }
    const EngineHost *host = &parser->engine->config.host;
    char *found = word[0] != '\0' ? host->find_file(host->context, text_string(&path)) : NULL;
    if (found == NULL) {
        parser_refuse(parser, "there is no file `%s`", text_string(&path));
        engine_worsen(parser->engine, VERDICT_CANNOT_RUN);
    }
    text_free(&path);
    return found;
}

bool board_command_parse(Parser *parser, Command *command) {
    char *name = parser_word(parser, "a board's name or file");
    if (name != NULL && strpbrk(name, "./\\") != NULL) {
        char *path = find_beside(parser, command, name);
        free(name);
        name = path;
    }
    const bool good = name != NULL && engine_read_board(parser->engine, name, command->place);
    free(name);
    return good;
}

// Takes `path`.
static bool read_with_arguments(Parser *parser, Command *command, char *path) {
    ARRAY(char *) words = {0};
    bool good = true;
    while (good && !parser_at_end(parser)) {
        char *word = parser_word(parser, "an argument");
        *ARRAY_PUSH(words) = word;
        good = word != NULL;
    }
    const ProgramOrder order = {.paths = (const char *const[]){path},
                                .path_count = 1,
                                .arguments = (const char *const *)words.items,
                                .argument_count = words.count};
    ReadProgram *program = good ? engine_read_program(parser->engine, &order, command->place) : NULL;
    if (program != NULL) {
        program->path = path;
    } else {
        free(path);
    }
    for (size_t i = 0; i < words.count; i++) {
        free(words.items[i]);
    }
    free(words.items);
    command->program = program;
    return program != NULL;
}

bool load_command_parse(Parser *parser, Command *command) {
    command->computer = parser_take_computer(parser);
    char *word = parser_word(parser, "a program's file");
    if (word == NULL) {
        return false;
    }
    const char *substitute = parser->has_program ? NULL : parser->engine->config.substitute;
    char *path = substitute != NULL ? alloc_string(substitute) : find_beside(parser, command, word);
    free(word);
    return path != NULL && read_with_arguments(parser, command, path);
}

void load_command_run(Engine *engine, const Command *command) {
    engine_load(engine, command->computer, command->program);
}
