#!/usr/bin/env bash
# --with, and scripts on two machines.
# shellcheck source-path=SCRIPTDIR source=common.sh
. "$(dirname "$0")/common.sh"

lines() {
    printf '%s\n' "${@:2}" >"$1"
}

# `a` sends a K down the cable; `b` shows it, and exits with 3.
pair() {
    local open=('MOV AX,0E3H' 'MOV DX,0' 'INT 14H')
    lines pair.ini '[board]' 'machines = 2' '[link]' 'a.com1 = b.com1'
    lines send.asm "${open[@]}" 'MOV CX,1000' 'pause: LOOP pause' 'MOV AL,"K"' 'MOV DX,3F8H' 'OUT DX,AL' \
        'MOV DX,OFFSET said' 'MOV AH,9' 'INT 21H' 'RET' 'said DB "sent",13,10,"$"'
    lines receive.asm "${open[@]}" 'MOV DX,3FDH' 'poll: IN AL,DX' 'TEST AL,1' 'JZ poll' 'MOV DX,3F8H' 'IN AL,DX' \
        'MOV DL,AL' 'MOV AH,2' 'INT 21H' 'MOV AX,4C03H' 'INT 21H'
}

test_the_run_lasts_until_both_have_ended() {
    pair
    lab86 send.asm --with receive.asm --board pair.ini
    expect_status 3
    expect_output 'a: sent\nb: K\n'
}

test_the_board_and_with_must_agree() {
    pair
    expect_refusal '--with needs a board with' send.asm --with receive.asm
    expect_refusal 'has two machines' send.asm --board pair.ini
    expect_refusal 'none.asm' send.asm --with none.asm --board pair.ini
    lines s.test 'load b receive.asm'
    lab86 send.asm --script s.test
    expect_status 1
    expect_in err 's.test:1: error: there is no machine'
}

test_run_waits_for_every_program() {
    pair
    lines s.test 'board pair.ini' 'load b receive.asm' 'run' 'expect a.exited && b.exitcode == 3 && b.output == "K"'
    lab86 send.asm --script s.test
    expect_status 0
}

test_input_goes_to_the_machine_that_asks() {
    pair
    lines key.asm 'MOV AH,1' 'INT 21H'
    printf q | lab86 send.asm --with key.asm --board pair.ini
    expect_status 0
    expect_in out 'b: q'
    lab86 send.asm --with key.asm --board pair.ini
    expect_status 124
    lines s.test 'board pair.ini' 'type b "z"' 'run' 'expect b.output == "z"'
    lab86 send.asm --with key.asm --script s.test
    expect_status 0
}

test_each_machine_has_its_own_warnings() {
    pair
    lines falls.asm 'CODE SEGMENT' 'ASSUME CS:CODE' 'START: NOP' 'CODE ENDS' 'END START'
    lines s.test 'board pair.ini' 'run' 'expect b.warnings contains "fell-off-end"' \
        'expect !(a.warnings contains "fell-off-end")'
    lab86 send.asm --with falls.asm --script s.test
    expect_status 0
}

run_tests
