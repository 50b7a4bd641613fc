#include "devices/serial_line.h"

// Bits are numbered from the start bit.
static uint32_t parity_bit_number(const SerialFormat *format) {
    return 1U + format->data_bits;
}

static uint32_t stop_bit_number(const SerialFormat *format) {
    return parity_bit_number(format) + (format->parity != PARITY_NONE ? 1 : 0);
}

static uint32_t data_mask(const SerialFormat *format) {
    return (1U << format->data_bits) - 1;
}

bool serial_parity_level(SerialParity parity, uint32_t data) {
    if (parity != PARITY_ODD && parity != PARITY_EVEN) {
        return parity != PARITY_SPACE;
    }
    bool level = parity == PARITY_ODD;
    for (; data != 0; data &= data - 1) {
        level = !level;
    }
    return level;
}

uint32_t serial_frame_halves(const SerialFormat *format) {
    return 2 * stop_bit_number(format) + format->stop_halves;
}

void serial_format_name(const SerialFormat *format, Text *out) {
    static const char letters[] = {
        [PARITY_NONE] = 'N', [PARITY_ODD] = 'O', [PARITY_EVEN] = 'E', [PARITY_MARK] = 'M', [PARITY_SPACE] = 'S'};
    text_printf(out, "%d%c%d%s", format->data_bits, letters[format->parity], format->stop_halves / 2,
                format->stop_halves % 2 != 0 ? ".5" : "");
}

static void begin_frame(SerialFrame *frame, const SerialFormat *format, uint32_t half, SimTime now) {
    frame->active = true;
    frame->format = *format;
    frame->origin = now;
    frame->origin_half = half;
    frame->bits = 0;
}

static uint32_t half_at(const SerialFrame *frame, SimTime now) {
    const Frequency rate = frame->format.half_bit_rate;
    return frame->origin_half + (rate.ticks != 0 ? (uint32_t)frequency_tick_at(rate, now - frame->origin) : 0);
}

static SimTime time_of_half(const SerialFrame *frame, uint32_t half) {
    if (half <= frame->origin_half) {
        return frame->origin;
    }
    return time_add(frame->origin, frequency_tick_time(frame->format.half_bit_rate, half - frame->origin_half));
}

static bool frame_bit(const SerialFrame *frame, uint32_t number) {
    return (frame->bits >> number) & 1;
}

void serial_frame_set_rate(SerialFrame *frame, Frequency half_bit_rate, SimTime now) {
    const Frequency old = frame->format.half_bit_rate;
    if (frame->active && (old.ticks != half_bit_rate.ticks || old.span != half_bit_rate.span)) {
        frame->origin_half = half_at(frame, now);
        frame->origin = now;
        frame->format.half_bit_rate = half_bit_rate;
    }
}

uint8_t serial_frame_byte(const SerialFrame *frame) {
    return (uint8_t)((frame->bits >> 1) & data_mask(&frame->format));
}

void serial_send(SerialFrame *frame, const SerialFormat *format, uint8_t byte, SimTime now) {
    const uint32_t data = byte & data_mask(format);
    begin_frame(frame, format, 0, now);
    frame->bits = data << 1 | (uint32_t)serial_parity_level(format->parity, data) << parity_bit_number(format) |
                  UINT32_MAX << stop_bit_number(format);
}

bool serial_send_finishes(SerialFrame *frame, SimTime now) {
    if (!frame->active || now < time_of_half(frame, serial_frame_halves(&frame->format))) {
        return false;
    }
    frame->active = false;
    return true;
}

bool serial_send_level(const SerialFrame *frame, SimTime now) {
    if (!frame->active) {
        return true;
    }
    const uint32_t number = half_at(frame, now) / 2;
    return number >= stop_bit_number(&frame->format) || frame_bit(frame, number);
}

SimTime serial_send_next_time(const SerialFrame *frame, SimTime now) {
    if (!frame->active) {
        return TIME_NEVER;
    }
    for (uint32_t number = half_at(frame, now) / 2; number < stop_bit_number(&frame->format); number++) {
        if (frame_bit(frame, number) != frame_bit(frame, number + 1)) {
            return time_of_half(frame, 2 * (number + 1));
        }
    }
    return time_of_half(frame, serial_frame_halves(&frame->format));
}

static uint32_t middle_of_bit(uint32_t number) {
    return 2 * number + 1;
}

// `half` is how far the start bit has come.
static void begin_receiving(SerialReceiver *receiver, const SerialFormat *format, uint32_t half, SimTime now) {
    begin_frame(&receiver->frame, format, half, now);
    receiver->next_sample = middle_of_bit(half == 0 ? 0 : 1);
    receiver->stayed_low = true;
}

static SerialCharacter end_receiving(SerialReceiver *receiver, bool is_break) {
    SerialFrame *frame = &receiver->frame;
    const SerialFormat *format = &frame->format;
    const uint8_t byte = serial_frame_byte(frame);
    frame->active = false;
    return (SerialCharacter){
        .byte = byte,
        .parity_error = format->parity != PARITY_NONE &&
                        frame_bit(frame, parity_bit_number(format)) != serial_parity_level(format->parity, byte),
        .framing_error = !frame_bit(frame, stop_bit_number(format)),
        .is_break = is_break,
    };
}

static bool suspects_break(const SerialReceiver *receiver) {
    return receiver->next_sample > middle_of_bit(stop_bit_number(&receiver->frame.format));
}

static bool sample(SerialReceiver *receiver, const SerialFormat *format, SimTime now, SerialCharacter *character) {
    SerialFrame *frame = &receiver->frame;
    const uint32_t number = receiver->next_sample / 2;
    frame->bits |= (uint32_t)receiver->level << number;
    receiver->next_sample += 2;
    if (number == 0 && receiver->level) { // too short for a start bit
        frame->active = false;
    }
    if (number < stop_bit_number(&frame->format)) {
        return false;
    }
    if (receiver->stayed_low) {
        receiver->next_sample = serial_frame_halves(&frame->format) + 1;
        return false;
    }
    *character = end_receiving(receiver, false);
    if (character->framing_error) { // the low that spoiled the stop bit is taken for the next start bit
        begin_receiving(receiver, format, middle_of_bit(0), now);
    }
    return true;
}

bool serial_receive(SerialReceiver *receiver, const SerialFormat *format, bool level, SimTime now,
                    SerialCharacter *character) {
    const bool fell = receiver->level && !level;
    receiver->level = level;
    receiver->stayed_low = receiver->stayed_low && !level;
    if (!receiver->frame.active) {
        if (fell && format->half_bit_rate.ticks != 0) {
            begin_receiving(receiver, format, 0, now);
        }
        return false;
    }
    const bool due = now >= serial_receive_next_time(receiver);
    if (!suspects_break(receiver)) {
        return due && sample(receiver, format, now, character);
    }
    if (!due && !level) {
        return false;
    }
    *character = end_receiving(receiver, !level);
    return true;
}

SimTime serial_receive_next_time(const SerialReceiver *receiver) {
    return receiver->frame.active ? time_of_half(&receiver->frame, receiver->next_sample) : TIME_NEVER;
}
