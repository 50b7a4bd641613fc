// `pulse`: moves a clock's output edge by edge, so that the count is exact whatever the CPU does meanwhile.
#include <stdlib.h>

#include "debug/commands/commands.h"
#include "devices/clock.h"
#include "sim/quantity.h"

static bool is_clock(const Part *part) {
    return part->type == &clock_type;
}

static bool parse_count(Parser *parser, Command *command) {
    char *word = parser_word(parser, "a count of periods");
    int64_t count = 0;
    bool good = word != NULL;
    good = good && (quantity_parse_integer(word, &count, &parser->mistake.text) || parser_refuse(parser, "%s", ""));
    good = good && (count >= 0 || parser_refuse(parser, "the count cannot be negative"));
    command->count = (uint64_t)count;
    free(word);
    return good;
}

static bool parse_frequency(Parser *parser, Command *command) {
    char *word = parser_word(parser, "a frequency such as `1kHz`");
    bool good = word != NULL;
    good = good && (quantity_parse_frequency(word, FREQUENCY_LIMIT_HERTZ, &command->frequency, &parser->mistake.text) ||
                    parser_refuse(parser, "%s", ""));
    good = good && (command->frequency.ticks > 0 || parser_refuse(parser, "the frequency must be above 0"));
    free(word);
    return good;
}

bool pulse_command_parse(Parser *parser, Command *command) {
    static const PartWish wish = {.noun = "a clock", .suits = is_clock};
    const Part *clock = parser_part(parser, &wish, NULL);
    if (clock == NULL || !parse_count(parser, command)) {
        return false;
    }
    if (!parser_take_keyword(parser, "at")) {
        return parser_miss(parser, "`at FREQ`");
    }
    if (!parse_frequency(parser, command)) {
        return false;
    }
    Input *input = &command->inputs[0];
    *input = (Input){.kind = INPUT_SET, .part = clock->index};
    input->index = (uint32_t)part_type_find_value(clock->type, "level", &input->element);
    command->time = frequency_tick_time(command->frequency, command->count);
    return command->time <= TIME_LIMIT ||
           parser_refuse(parser, "these periods would pass the limit of 30 days of machine time");
}

static void set_level(Engine *engine, const Command *command, bool level) {
    Input input = command->inputs[0];
    input.value = value_of_integer(level);
    machine_input(engine->machine, &input);
}

// Even steps rise and odd ones fall; one more ends the last period.
static bool give_edge(Engine *engine, Activity *activity) {
    if (activity->steps_done == 2 * activity->command->count) {
        return true;
    }
    set_level(engine, activity->command, activity->steps_done++ % 2 == 0);
    return false;
}

static SimTime next_edge(Engine *engine, const Activity *activity) {
    (void)engine;
    return activity->start + frequency_tick_time(activity->command->frequency, activity->steps_done) / 2;
}

void pulse_command_run(Engine *engine, const Command *command) {
    static const ActivityKind pulsing = {.attend = give_edge, .next_due = next_edge};
    set_level(engine, command, false);
    engine_begin(engine, (Activity){.kind = &pulsing, .command = command, .end = engine_now(engine) + command->time});
}
