// One line of the command language: read and bound first, carried out later.
#ifndef DEBUG_COMMAND_H
#define DEBUG_COMMAND_H

#include "debug/engine_inside.h"

// Reading one line. A function that gives false or NULL has filled `mistake`, or left its text empty if the cause has
// been reported already.
typedef struct Parser {
    Engine *engine;
    const Names *names; // NULL while there is no machine
    bool has_program;   // one is loaded by the time that this line runs
    const char *line;
    size_t at;
    size_t word_start; // of the latest word or expression
    size_t word_end;
    size_t expression_end; // where the latest one stopped
    Mistake mistake;
} Parser;

// When a script's check reads the command: the machine is built from the first two kinds.
typedef enum CommandStage { STAGE_BOUND, STAGE_BOARD, STAGE_PROGRAM } CommandStage;

typedef struct CommandSpec {
    const char *name;
    const char *usage; // one line for each form
    const char *help;  // one line for each form
    CommandStage stage;
    bool (*parse)(Parser *parser, Command *command);     // NULL: it takes nothing
    void (*run)(Engine *engine, const Command *command); // NULL: reading it did all
} CommandSpec;

// Each command uses the fields that it needs.
struct Command {
    const CommandSpec *spec;
    Place place;
    const char *line; // outlives the command
    Expression *expressions[2];
    Input inputs[2];
    bool has_time;
    SimTime time;
    Frequency frequency;
    uint64_t count;
    uint8_t computer;
    const ReadProgram *program;
    const CommandSpec *topic;
    bool has_letters_beyond_ascii; // its text is to be put in the guest's code page
};

// NULL past the last.
const CommandSpec *command_spec(size_t index);
// Reads the name of a command.
const CommandSpec *parser_command(Parser *parser);
// Reads the rest of the line, once `spec`, `place` and `line` are set. Free the command either way.
bool command_parse(Parser *parser, Command *command);
void command_free(Command *command);

// Shows the line with the mistake marked.
void command_report_mistake(Engine *engine, const Command *command, const Mistake *mistake);
// A failure while it runs. Shows the line, the machine time and `detail`, which may be NULL.
void command_fail(Engine *engine, const Command *command, const char *detail, const char *format, ...)
    PRINTF_LIKE(4, 5);
// False after command_fail().
bool command_evaluate(Engine *engine, const Command *command, Expression *expression, Result *result);
// As a user would write it: `1.5ms`.
void command_format_time(SimTime time, Text *out);

// Whether only blanks and a comment are left.
bool parser_at_end(Parser *parser);
// Marks the latest word. Always false.
bool parser_refuse(Parser *parser, const char *format, ...) PRINTF_LIKE(2, 3);
// Marks what stands where `wanted` should. Always false.
bool parser_miss(Parser *parser, const char *wanted);
void parser_hint(Parser *parser, const NearestName *nearest);

// These pass over it if it comes next.
bool parser_take_keyword(Parser *parser, const char *keyword);
bool parser_take_char(Parser *parser, char character);
// `a` or `b` if more follows it, else 0.
uint8_t parser_take_computer(Parser *parser);

// Up to a blank or a comment, without its quotes. The caller frees it.
char *parser_word(Parser *parser, const char *wanted);
bool parser_time(Parser *parser, SimTime *time);
Expression *parser_expression(Parser *parser);
// Whether the board has that computer.
bool parser_check_computer(Parser *parser, uint8_t computer);

// What a command can work on, as in "`leds` is not a UART".
typedef struct PartWish {
    const char *noun;
    bool (*suits)(const Part *part);
} PartWish;

// Reads `[a.|b.]NAME`. With `member`, which the caller frees, `.MEMBER` may follow.
const Part *parser_part(Parser *parser, const PartWish *wish, char **member);

#endif
