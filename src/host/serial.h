// The host's end of a serial line: a pseudo-terminal, a TCP port on loopback, or a file. Only closing ever waits.
#ifndef HOST_SERIAL_H
#define HOST_SERIAL_H

#include <stdint.h>

#include "base/text.h"

typedef struct HostSerial HostSerial;

// Each gives NULL on failure, and appends the cause to `problem`.
HostSerial *host_serial_open_pty(Text *problem);
// Port 0 takes any that is free. While one peer is connected, the next waits.
HostSerial *host_serial_open_tcp(uint16_t port, Text *problem);
// Empties the file. Nothing is ever read from it.
HostSerial *host_serial_open_file(const char *path, Text *problem);

// Where a peer finds it: "/dev/pts/3", "127.0.0.1:2323", or the file's path.
const char *host_serial_name(const HostSerial *serial);
// Each gives how many bytes it has moved: none while there is no peer, or the peer is not ready.
size_t host_serial_read(HostSerial *serial, uint8_t *bytes, size_t capacity);
size_t host_serial_write(HostSerial *serial, const uint8_t *bytes, size_t count);
// Whether any peer has gone away so far.
bool host_serial_was_left(const HostSerial *serial);
// The errno of a write to the file that failed, or 0.
int host_serial_error(const HostSerial *serial);
// Writes for as long as a peer keeps taking bytes, and gives how many it took.
size_t host_serial_write_rest(HostSerial *serial, const uint8_t *bytes, size_t count);
// Gives a peer a moment to read what was written. Frees `serial`.
void host_serial_close(HostSerial *serial);

#endif
