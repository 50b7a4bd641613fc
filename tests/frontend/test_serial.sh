#!/usr/bin/env bash
# The serial chips' links to the host, with socat at the other end.
# shellcheck source=tests/frontend/common.sh
source "$(dirname "$0")/common.sh"
needs nasm
needs socat

# echoer: com1 at 115200 baud says "hi>", answers each byte with the next in the alphabet, and exits with 7 after a ".".
echoer() {
    program echo.com <<'END'
    mov dx, 3FBh
    mov al, 80h
    out dx, al
    mov dl, 0F8h
    mov ax, 1
    out dx, ax
    mov dl, 0FBh
    mov al, 3
    out dx, al
    mov dl, 0FAh ; FIFOs, lest the timer's interrupt cause an overrun
    mov al, 1
    out dx, al
    mov si, hello
    times 3 call greet
next:
    mov dl, 0FDh
    in al, dx
    test al, 1
    jz next
    mov dl, 0F8h
    in al, dx
    inc al
    call send
    cmp al, '.' + 1
    jne next
    exit 7
greet:
    lodsb
send:
    push ax
    mov dl, 0FDh
busy:
    in al, dx
    test al, 20h
    jz busy
    pop ax
    mov dl, 0F8h
    out dx, al
    ret
hello: db 'hi>'
END
}

# sender: sends "last" through the BIOS, and exits at once.
sender() {
    program send.com <<'END'
    xor dx, dx
    mov ax, 00E3h
    int 14h
%assign i 1
%rep 4
%substr letter 'last' i
    mov ax, 100h + letter
    int 14h
%assign i i + 1
%endrep
    exit 0
END
}

# start HOST PROGRAM: runs it in the background with com1 on HOST, and sets $address to where it says that is.
start() {
    [[ -f board.ini ]] || printf '[board]\n[com1]\nhost = %s\n' "$1" >board.ini
    lab86 "$2" &
    eventually grep -qs ' is on ' err
    address=$(sed -n 's/.* is on //p' err)
}

# chat ADDRESS TEXT ANSWER: connects, sends TEXT, and leaves once ANSWER has come.
chat() {
    rm -f heard
    printf '%b' "$3" >wanted
    # shellcheck disable=SC2094  # the sender waits for what socat writes
    { printf '%b' "$2" && eventually cmp -s wanted heard >&2; } | socat -t 0.1 - "$1" >heard
    cmp -s wanted heard || fail "the peer heard '$(head -c 80 heard | cat -v)', not '${3:0:80}'"
}

peers_come_and_go() {
    chat "$1" 'HAL\r\n\x03\x11\xFE' 'hi>IBM\x0E\x0B\x04\x12\xFF'
    eventually grep -q 'lost its peer' err
    chat "$1" 'abc' 'bcd'
    chat "$1" 'x.' 'y/'
    wait
    expect_status 7
    [[ $(grep -c 'com1 has lost its peer' err) == 1 ]] || fail "the lost peer is not said once"
}

test_a_pty_is_raw_and_peers_come_and_go() {
    echoer
    start pty echo.com
    peers_come_and_go "OPEN:$address,noctty"
}

test_tcp_peers_come_and_go() {
    echoer
    start tcp:0 echo.com
    [[ $address == 127.0.0.1:* ]] || fail "it is not on loopback"
    peers_come_and_go "TCP:$address"
}

test_a_flood_is_held_back_and_none_of_it_lost() {
    echoer
    start tcp:0 echo.com
    local flood
    flood=$(seq -s '' 1 3000 | tr 0-9 a-j)
    chat "TCP:$address" "$flood." "hi>$(tr a-j b-k <<<"$flood")/"
    wait
    expect_status 7
}

test_a_peer_that_has_finished_sending_still_hears() {
    echoer
    start tcp:0 echo.com
    [[ $(printf 'HAL.' | socat -t 30 - "TCP:$address") == 'hi>IBM/' ]] || fail "the answer is wrong"
    wait
}

test_a_busy_port_is_refused() {
    echoer
    start tcp:0 echo.com
    mkdir second
    printf '[board]\n[com2]\nhost = tcp:%s\n' "${address#*:}" >second/busy.ini
    (cd second && expect_refusal "com2 cannot listen on $address: the port is in use" ../echo.com --board busy.ini)
    local refused=$?
    chat "TCP:$address" . 'hi>/'
    wait
    return "$refused"
}

test_an_8251_chats() {
    printf '%s\n' '[board]' '[usart]' 'type = 8251' 'port = 0E0h' 'txc = 153.6kHz' 'rxc = 153.6kHz' 'cts = 0' \
        'host = pty' >board.ini
    program echo.com <<'END'
    mov al, 4Eh
    out 0E1h, al
    mov al, 15h
    out 0E1h, al
next:
    in al, 0E1h
    test al, 2
    jz next
    in al, 0E0h
    inc al
    out 0E0h, al
    cmp al, '.' + 1
    jne next
    exit 0
END
    start pty echo.com
    chat "OPEN:$address,noctty" HAL. IBM/
    wait
    expect_status 0
}

test_a_file_beside_the_board_gets_the_last_bytes_too() {
    sender
    mkdir boards
    printf '[board]\n[com1]\nhost = file:line.txt\n' >boards/file.ini
    echo 'from an earlier run' >boards/line.txt
    lab86 send.com --board boards/file.ini
    expect_status 0
    [[ $(<boards/line.txt) == last ]] || fail "the file has '$(<boards/line.txt)'"
}

test_bytes_that_no_peer_took_are_counted() {
    sender
    printf '[board]\n[com1]\nhost = pty\n' >board.ini
    lab86 send.com
    expect_status 0
    expect_in err 'com1 sent 4 bytes that nobody took'
}

test_bad_links_are_refused() {
    sender
    local host
    for host in modem tcp: tcp:65536 tcp:-1 tcp:12x file:; do
        printf '[board]\n[com1]\nhost = %s\n' "$host" >board.ini
        expect_refusal 'host must be pty, tcp:PORT' send.com
    done
    printf '[board]\n[com1]\nhost = file:missing/line.txt\n' >board.ini
    expect_refusal "missing/line.txt': " send.com
    for host in send.com board.ini run.vcd; do
        printf '[board]\n[com1]\nhost = file:%s\n' "$host" >board.ini
        expect_refusal 'the run already uses this file' send.com --vcd run.vcd
    done
    printf '[board]\n[com1]\nhost = file:/dev/full\n' >board.ini
    expect_refusal "com1 cannot write '/dev/full'" send.com
}

run_tests
