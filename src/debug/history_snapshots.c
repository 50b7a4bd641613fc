// A difference is the exclusive or of two images, so the same one leads forwards and backwards.
#include "debug/history_snapshots.h"

#include <stdlib.h>
#include <string.h>

enum { CHUNK_SIZE = 64, PAGE_SIZE = 4096 };

struct Difference {
    uint32_t offset;
    uint8_t bits[CHUNK_SIZE];
};

static size_t image_size(const Snapshots *snapshots) {
    return (snapshots->state_size + PAGE_SIZE - 1) / PAGE_SIZE * PAGE_SIZE;
}

static void flip(uint8_t *restrict bytes, const uint8_t *restrict bits) {
    for (size_t i = 0; i < CHUNK_SIZE; i++) {
        bytes[i] ^= bits[i];
    }
}

static void show(Snapshots *snapshots, size_t index) {
    while (snapshots->shown != index) {
        const Snapshot *later =
            &snapshots->row.items[index < snapshots->shown ? snapshots->shown-- : ++snapshots->shown];
        for (size_t i = 0; i < later->difference_count; i++) {
            flip(snapshots->image + later->differences[i].offset, later->differences[i].bits);
        }
    }
}

static void find_differences(const Snapshots *snapshots, Snapshot *snapshot) {
    const uint8_t *before = snapshots->image;
    const uint8_t *after = snapshots->scratch;
    ARRAY(Difference) found = {0};
    for (size_t page = 0; page < image_size(snapshots); page += PAGE_SIZE) {
        const bool differs = memcmp(before + page, after + page, PAGE_SIZE) != 0;
        for (size_t at = page; differs && at < page + PAGE_SIZE; at += CHUNK_SIZE) {
            if (memcmp(before + at, after + at, CHUNK_SIZE) != 0) {
                Difference *difference = ARRAY_PUSH(found);
                difference->offset = (uint32_t)at;
                memcpy(difference->bits, before + at, CHUNK_SIZE);
                flip(difference->bits, after + at);
            }
        }
    }
    snapshot->differences = found.count > 0 ? alloc_resize(found.items, found.count, sizeof(Difference)) : NULL;
    snapshot->difference_count = found.count;
}

void snapshots_take(Snapshots *snapshots, const Sim *sim, Moment moment, uint64_t drive_calls) {
    Snapshot snapshot = {.moment = moment, .drive_calls = drive_calls};
    if (snapshots->row.count == 0) {
        snapshots->state_size = sim_state_size(sim);
        snapshots->image = alloc_zeroed(1, image_size(snapshots));
        snapshots->scratch = alloc_zeroed(1, image_size(snapshots));
        snapshots->bytes = 2 * image_size(snapshots);
        sim_save(sim, snapshots->image);
    } else {
        show(snapshots, snapshots->row.count - 1);
        uint8_t *image = snapshots->scratch;
        sim_save(sim, image);
        find_differences(snapshots, &snapshot);
        snapshots->scratch = snapshots->image;
        snapshots->image = image;
    }
    snapshots->bytes += sizeof snapshot + snapshot.difference_count * sizeof(Difference);
    snapshots->shown = snapshots->row.count;
    *ARRAY_PUSH(snapshots->row) = snapshot;
}

void snapshots_restore(Snapshots *snapshots, size_t index, Sim *sim) {
    show(snapshots, index);
    sim_restore(sim, snapshots->image);
}

size_t snapshots_count_up_to(const Snapshots *snapshots, Moment moment) {
    size_t first = 0;
    for (size_t past = snapshots->row.count; first < past;) {
        const size_t middle = first + (past - first) / 2;
        if (moment_compare(snapshots->row.items[middle].moment, moment) <= 0) {
            first = middle + 1;
        } else {
            past = middle;
        }
    }
    return first;
}

static void free_differences(Snapshots *snapshots, Snapshot *snapshot) {
    snapshots->bytes -= snapshot->difference_count * sizeof(Difference);
    free(snapshot->differences);
    snapshot->differences = NULL;
    snapshot->difference_count = 0;
}

void snapshots_drop_oldest(Snapshots *snapshots) {
    show(snapshots, snapshots->shown > 0 ? snapshots->shown : 1);
    Snapshot *row = snapshots->row.items;
    free_differences(snapshots, &row[1]);
    memmove(row, row + 1, --snapshots->row.count * sizeof *row);
    snapshots->bytes -= sizeof *row;
    snapshots->shown--;
}

void snapshots_truncate(Snapshots *snapshots, size_t count) {
    if (count > 0 && snapshots->shown >= count) {
        show(snapshots, count - 1);
    }
    while (snapshots->row.count > count) {
        free_differences(snapshots, &snapshots->row.items[--snapshots->row.count]);
        snapshots->bytes -= sizeof(Snapshot);
    }
    if (count == 0) {
        free(snapshots->row.items);
        free(snapshots->image);
        free(snapshots->scratch);
        *snapshots = (Snapshots){0};
    }
}
