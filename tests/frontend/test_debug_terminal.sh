#!/usr/bin/env bash
# The debugger's prompt on a terminal.
# shellcheck source-path=SCRIPTDIR source=common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source-path=SCRIPTDIR source=terminal.sh
. "$(dirname "$0")/terminal.sh"

# last_line_is TEXT
last_line_is() {
    terminal capture-pane -p >out
    [[ $(grep . out | tail -n 1) == "$1" ]]
}

start_debugger() {
    export XDG_STATE_HOME=$PWD/state
    start 80 50 debug "$@"
    eventually last_line_is '(lab86)'
}

enter() {
    terminal send-keys -l "$1"
    terminal send-keys Enter
}

# answers COMMAND TEXT
answers() {
    enter "$1"
    eventually shows "$2"
    eventually last_line_is '(lab86)'
}

expect_clean_end() {
    eventually shows "after $1"
    cmp -s modes.before modes.after || fail "the terminal's modes were not restored"
    [[ $(terminal display -p '#{alternate_on}') == 0 ]] || fail "the screen was not restored"
}

counter() {
    program count.com <<'END'
        mov bx, 7000
again:  inc bx
        inc bx
        inc bx
        jmp again
END
}

test_an_empty_line_repeats_a_step_and_nothing_else() {
    counter
    start_debugger count.com
    terminal send-keys step Enter Enter Enter 'set bx = bx + 100' Enter Enter
    answers 'print bx + 10000' 17102
    terminal send-keys C-d
    expect_clean_end 0
}

test_ctrl_c_pauses_a_run_and_clears_a_line() {
    program spin.com <<'END'
        print "spinning"
        jmp $
END
    start_debugger spin.com
    enter run
    eventually last_line_is spinning
    terminal send-keys C-c
    eventually last_line_is '(lab86)'
    terminal send-keys quit
    eventually last_line_is '(lab86) quit'
    terminal send-keys C-c
    eventually last_line_is '(lab86)'
    answers 'print 111 * 111' 12321
    enter quit
    expect_clean_end 0
}

test_keys_go_to_the_running_program() {
    program ask.com <<'END'
        print "key? "
        dos 1
        dos 4Ch
END
    start_debugger ask.com
    enter run
    eventually last_line_is 'key?'
    terminal send-keys A
    eventually last_line_is '(lab86)'
    grep -qx 'key? A' out || fail "the program's line is garbled"
    enter quit
    expect_clean_end 65
}

test_a_full_screen_program_is_drawn_and_can_be_looked_at() {
    program draw.com <<'END'
        push 0B800h
        pop es
        mov word [es:3 * 160 + 10], 1EC9h
        dos 8
        ret
END
    start_debugger draw.com
    enter run
    eventually shows ╔
    [[ $(terminal display -p '#{alternate_on}') == 1 ]] || fail "the program does not have the screen"
    terminal send-keys C-c
    eventually last_line_is '(lab86)'
    terminal send-keys C-l
    answers screen '(lab86) screen'
    [[ $(grep -c ╔ out) == 1 ]] || fail "the picture is not shown once"
    enter quit
    expect_clean_end 0
}

test_tab_completes_and_the_history_lasts() {
    counter
    start_debugger count.com
    terminal send-keys scr Tab
    eventually last_line_is '(lab86) screen'
    terminal send-keys C-u re Tab
    eventually shows release
    expect_in out regs
    terminal send-keys C-u pri Tab '"é"' Enter C-d
    expect_clean_end 0
    terminal kill-server
    mkdir second
    cp -r state count.com second
    cd second || fail "no folder"
    start_debugger count.com
    terminal send-keys Up
    eventually last_line_is '(lab86) print "é"'
    terminal send-keys C-u C-d
    expect_clean_end 0
}

test_sigterm_at_the_prompt_restores_the_terminal() {
    counter
    start_debugger count.com
    kill -TERM "$(pgrep -P "$(terminal display -p '#{pane_pid}')")"
    expect_clean_end 143
}

run_tests
