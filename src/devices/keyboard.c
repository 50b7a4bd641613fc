// A 101-key keyboard. It keeps codes until they are taken, and repeats the key that was pressed last.
//
// Left out: scan code sets 2 and 3, the Pause key's sequence, and the false shifts around the grey keys.
#include "devices/keyboard.h"

#include "base/alloc.h"
#include "sim/net.h"

enum { PIN_LINK };
enum { REGISTER_CODE, REGISTER_STATUS };
enum { STATUS_WAITING = 1, STATUS_REPEATING = 2 };
enum { EVENT_REPEAT, EVENT_COUNT };
enum { VALUE_LIGHTS, VALUE_WAITING, VALUE_TYPEMATIC };

enum { QUEUE_SIZE = 256, KEY_COUNT = 2 * KEYBOARD_EXTENDED, CODE_BREAK = 0x80, CODE_PREFIX = 0xE0 };

enum {
    COMMAND_LIGHTS = 0xED,
    COMMAND_ECHO = 0xEE,
    COMMAND_TYPEMATIC = 0xF3,
    COMMAND_ENABLE = 0xF4,
    COMMAND_DEFAULTS = 0xF6,
    COMMAND_RESET = 0xFF,
    REPLY_ACKNOWLEDGE = 0xFA,
    REPLY_TEST_PASSED = 0xAA,
    LIGHTS_MASK = 7,
    TYPEMATIC_DEFAULT = 0x2B, // 10.9 a second, after 500 ms
};

typedef struct Keyboard {
    uint8_t queue[QUEUE_SIZE];
    uint16_t first;
    uint16_t count;
    bool held[KEY_COUNT];
    uint16_t repeating; // 0: none
    uint8_t typematic;
    uint8_t lights;
    uint8_t command; // the one that waits for its argument, or 0
} Keyboard;

typedef struct KeyName {
    const char *names; // parted by spaces
    uint16_t first;    // the others follow in order
} KeyName;

static const KeyName key_names[] = {
    {"esc 1 2 3 4 5 6 7 8 9 0 minus equals backspace tab q w e r t y u i o p lbracket rbracket enter ctrl", 0x01},
    {"a s d f g h j k l semicolon quote grave shift backslash z x c v b n m comma period slash rshift", 0x1E},
    {"kpstar alt space capslock f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 numlock scrolllock", 0x37},
    {"kp7 kp8 kp9 kpminus kp4 kp5 kp6 kpplus kp1 kp2 kp3 kp0 kpdot", 0x47},
    {"f11 f12", 0x57},
    {"kpenter rctrl", 0x11C},
    {"kpslash", 0x135},
    {"printscreen ralt", 0x137},
    {"break home up pageup", 0x146},
    {"left", 0x14B},
    {"right", 0x14D},
    {"end down pagedown insert delete", 0x14F},
    // Other spellings.
    {"escape", 0x01},
    {"- =", 0x0C},
    {"[ ] return lctrl", 0x1A},
    {"; ' ` lshift \\", 0x27},
    {", . /", 0x33},
    {"lalt", 0x38},
    {"pgup", 0x149},
    {"pgdn ins del", 0x151},
};

static void queue_code(Part *part, uint8_t code) {
    Keyboard *keyboard = part->state;
    if (keyboard->count < QUEUE_SIZE) {
        keyboard->queue[(keyboard->first + keyboard->count++) % QUEUE_SIZE] = code;
        pin_drive(part, PIN_LINK, true);
    }
}

static void queue_key(Part *part, uint32_t key, bool down) {
    const Keyboard *keyboard = part->state;
    if (keyboard->count + 2 > QUEUE_SIZE) {
        return;
    }
    if (key >= KEYBOARD_EXTENDED) {
        queue_code(part, CODE_PREFIX);
    }
    queue_code(part, (uint8_t)(down ? key : key | CODE_BREAK));
}

bool keyboard_take_code(Part *keyboard, uint8_t *code) {
    Keyboard *state = keyboard->state;
    if (state->count == 0) {
        return false;
    }
    *code = state->queue[state->first];
    state->first = (uint16_t)((state->first + 1U) % QUEUE_SIZE);
    pin_drive(keyboard, PIN_LINK, --state->count > 0);
    return true;
}

void keyboard_command(Part *keyboard, uint8_t byte) {
    Keyboard *state = keyboard->state;
    uint8_t command = state->command;
    state->command = 0;
    if (command == COMMAND_LIGHTS) {
        state->lights = byte & LIGHTS_MASK;
    } else if (command == COMMAND_TYPEMATIC) {
        state->typematic = byte;
    } else if (byte == COMMAND_LIGHTS || byte == COMMAND_TYPEMATIC) {
        state->command = byte;
    } else if (byte == COMMAND_DEFAULTS || byte == COMMAND_RESET) {
        state->typematic = TYPEMATIC_DEFAULT;
    } else if (byte != COMMAND_ENABLE && byte != COMMAND_ECHO) {
        return;
    }
    queue_code(keyboard, command == 0 && byte == COMMAND_ECHO ? COMMAND_ECHO : REPLY_ACKNOWLEDGE);
    if (command == 0 && byte == COMMAND_RESET) {
        queue_code(keyboard, REPLY_TEST_PASSED);
    }
}

