// The DAC's and the ADC's readings: what goes in, what comes out, and the code on a bar.
#include <stdio.h>

#include "devices/adc.h"
#include "devices/dac.h"
#include "frontend/window/picture.h"
#include "sim/net.h"

enum { WIDTH = 150, HEIGHT = 62, LINE_SIZE = 64 };

static Size measure(const Part *part) {
    (void)part;
    return (Size){WIDTH, HEIGHT};
}

static void draw_meter(Ui *ui, Rect room, const char *result, uint8_t code, const char *cause) {
    Point middle = rect_centre(room);
    ui_text(ui, rect_around((Point){middle.x, middle.y - 18}, room.width, 24),
            (TextStyle){FACE_MONO, 20, COLOR_READING, ALIGN_CENTRE}, result);
    Rect bar = rect_around((Point){middle.x, middle.y + 5}, WIDTH, 8);
    ui_box(ui, bar, 4, COLOR_RECESS);
    bar.width *= (double)code / UINT8_MAX;
    ui_box(ui, bar, 4, COLOR_READING);
    ui_text(ui, rect_around((Point){middle.x, middle.y + 24}, room.width, 14),
            (TextStyle){FACE_MONO, 12, COLOR_FAINT, ALIGN_CENTRE}, cause);
}

static void draw_dac(const Scene *scene, const Part *part, Rect room) {
    uint8_t code = (uint8_t)picture_value(part, "code").integer;
    char result[LINE_SIZE];
    char cause[LINE_SIZE];
    snprintf(result, sizeof(result), "%.2f V", pin_volts(part, DAC_OUT));
    snprintf(cause, sizeof(cause), "from %02Xh = %3u", code, code);
    draw_meter(scene->ui, room, result, code, cause);
}

static void draw_adc(const Scene *scene, const Part *part, Rect room) {
    AdcReading reading = adc_reading(part);
    char result[LINE_SIZE];
    char cause[LINE_SIZE];
    snprintf(result, sizeof(result), "%02Xh = %u", reading.code, reading.code);
    snprintf(cause, sizeof(cause), "in%u is at %.2f V", reading.channel, reading.volts);
    draw_meter(scene->ui, room, result, reading.code, cause);
}

const Picture dac_picture = {
    .type = &dac0832_type, .measure = measure, .draw = draw_dac, .is_chip = true, .grows = true};
const Picture adc_picture = {
    .type = &adc0809_type, .measure = measure, .draw = draw_adc, .is_chip = true, .grows = true};
