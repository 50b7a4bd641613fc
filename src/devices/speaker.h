// A loudspeaker. Whoever plays or records it puts a probe on its pin.
#ifndef DEVICES_SPEAKER_H
#define DEVICES_SPEAKER_H

#include "sim/part.h"

enum { SPEAKER_IN }; // the pin

extern const PartType speaker_type;

#endif
