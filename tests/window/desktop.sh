# shellcheck shell=bash
# For scripts that work a real window: a display of their own, and waiting on conditions. Source it.

PATIENCE=60 # seconds

scratch=$(mktemp -d)
screen=$scratch/Xvfb_screen0
children=()
clean_up() {
    kill "${children[@]}" 2>/dev/null || true
    wait
    rm -rf "$scratch"
}
trap clean_up EXIT

cp "$(dirname "${BASH_SOURCE[0]}")/known-leaks.txt" "$scratch"
export LSAN_OPTIONS=print_suppressions=0:suppressions=$scratch/known-leaks.txt

# Leaves a picture of the display in the current folder.
fail() {
    echo "FAILED: $1" >&2
    cat "$scratch"/*.log >&2
    cp "$screen" "$(basename "$0" .sh)-failure.xwd"
    exit 1
}

# await WHAT COMMAND...
await() {
    local what=$1 deadline=$((SECONDS + PATIENCE))
    shift
    until "$@"; do
        ((SECONDS < deadline)) || fail "waited in vain until $what"
        sleep 0.05
    done
    echo "ok: $what"
}

# has_window TITLE_PATTERN: sets window.
has_window() {
    # shellcheck disable=SC2034
    window=$(xdotool search --name "$1")
}

# start_display WIDTHxHEIGHT
start_display() {
    : >"$scratch/display"
    Xvfb -displayfd 3 -screen 0 "$1x24" -fbdir "$scratch" -nolisten tcp -noreset \
        3>"$scratch/display" 2>"$scratch/xvfb.log" &
    children+=($!)
    await "the display is up" test -s "$scratch/display"
    DISPLAY=:$(<"$scratch/display")
    export DISPLAY SDL_VIDEODRIVER=x11
}
