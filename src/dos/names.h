// 8.3 names: parsing, matching, and aliases for the host's longer ones.
#ifndef DOS_NAMES_H
#define DOS_NAMES_H

#include "dos/kernel.h"

enum { STEM_LENGTH = 8, EXTENSION_LENGTH = 3, SHORT_NAME_LENGTH = 11, SHORT_TEXT_SIZE = 13 };

// As a directory holds it: in capitals, padded with spaces, without the dot.
typedef struct ShortName {
    char bytes[SHORT_NAME_LENGTH];
} ShortName;

// How an FCB begins.
typedef struct FcbName {
    uint8_t drive; // 0: the current one
    ShortName name;
} FcbName;

// AL of function 29h.
typedef enum ParseOption {
    PARSE_SKIP_SEPARATOR = 0x01,
    PARSE_KEEP_DRIVE = 0x02,
    PARSE_KEEP_STEM = 0x04,
    PARSE_KEEP_EXTENSION = 0x08,
} ParseOption;

char dos_upper(char character);
uint32_t name_hash(uint32_t seed, const void *bytes, size_t length);

// Cuts each half to size, and spreads '*' into '?'. False if DOS allows no such name.
bool short_name_parse(const char *text, ShortName *name);
// True if the host's name is a plain 8.3 name as it stands, but for its case.
bool short_name_of_host(const char *host_name, ShortName *name);
// NAME~1.EXT. With `number` 0 there is no tail.
ShortName short_name_alias(const char *host_name, uint32_t number);
void short_name_format(const ShortName *name, char text[SHORT_TEXT_SIZE]);
bool short_name_equals(const ShortName *left, const ShortName *right);
bool short_name_is_wild(const ShortName *name);
bool short_name_matches(const ShortName *pattern, const ShortName *name);
// `pattern`, with each '?' taken from `name`.
ShortName short_name_fill(const ShortName *pattern, const ShortName *name);
Device short_name_device(const ShortName *name, uint8_t *unit);

// Function 29h. Gives the number of characters used.
size_t fcb_name_parse(const char *text, uint8_t options, FcbName *fcb);
bool drive_is_valid(uint8_t drive);

#endif
