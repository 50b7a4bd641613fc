// Names as a guest spells them, in its code page or in UTF-8, and as the host does.
#ifndef DOS_SPELLING_H
#define DOS_SPELLING_H

#include "dos/kernel.h"

bool spelling_is_ascii(const char *text);
// How many bytes belong together at the start of `text`, at least 1. The second byte of a double-byte character may
// look like a letter, '\' or '|'.
size_t spelling_step(const Dos *dos, const char *text);
// Puts ASCII letters in capitals.
void spelling_capitalize(const Dos *dos, char *text);
// Whether two of the host's names differ at most in letter case: Latin-1's, Greek and Cyrillic too.
bool spelling_equals(const char *left, const char *right);

// Appends the name as UTF-8. Where its bytes are good UTF-8 and good in the code page, the likelier reading wins.
void spelling_to_host(const Dos *dos, const char *guest_name, Text *host_name);
// False if the code page lacks one of its characters, or one is a control character.
bool spelling_to_guest(const Dos *dos, const char *host_name, Text *guest_name);

#endif
