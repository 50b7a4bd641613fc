# shellcheck shell=bash
# Assembling and running a source, as a whole process, at four sizes. Run it through bench/run.
set -euo pipefail

# source_of LINES: a program of that many lines, nearly all of which are run. Each block of 20 has a constant, a
# variable, a procedure, a macro call and forward jumps. It prints "ok" if every block has added to the count.
source_of() {
    awk -v lines="$1" 'BEGIN {
        per_segment = 1000
        blocks = lines / 20 - 2
        blocks -= int(blocks / per_segment) > 0 ? 2 : 0
        put("count macro amount|add bp, amount|endm|stack segment stack|dw 128 dup (?)|stack ends")
        for (n = 0; n < blocks; n++) {
            if (n % per_segment == 0) {
                segment = "code" n
                put(segment " segment|assume cs:" segment "|part" n " label far" (n == 0 ? "|xor bp, bp" : ""))
            }
            put("; block " n "|step" n " equ " n % 100 " + 1|call work" n "|jmp next" n "|value" n " dw " n)
            put("work" n " proc near|mov ax, value" n "    ; a comment|mov cx, 2|again" n ":|add ax, step" n)
            put("loop again" n "|cmp ax, " n "|je done" n "|count 1|done" n ":|mov value" n ", ax|ret")
            put("work" n " endp||next" n ":")
            if ((n + 1) % per_segment == 0 && n + 1 < blocks) {
                put("jmp far ptr part" n + 1 "|" segment " ends")
            }
        }
        put("cmp bp, " blocks "|jne quit|mov ah, 2|mov dl, 111|int 21h|mov dl, 107|int 21h")
        put("quit: mov ax, 4C00h|int 21h|" segment " ends")
        while (written < lines - 1) put(";")
        put("end part0")
    }
    function put(text) { written += gsub(/\|/, "\n", text) + 1; print text }'
}

row() {
    awk -v name="$1" -v least="$2" -v median="$3" -v before="${4:-0}" 'BEGIN {
        printf "%-14s %9.1f %9.1f %s\n", name, least / 1000, median / 1000, before ? sprintf("%7.1f", least / before) : ""
    }'
}

printf '%-14s %9s %9s %7s\n' '' 'least ms' 'median ms' growth
times=$(measure 41 "$LAB86" --version)
row --version "${times% *}" "${times#* }"
before=0
for lines in 200 2000 20000 200000; do
    source_of "$lines" >program.asm
    if [[ $("$LAB86" program.asm </dev/null) != ok ]]; then
        echo "the program of $lines lines did not print 'ok'" >&2
        exit 1
    fi
    times=$(measure $((lines < 20000 ? 41 : 7)) "$LAB86" program.asm)
    row "$(wc -l <program.asm) lines" "${times% *}" "${times#* }" "$before"
    before=${times% *}
done
