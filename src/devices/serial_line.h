// The two ends of an asynchronous serial line, for any chip that frames characters:
//
//   ---\_____/ d0 X d1 X ... X parity /---------
//       start                           stop
//
// They are plain data for a part's state. The part moves the pins, and wakes them at the times that they ask for.
#ifndef DEVICES_SERIAL_LINE_H
#define DEVICES_SERIAL_LINE_H

#include "base/text.h"
#include "sim/time.h"

typedef enum SerialParity { PARITY_NONE, PARITY_ODD, PARITY_EVEN, PARITY_MARK, PARITY_SPACE } SerialParity;

// Times within a frame are counted in half bits.
typedef struct SerialFormat {
    Frequency half_bit_rate; // 0: the clock stands still
    SerialParity parity;
    uint8_t data_bits;   // 5 to 8
    uint8_t stop_halves; // 2, 3 or 4
} SerialFormat;

// The bit that follows the data. Without parity, a stop bit stands in its place.
bool serial_parity_level(SerialParity parity, uint32_t data);
// From the start bit to the end of the stop bits.
uint32_t serial_frame_halves(const SerialFormat *format);
// Appends "8N1" or "5N1.5".
void serial_format_name(const SerialFormat *format, Text *out);

// A frame under way. It keeps the format that it began with, but for serial_frame_set_rate().
typedef struct SerialFrame {
    bool active;
    SerialFormat format;
    SimTime origin;       // when it was...
    uint32_t origin_half; // ...this far
    uint32_t bits;        // the line's levels, from the start bit up
} SerialFrame;

void serial_frame_set_rate(SerialFrame *frame, Frequency half_bit_rate, SimTime now);
uint8_t serial_frame_byte(const SerialFrame *frame);

void serial_send(SerialFrame *frame, const SerialFormat *format, uint8_t byte, SimTime now);
// True once for each frame: when its stop bits are over.
bool serial_send_finishes(SerialFrame *frame, SimTime now);
bool serial_send_level(const SerialFrame *frame, SimTime now);
// When the level next changes or the frame ends.
SimTime serial_send_next_time(const SerialFrame *frame, SimTime now);

typedef struct SerialCharacter {
    uint8_t byte;
    bool parity_error;
    bool framing_error;
    bool is_break; // the line was low for longer than a frame
} SerialCharacter;

// Zeroed, it waits for the line to be high and then fall.
typedef struct SerialReceiver {
    SerialFrame frame;
    uint32_t next_sample; // in half bits
    bool level;
    bool stayed_low; // since the start bit
} SerialReceiver;

// Call it whenever the line changes, and at serial_receive_next_time(). True when a character is complete: in the
// middle of its first stop bit, or once it is known whether it is a break.
bool serial_receive(SerialReceiver *receiver, const SerialFormat *format, bool level, SimTime now,
                    SerialCharacter *character);
SimTime serial_receive_next_time(const SerialReceiver *receiver);

#endif
