// A WAV file of 16-bit mono samples. Its header is kept current, so the file is valid however the run ends.
#ifndef DEBUG_WAV_H
#define DEBUG_WAV_H

#include "debug/sound.h"

enum { WAV_SIZE_LIMIT = 1 << 30 };

typedef struct Wav Wav;

// The file never grows past `size_limit` bytes. NULL, with the cause in `problem`, if it cannot be written.
Wav *wav_open(const char *path, uint32_t rate, uint32_t size_limit, Text *problem);
// For sound_create(). Call sound_flush() before wav_close().
SoundSink wav_sink(Wav *wav);
// A write has failed or the limit is reached: later samples are dropped, and wav_close() tells why.
bool wav_failed(const Wav *wav);
// False, with the cause in `problem`, if the recording is incomplete.
bool wav_close(Wav *wav, Text *problem);

#endif
