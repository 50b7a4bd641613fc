#!/usr/bin/env bash
# --vcd, read back by sigrok-cli.
# shellcheck source=tests/frontend/common.sh
source "$(dirname "$0")/common.sh"
needs nasm
needs sigrok-cli

# greeter: sounds 1193182 / 1193 Hz, sends a text at 9600 baud in 7E1, and exits with its end still in the chip.
greeter() {
    program greet.com <<'END'
    mov al, 0B6h
    out 43h, al
    mov ax, 1193
    out 42h, al
    mov al, ah
    out 42h, al
    mov al, 3
    out 61h, al
    xor dx, dx
    mov ax, 00FAh
    int 14h
    mov si, text
    mov cx, length
next:
    lodsb
    mov ah, 1
    int 14h
    loop next
    exit 0
text: db 'The quick brown fox jumps over the lazy dog'
length equ $ - text
END
}

# expect_text PIN
expect_text() {
    sigrok-cli -I vcd -i run.vcd -P "uart:rx=$1:baudrate=9600:data_bits=7:parity=even" -B uart=rx >decoded
    [[ $(<decoded) == 'The quick brown fox jumps over the lazy dog' ]] || fail "sigrok reads '$(<decoded)' on $1"
}

test_sigrok_decodes_com1() {
    greeter
    lab86 greet.com --vcd run.vcd
    expect_status 0
    expect_text com1.tx
}

test_sigrok_decodes_every_pin_of_a_net() {
    greeter
    printf '[board]\n[com2]\nrx = com1.tx\n' >board.ini
    lab86 greet.com --vcd run.vcd
    expect_text com1.tx
    expect_text com2.rx
}

test_sigrok_measures_a_wave() {
    greeter
    lab86 greet.com --vcd run.vcd
    sigrok-cli -I vcd -i run.vcd -P timing:data=pit.out2:edge=rising -A timing=time >periods
    (($(grep -c '(1.000 kHz)\|(999.9.. Hz)' periods) >= 40)) || fail "the periods are $(sort periods | uniq -c)"
}

test_the_speed_changes_nothing() {
    greeter
    local speed
    for speed in 1 0.3 max; do
        lab86 greet.com --vcd "$speed.vcd" --speed "$speed"
        expect_status 0
    done
    cmp 1.vcd max.vcd && cmp 0.3.vcd max.vcd
}

test_the_pc_s_fast_clocks_are_left_out_and_named() {
    program wait.com <<<$'sti\nagain: hlt\njmp again'
    lab86 wait.com --vcd run.vcd --limit 10s
    expect_status 124
    expect_in run.vcd 'pit.clk0: 1193182 Hz'
    expect_in run.vcd 'pit.out1: 66288 Hz'
    (($(wc -c <run.vcd) < 50000)) || fail "ten idle seconds take $(wc -c <run.vcd) bytes"
}

test_it_is_whole_after_a_signal() {
    program wait.com <<<'jmp $'
    timeout --foreground -k 5 60 "$LAB86" wait.com --vcd run.vcd --speed 1 >out 2>err &
    eventually grep -qs '^#[1-9]' run.vcd
    kill -INT $!
    wait $!
    echo $? >status
    expect_status 130
    [[ $(tail -n 1 run.vcd) == '#'[1-9]* ]] || fail "it does not end with its time"
    sigrok-cli -I vcd -i run.vcd --show >shown
    expect_in shown com1.tx
}

test_bad_paths_are_refused() {
    greeter
    expect_refusal 'cannot write the recording' greet.com --vcd missing/run.vcd
    expect_refusal 'cannot write the recording' greet.com --vcd /dev/full
    expect_refusal 'would overwrite this input' greet.com --vcd greet.com
    expect_refusal 'both --vcd and --wav' greet.com --vcd run --wav ./run
}

run_tests
