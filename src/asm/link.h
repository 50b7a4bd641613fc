// What the linker's files share. Its one public function is link_modules(), in module.h.
#ifndef ASM_LINK_H
#define ASM_LINK_H

#include "asm/module.h"
#include "asm/name_table.h"

enum { PARAGRAPH_SIZE = 16, FRAME_SIZE = 0x10000, IMAGE_LIMIT = 1 << 20 };

typedef struct LinkGroup {
    const ModuleName *name;
    bool has_members;
    bool absolute;
    uint32_t start;
    uint32_t end;
} LinkGroup;

typedef struct LinkSegment LinkSegment;

// One module's share of a segment.
typedef struct LinkPiece {
    const ModuleSegment *source;
    LinkSegment *segment; // NULL if it is absent
    struct LinkPiece *next;
    uint32_t start;
} LinkPiece;

struct LinkSegment {
    const ModuleSegment *source; // of its first piece
    LinkPiece *first;
    LinkPiece *last;
    LinkGroup *group; // or NULL
    bool is_stack;
    bool has_code;
    uint32_t rank;        // under DOSSEG; the segments are sorted by this and the next two
    uint32_t class_order; //
    uint32_t appearance;  //
    uint32_t start;
    uint32_t size;
};

typedef struct LinkUnit LinkUnit;

typedef struct LinkPublic {
    const LinkUnit *unit;
    const ModuleSymbol *symbol;
    bool is_used;
} LinkPublic;

// A module, with what each entry of its lists has come to stand for.
struct LinkUnit {
    const Module *module;
    LinkPiece *pieces;
    LinkGroup **groups;
    LinkPublic *publics;    // one for each symbol
    LinkPublic **externals; // NULL where none is defined
};

typedef struct Linker {
    Diagnostics *diagnostics;
    bool failed;
    LinkUnit *units;
    size_t unit_count;
    LinkSegment *segments; // in the order of their appearance
    LinkSegment **order;   // in the order of the image
    size_t segment_count;
    const LinkSegment *stack; // the last STACK segment that the sources define, or NULL
    LinkGroup *groups;
    size_t group_count;
    Assembly *assembly;
} Linker;

// An address in the image or, if it is absolute, in memory; and the paragraph that its offset counts from.
typedef struct Location {
    int64_t address;
    uint32_t frame;
    bool absolute;
} Location;

// link_layout.c: combines and orders the segments, and gives each piece and group its address.
void link_lay_out(Linker *linker);

// link_names.c
void link_error(Linker *linker, const char *id, SourceRef at, const char *help, const char *format, ...)
    PRINTF_LIKE(5, 6);
void link_resolve_externals(Linker *linker);
// A segment's frame is its own here; an external's is its group's, if it has one.
Location link_locate(const LinkUnit *unit, Base base);
// The frame is the group's, where there is one.
Location link_locate_in_group(const LinkUnit *unit, Base base, uint32_t offset);
AsmAddress link_address(Location location);

// link_fixups.c: fills the image and lists the relocations.
void link_build_image(Linker *linker);

#endif
