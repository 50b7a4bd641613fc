// An alias is remembered once given, so NAME~2 stays NAME~2 when NAME~1 is deleted.
#include "dos/listing.h"

#include <stdlib.h>
#include <string.h>

enum { LIST_CLOCKS = 2000, ENTRY_CLOCKS = 200, ALIAS_PROBES = 16 };

// The names given so far: a hash table that is never more than half full.
typedef struct NameSet {
    ShortName *slots;
    size_t size;
} NameSet;

static bool claim(NameSet *set, ShortName name, ShortName *place) {
    size_t at = name_hash(0, name.bytes, sizeof name.bytes) % set->size;
    for (; set->slots[at].bytes[0] != '\0'; at = (at + 1) % set->size) {
        if (short_name_equals(&set->slots[at], &name)) {
            return false;
        }
    }
    set->slots[at] = name;
    *place = name;
    return true;
}

static bool is_named(const ShortName *name) {
    return name->bytes[0] != '\0';
}

// The entry's slot, or a free one for it, or NULL if there is no room.
static Alias *alias_slot(Dos *dos, const char *folder, const char *name) {
    uint32_t hash = name_hash(name_hash(0, folder, strlen(folder)), name, strlen(name));
    for (uint32_t probe = 0; probe < ALIAS_PROBES; probe++) {
        Alias *alias = &dos->state->aliases[(hash + probe) % ALIAS_MEMORY];
        if (alias->number == 0 || alias->path_hash == hash) {
            alias->path_hash = hash;
            return alias;
        }
    }
    return NULL;
}

static void give_old_aliases(Dos *dos, const char *folder, Listing *listing, NameSet *set) {
    for (size_t i = 0; i < listing->count; i++) {
        const char *host_name = listing->entries[i].name;
        const Alias *alias = is_named(&listing->names[i]) ? NULL : alias_slot(dos, folder, host_name);
        if (alias != NULL && alias->number != 0) {
            claim(set, short_name_alias(host_name, alias->number), &listing->names[i]);
        }
    }
}

static void give_new_aliases(Dos *dos, const char *folder, Listing *listing, NameSet *set) {
    ShortName previous_basis = {{0}};
    uint32_t number = 0;
    for (size_t i = 0; i < listing->count; i++) {
        if (is_named(&listing->names[i])) {
            continue;
        }
        const char *host_name = listing->entries[i].name;
        ShortName basis = short_name_alias(host_name, 0);
        number = short_name_equals(&basis, &previous_basis) ? number + 1 : 1;
        previous_basis = basis;
        while (!claim(set, short_name_alias(host_name, number), &listing->names[i])) {
            number++;
        }
        Alias *alias = alias_slot(dos, folder, host_name);
        if (alias != NULL) {
            alias->number = number;
        }
    }
}

bool listing_read(Dos *dos, const char *host_folder, Listing *listing) {
    *listing = (Listing){0};
    if (dos->drive.operations->list(dos->drive.context, host_folder, &listing->entries, &listing->count) != DRIVE_OK) {
        return false;
    }
    dos->clocks += LIST_CLOCKS + ENTRY_CLOCKS * listing->count;
    listing->names = alloc_zeroed(listing->count + 1, sizeof(ShortName));
    NameSet set = {.size = 2 * listing->count + 1};
    set.slots = alloc_zeroed(set.size, sizeof(ShortName));
    for (size_t i = 0; i < listing->count; i++) {
        ShortName name;
        if (short_name_of_host(listing->entries[i].name, &name)) {
            claim(&set, name, &listing->names[i]);
        }
    }
    give_old_aliases(dos, host_folder, listing, &set);
    give_new_aliases(dos, host_folder, listing, &set);
    free(set.slots);
    return true;
}

void listing_free(Listing *listing) {
    free(listing->entries);
    free(listing->names);
}
