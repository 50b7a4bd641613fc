// Tells NASM sources from the others, and DOS programs from those for larger systems.
#include <ctype.h>

#include "asm/name_table.h"
#include "asm/nasm_build.h"
#include "asm/nasm_words.h"

// Counts of lines.
typedef struct Evidence {
    uint32_t nasm;
    uint32_t others;
    bool has_org;
    bool leans_to_nasm;
    NameTable variables; // to the text of each one's DB or DW
} Evidence;

static bool is_name(NasmWord word) {
    return word.length > 0 && (isalpha((unsigned char)word.text[0]) || word.text[0] == '_');
}

static bool is_only_nasm(NasmWord first) {
    const NasmWord second = nasm_next_word(first);
    const NasmWord third = nasm_next_word(second);
    if (nasm_word_is(first, "[")) {
        return nasm_word_is(second, "org bits section segment cpu map");
    }
    if (nasm_word_is(second, ": = , equ db dw dd proc endp macro label segment ends")) {
        return nasm_word_is(second, ":") && nasm_word_is(third, "times resb resw resd resq incbin");
    }
    return nasm_word_is(first, "%define %xdefine %idefine %assign %macro %imacro %include %rep %if %ifdef %ifndef %use "
                               "times resb resw resd resq incbin istruc endstruc") ||
           (nasm_word_is(second, "times resb resw resd resq incbin") && third.length > 0 &&
            !nasm_word_is(third, ", [ + -")) ||
           (nasm_word_is(first, "section") && second.length > 0) ||
           (nasm_word_is(first, "segment") && nasm_word_is(second, ".text .data .bss .code")) ||
           (nasm_word_is(first, "bits") && nasm_word_is(second, "16 32 64")) ||
           (nasm_word_is(first, "cpu") && nasm_word_is(second, "8086 186 286 386"));
}

static bool is_never_nasm(NasmWord first) {
    const NasmWord second = nasm_next_word(first);
    if (first.text[0] == '#' || nasm_word_is(second, "segment ends proc endp macro")) {
        return !nasm_word_is(first, "jmp call %define");
    }
    if (!nasm_word_is(second, ": db dw dd equ resb resw times") &&
        nasm_word_is(first, ".model .code .data .stack .startup .exit assume ideal model codeseg dataseg include end "
                            "ends endp endm proc name title")) {
        return true;
    }
    for (NasmWord word = first; word.length > 0; word = nasm_next_word(word)) {
        const NasmWord next = nasm_next_word(word);
        if ((nasm_word_is(word, "byte word dword") && nasm_word_is(next, "ptr")) ||
            (word.text != first.text && nasm_word_is(word, "offset") && is_name(next))) {
            return true;
        }
    }
    return false;
}

// A variable's bare name is its address to NASM, and its value to the others. Nobody stores to an address or loads one
// into AL; and the others do not load a byte into DX.
static void weigh_bare_variables(Evidence *evidence, NasmWord first) {
    const NasmWord second = nasm_next_word(first);
    const NasmWord target = nasm_word_is(second, ":") ? nasm_next_word(nasm_next_word(second)) : second;
    const NasmWord comma = nasm_next_word(target);
    const NasmWord operand = nasm_next_word(comma);
    if (!nasm_word_is(comma, ",")) {
        return;
    }
    evidence->others += name_table_get(&evidence->variables, target.text, target.length) != NULL;
    if (nasm_next_word(operand).length == 0) {
        const char *directive = name_table_get(&evidence->variables, operand.text, operand.length);
        evidence->others += directive != NULL && nasm_word_is(target, "al ah bl bh cl ch dl dh ax cx");
        evidence->leans_to_nasm |= directive != NULL && name_starts_with(directive, "db") &&
                                   nasm_word_is(first, "mov") && nasm_word_is(target, "dx bx si di bp");
    }
}

static void weigh_line(Evidence *evidence, NasmWord first) {
    const NasmWord second = nasm_next_word(first);
    evidence->nasm += is_only_nasm(first);
    evidence->others += is_never_nasm(first);
    if (nasm_word_is(first, "org")) {
        evidence->has_org = true;
        evidence->leans_to_nasm |= name_starts_with(second.text, "0x");
    }
    if (nasm_word_is(second, "db dw")) {
        name_table_set(&evidence->variables, first.text, first.length, (void *)second.text);
    }
}

static NasmWord first_word_of(const Sources *sources, uint32_t file, uint32_t line) {
    return nasm_first_word(sources_line(sources, (SourceRef){file, line}));
}

NasmLikeness nasm_likeness(const Sources *sources, uint32_t file) {
    if (name_ends_with(sources_path(sources, file), ".nasm")) {
        return NASM_SURELY;
    }
    Evidence evidence = {0};
    const uint32_t line_count = sources_line_count(sources, file);
    for (uint32_t line = 1; line <= line_count; line++) {
        const NasmWord first = first_word_of(sources, file, line);
        if (first.length > 0) {
            weigh_line(&evidence, first);
        }
    }
    const bool is_undecided = evidence.nasm == 0 && evidence.others == 0 && evidence.has_org;
    for (uint32_t line = 1; line <= line_count && is_undecided; line++) {
        weigh_bare_variables(&evidence, first_word_of(sources, file, line));
    }
    name_table_free(&evidence.variables);
    if (is_undecided && evidence.others == 0) {
        return evidence.leans_to_nasm ? NASM_SURELY : NASM_POSSIBLY;
    }
    return evidence.nasm > evidence.others ? NASM_SURELY : NASM_NEVER;
}

uint32_t nasm_find_foreign_line(const Sources *sources, uint32_t file) {
    uint32_t foreign = 0;
    for (uint32_t line = 1; line <= sources_line_count(sources, file); line++) {
        NasmWord first = first_word_of(sources, file, line);
        first = nasm_word_is(first, "[") ? nasm_next_word(first) : first;
        const NasmWord second = nasm_next_word(first);
        const bool calls_linux = nasm_word_is(first, "int") && nasm_word_is(second, "80h 0x80 080h");
        const bool is_wide = nasm_word_is(first, "bits") && nasm_word_is(second, "32 64");
        if (nasm_word_is(first, "org use16") || (nasm_word_is(first, "bits int") && !calls_linux && !is_wide)) {
            return 0;
        }
        const bool is_sign = calls_linux || is_wide || (nasm_word_is(first, "syscall") && second.length == 0) ||
                             (nasm_word_is(first, "push mov") && nasm_word_is(second, "ebp rbp rax rdi"));
        foreign = foreign == 0 && is_sign ? line : foreign;
    }
    return foreign;
}
