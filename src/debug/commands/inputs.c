// `set`, `type`, `send` and `mouse`: inputs that take no machine time.
#include "base/charset.h"
#include "debug/commands/commands.h"

bool set_command_parse(Parser *parser, Command *command) {
    command->expressions[0] = parser_expression(parser);
    if (command->expressions[0] == NULL) {
        return false;
    }
    if (!expression_is_target(command->expressions[0])) {
        return parser_refuse(parser, "this cannot be set: write `set TARGET = EXPR`, where TARGET is a register, a "
                                     "flag, memory, a variable or a settable value");
    }
    if (!parser_take_char(parser, '=')) {
        return parser_miss(parser, "`=`");
    }
    command->expressions[1] = parser_expression(parser);
    return command->expressions[1] != NULL;
}

void set_command_run(Engine *engine, const Command *command) {
    Result value;
    Text problem = {0};
    if (command_evaluate(engine, command, command->expressions[1], &value) &&
        !expression_assign(command->expressions[0], &value, &problem)) {
        command_fail(engine, command, NULL, "%s", text_string(&problem));
    }
    text_free(&problem);
}

static bool parse_text(Parser *parser, Command *command) {
    if (parser_at_end(parser) || parser->line[parser->at] != '"') {
        return parser_miss(parser, "text in double quotes");
    }
    command->expressions[0] = parser_expression(parser);
    for (size_t at = parser->word_start; at < parser->word_end; at++) {
        command->has_letters_beyond_ascii |= (uint8_t)parser->line[at] > INT8_MAX;
    }
    return command->expressions[0] != NULL && (expression_kind(command->expressions[0]) == VALUE_TEXT ||
                                               parser_refuse(parser, "this is a number, not text"));
}

bool type_command_parse(Parser *parser, Command *command) {
    const uint8_t computer = parser_take_computer(parser);
    if (!parser_check_computer(parser, computer) || !parse_text(parser, command)) {
        return false;
    }
    command->inputs[0] =
        (Input){.kind = INPUT_TYPE, .part = machine_keyboard(parser->engine->machine, computer)->index};
    return true;
}

static bool has_inbox(const Part *part) {
    return part->type->inbox_filled != NULL;
}

bool send_command_parse(Parser *parser, Command *command) {
    static const PartWish wish = {.noun = "a UART", .suits = has_inbox};
    const Part *part = parser_part(parser, &wish, NULL);
    if (part == NULL) {
        return false;
    }
    command->inputs[0] = (Input){.kind = INPUT_SEND, .part = part->index};
    return parse_text(parser, command);
}

// What is no UTF-8, or is missing from the code page, keeps its bytes.
static void encode_for_guest(uint32_t codepage, const Value *text, Text *bytes) {
    Charset *charset = charset_open(codepage);
    for (size_t at = 0; at < text->length;) {
        uint32_t character = 0;
        size_t length = utf8_decode((const uint8_t *)text->text + at, text->length - at, &character);
        if (length <= 1 || charset == NULL || character == REPLACEMENT_CHARACTER ||
            !charset_encode(charset, character, bytes)) {
            length = 1;
            text_append_char(bytes, text->text[at]);
        }
        at += length;
    }
    if (charset != NULL) {
        charset_close(charset);
    }
}

void text_command_run(Engine *engine, const Command *command) {
    Result result;
    if (!command_evaluate(engine, command, command->expressions[0], &result)) {
        return;
    }
    Input input = command->inputs[0];
    input.value = result.value;
    Text bytes = {0};
    if (command->has_letters_beyond_ascii) {
        encode_for_guest(engine->codepage, &result.value, &bytes);
        input.value = value_of_text(bytes.bytes, bytes.length);
    }
    if (input.value.length > 0) {
        machine_input(engine->machine, &input);
    }
    text_free(&bytes);
}

bool mouse_command_parse(Parser *parser, Command *command) {
    static const char *const axes[] = {"x", "y"};
    const uint8_t computer = parser_take_computer(parser);
    if (!parser_check_computer(parser, computer)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        if (i > 0 && !parser_take_char(parser, ',')) {
            return parser_miss(parser, "`, Y`");
        }
        command->expressions[i] = parser_expression(parser);
        if (command->expressions[i] == NULL) {
            return false;
        }
        if (expression_kind(command->expressions[i]) != VALUE_INTEGER) {
            return parser_refuse(parser, "this is not a whole number");
        }
        const Part *mouse = machine_mouse(parser->engine->machine, computer);
        Input *input = &command->inputs[i];
        *input = (Input){.kind = INPUT_SET, .part = mouse->index};
        input->index = (uint32_t)part_type_find_value(mouse->type, axes[i], &input->element);
    }
    return true;
}

void mouse_command_run(Engine *engine, const Command *command) {
    Input moves[COUNT_OF(command->inputs)];
    for (size_t i = 0; i < COUNT_OF(moves); i++) {
        Result result;
        if (!command_evaluate(engine, command, command->expressions[i], &result)) {
            return;
        }
        moves[i] = command->inputs[i];
        moves[i].value = result.value;
    }
    for (size_t i = 0; i < COUNT_OF(moves); i++) {
        machine_input(engine->machine, &moves[i]);
    }
}
