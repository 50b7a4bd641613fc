// Reading the screen as text is slow, above all in a graphics mode, so it is done only when the card has changed.
#include <string.h>

#include "debug/expression/tree.h"
#include "devices/video.h"

// A node's `origin` is the video area followed by the card's state.
enum { VIDEO_AREA = 0xA0000, VIDEO_AREA_SIZE = 0x20000, BANK_SIZE = 0x8000 };

// The CPU writes unheard to the banks that the card leaves as plain RAM.
static bool area_is_unchanged(const Memory *memory, const char *kept, bool only_plain_banks) {
    for (uint32_t at = 0; at < VIDEO_AREA_SIZE; at += BANK_SIZE) {
        const bool is_plain = (memory->traps[(VIDEO_AREA + at) >> MEMORY_PAGE_BITS] & MEMORY_TRAP_DEVICE) == 0;
        if ((is_plain || !only_plain_banks) && memcmp(memory->bytes + VIDEO_AREA + at, kept + at, BANK_SIZE) != 0) {
            return false;
        }
    }
    return true;
}

void node_update_screen(Expression *expression, Node *node) {
    const Part *video = machine_video(expression->names.machine, node->computer);
    const Memory *memory = video->memory;
    const size_t state_size = video->type->state_size;
    const uint64_t activity = sim_activity(video->sim) + memory->trapped_writes;
    const bool was_quiet = activity == node->activity;
    node->activity = activity;
    if (node->origin.length > 0 && area_is_unchanged(memory, node->origin.bytes, was_quiet) &&
        (was_quiet || memcmp(video->state, node->origin.bytes + VIDEO_AREA_SIZE, state_size) == 0)) {
        return;
    }
    text_truncate(&node->origin, 0);
    text_append(&node->origin, memory->bytes + VIDEO_AREA, VIDEO_AREA_SIZE);
    text_append(&node->origin, video->state, state_size);
    text_truncate(&node->text, 0);
    video_append_text(video, expression_charset(expression, node->computer), &node->text);
}
