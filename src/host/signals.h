// Signals, and what the process must undo before one ends it.
#ifndef HOST_SIGNALS_H
#define HOST_SIGNALS_H

#include <stdbool.h>

typedef enum StopRequest { STOP_NONE, STOP_INTERRUPT, STOP_TERMINATE, STOP_HANGUP } StopRequest;

// From now on Ctrl-C, SIGTERM and SIGHUP only leave a request, and writing to a closed pipe or past a file size limit
// is an error like any other. Any other fatal signal restores the terminal first, and so does Ctrl-Z.
void signals_install(void);
StopRequest signals_stop_request(void);
// Whether the request is Ctrl-C, which is then forgotten.
bool signals_take_interrupt(void);
// Whether the process has been suspended and resumed since the last call, so that the terminal needs drawing afresh.
bool signals_take_resumed(void);

#endif