// The typematic byte is 0DDBBAAA: a delay of (D + 1) / 4 s, and a period of (8 + A) * 2^B / 240 s.
static SimTime repeat_delay(uint8_t typematic) {
    return (((typematic >> 5) & 3U) + 1) * TIME_S / 4;
}

static SimTime repeat_period(uint8_t typematic) {
    return ((8 + (typematic & 7U)) << ((typematic >> 3) & 3U)) * TIME_S / 240;
}

static void press(Part *part, uint32_t key, bool down) {
    Keyboard *keyboard = part->state;
    bool exists = key < KEY_COUNT && (key & CODE_BREAK) == 0 && key % KEYBOARD_EXTENDED != 0;
    if (!exists || (!down && !keyboard->held[key])) {
        return;
    }
    keyboard->held[key] = down;
    queue_key(part, key, down);
    if (down) {
        keyboard->repeating = (uint16_t)key;
        part_schedule(part, EVENT_REPEAT, part_now(part) + repeat_delay(keyboard->typematic));
    } else if (key == keyboard->repeating) {
        keyboard->repeating = 0;
        part_schedule(part, EVENT_REPEAT, TIME_NEVER);
    }
}

static void repeat(Part *part, uint32_t event) {
    const Keyboard *keyboard = part->state;
    if (keyboard->count == 0) { // repeats do not pile up behind a computer that is not listening
        queue_key(part, keyboard->repeating, true);
    }
    part_schedule(part, event, part_now(part) + repeat_period(keyboard->typematic));
}

static int32_t find_in_row(const KeyName *row, const char *name) {
    int32_t key = row->first;
    char word[16];
    size_t length = 0;
    for (const char *at = row->names;; at++) {
        if (*at != ' ' && *at != '\0') {
            word[length++] = *at;
            continue;
        }
        word[length] = '\0';
        if (name_equals(word, name)) {
            return key;
        }
        if (*at == '\0') {
            return -1;
        }
        key++;
        length = 0;
    }
}

static int32_t find_key(const Part *part, const char *name) {
    (void)part;
    int32_t key = -1;
    for (size_t i = 0; i < COUNT_OF(key_names) && key < 0; i++) {
        key = find_in_row(&key_names[i], name);
    }
    return key;
}

static void reset(Part *part) {
    Keyboard *keyboard = part->state;
    keyboard->typematic = TYPEMATIC_DEFAULT;
    pin_drive(part, PIN_LINK, false);
}

static uint8_t read_register(Part *part, uint32_t reg) {
    const Keyboard *keyboard = part->state;
    if (reg == REGISTER_STATUS) {
        return (keyboard->count > 0 ? STATUS_WAITING : 0) | (keyboard->repeating != 0 ? STATUS_REPEATING : 0);
    }
    uint8_t code = 0;
    keyboard_take_code(part, &code);
    return code;
}

static void write_register(Part *part, uint32_t reg, uint8_t value) {
    if (reg == REGISTER_CODE) {
        queue_code(part, value);
    }
}

static Value get(const Part *part, uint32_t value, uint32_t element, Text *scratch) {
    (void)element;
    (void)scratch;
    const Keyboard *keyboard = part->state;
    switch (value) {
    case VALUE_LIGHTS:
        return value_of_integer(keyboard->lights);
    case VALUE_WAITING:
        return value_of_integer(keyboard->count);
    default:
        return value_of_integer(keyboard->typematic);
    }
}

static void set(Part *part, uint32_t value, uint32_t element, Value to) {
    (void)element;
    Keyboard *keyboard = part->state;
    if (value == VALUE_TYPEMATIC) {
        keyboard->typematic = (uint8_t)to.integer;
    }
}

static const PinSpec pins[] = {
    {.name = "link", .first = PIN_LINK, .role = PIN_OUTPUT, .help = "the cable: high while a code waits"},
    {0},
};

static const ValueSpec values[] = {
    [VALUE_LIGHTS] = {.name = "lights", .help = "as command EDh set them: scroll, num and caps lock"},
    [VALUE_WAITING] = {.name = "waiting", .help = "codes that the computer has not taken yet"},
    [VALUE_TYPEMATIC] = {.name = "typematic", .settable = true, .help = "the delay and rate of repeating"},
    {0},
};

const PartType keyboard_type = {
    .name = "keyboard",
    .summary = "the PC's keyboard",
    .pins = pins,
    .values = values,
    .state_size = sizeof(Keyboard),
    .event_count = EVENT_COUNT,
    .reset = reset,
    .read = read_register,
    .write = write_register,
    .event = repeat,
    .get = get,
    .set = set,
    .find_key = find_key,
    .press = press,
};
