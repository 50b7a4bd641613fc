# shellcheck shell=bash
# The window's frames, CPU share and delays, under Xvfb with real keys. Run it through bench/run.
set -euo pipefail
root=$(dirname "$0")/..
# shellcheck source=tests/window/desktop.sh
source "$root/tests/window/desktop.sh"

# open_window PROGRAM [OPTION...]: runs it with the debugger's panels open.
open_window() {
    LAB86_METER=1 SDL_AUDIODRIVER=dummy "$LAB86" debug --window "$@" >/dev/null 2>"$scratch/lab86.log" &
    process=$!
    children+=("$process")
    await "the window is open" has_window '\(paused' >/dev/null
    xdotool windowfocus --sync "$window" key F5
    await "the program runs" has_window '\(running\)' >/dev/null
}

# close_window TITLE FIGURE...
close_window() {
    has_window '\(running\)' || fail "the program has stopped"
    kill "$process"
    wait "$process" || true
    unset 'children[-1]'
    printf '%-32s load %-6s' "$1" "$(cut -d' ' -f1 /proc/loadavg)"
    local figure
    for figure in "${@:2}"; do
        awk -v name="$figure" '$1 == "meter" && $2 == name { printf "  %s %s", name, $3; found = 1 }
            END { exit !found }' "$scratch/lab86.log" || fail "there is no figure $figure"
    done
    echo
}

# play_notes SECONDS_BETWEEN: the silence tells each key's sound from the last.
play_notes() {
    local note
    for ((note = 0; note < 15; note++)); do
        xdotool sleep "$1" keydown h sleep 0.1 keyup h
    done
}

cat >waiting.asm <<'END'
code    segment
        assume cs:code
        org 100h
start:  mov ah, 1
        int 21h
        jmp start
code    ends
        end start
END

cat >scrolling.asm <<'END'
code    segment
        assume cs:code
        org 100h
start:  inc bx
        mov dl, bl
        and dl, 3Fh
        add dl, '0'
        mov ah, 2
        int 21h
        jmp start
code    ends
        end start
END

for size in 1920x1080 1366x768; do
    start_display $size >/dev/null
    for program in "$root"/examples/{piano,waveforms}.asm scrolling.asm; do
        open_window "$program"
        xdotool windowmove "$window" 0 0 windowsize "$window" "${size%x*}" "${size#*x}" sleep 5
        close_window "$(basename "$program" .asm), $size" frames_a_second frame_median_ms frame_worst_ms cpu_percent
    done
done

open_window waiting.asm
sleep 8
close_window "waiting for a key" cpu_percent

# After half a second of silence the sound device is let rest, and the next note starts it afresh.
for pause in 0.8 0.3; do
    open_window "$root/examples/piano.asm"
    play_notes $pause
    close_window "a key to its sound, $pause s apart" sound_count sound_median_ms sound_worst_ms
done

open_window "$root/examples/piano.asm" --speed max
play_notes 0.3
close_window "answering at max" answer_count answer_median_ms answer_worst_ms

open_window "$root/examples/tune.asm"
sleep 60
close_window "a minute's tune" sound_count underruns
