// The INT 21h functions on DOS itself: vectors, version, switches, country and errors.
#include "dos/names.h"

enum { COUNTRY_USA = 1, CODE_PAGE = 437, OEM_MICROSOFT = 0xFF, COUNTRY_SIZE = 34, COUNTRY_CASE_MAP = 0x12 };

static DosResult do_nothing(Dos *dos, Registers *regs) {
    (void)dos;
    regs->al = 0;
    return DOS_OK;
}

static DosResult set_vector(Dos *dos, Registers *regs) {
    far_put(dos, 0, regs->al * 4, (FarPointer){regs->dx, regs->ds});
    return DOS_OK;
}

static DosResult get_vector(Dos *dos, Registers *regs) {
    FarPointer vector = far_get(dos, 0, regs->al * 4);
    regs->es = vector.segment;
    regs->bx = vector.offset;
    return DOS_OK;
}

static DosResult set_verify(Dos *dos, Registers *regs) {
    dos->state->verify = (regs->al & 1) != 0;
    return DOS_OK;
}

static DosResult get_verify(Dos *dos, Registers *regs) {
    regs->al = dos->state->verify;
    return DOS_OK;
}

static DosResult get_version(Dos *dos, Registers *regs) {
    regs->bx = regs->al == 1 ? 0 : OEM_MICROSOFT << 8;
    regs->cx = 0;
    regs->al = dos->version_major;
    regs->ah = dos->version_minor;
    return DOS_OK;
}

static DosResult break_setting(Dos *dos, Registers *regs) {
    enum { GET = 0, SET = 1, SWAP = 2, BOOT_DRIVE = 5, TRUE_VERSION = 6 };
    bool before = dos->state->check_break;
    if (regs->al == SET || regs->al == SWAP) {
        dos->state->check_break = (regs->dl & 1) != 0;
    }
    if (regs->al == GET || regs->al == SWAP) {
        regs->dl = before;
    } else if (regs->al == BOOT_DRIVE) {
        regs->dl = DRIVE_C;
    } else if (regs->al == TRUE_VERSION) {
        regs->bl = dos->version_major;
        regs->bh = dos->version_minor;
        regs->dx = 0;
    } else if (regs->al != SET) {
        (void)dos_missing_subfunction(dos, "system values");
        regs->al = UINT8_MAX;
    }
    return DOS_OK;
}

static DosResult get_in_dos(Dos *dos, Registers *regs) {
    (void)dos;
    regs->es = DOS_RAM_SEGMENT;
    regs->bx = RAM_IN_DOS;
    return DOS_OK;
}

static DosResult get_list_of_lists(Dos *dos, Registers *regs) {
    (void)dos;
    regs->es = DOS_RAM_SEGMENT;
    regs->bx = RAM_LIST_OF_LISTS;
    return DOS_OK;
}

static DosResult switch_character(Dos *dos, Registers *regs) {
    enum { GET, SET, GET_DEVICE_RULE, SET_DEVICE_RULE };
    if (regs->al == GET) {
        regs->dl = dos->state->switch_character;
    } else if (regs->al == SET) {
        dos->state->switch_character = regs->dl;
    } else if (regs->al == GET_DEVICE_RULE) {
        regs->dl = UINT8_MAX; // devices need no \DEV\ before their names
    }
    regs->al = regs->al <= SET_DEVICE_RULE ? 0 : UINT8_MAX;
    return DOS_OK;
}

static void put_country(Dos *dos, FarPointer at, size_t size) {
    // Month first; the currency, thousands, decimal, date and time marks; 2 decimals; a 12-hour clock; the list mark.
    uint8_t record[COUNTRY_SIZE] = {[2] = '$', [7] = ',', [9] = '.', [11] = '-', [13] = ':', [16] = 2, [22] = ','};
    record[COUNTRY_CASE_MAP] = RAM_FAR_RETURN;
    record[COUNTRY_CASE_MAP + 3] = DOS_RAM_SEGMENT >> 8;
    memory_put_bytes(dos->memory, at.segment, at.offset, record, size_min(size, sizeof record));
}

static DosResult country(Dos *dos, Registers *regs) {
    enum { USED_SIZE = 24 }; // the rest is reserved, and DOS 2 programs leave no room for it
    uint16_t code = regs->al == UINT8_MAX ? regs->bx : regs->al;
    if (code > COUNTRY_USA) {
        (void)dos_missing_subfunction(dos, "countries other than the United States");
        return DOS_FILE_NOT_FOUND;
    }
    if (regs->dx != UINT16_MAX) {
        put_country(dos, (FarPointer){regs->dx, regs->ds}, USED_SIZE);
        regs->bx = COUNTRY_USA;
        regs->ax = COUNTRY_USA;
    }
    return DOS_OK;
}

static void capitalize(Dos *dos, const Registers *regs, uint16_t count, bool stop_at_nul) {
    for (uint16_t i = 0; i < count; i++) {
        uint16_t at = (uint16_t)(regs->dx + i);
        uint8_t byte = memory_get8(dos->memory, regs->ds, at);
        if (byte == 0 && stop_at_nul) {
            break;
        }
        memory_put8(dos->memory, regs->ds, at, (uint8_t)dos_upper((char)byte));
    }
}

