#!/usr/bin/env bash
# A student's whole job, with real clicks and keys. It goes by what the display shows, and knows no coordinates.
# Usage: job.sh LAB86 READ_SCREEN
set -euo pipefail
lab86=$1 read_screen=$2
here=$(dirname "$0")
# shellcheck source=tests/window/desktop.sh
source "$here/desktop.sh"

GLASS=0B0809 # behind a digit
LIT_SEGMENT=FF5A4D

places_of() {
    "$read_screen" "$screen" words "$1"
}

# shows WORDS: sets x and y to their middle.
shows() {
    local left top width height
    read -r left top width height <<<"$(places_of "$1")"
    [[ -n $left ]] || return
    x=$((left + width / 2)) y=$((top + height / 2))
}

# Sets x and y to the middle of the number of the source line that has this label.
shows_line_number() {
    shows "$1" || return
    x=$(places_of "$(grep -n "^$1:" "$program" | cut -d: -f1)" | awk -v x="$x" -v y="$y" '
        $1 < x && $2 <= y && y < $2 + $4 && $1 + $3 / 2 > nearest { nearest = $1 + $3 / 2 }
        END { if (!nearest) exit 1; print int(nearest) }')
}

# stays FINDER ARG: the finder gives the same place twice running, so the layout has settled.
stays() {
    "$@" || return
    local place="$x $y"
    "$@" && [[ $place == "$x $y" ]]
}

# click WHAT FINDER ARG
click() {
    await "$1 is there to click" stays "${@:2}"
    xdotool mousemove "$x" "$y" click 1 mousemove 0 0 # the pointer would hide words
}

title_says() {
    has_window "show_key.asm \\($1\\)"
}

digit_has_segments() {
    [[ $("$read_screen" "$screen" digit $GLASS $LIT_SEGMENT) == "$1" ]]
}

has_warned_once() {
    [[ $(grep -c 'show_key.asm:17:.*\[ds-not-loaded\]' "$scratch/lab86.log") == 1 ]]
}

# save SED_SCRIPT: as an editor does, by renaming a whole new file.
save() {
    sed -i "$1" "$program"
}

cp "$here"/show_key.{asm,ini} "$scratch"
program=$scratch/show_key.asm
start_display 1366x768
SDL_AUDIODRIVER=dummy "$lab86" run --window "$program" >/dev/null 2>"$scratch/lab86.log" &
lab86_process=$!
children+=("$lab86_process")

await "the program runs" title_says running
xdotool windowfocus --sync "$window"
await "the doctor names the line" has_warned_once
await "the window shows the warning" shows ds-not-loaded

click "the line's number" shows_line_number Landmark
await "it stops at the breakpoint" title_says 'paused at breakpoint'
await "DI is 12,000" shows 2EE0

click Step shows Step
await "the button steps: DI is 19,000" shows 4A38
xdotool key F7
await "the key steps: DI is 20,000" shows 4E20
click Back shows Back
await "the button steps back: DI is 19,000" shows 4A38
xdotool key F6
await "the key steps back: DI is 12,000" shows 2EE0

# The second change tells the new build from the old.
save 's/es, ax .*FAULT/ds, ax/; s/12000/13000/'
await "the mended program starts by itself: DI is 13,000" shows 32C8
await "it has kept the breakpoint" title_says 'paused at breakpoint'
has_warned_once || fail "the doctor warns of the mended program"

click "the breakpoint" shows_line_number Landmark
xdotool key F5
await "it runs on" title_says running
await "the digit is dark" digit_has_segments ''
click "key 5" shows Five
await "the digit is 5" digit_has_segments acdfg
click "key 2" shows Two
await "the digit is 2" digit_has_segments abdeg

# A sanitizer that has found something changes the status.
kill "$lab86_process"
status=0
wait "$lab86_process" || status=$?
unset 'children[-1]'
((status == 143)) || fail "the status at the end is $status"
