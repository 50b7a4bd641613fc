#include "frontend/prompt/prompt.h"

#include <string.h>

#include "debug/debugger.h"
#include "frontend/headless.h"
#include "frontend/painter.h"
#include "frontend/prompt/line_source.h"

typedef struct Prompt {
    Session *session;
    LineSource source;
    Text repeated; // what an empty line does
} Prompt;

static const char greeting[] = "`help` lists the commands, Tab completes, Enter repeats a step, and Ctrl-C pauses.\n";
static const char screen_help[] = "screen                        show the text screen as it is now\n";

static void print(const Prompt *prompt, const char *lines) {
    console_print(session_console(prompt->session), lines);
}

// Passes over the line's next word, if it is this one.
static bool take_word(const char **line, const char *word) {
    const char *start = *line + strspn(*line, " \t");
    if (strcspn(start, " \t;") != strlen(word) || !name_starts_with(start, word)) {
        return false;
    }
    *line = start + strlen(word);
    return true;
}

static bool is_at_end(const char *line) {
    return strchr(";", line[strspn(line, " \t")]) != NULL;
}

// DEBUG's `t =100` also jumps, which nobody wants twice.
static bool is_step(const char *line) {
    static const char *const steps[] = {"step", "next", "back", "t", "p"};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        if (take_word(&line, steps[i])) {
            return strchr(line, '=') == NULL;
        }
    }
    return false;
}

static void show_screen(const Prompt *prompt) {
    Session *session = prompt->session;
    const uint8_t focus = engine_focus(session_engine(session));
    const Part *video = machine_video(session_machine(session), focus);
    if (!video_is_text(video)) {
        report(session_reporter(session), SEVERITY_NOTE, (Place){0}, NULL,
               "the screen is in a graphics mode: `print pixel(X, Y)` reads it, and --screenshot FILE saves it");
        return;
    }
    TextScreen screen;
    Text lines = {0};
    video_read_text(video, &screen);
    if (terminal_can_draw()) {
        painter_print(&screen, terminal_size().columns, session_charset(session), &lines);
    } else {
        painter_print_plain(&screen, session_charset(session), &lines);
    }
    print(prompt, lines.length > 0 ? text_string(&lines) : "The screen is blank.\n");
    text_free(&lines);
}

static void show_stop(const Prompt *prompt) {
    Text lines = {0};
    engine_describe_stop(session_engine(prompt->session), &lines);
    print(prompt, text_string(&lines));
    text_free(&lines);
}

// False if the line is for the engine alone.
static bool carry_out_own(Prompt *prompt, const char *line) {
    const bool asks_help = take_word(&line, "help");
    if (asks_help && is_at_end(line)) {
        engine_command(session_engine(prompt->session), "help");
    } else if (!take_word(&line, "screen") || !is_at_end(line)) {
        return false;
    }
    if (asks_help) {
        print(prompt, screen_help);
    } else {
        show_screen(prompt);
    }
    return true;
}

static bool carry_out(Prompt *prompt, const char *line) {
    Session *session = prompt->session;
    if (carry_out_own(prompt, line)) {
        return true;
    }
    const SimTime before = sim_now(machine_sim(session_machine(session)));
    const bool understood = session_command(session, line);
    headless_run_to_stop(session);
    if (sim_now(machine_sim(session_machine(session))) < before) {
        console_turn_back(session_console(session));
    }
    if (understood && engine_wants_restart(session_engine(session)) && session_restart(session)) {
        show_stop(prompt);
    }
    return understood;
}

static void take_line(Prompt *prompt, const char *line) {
    if (line[strspn(line, " \t")] == '\0') {
        if (prompt->source.is_person && prompt->repeated.length > 0) {
            carry_out(prompt, text_string(&prompt->repeated));
        }
        return;
    }
    text_truncate(&prompt->repeated, 0);
    if (carry_out(prompt, line) && is_step(line)) {
        text_append_string(&prompt->repeated, line);
    }
}

void prompt_run(Session *session) {
    Prompt prompt = {.session = session};
    headless_run_to_stop(session);
    if (session_poll(session) == SESSION_OVER) {
        return;
    }
    prompt.source = line_source_open(session);
    if (prompt.source.editor != NULL) {
        print(&prompt, greeting);
    }
    show_stop(&prompt);
    Text line = {0};
    while (line_source_read(&prompt.source, &line)) {
        take_line(&prompt, text_string(&line));
    }
    text_free(&line);
    text_free(&prompt.repeated);
    line_source_close(&prompt.source);
}
