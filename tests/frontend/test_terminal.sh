#!/usr/bin/env bash
# Runs on a terminal.
# shellcheck source-path=SCRIPTDIR source=common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source-path=SCRIPTDIR source=terminal.sh
. "$(dirname "$0")/terminal.sh"

# expect_end STATUS TEXT: the terminal is as it was, and holds just these lines.
expect_end() {
    eventually shows "after $1"
    cmp -s modes.before modes.after || fail "the terminal's modes were not restored"
    [[ $(terminal display -p '#{alternate_on}#{cursor_flag}#{wrap_flag}') == 011 ]] || fail "the screen was not restored"
    [[ $(<out) == "$(printf 'before\n%b\nafter %s' "$2" "$1")" ]] || fail "the terminal does not show '$2'"
}

# Prints a line, then draws a yellow-on-blue corner at row 3, column 5, and waits for a key.
full_screen() {
    program draw.com <<'END'
        print "title", 13, 10
        push 0B800h
        pop es
        mov word [es:3 * 160 + 10], 1EC9h
        dos 8
        exit 3
END
}

test_plain_text_scrolls_like_any_command() {
    program ask.com <<'END'
        print "name? "
        mov dx, buffer
        dos 0Ah
        print 13, 10, "bye"
        ret
buffer: db 20
END
    start 80 24 ask.com
    eventually shows 'name?'
    terminal send-keys a b x BSpace é
    eventually shows 'name? abé'
    expect_in out before
    terminal send-keys Enter
    expect_end 0 'name? abé\nbye'
}

test_special_keys_arrive_one_by_one() {
    program keys.com <<'END'
next:   mov ah, 0
        int 16h
        xchg ax, bx
        mov cx, 4
digit:  rol bx, 4
        mov al, bl
        and al, 15
        cmp al, 10
        sbb al, 69h
        das
        int 29h
        loop digit
        print " "
        jmp next
END
    start 80 24 keys.com
    eventually shows before
    local pair
    for pair in a:1E61 Up:4800 F1:3B00 F10:4400 Escape:011B M-x:2D00 C-z:2C1A C-s:1F13 C-Left:7300 Enter:1C0D; do
        terminal send-keys "${pair%:*}"
        eventually shows "${pair#*:}"
    done
    terminal send-keys C-c
    eventually shows 'after 130'
    cmp -s modes.before modes.after || fail "the terminal's modes were not restored"
}

test_a_full_screen_is_drawn_and_left_in_view() {
    full_screen
    start 80 24 draw.com
    eventually shows '     ╔'
    [[ $(<out) == $'title\n\n\n     ╔' ]] || fail "the screen is not drawn"
    shows $'\e[93m\e[44m╔' -e || fail "it is not yellow on blue"
    terminal send-keys x
    expect_end 3 'title\n\n\n     ╔'
}

test_ctrl_c_restores_the_screen() {
    full_screen
    start 60 10 draw.com
    eventually shows '╔'
    terminal send-keys C-c
    expect_end 130 'title\n\n\n     ╔\ndraw.com: note: stopped by Ctrl-C'
}

test_a_graphics_mode_is_mentioned_once() {
    program g.com <<'END'
        mov ax, 13h
        int 10h
        dos 8
        print "in"
        mov ax, 3
        int 10h
        print "out"
        ret
END
    start 120 24 g.com
    eventually shows '[graphics]'
    terminal send-keys x
    expect_end 0 "$(grep -m 1 -F -- '--screenshot' out)\nin\nout"
}

run_tests
