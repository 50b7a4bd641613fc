// A variable's value in words and numbers, as its declaration suggests.
#ifndef DEBUG_VARIABLE_TEXT_H
#define DEBUG_VARIABLE_TEXT_H

#include "base/charset.h"

typedef struct VariableView {
    const char *name;
    uint32_t name_width; // the column that names take
    uint32_t element_size;
    uint32_t size;
    const uint8_t *before;
    const uint8_t *now;
    bool declared_as_text;
} VariableView;

// Appends indented lines. Of a long array it shows only the rows that have changed.
void variable_describe(const VariableView *variable, Charset *charset, Text *out);
// Appends one short line, without the name or a line end.
void variable_summarize(const VariableView *variable, uint32_t codepage, Text *out);
// By the source's line that defines it.
bool variable_is_declared_as_text(const char *line);

#endif
