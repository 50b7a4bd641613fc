#!/usr/bin/env bash
# Plays the piano in a real window, with a real click and a real key, on a display of its own.
# Usage: piano.sh LAB86 PIANO.ASM INSPECT
set -euo pipefail
lab86=$1 piano=$2 inspect=$3
# shellcheck source=tests/window/desktop.sh
source "$(dirname "$0")/desktop.sh"

KEY_CAP=333A47 # a keypad key at rest
LED_LIGHT=30E048

# Sets count, left, top, width and height from the pixels of one colour.
find_colour() {
    read -r count left top width height < <("$inspect" find "$screen" "$1")
}

shows() {
    find_colour "$1"
    ((count > $2))
}

leds_are_dark() {
    ! shows $LED_LIGHT 0
}

# Within 1%.
has_sounded() {
    "$inspect" pitch "$scratch/sound.wav" |
        awk -v hertz="$1" '$1 > hertz * 0.99 && $1 < hertz * 1.01 { heard = 1 } END { exit !heard }'
}

start_display 1366x768
export SDL_AUDIODRIVER=absent

"$lab86" run --window --wav "$scratch/sound.wav" "$piano" >/dev/null 2>"$scratch/lab86.log" &
children+=($!)
await "the window is open" has_window 'piano.asm \(running\)'
await "the screen shows the piano's white keys" shows FFFFFF 50000
await "the keypad is drawn" shows $KEY_CAP 10000
leds_are_dark || fail "an LED is lit before any note"

# Key 9, the second of the third row, is A4.
find_colour $KEY_CAP
xdotool mousemove $((left + width * 3 / 8)) $((top + height * 5 / 8)) mousedown 1
await "the click lights an LED" shows $LED_LIGHT 50
led_of_a=$left
await "the click sounds A4" has_sounded 440
xdotool mouseup 1
await "the LED goes out" leds_are_dark

# K is C5.
xdotool windowfocus --sync "$window" keydown k
await "the key lights an LED" shows $LED_LIGHT 50
((left < led_of_a)) || fail "the LED of C is not left of the LED of A"
await "the key sounds C5" has_sounded 523

xdotool windowfocus "$(xdotool search --maxdepth 0 '')"
await "the key is let go when the window loses the focus" leds_are_dark
xdotool keyup k windowfocus --sync "$window"

# Key 0 is C4. The click is as short as can be.
find_colour $KEY_CAP
xdotool mousemove $((left + width / 8)) $((top + height / 8)) mousedown 1 mouseup 1
await "a short click sounds C4" has_sounded 262

xdotool key Escape
await "the window stays, and says that the program has ended" has_window 'piano.asm \(ended with status 0\)'
[[ $(grep -c 'no sound device' "$scratch/lab86.log") == 1 ]] || fail "the missing sound device is not told once"
