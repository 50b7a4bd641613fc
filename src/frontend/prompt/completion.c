#include "frontend/prompt/completion.h"

#include <ctype.h>
#include <string.h>

enum { GAP = 2, MOST_CHOICES = 200 };

void completion_offer_command(Completions *completions, const char *line, const char *command) {
    const size_t start = strspn(line, " \t");
    if (!name_starts_with(command, line + start)) {
        return;
    }
    completions->start = start;
    *ARRAY_PUSH(completions->words) = NULL;
    char **words = completions->words.items;
    size_t at = completions->words.count - 1;
    for (; at > 0 && strcmp(words[at - 1], command) > 0; at--) {
        words[at] = words[at - 1];
    }
    words[at] = alloc_string(command);
}

static size_t shared_length(const Completions *completions) {
    const char *first = completions->words.items[0];
    size_t length = strlen(first);
    for (size_t i = 1; i < completions->words.count; i++) {
        const char *word = completions->words.items[i];
        size_t same = 0;
        while (same < length && tolower((unsigned char)word[same]) == tolower((unsigned char)first[same])) {
            same++;
        }
        length = same;
    }
    return length;
}

static void list_choices(const Completions *completions, uint32_t columns, Text *out) {
    const size_t count = completions->words.count < MOST_CHOICES ? completions->words.count : MOST_CHOICES;
    size_t width = GAP;
    for (size_t i = 0; i < count; i++) {
        const size_t needed = strlen(completions->words.items[i]) + GAP;
        width = needed > width ? needed : width;
    }
    const size_t across = columns > width ? columns / width : 1;
    for (size_t i = 0; i < count; i++) {
        const bool ends_row = (i + 1) % across == 0 || i + 1 == count;
        text_printf(out, "%-*s%s", ends_row ? 0 : (int)width, completions->words.items[i], ends_row ? "\n" : "");
    }
    if (count < completions->words.count) {
        text_printf(out, "and %zu more\n", completions->words.count - count);
    }
}

void completion_settle(const Completions *completions, const char *line, uint32_t columns, Text *replacement,
                       Text *choices) {
    if (completions->words.count == 0) {
        return;
    }
    const char *first = completions->words.items[0];
    const size_t shared = shared_length(completions);
    if (completions->words.count == 1) {
        const bool is_command = completions->start == strspn(line, " \t");
        text_printf(replacement, "%s%s", first, is_command ? " " : "");
    } else if (shared > strlen(line + completions->start)) {
        text_append(replacement, first, shared);
    } else {
        list_choices(completions, columns, choices);
    }
}
