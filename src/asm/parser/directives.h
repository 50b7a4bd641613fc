// The table of directives.
#ifndef ASM_PARSER_DIRECTIVES_H
#define ASM_PARSER_DIRECTIVES_H

#include "asm/parser/parser.h"

typedef enum NameUse {
    NAME_NEVER,
    NAME_OPTIONAL, // before it
    NAME_REQUIRED, // before it
    NAME_OPENS,    // required; IDEAL mode puts it after
    NAME_CLOSES,   // optional, on either side
} NameUse;

typedef struct Directive {
    const char *name;
    DirectiveHandler *handler;
    NameUse name_use;
    uint32_t variant;
    bool is_later; // not a reserved word in MASM 5.10
} Directive;

// NULL if the token is none.
const Directive *directive_of(const Parser *p, const Token *token);
// Offers those of MASM 5.10.
void directives_offer_names(NearestName *nearest);

#endif
