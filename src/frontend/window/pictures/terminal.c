// The far end of a serial chip's line: it shows what the chip sends, and sends it what the user types.
#include <string.h>

#include "devices/uart.h"
#include "devices/usart.h"
#include "frontend/window/pictures/sheet.h"

enum { FOOT_HEIGHT = 20, FOOT_SIZE = 11, TYPED_SHOWN = 8, CONTROL_MASK = 0x1F };

static Size measure(const Part *part) {
    (void)part;
    return (Size){330, 130};
}

// 0 if the key stands for none.
static char control_code(const Typing *typing) {
    SDL_Keycode key = typing->key == SDLK_KP_ENTER ? SDLK_RETURN : typing->key;
    if (key == SDLK_RETURN || key == SDLK_BACKSPACE || key == SDLK_TAB) {
        return (char)key;
    }
    bool has_code = (key >= SDLK_a && key <= SDLK_z) || key == SDLK_LEFTBRACKET;
    return (char)(has_code && (typing->modifiers & KMOD_CTRL) != 0 ? key & CONTROL_MASK : 0);
}

static void send_typing(const Scene *scene, const Part *part) {
    const Typing *typing = &scene->ui->typing;
    char code = control_code(typing);
    if (code != 0) {
        hands_send(scene->hands, part, &code, 1);
    } else if (typing->text != NULL) {
        hands_send(scene->hands, part, typing->text, strlen(typing->text));
    }
}

static void append_format(const Part *part, Text *out) {
    uint32_t element = 0;
    Text scratch = {0};
    Value format = part->type->get(part, (uint32_t)part_type_find_value(part->type, "format", &element), 0, &scratch);
    double baud = picture_value(part, "baud").real;
    if (baud > 0) {
        text_printf(out, "%.0f baud %.*s", baud, (int)format.length, format.text);
    } else {
        text_append_string(out, "no baud rate");
    }
    text_free(&scratch);
}

static void draw_foot(const Scene *scene, const Part *part, Rect foot) {
    Text line = {0};
    append_format(part, &line);
    TextStyle style = {FACE_MONO, FOOT_SIZE, COLOR_FAINT, ALIGN_RIGHT};
    foot.width -= UI_PADDING + ui_text(scene->ui, foot, style, text_string(&line));
    text_truncate(&line, 0);
    size_t typed = tape_length(part->inbox);
    text_append_string(&line, typed > 0 || scene->has_keys ? "> " : "Click here to type");
    for (size_t i = typed > TYPED_SHOWN ? typed - TYPED_SHOWN : 0; i < typed; i++) {
        sheet_append_byte(tape_bytes(part->inbox)[i], &line);
    }
    text_append_string(&line, scene->has_keys ? "_" : "");
    style = (TextStyle){FACE_MONO, FOOT_SIZE, scene->has_keys ? COLOR_ACCENT : COLOR_FAINT, ALIGN_LEFT};
    ui_text(scene->ui, foot, style, text_string(&line));
    text_free(&line);
}

static void draw(const Scene *scene, const Part *part, Rect room) {
    if (scene->has_keys) {
        send_typing(scene, part);
    }
    room.height -= FOOT_HEIGHT;
    sheet_draw(scene->ui, room, scene->state, part->outbox,
               (SheetLook){COLOR_RECESS, COLOR_GOOD, "Nothing is sent yet."});
    draw_foot(scene, part, (Rect){room.x, room.y + room.height + 4, room.width, FOOT_HEIGHT});
}

#define TERMINAL_PICTURE(chip)                                                                                         \
    {                                                                                                                  \
        .type = &(chip), .measure = measure, .draw = draw, .state_size = sizeof(Sheet), .is_active = sheet_has_output, \
        .is_chip = true, .takes_keys = true                                                                            \
    }

const Picture uart8250_picture = TERMINAL_PICTURE(uart8250_type);
const Picture uart16550_picture = TERMINAL_PICTURE(uart16550_type);
const Picture usart_picture = TERMINAL_PICTURE(usart_type);
