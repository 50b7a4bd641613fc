# shellcheck shell=bash
# A busy program under the doctor and the history, against real time; and a step back after it. Run it through bench/run.
set -euo pipefail
seconds=60
backs=200

# It fills a table and sorts it, without end.
cat >sort.asm <<'END'
        .model small
        .stack 100h
        .data
table   dw 200 dup (?)
seed    dw 1
        .code
start:  mov ax, @data
        mov ds, ax
again:  call fill
        call sort
        jmp again

fill    proc
        mov cx, length table
        lea si, table
draw:   mov ax, 25173
        mul seed
        add ax, 13849
        mov seed, ax
        mov [si], ax
        add si, 2
        loop draw
        ret
fill    endp

sort    proc
        mov dx, length table - 1
pass:   mov cx, dx
        lea si, table
pair:   mov ax, [si]
        cmp ax, [si+2]
        jbe sorted
        xchg ax, [si+2]
        mov [si], ax
sorted: add si, 2
        loop pair
        dec dx
        jnz pass
        ret
sort    endp
        end start
END

# A script keeps a history only if it has a command that needs one.
printf 'run %ss\n' "$seconds" >plain.script
printf 'back\nrun %ss\n' "$seconds" >history.script
{
    cat history.script
    for ((i = 0; i < backs; i++)); do
        echo back
    done
    echo "expect time < ${seconds}s && time > ${seconds}s - 10ms"
} >backs.script
"$LAB86" sort.asm --script backs.script >result 2>&1 </dev/null || {
    cat result >&2
    exit 1
}

printf '%-20s %9s %9s %11s\n' '' 'least ms' 'median ms' 'x real time'
for name in plain history; do
    times=$(measure 3 "$LAB86" sort.asm --script $name.script 2>/dev/null)
    awk -v name="$name" -v least="${times% *}" -v median="${times#* }" -v seconds="$seconds" 'BEGIN {
        printf "%-20s %9.1f %9.1f %11.0f\n", name == "plain" ? "doctor" : "doctor and history", least / 1000,
            median / 1000, seconds * 1e6 / median
    }'
done
with_backs=$(measure 3 "$LAB86" sort.asm --script backs.script 2>/dev/null)
awk -v least="$((${with_backs% *} - ${times% *}))" -v median="$((${with_backs#* } - ${times#* }))" -v backs="$backs" 'BEGIN {
    printf "%-20s %9.1f %9.1f\n", "one back", least / backs / 1000, median / backs / 1000
}'
