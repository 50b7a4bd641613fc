// The directives that only set options, and emu8086's `#...#` lines.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "asm/parser/parser.h"

bool directive_cpu(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)keyword;
    p->now.level = (CpuLevel)variant;
    return true;
}

bool directive_switch(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)keyword;
    switch ((Switch)variant) {
    case SWITCH_IDEAL:
    case SWITCH_MASM:
        p->now.is_ideal = variant == SWITCH_IDEAL;
        break;
    case SWITCH_JUMPS:
    case SWITCH_NO_JUMPS:
        p->now.allows_long_jumps = variant == SWITCH_JUMPS;
        break;
    case SWITCH_DOSSEG:
        p->module->dos_order = true;
        break;
    case SWITCH_ALPHA:
        p->module->alpha_order = true;
        break;
    }
    return true;
}

bool directive_radix(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)variant;
    int64_t radix = 0;
    p->now.radix = 10;
    if (!parse_constant(p, &radix)) {
        return false;
    }
    if (radix < 2 || radix > 16) {
        return fail(p, mark_since(p, keyword), NULL, "the radix is from 2 to 16");
    }
    p->now.radix = (uint8_t)radix;
    return true;
}

bool directive_ignored(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)keyword;
    (void)variant;
    skip_rest(p);
    return true;
}

bool directive_name(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    if (peek(p, 0)->kind == TOKEN_STRING) {
        accept_leniently(p, LENIENT_NAME_STRING, peek(p, 0)->mark);
    }
    return directive_ignored(p, name, keyword, variant);
}

bool directive_unsupported(Parser *p, const Token *name, const Token *keyword, uint32_t variant) {
    (void)name;
    (void)variant;
    if (p->now.has_refused_high_level) {
        return fail_quietly(p);
    }
    p->now.has_refused_high_level = true;
    return fail(p, keyword->mark, "write it with CMP and conditional jumps, or with PUSH and CALL",
                "lab86 does not have MASM 6's high-level directives, such as `%.*s`", TOKEN_TEXT(keyword));
}

// Values are hexadecimal, with or without the H.
static bool set_load_value(Parser *p, const Token *name, const Token *number) {
    static const char *const names[LOAD_SETTING_COUNT] = {
        "LOAD_SEGMENT", "LOAD_OFFSET", "AX", "CX", "DX", "BX", "SP", "BP", "SI", "DI", "ES", "CS", "SS", "DS", "IP"};
    static const char *const halves[] = {"AL", "CL", "DL", "BL", "AH", "CH", "DH", "BH"};
    LoadSettings *load = &p->module->load;
    char *end = NULL;
    const unsigned long value = strtoul(number->text, &end, 16);
    const bool valid = end != number->text && value <= UINT16_MAX &&
                       end + (tolower((unsigned char)*end) == 'h') == number->text + number->length;
    size_t index = 0;
    size_t half = 0;
    while (index < COUNT_OF(names) && !token_is(name, names[index])) {
        index++;
    }
    while (half < COUNT_OF(halves) && !token_is(name, halves[half])) {
        half++;
    }
    if (index == COUNT_OF(names) && half == COUNT_OF(halves)) {
        return fail(p, name->mark, "lab86 knows make_, start, LOAD_SEGMENT, LOAD_OFFSET and the registers",
                    "`%.*s` is not a setting", TOKEN_TEXT(name));
    }
    if (!valid) {
        return fail(p, number->mark, NULL, "this setting needs a hexadecimal number up to 0FFFFh");
    }
    const uint32_t shift = half < COUNT_OF(halves) && half >= 4 ? 8 : 0;
    const uint32_t mask = half < COUNT_OF(halves) ? 0xFFU << shift : UINT16_MAX;
    index = half < COUNT_OF(halves) ? LOAD_AX + half % 4 : index;
    load->given[index] = true;
    load->values[index] = (uint16_t)((load->values[index] & ~mask) | (value << shift & mask));
    return true;
}

static void set_output_type(Parser *p, const Token *name) {
    LoadSettings *load = &p->module->load;
    load->is_bin = token_is(name, "make_bin") || token_is(name, "make_boot");
    if (token_is(name, "make_boot")) {
        load->given[LOAD_SEGMENT] = load->given[LOAD_OFFSET] = true;
        load->values[LOAD_SEGMENT] = 0;
        load->values[LOAD_OFFSET] = 0x7C00;
    }
}

bool parse_load_setting(Parser *p) {
    const Token *first = take(p);
    const Token *name = expect_name(p, "one of emu8086's settings, such as `make_bin`");
    if (name == NULL) {
        return false;
    }
    bool valid = true;
    if (name_starts_with(name->text, "make_")) {
        set_output_type(p, name);
    } else if (!take_sign(p, '=')) {
        return fail(p, first->mark, "a comment starts with `;`",
                    "this is not one of emu8086's `#name=value#` settings");
    } else if (token_is(name, "start")) {
        const char *device = peek(p, 0)->text;
        snprintf(p->module->load.device, sizeof p->module->load.device, "%.*s", (int)strcspn(device, "#"), device);
    } else {
        valid = set_load_value(p, name, peek(p, 0));
    }
    skip_rest(p);
    accept_leniently(p, LENIENT_EMU8086_SETTING, mark_since(p, first));
    return valid;
}
