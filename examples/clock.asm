; Clock
; An 8254 interrupts 500 times a second through an 8259. Each interrupt lights the next of six digits, and the eye sees
; them all. Set RATE to 20 to watch the trick.

        .MODEL  SMALL
        .STACK  400h

SEGMENTS EQU    300h                    ; the 8255's port A
DIGITS  EQU     301h                    ; port B: bit 0 selects the leftmost digit
IO_CONTROL EQU  303h
COUNTER EQU     304h                    ; counter 0 of the 8254, on 50 kHz; its OUT goes to IR0
TIMER_CONTROL EQU 307h
PIC_EVEN EQU    308h                    ; the 8259
PIC_ODD EQU     309h

VECTOR  EQU     60h
EOI     EQU     20h
RATE    EQU     500                     ; interrupts a second
DIVISOR EQU     50000 / RATE

put     MACRO   port, value             ;; writes a byte to a port; changes AL and DX
        mov     al, value
        mov     dx, port
        out     dx, al
        ENDM

        .DATA
help    DB      'A clock, kept and shown by a timer interrupt. Esc quits.', 13, 10, '$'
numerals DB     3Fh, 06h, 5Bh, 4Fh, 66h, 6Dh, 7Dh, 07h, 7Fh, 6Fh        ; 0 to 9; bit 0 is segment a
points  DB      0, 80h, 0, 80h, 0, 0
limits  DB      24, 60, 60
now     DB      0, 0, 0                 ; hours, minutes, seconds
ticks   DW      0                       ; since the last second
place   DW      0                       ; the digit that is lit, 0 to 5
old_vector DD   0

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h
        mov     ah, 2Ch                 ; start from DOS's time
        int     21h
        mov     now[0], ch
        mov     now[1], cl
        mov     now[2], dh

        mov     ax, 3500h + VECTOR      ; keep the old vector, and set ours
        int     21h
        mov     WORD PTR old_vector, bx
        mov     WORD PTR old_vector + 2, es
        push    ds
        push    cs
        pop     ds
        mov     dx, OFFSET on_timer
        mov     ax, 2500h + VECTOR
        int     21h
        pop     ds

        cli
        put     IO_CONTROL, 10000000b   ; mode 0, all outputs
        put     TIMER_CONTROL, 00110100b ; counter 0, low then high byte, mode 2
        put     COUNTER, <LOW DIVISOR>
        put     COUNTER, <HIGH DIVISOR>
        put     PIC_EVEN, 00010011b     ; ICW1: edges, a single chip, ICW4 follows
        put     PIC_ODD, VECTOR         ; ICW2
        put     PIC_ODD, 00000001b      ; ICW4: 8086 mode
        put     PIC_ODD, 11111110b      ; OCW1: only IR0
        sti

idle:   hlt                             ; the handler does all the work
        call    check_esc
        jne     idle

        put     PIC_ODD, 11111111b      ; mask the interrupt before its vector goes
        put     DIGITS, 0
        lds     dx, old_vector
        mov     ax, 2500h + VECTOR
        int     21h
        mov     ax, 4C00h
        int     21h
main    ENDP

; An interrupt can come anywhere, so it saves what it uses and trusts no register, not even DS.
on_timer PROC   FAR
        push    ax
        push    bx
        push    cx
        push    dx
        push    ds
        mov     ax, @data
        mov     ds, ax
        call    keep_time
        call    next_digit
        put     PIC_EVEN, EOI
        pop     ds
        pop     dx
        pop     cx
        pop     bx
        pop     ax
        iret
on_timer ENDP

; Counts a tick, and carries into the seconds, minutes and hours. Changes AL and BX.
keep_time PROC
        inc     ticks
        cmp     ticks, RATE
        jb      kept
        mov     ticks, 0
        mov     bx, 2
carry:  inc     now[bx]
        mov     al, now[bx]
        cmp     al, limits[bx]
        jb      kept
        mov     now[bx], 0
        dec     bx
        jns     carry
kept:   ret
keep_time ENDP

; Puts out the digit that is lit, and lights the next. Changes AX, BX, CX and DX.
next_digit PROC
        put     DIGITS, 0
        mov     cx, place
        inc     cx
        cmp     cx, 6
        jb      placed
        mov     cx, 0
placed: mov     place, cx

        mov     bx, cx
        shr     bx, 1                   ; two digits to each number
        mov     al, now[bx]
        aam                             ; tens in AH, units in AL
        test    cl, 1
        jnz     units
        mov     al, ah
units:  mov     bx, OFFSET numerals
        xlat
        mov     bx, cx
        or      al, points[bx]
        mov     dx, SEGMENTS
        out     dx, al
        mov     ah, 1
        shl     ah, cl
        put     DIGITS, ah
        ret
next_digit ENDP

; Sets ZF if Esc has been pressed. It does not wait. Changes AX.
check_esc PROC
        mov     ah, 1                   ; is there a key?
        int     16h
        mov     al, 0
        jz      compare
        mov     ah, 0                   ; take it
        int     16h
compare:
        cmp     al, 27
        ret
check_esc ENDP

        END     main
