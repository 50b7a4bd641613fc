// Guesses a text file's encoding from its bytes.
#ifndef BASE_TEXT_FILE_GUESS_H
#define BASE_TEXT_FILE_GUESS_H

#include "base/text_file.h"

TextEncoding text_file_guess(const uint8_t *bytes, size_t size);

#endif
