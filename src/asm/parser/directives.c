#include "asm/parser/directives.h"

#include <string.h>

// clang-format off
#define DATA(word, size, later) {word, directive_data, NAME_OPTIONAL, size, later}
#define NAMED(word, handler, use, variant) {word, handler, use, variant, false}
#define PLAIN(word, handler, variant) {word, handler, NAME_NEVER, variant, false}
#define LATER(word, handler, variant) {word, handler, NAME_NEVER, variant, true}

static const Directive directives[] = {
    DATA("DB", 1, false), DATA("DW", 2, false), DATA("DD", 4, false), DATA("DF", 6, false), DATA("DQ", 8, false),
    DATA("DT", 10, false), DATA("BYTE", 1, true), DATA("SBYTE", 1, true), DATA("WORD", 2, true), DATA("SWORD", 2, true),
    DATA("DWORD", 4, true), DATA("SDWORD", 4, true), DATA("FWORD", 6, true), DATA("QWORD", 8, true),
    DATA("TBYTE", 10, true), DATA("REAL4", 4, true), DATA("REAL8", 8, true), DATA("REAL10", 10, true),

    NAMED("EQU", directive_equ, NAME_REQUIRED, 0), NAMED("LABEL", directive_label, NAME_OPENS, 0),
    NAMED("SEGMENT", directive_segment, NAME_OPENS, 0), NAMED("ENDS", directive_ends, NAME_CLOSES, 0),
    NAMED("PROC", directive_proc, NAME_OPENS, 0), NAMED("ENDP", directive_endp, NAME_CLOSES, 0),
    NAMED("STRUC", directive_struc, NAME_OPENS, 0), {"STRUCT", directive_struc, NAME_OPENS, 0, true},
    {"UNION", directive_struc, NAME_OPENS, 1, true}, NAMED("RECORD", directive_record, NAME_OPENS, 0),
    NAMED("GROUP", directive_group, NAME_OPENS, 0),

    PLAIN("ASSUME", directive_assume, 0), PLAIN("ORG", directive_org, 0), PLAIN("EVEN", directive_align, 2),
    PLAIN("ALIGN", directive_align, 0), PLAIN("END", directive_end, 0), PLAIN("PUBLIC", directive_public, 0),
    PLAIN("EXTRN", directive_extrn, 0), LATER("EXTERN", directive_extrn, 0), PLAIN("LOCAL", directive_local, 0),
    PLAIN("COMM", directive_comm, 0),
    LATER("ARG", directive_arg, 0), LATER("USES", directive_uses, 0), PLAIN(".RADIX", directive_radix, 0),

    PLAIN(".MODEL", directive_model, 0), PLAIN(".STACK", directive_stack, 0),
    PLAIN(".CODE", directive_simplified, SIMPLIFIED_CODE), PLAIN(".DATA", directive_simplified, SIMPLIFIED_DATA),
    PLAIN(".DATA?", directive_simplified, SIMPLIFIED_BSS), PLAIN(".CONST", directive_simplified, SIMPLIFIED_CONST),
    PLAIN(".FARDATA", directive_simplified, SIMPLIFIED_FAR_DATA),
    PLAIN(".FARDATA?", directive_simplified, SIMPLIFIED_FAR_BSS),
    LATER(".STARTUP", directive_startup, 0), LATER(".EXIT", directive_exit, 0),

    LATER("MODEL", directive_model, 0), LATER("STACK", directive_stack, 0),
    LATER("CODESEG", directive_simplified, SIMPLIFIED_CODE), LATER("DATASEG", directive_simplified, SIMPLIFIED_DATA),
    LATER("UDATASEG", directive_simplified, SIMPLIFIED_BSS), LATER("CONST", directive_simplified, SIMPLIFIED_CONST),
    LATER("FARDATA", directive_simplified, SIMPLIFIED_FAR_DATA),
    LATER("UFARDATA", directive_simplified, SIMPLIFIED_FAR_BSS),
    LATER("STARTUPCODE", directive_startup, 0), LATER("EXITCODE", directive_exit, 0), LATER("RADIX", directive_radix, 0),
    LATER("IDEAL", directive_switch, SWITCH_IDEAL), LATER("MASM", directive_switch, SWITCH_MASM),
    LATER("JUMPS", directive_switch, SWITCH_JUMPS), LATER("NOJUMPS", directive_switch, SWITCH_NO_JUMPS),
    PLAIN("DOSSEG", directive_switch, SWITCH_DOSSEG), LATER(".DOSSEG", directive_switch, SWITCH_DOSSEG),
    PLAIN(".ALPHA", directive_switch, SWITCH_ALPHA),

    PLAIN(".8086", directive_cpu, LEVEL_8086), PLAIN(".186", directive_cpu, LEVEL_186),
    PLAIN(".286", directive_cpu, LEVEL_286), PLAIN(".286C", directive_cpu, LEVEL_286),
    PLAIN(".286P", directive_cpu, LEVEL_286), PLAIN(".386", directive_cpu, LEVEL_386),
    PLAIN(".386C", directive_cpu, LEVEL_386), PLAIN(".386P", directive_cpu, LEVEL_386),
    LATER(".486", directive_cpu, LEVEL_386), LATER(".486P", directive_cpu, LEVEL_386),
    LATER(".586", directive_cpu, LEVEL_386), LATER(".586P", directive_cpu, LEVEL_386),
    LATER(".686", directive_cpu, LEVEL_386), LATER("P8086", directive_cpu, LEVEL_8086),
    LATER("P186", directive_cpu, LEVEL_186), LATER("P286", directive_cpu, LEVEL_286),
    LATER("P286N", directive_cpu, LEVEL_286), LATER("P286P", directive_cpu, LEVEL_286),
    LATER("P386", directive_cpu, LEVEL_386), LATER("P386N", directive_cpu, LEVEL_386),
    LATER("P386P", directive_cpu, LEVEL_386), LATER("P486", directive_cpu, LEVEL_386),
    LATER("P586", directive_cpu, LEVEL_386), LATER(".686P", directive_cpu, LEVEL_386),

    PLAIN("NAME", directive_name, 0), PLAIN("TITLE", directive_ignored, 0), PLAIN("SUBTTL", directive_ignored, 0),
    PLAIN("PAGE", directive_ignored, 0), PLAIN(".LIST", directive_ignored, 0), PLAIN(".XLIST", directive_ignored, 0),
    PLAIN(".LALL", directive_ignored, 0), PLAIN(".SALL", directive_ignored, 0), PLAIN(".XALL", directive_ignored, 0),
    PLAIN(".CREF", directive_ignored, 0), PLAIN(".XCREF", directive_ignored, 0), PLAIN(".SEQ", directive_ignored, 0),
    PLAIN(".LFCOND", directive_ignored, 0), PLAIN(".SFCOND", directive_ignored, 0),
    PLAIN(".TFCOND", directive_ignored, 0), PLAIN(".8087", directive_ignored, 0), PLAIN(".287", directive_ignored, 0),
    PLAIN(".387", directive_ignored, 0), PLAIN("INCLUDELIB", directive_ignored, 0),
    LATER(".NOLIST", directive_ignored, 0), LATER("SUBTITLE", directive_ignored, 0),
    LATER("OPTION", directive_ignored, 0), LATER("LOCALS", directive_ignored, 0),
    LATER("NOLOCALS", directive_ignored, 0), LATER("SMART", directive_ignored, 0),
    LATER("NOSMART", directive_ignored, 0), LATER("WARN", directive_ignored, 0), LATER("NOWARN", directive_ignored, 0),
    LATER("MASM51", directive_ignored, 0), LATER("QUIRKS", directive_ignored, 0),

    LATER(".IF", directive_unsupported, 0), LATER(".ELSE", directive_unsupported, 0),
    LATER(".ELSEIF", directive_unsupported, 0), LATER(".ENDIF", directive_unsupported, 0),
    LATER(".WHILE", directive_unsupported, 0), LATER(".ENDW", directive_unsupported, 0),
    LATER(".REPEAT", directive_unsupported, 0), LATER(".UNTIL", directive_unsupported, 0),
    LATER(".UNTILCXZ", directive_unsupported, 0), LATER(".BREAK", directive_unsupported, 0),
    LATER(".CONTINUE", directive_unsupported, 0), LATER("INVOKE", directive_unsupported, 0),
};
// clang-format on

void directives_fill(NameTable *table) {
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        name_table_set(table, directives[i].name, strlen(directives[i].name), (void *)&directives[i]);
    }
}

const Directive *directive_of(const Parser *p, const Token *token) {
    return token->kind == TOKEN_NAME ? name_table_get(&p->directives, token->text, token->length) : NULL;
}

bool is_directive(const Parser *p, const Token *token) {
    const Directive *directive = directive_of(p, token);
    return directive != NULL && !directive->is_later;
}

void directives_offer_names(NearestName *nearest) {
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (!directives[i].is_later) {
            nearest_name_offer(nearest, directives[i].name);
        }
    }
}
