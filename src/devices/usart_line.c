#include "devices/usart_line.h"

enum { HISTORY_BITS = 32 };

static uint8_t data_of(const UsartMode *mode, uint32_t bits) {
    return (uint8_t)(bits & ((1U << mode->format.data_bits) - 1));
}

// Data and parity.
static uint32_t character_bits(const UsartMode *mode) {
    return mode->format.data_bits + (mode->format.parity != PARITY_NONE ? 1U : 0U);
}

void usart_shifter_load(UsartShifter *shifter, const UsartMode *mode, uint8_t byte, uint64_t count) {
    const uint8_t data = data_of(mode, byte);
    const uint32_t parity = serial_parity_level(mode->format.parity, data);
    const uint32_t bits = data | parity << mode->format.data_bits | UINT32_MAX << character_bits(mode);
    const uint32_t halves = mode->synchronous ? 2 * character_bits(mode) : serial_frame_halves(&mode->format);
    *shifter = (UsartShifter){
        .active = true,
        .byte = data,
        .factor = mode->factor,
        .bits = mode->synchronous ? bits : bits << 1,
        .start = count,
        .end = count + (halves * mode->factor + 1) / 2, // at x1, half a stop bit takes a whole clock
    };
}

bool usart_shifter_finishes(UsartShifter *shifter, uint64_t count) {
    if (!shifter->active || count < shifter->end) {
        return false;
    }
    shifter->active = false;
    return true;
}

bool usart_shifter_level(const UsartShifter *shifter, uint64_t count) {
    return !shifter->active || ((shifter->bits >> ((count - shifter->start) / shifter->factor)) & 1);
}

uint64_t usart_shifter_next(const UsartShifter *shifter, uint64_t count) {
    if (!shifter->active) {
        return COUNT_NEVER;
    }
    const bool level = usart_shifter_level(shifter, count);
    uint64_t next = count - (count - shifter->start) % shifter->factor + shifter->factor;
    while (next < shifter->end && usart_shifter_level(shifter, next) == level) {
        next += shifter->factor;
    }
    return next < shifter->end ? next : shifter->end;
}

void usart_receiver_reset(UsartReceiver *receiver) {
    *receiver = (UsartReceiver){.level = receiver->level, .sample_at = COUNT_NEVER, .break_at = COUNT_NEVER};
}

void usart_receiver_hunt(UsartReceiver *receiver, uint64_t count) {
    receiver->hunting = true;
    receiver->history = UINT32_MAX; // so that old bits make no false sync character
    receiver->bit_count = 0;
    receiver->sample_at = count + 1;
}

void usart_receiver_synchronize(UsartReceiver *receiver, uint64_t count) {
    receiver->hunting = false;
    receiver->detected = true;
    receiver->bit_count = 0;
    receiver->sample_at = count + 1;
}

// The latest samples, the oldest of them in bit 0.
static uint32_t latest(const UsartReceiver *receiver, uint32_t bits) {
    return receiver->history >> (HISTORY_BITS - bits);
}

static SerialCharacter character_of(const UsartMode *mode, uint32_t bits) {
    const uint8_t byte = data_of(mode, bits);
    const bool parity = (bits >> mode->format.data_bits) & 1;
    return (SerialCharacter){
        .byte = byte,
        .parity_error = mode->format.parity != PARITY_NONE && parity != serial_parity_level(mode->format.parity, byte),
    };
}

static bool has_sync_characters(const UsartReceiver *receiver, const UsartMode *mode) {
    for (uint32_t i = 0; i < mode->sync_count; i++) {
        const uint32_t bits = latest(receiver, (mode->sync_count - i) * character_bits(mode));
        if (data_of(mode, bits) != data_of(mode, mode->sync[i])) {
            return false;
        }
    }
    return !mode->external_sync;
}

static bool sample_synchronous(UsartReceiver *receiver, const UsartMode *mode, uint64_t count,
                               SerialCharacter *character) {
    if (receiver->hunting) {
        if (has_sync_characters(receiver, mode)) {
            usart_receiver_synchronize(receiver, count);
        } else if (receiver->history == (receiver->level ? UINT32_MAX : 0)) { // more of the same would tell nothing
            receiver->sample_at = COUNT_NEVER;
        }
        return false;
    }
    if (++receiver->bit_count < character_bits(mode)) {
        return false;
    }
    receiver->bit_count = 0;
    receiver->detected = receiver->detected || has_sync_characters(receiver, mode);
    *character = character_of(mode, latest(receiver, character_bits(mode)));
    return true;
}

// It looks at one stop bit, however many the mode has.
static bool sample_asynchronous(UsartReceiver *receiver, const UsartMode *mode, SerialCharacter *character) {
    receiver->bit_count++;
    if (receiver->bit_count == 1 && receiver->level) { // too short for a start bit
        receiver->sample_at = COUNT_NEVER;
    }
    if (receiver->bit_count < character_bits(mode) + 2) {
        return false;
    }
    receiver->sample_at = COUNT_NEVER;
    *character = character_of(mode, latest(receiver, character_bits(mode) + 1));
    character->framing_error = !receiver->level;
    return true;
}

bool usart_receiver_sample(UsartReceiver *receiver, const UsartMode *mode, uint64_t count, SerialCharacter *character) {
    if (count >= receiver->break_at) {
        receiver->detected = true;
        receiver->break_at = COUNT_NEVER;
    }
    if (count < receiver->sample_at) {
        return false;
    }
    receiver->history = receiver->history >> 1 | (uint32_t)receiver->level << (HISTORY_BITS - 1);
    receiver->sample_at = count + mode->factor;
    return mode->synchronous ? sample_synchronous(receiver, mode, count, character)
                             : sample_asynchronous(receiver, mode, character);
}

void usart_receiver_listen(UsartReceiver *receiver, const UsartMode *mode, bool level, bool enabled, uint64_t count) {
    if (level == receiver->level) {
        return;
    }
    receiver->level = level;
    if (mode->synchronous) {
        receiver->sample_at = count + 1;
    } else if (level) {
        receiver->detected = false;
        receiver->break_at = COUNT_NEVER;
    } else {
        const uint32_t to_middle = (mode->factor + 1U) / 2;
        // A break is two whole frames of low: it is known in the middle of the second one's stop bit.
        receiver->break_at = count + to_middle + (uint64_t)(2 * character_bits(mode) + 3) * mode->factor;
        if (enabled && receiver->sample_at == COUNT_NEVER) {
            receiver->bit_count = 0;
            receiver->sample_at = count + to_middle;
        }
    }
}

uint64_t usart_receiver_next(const UsartReceiver *receiver) {
    return receiver->sample_at < receiver->break_at ? receiver->sample_at : receiver->break_at;
}
