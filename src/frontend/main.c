#include "frontend/commands.h"
#include "host/signals.h"
#include "host/stream.h"

int main(int argc, char **argv) {
    stream_open_missing();
    signals_install();
    return commands_run(argc, argv);
}
