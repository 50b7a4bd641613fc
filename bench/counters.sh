# shellcheck shell=bash
# Three counters on 2 MHz with a measure on each, against real time. Run it through bench/run.
set -euo pipefail
seconds=60

cat >counters.ini <<'END'
[board]
base = pc

[timer]
type = 8254
port = 304h
clk = 2MHz, 2MHz, 2MHz
gate = 1, 1, 1
END

# program_of WAIT: a square wave of 1 MHz, pulses at 400 kHz and a square wave of 1 kHz; then it repeats WAIT.
program_of() {
    cat <<END
counter macro number, mode, count
        mov dx, 307h
        mov al, number * 40h + 30h + mode * 2
        out dx, al
        mov dx, 304h + number
        mov ax, count
        out dx, al
        mov al, ah
        out dx, al
        endm
code    segment
        assume cs:code
        org 100h
start:  counter 0, 3, 2
        counter 1, 2, 5
        counter 2, 3, 2000
        sti
again:  $1
        jmp again
code    ends
        end start
END
}

cat >counters.script <<END
run 10ms
mark
run ${seconds}s
expect freq(timer.out0) ~ 1MHz +- 0.01%
expect duty(timer.out1) ~ 80% +- 0.01%
expect rises(timer.out2) == ${seconds}000
END

printf '%-14s %9s %9s %11s\n' 'the CPU' 'least ms' 'median ms' 'x real time'
for wait in halted:hlt busy:'inc bx'; do
    program_of "${wait#*:}" >counters.asm
    "$LAB86" counters.asm --script counters.script >result </dev/null || {
        cat result >&2
        exit 1
    }
    times=$(measure 7 "$LAB86" counters.asm --script counters.script)
    awk -v name="${wait%:*}" -v least="${times% *}" -v median="${times#* }" -v seconds="$seconds" 'BEGIN {
        printf "%-14s %9.1f %9.1f %11.0f\n", name, least / 1000, median / 1000, seconds * 1e6 / median
    }'
done
