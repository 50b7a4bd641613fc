// The pieces that commands are made of.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "debug/command.h"
#include "sim/quantity.h"

enum { LONGEST_QUOTE = 40 };

static const char blanks[] = " \t";

bool parser_at_end(Parser *parser) {
    parser->at += strspn(parser->line + parser->at, blanks);
    return parser->line[parser->at] == '\0' || parser->line[parser->at] == ';';
}

static void pass_word(Parser *parser, size_t length) {
    parser->word_start = parser->at;
    parser->at += length;
    parser->word_end = parser->at;
}

bool parser_refuse(Parser *parser, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&parser->mistake.text, format, arguments);
    va_end(arguments);
    parser->mistake.start = parser->word_start;
    parser->mistake.length = parser->word_end - parser->word_start;
    return false;
}

bool parser_miss(Parser *parser, const char *wanted) {
    if (parser_at_end(parser)) {
        pass_word(parser, 0);
        return parser_refuse(parser, "%s is missing", wanted);
    }
    const char *word = parser->line + parser->at;
    const size_t length = strcspn(word, " \t;");
    pass_word(parser, length);
    return parser_refuse(parser, "expected %s, not `%.*s`", wanted,
                         length < LONGEST_QUOTE ? (int)length : LONGEST_QUOTE, word);
}

void parser_hint(Parser *parser, const NearestName *nearest) {
    if (nearest->best != NULL) {
        text_printf(&parser->mistake.text, "; did you mean `%s`?", nearest->best);
    }
}

bool parser_take_keyword(Parser *parser, const char *keyword) {
    if (parser_at_end(parser) || !name_starts_with(parser->line + parser->at, keyword)) {
        return false;
    }
    if (strchr(" \t;\"(", parser->line[parser->at + strlen(keyword)]) == NULL) {
        return false;
    }
    pass_word(parser, strlen(keyword));
    return true;
}

bool parser_take_char(Parser *parser, char character) {
    if (parser_at_end(parser) || parser->line[parser->at] != character) {
        return false;
    }
    pass_word(parser, 1);
    return true;
}

uint8_t parser_take_computer(Parser *parser) {
    const size_t before = parser->at;
    const bool is_b = parser_take_keyword(parser, "b");
    if ((is_b || parser_take_keyword(parser, "a")) && !parser_at_end(parser) && parser->line[parser->at] != ',') {
        return is_b ? 1 : 0;
    }
    parser->at = before;
    return 0;
}

bool parser_check_computer(Parser *parser, uint8_t computer) {
    return parser->engine->machine == NULL || computer < machine_computer_count(parser->engine->machine) ||
           parser_refuse(parser, "there is no machine `b`: the board needs `machines = 2`");
}

char *parser_word(Parser *parser, const char *wanted) {
    if (parser_at_end(parser)) {
        parser_miss(parser, wanted);
        return NULL;
    }
    const char *start = parser->line + parser->at;
    Text word = {0};
    bool is_quoted = false;
    size_t length = 0;
    for (; start[length] != '\0' && (is_quoted || strchr(" \t;", start[length]) == NULL); length++) {
        if (start[length] == '"') {
            is_quoted = !is_quoted;
        } else {
            text_append_char(&word, start[length]);
        }
    }
    pass_word(parser, length);
    char *result = is_quoted ? NULL : alloc_string(text_string(&word));
    if (is_quoted) {
        parser_refuse(parser, "the closing `\"` is missing");
    }
    text_free(&word);
    return result;
}

bool parser_time(Parser *parser, SimTime *time) {
    char *word = parser_word(parser, "a time such as `10ms`");
    const bool good =
        word != NULL && (quantity_parse_time(word, time, &parser->mistake.text) || parser_refuse(parser, "%s", ""));
    free(word);
    return good;
}

Expression *parser_expression(Parser *parser) {
    if (parser_at_end(parser)) {
        parser_miss(parser, "an expression");
        return NULL;
    }
    if (parser->names == NULL) {
        return NULL;
    }
    parser->word_start = parser->at;
    Expression *expression = expression_compile(parser->line, &parser->at, parser->names, &parser->mistake);
    parser->expression_end = parser->at;
    parser->word_end = parser->at;
    while (parser->word_end > parser->word_start && isspace((unsigned char)parser->line[parser->word_end - 1])) {
        parser->word_end--;
    }
    return expression;
}

static void refuse_part(Parser *parser, const PartWish *wish, uint8_t computer, const char *name) {
    const Sim *sim = machine_sim(parser->engine->machine);
    const Part *named = sim_find_part(sim, computer, name);
    if (named != NULL) {
        parser_refuse(parser, "`%s` is not %s: its type is %s", named->name, wish->noun, named->type->name);
    } else {
        parser_refuse(parser, "the board has no part `%.*s`", LONGEST_QUOTE, name);
    }
    NearestName nearest = {.wanted = name};
    Text choices = {0};
    for (uint32_t i = 0; i < sim_part_count(sim); i++) {
        const Part *part = sim_part(sim, i);
        if (part->computer == computer && part->name[0] != '\0' && wish->suits(part)) {
            nearest_name_offer(&nearest, part->name);
            text_printf(&choices, "%s`%s`", choices.length > 0 ? ", " : "", part->name);
        }
    }
    parser_hint(parser, &nearest);
    if (nearest.best == NULL && choices.length > 0) {
        text_printf(&parser->mistake.text, "; this command can use %s", text_string(&choices));
    }
    text_free(&choices);
}

// On one machine, `a` and `b` may well be parts.
static const Part *find_part(Parser *parser, const PartWish *wish, char *name, char **member) {
    const Machine *machine = parser->engine->machine;
    const bool has_prefix = name_starts_with(name, "a.") || name_starts_with(name, "b.");
    uint8_t computer = 0;
    if (has_prefix && (machine_computer_count(machine) > 1 ||
                       sim_find_part(machine_sim(machine), 0, (char[]){name[0], '\0'}) == NULL)) {
        computer = name_starts_with(name, "b") ? 1 : 0;
        name += 2;
    }
    if (!parser_check_computer(parser, computer)) {
        return NULL;
    }
    char *dot = member != NULL ? strchr(name, '.') : NULL;
    if (dot != NULL) {
        *dot = '\0';
    }
    const Part *part = name[0] != '\0' ? sim_find_part(machine_sim(machine), computer, name) : NULL;
    if (part == NULL || !wish->suits(part)) {
        refuse_part(parser, wish, computer, name);
        return NULL;
    }
    if (member != NULL) {
        *member = alloc_string(dot != NULL ? dot + 1 : "");
    }
    return part;
}

const Part *parser_part(Parser *parser, const PartWish *wish, char **member) {
    char *word = parser_word(parser, wish->noun);
    const Part *part = word != NULL && parser->engine->machine != NULL ? find_part(parser, wish, word, member) : NULL;
    free(word);
    return part;
}
