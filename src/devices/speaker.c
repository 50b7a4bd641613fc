// A loudspeaker is only a place to listen: the front end turns the signal on its pin into sound.
#include "devices/speaker.h"

const PartType speaker_type = {
    .name = "speaker",
    .summary = "a loudspeaker",
    .pins = (const PinSpec[]){{.name = "in", .first = SPEAKER_IN, .help = "moves the cone"}, {0}},
};
