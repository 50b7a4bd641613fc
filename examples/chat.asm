; Chat
; Two PCs run this program, joined by a null-modem cable between their COM1 ports. Start it with --with chat.asm, click
; either screen and type: the other shows it in yellow.

        .MODEL  SMALL
        .STACK  400h

COM1    EQU     3F8h                    ; the 16550's registers
BUFFER  EQU     COM1                    ; with DLAB set: the divisor's low byte
ENABLES EQU     COM1 + 1                ; with DLAB set: its high byte
LINE_CONTROL EQU COM1 + 3
MODEM_CONTROL EQU COM1 + 4
LINE_STATUS EQU COM1 + 5
RECEIVED EQU    00000001b               ; of the line status
ROOM    EQU     00100000b
DIVISOR EQU     48                      ; 1,843,200 Hz / 16 / 2,400 baud

MINE    EQU     07h                     ; grey
THEIRS  EQU     0Eh                     ; yellow

put     MACRO   port, value             ;; writes a byte to a port; changes AL and DX
        mov     al, value
        mov     dx, port
        out     dx, al
        ENDM

        .DATA
help    DB      'Chat at 2400 baud.', 13, 10
        DB      'Click a screen and type. Esc quits.', 13, 10, '$'

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     ax, 0001h               ; 40 columns, for large letters
        int     10h
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h
        put     LINE_CONTROL, 10000000b ; DLAB
        put     BUFFER, <LOW DIVISOR>
        put     ENABLES, <HIGH DIVISOR>
        put     LINE_CONTROL, 00000011b ; 8 bits, no parity, 1 stop bit
        put     ENABLES, 0              ; no interrupts
        put     MODEM_CONTROL, 00000011b ; DTR and RTS

; The loop never waits for one thing, or it would miss the other.
poll:   mov     dx, LINE_STATUS
        in      al, dx
        test    al, RECEIVED
        jz      sending
        mov     dx, BUFFER
        in      al, dx
        mov     bl, THEIRS
        call    show
        jmp     poll

sending:
        test    al, ROOM                ; a key stays in the BIOS's buffer until the transmitter has room
        jz      poll
        mov     ah, 1
        int     16h
        jz      poll
        mov     ah, 0
        int     16h
        cmp     al, 27
        je      quit
        cmp     al, 0                   ; an arrow or a function key
        je      poll
        mov     dx, BUFFER
        out     dx, al
        mov     bl, MINE
        call    show
        jmp     poll

quit:   put     MODEM_CONTROL, 0
        mov     ax, 4C00h
        int     21h
main    ENDP

; Shows the character AL in colour BL. Changes AX, BH and CX.
show    PROC
        push    ax
        mov     bh, 0
        cmp     al, ' '
        jb      advance
        mov     cx, 1
        mov     ah, 9                   ; this sets the colour, but leaves the cursor
        int     10h
advance:
        pop     ax
        cmp     al, 13
        jne     last
        mov     ah, 0Eh                 ; Enter is a carriage return and a line feed
        int     10h
        mov     al, 10
last:   mov     ah, 0Eh
        int     10h
        ret
show    ENDP

        END     main