static DosResult extended_country(Dos *dos, Registers *regs) {
    enum { GENERAL = 0x01, LEAD_BYTES = 0x07, UPPER_CHARACTER = 0x20, UPPER_STRING = 0x21, UPPER_ASCIIZ = 0x22 };
    static const uint8_t HEAD[] = {GENERAL, COUNTRY_SIZE + 4, 0, COUNTRY_USA, 0, CODE_PAGE & 0xFF, CODE_PAGE >> 8};
    switch (regs->al) {
    case GENERAL:
        regs->cx = (uint16_t)size_min(regs->cx, sizeof HEAD + COUNTRY_SIZE);
        memory_put_bytes(dos->memory, regs->es, regs->di, HEAD, size_min(regs->cx, sizeof HEAD));
        put_country(dos, (FarPointer){(uint16_t)(regs->di + sizeof HEAD), regs->es},
                    regs->cx - size_min(regs->cx, sizeof HEAD));
        return DOS_OK;
    case LEAD_BYTES:
        memory_put8(dos->memory, regs->es, regs->di, LEAD_BYTES);
        far_put(dos, regs->es, (uint16_t)(regs->di + 1), (FarPointer){RAM_LEAD_BYTES, DOS_RAM_SEGMENT});
        regs->cx = 1 + sizeof(FarPointer);
        return DOS_OK;
    case UPPER_CHARACTER:
        regs->dl = (uint8_t)dos_upper((char)regs->dl);
        return DOS_OK;
    case UPPER_STRING:
    case UPPER_ASCIIZ:
        capitalize(dos, regs, regs->al == UPPER_STRING ? regs->cx : UINT16_MAX, regs->al == UPPER_ASCIIZ);
        return DOS_OK;
    default:
        return dos_missing_subfunction(dos, "country tables");
    }
}

static DosResult lead_bytes(Dos *dos, Registers *regs) {
    if (regs->al != 0) {
        return dos_missing_subfunction(dos, "double-byte console input");
    }
    regs->ds = DOS_RAM_SEGMENT;
    regs->si = RAM_LEAD_BYTES + 2;
    return DOS_OK;
}

static DosResult code_page(Dos *dos, Registers *regs) {
    enum { GET = 1, SET = 2 };
    if (regs->al == GET) {
        regs->bx = CODE_PAGE;
        regs->dx = CODE_PAGE;
    } else if (regs->al != SET || regs->bx != CODE_PAGE) {
        return dos_missing_subfunction(dos, "code page switching");
    }
    return DOS_OK;
}

static DosResult extended_error(Dos *dos, Registers *regs) {
    enum { OUT_OF_RESOURCE = 1, NOT_ALLOWED = 3, PROGRAM_ERROR = 7, NOT_FOUND = 8, BAD_FORMAT = 9, EXISTS = 12 };
    enum { ASK_USER = 3, ABORT = 4, PANIC = 5 };
    enum { UNKNOWN = 1, DISK = 2, MEMORY = 5 };
    static const struct {
        DosResult error;
        uint8_t class, action, locus;
    } KINDS[] = {
        {DOS_OK, 0, 0, 0},
        {DOS_FILE_NOT_FOUND, NOT_FOUND, ASK_USER, DISK},
        {DOS_PATH_NOT_FOUND, NOT_FOUND, ASK_USER, DISK},
        {DOS_TOO_MANY_FILES, OUT_OF_RESOURCE, ABORT, UNKNOWN},
        {DOS_DENIED, NOT_ALLOWED, ASK_USER, DISK},
        {DOS_ARENA_WRECKED, PROGRAM_ERROR, PANIC, MEMORY},
        {DOS_NO_MEMORY, OUT_OF_RESOURCE, ABORT, MEMORY},
        {DOS_BAD_BLOCK, PROGRAM_ERROR, ABORT, MEMORY},
        {DOS_BAD_ENVIRONMENT, PROGRAM_ERROR, ABORT, MEMORY},
        {DOS_BAD_FORMAT, BAD_FORMAT, ASK_USER, UNKNOWN},
        {DOS_BAD_DRIVE, NOT_FOUND, ASK_USER, DISK},
        {DOS_CURRENT_FOLDER, NOT_ALLOWED, ASK_USER, DISK},
        {DOS_NO_MORE_FILES, NOT_FOUND, ASK_USER, DISK},
        {DOS_FILE_EXISTS, EXISTS, ASK_USER, DISK},
    };
    regs->ax = (uint16_t)dos->state->last_error;
    regs->bh = PROGRAM_ERROR;
    regs->bl = ABORT;
    regs->ch = UNKNOWN;
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        if (KINDS[i].error == dos->state->last_error) {
            regs->bh = KINDS[i].class;
            regs->bl = KINDS[i].action;
            regs->ch = KINDS[i].locus;
        }
    }
    return DOS_OK;
}

const DosFunction SYSTEM_FUNCTIONS[] = {
    {0x0D, false, do_nothing}, // disk reset: nothing is buffered
    {0x18, false, do_nothing}, // these four are empty in MS-DOS too
    {0x1D, false, do_nothing},       {0x1E, false, do_nothing},     {0x20, false, do_nothing},
    {0x25, false, set_vector},       {0x2E, false, set_verify},     {0x30, false, get_version},
    {0x33, false, break_setting},    {0x34, false, get_in_dos},     {0x35, false, get_vector},
    {0x37, false, switch_character}, {0x38, true, country},         {0x52, false, get_list_of_lists},
    {0x54, false, get_verify},       {0x59, false, extended_error}, {0x63, true, lead_bytes},
    {0x65, true, extended_country},  {0x66, true, code_page},       {0},
};
