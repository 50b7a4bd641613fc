#include "base/text_file_guess.h"

#include <string.h>

enum {
    ASCII_END = 0x80,
    GB2312_FIRST = 0xA1,
    GB2312_LAST_COMMON_LEAD = 0xD7,
    FIRST_BOX_PIECE = 0xB0,
    LAST_BOX_PIECE = 0xDF,
    FIRST_WINDOWS_LETTER = 0xC0,
};

static const char pc_letters[] = "\x81\x82\x83\x84\x87\x88\x89\x8D\x8F\x90\xA2\xA4\xA5";
static const char pc_lines_and_blocks[] = "\xB0\xB1\xB2\xC4\xCD\xDB\xDC\xDF";
static const char pc_corners_and_sides[] = "\xB3\xB9\xBA\xBB\xBC\xBF\xC0\xC8\xC9\xCC\xD9\xDA\xDB\xDC\xDF\xFE";
static const char turkish_letters[] = "\xDD\xDE\xF0\xFD\xFE";
static const char cyrillic_but_not_greek[] = "\xE0\xFF";

// How many of the bytes above ASCII speak for each reading.
typedef struct Evidence {
    size_t total;
    size_t chinese;
    size_t pc;
    size_t in_foreign_words;
    size_t cyrillic;
    size_t turkish;
} Evidence;

// Without a BOM, UTF-16 shows as a zero in every other byte of its first characters.
static bool is_utf16(const uint8_t *bytes, size_t size) {
    return (size >= 2 && bytes[0] + bytes[1] == 0xFF + 0xFE) ||
           (size >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0));
}

// Other encodings seldom make a valid sequence by chance, so a few bad bytes are taken for damage.
static bool is_utf8(const uint8_t *bytes, size_t size) {
    size_t good = 0;
    size_t bad = 0;
    for (size_t i = 0; i < size;) {
        uint32_t character = 0;
        const size_t length = utf8_decode(bytes + i, size - i, &character);
        const bool is_bad = character == REPLACEMENT_CHARACTER && length != 3;
        bad += is_bad;
        good += !is_bad && length > 1;
        i += is_bad ? 1 : length;
    }
    return good > 2 * bad || (size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0);
}

static bool is_letter(uint8_t byte) {
    return (byte >= 'A' && byte <= 'Z') || (byte >= 'a' && byte <= 'z');
}

static size_t count_among(const uint8_t *run, size_t length, const char *set) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        count += strchr(set, run[i]) != NULL;
    }
    return count;
}

static size_t count_between(const uint8_t *run, size_t length, uint8_t first, uint8_t last) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        count += run[i] >= first && run[i] <= last;
    }
    return count;
}

static bool has_drawn_line(const uint8_t *run, size_t length) {
    for (size_t i = 0; i + 2 < length; i++) {
        if (run[i] == run[i + 1] && run[i] == run[i + 2] && strchr(pc_lines_and_blocks, run[i]) != NULL) {
            return true;
        }
    }
    return false;
}

// `run` is bytes above ASCII, with `letters` ASCII letters, 0 to 2, touching its ends.
static void weigh_run(Evidence *evidence, const uint8_t *run, size_t length, int letters) {
    evidence->total += length;
    const bool is_drawing =
        has_drawn_line(run, length) && count_between(run, length, FIRST_BOX_PIECE, LAST_BOX_PIECE) == length;
    if (is_drawing || (length == 1 && strchr(letters > 0 ? pc_letters : pc_corners_and_sides, run[0]) != NULL)) {
        evidence->pc += length;
        return;
    }
    const bool is_within_word = length == 2 && letters == 2;
    for (size_t i = 0; i + 1 < length && !is_within_word; i += 2) {
        const bool is_common = run[i] >= GB2312_FIRST && run[i] <= GB2312_LAST_COMMON_LEAD;
        evidence->chinese += is_common && run[i + 1] >= GB2312_FIRST ? 2 : 0;
    }
    if (length > 2 && letters == 0) {
        evidence->in_foreign_words += count_between(run, length, FIRST_WINDOWS_LETTER, UINT8_MAX);
    }
    evidence->cyrillic += count_among(run, length, cyrillic_but_not_greek);
    evidence->turkish += count_among(run, length, turkish_letters);
}

static Evidence gather_evidence(const uint8_t *bytes, size_t size) {
    Evidence evidence = {0};
    for (size_t start = 0; start < size; start++) {
        size_t end = start;
        while (end < size && bytes[end] >= ASCII_END) {
            end++;
        }
        if (end > start) {
            const int letters = (start > 0 && is_letter(bytes[start - 1])) + (end < size && is_letter(bytes[end]));
            weigh_run(&evidence, bytes + start, end - start, letters);
        }
        start = end;
    }
    return evidence;
}

TextEncoding text_file_guess(const uint8_t *bytes, size_t size) {
    if (is_utf16(bytes, size)) {
        return ENCODING_UTF16;
    }
    const Evidence evidence = gather_evidence(bytes, size);
    if (evidence.total == 0) {
        return ENCODING_ASCII;
    }
    if (is_utf8(bytes, size)) {
        return ENCODING_UTF8;
    }
    if (2 * evidence.pc > evidence.total) {
        return ENCODING_PC;
    }
    if (2 * evidence.chinese > evidence.total - evidence.pc) {
        return ENCODING_GBK;
    }
    if (2 * evidence.in_foreign_words > evidence.total) {
        // These letters make a tenth of Russian.
        return 50 * evidence.cyrillic > evidence.total ? ENCODING_WINDOWS_1251 : ENCODING_WINDOWS_1253;
    }
    return 4 * evidence.turkish > evidence.total ? ENCODING_WINDOWS_1254 : ENCODING_WINDOWS_1252;
}
