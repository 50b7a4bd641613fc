// Standard input's bytes as keystrokes, spelled as bios_type() takes them.
#ifndef FRONTEND_KEY_DECODER_H
#define FRONTEND_KEY_DECODER_H

#include "base/charset.h"

enum { KEY_SEQUENCE_CAPACITY = 32 };

// Set the first two fields and zero the rest.
typedef struct KeyDecoder {
    Charset *charset;
    bool from_terminal; // escape sequences are keys, and DEL is Backspace
    uint8_t pending[KEY_SEQUENCE_CAPACITY];
    size_t pending_count; // bytes that may be the start of a key
    bool after_return;
    uint32_t lacking; // the last character typed as '?' because the code page lacks it; 0: none
} KeyDecoder;

// Appends the keys that this byte completes.
void key_decoder_put(KeyDecoder *decoder, uint8_t byte, Text *keys);
// Nothing follows the pending bytes, so that an ESC is the Esc key.
void key_decoder_settle(KeyDecoder *decoder, Text *keys);

#endif
