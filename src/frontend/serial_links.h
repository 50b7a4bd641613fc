// Serves the `host` setting of the serial chips: what they send goes out, and what arrives goes to their inbox.
#ifndef FRONTEND_SERIAL_LINKS_H
#define FRONTEND_SERIAL_LINKS_H

#include "machine/machine.h"

typedef struct SerialLinks SerialLinks;

// Opens every link and announces it. A file's path is relative to the file `board`, and may not be among `spared`, a
// list of paths that ends with NULL. NULL after reporting why not.
SerialLinks *serial_links_open(Machine *machine, const char *board, const char *const *spared,
                               const Reporter *reporter);
// Whether a person or a program may be at the other end of one.
bool serial_links_are_live(const SerialLinks *links);
// Moves what can be moved without waiting. False once a file cannot be written; serial_links_close() then says why.
bool serial_links_serve(SerialLinks *links);
// Passes on the last bytes and frees the links. False after reporting what could not be written.
bool serial_links_close(SerialLinks *links);

#endif
