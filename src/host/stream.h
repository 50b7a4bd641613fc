// Standard input, output and error, unbuffered.
#ifndef HOST_STREAM_H
#define HOST_STREAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum Stream { STREAM_INPUT, STREAM_OUTPUT, STREAM_ERROR } Stream;

// Fills any of the three that is closed with the null device, lest a file opened later take its place.
void stream_open_missing(void);
bool stream_is_terminal(Stream stream);

typedef enum ReadResult { READ_BYTES, READ_NOTHING_YET, READ_ENDED } ReadResult;

// Takes what standard input has, waiting up to `seconds` for it. A signal cuts the wait short.
ReadResult stream_read(uint8_t *bytes, size_t capacity, size_t *count, double seconds);

typedef enum WriteResult { WRITE_DONE, WRITE_CLOSED, WRITE_FAILED, WRITE_STOPPED } WriteResult;

// Writes it all, unless the reader has gone, or has stalled while signals_stop_request() stands. WRITE_FAILED sets
// errno.
WriteResult stream_write(Stream stream, const void *bytes, size_t count);

#endif
