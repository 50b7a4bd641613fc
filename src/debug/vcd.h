// Records every pin of the named parts as a Value Change Dump (IEEE 1364). Its bytes do not depend on when it is fed.
#ifndef DEBUG_VCD_H
#define DEBUG_VCD_H

#include "sim/part.h"

enum { VCD_SIZE_LIMIT = 1 << 30 };

typedef struct Vcd Vcd;

// The file's time 0 is sim_now(), and it never grows past `size_limit` bytes. NULL, with the cause in `problem`, if it
// cannot be written.
Vcd *vcd_open(const char *path, Sim *sim, size_t size_limit, Text *problem);
// Brings it up to sim_now(). False once a write has failed or the limit is reached; vcd_close() then tells why.
bool vcd_feed(Vcd *vcd);
// Before the Sim is destroyed. False, with the cause in `problem`, if the recording is incomplete.
bool vcd_close(Vcd *vcd, Text *problem);

#endif
