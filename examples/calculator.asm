; Calculator
; One 8255 scans a bouncing keypad and lights four digits in turn. Click 1 2 * 3 4 =. It works from left to right on
; whole numbers from 0 to 9999, and shows E for any other result; C clears it.

        .MODEL  SMALL
        .STACK  400h

SEGMENTS EQU    300h                    ; the 8255's port A
DIGITS  EQU     301h                    ; port B: bit 0 selects the rightmost digit
KEYPAD  EQU     302h                    ; port C: rows out on bits 0-3, columns in on bits 4-7
CONTROL EQU     303h
LARGEST EQU     9999
FAILED  EQU     0FFFFh                  ; a result that cannot be shown
SHAPE_E EQU     79h

put     MACRO   port, value             ;; writes a byte to a port; changes AL and DX
        mov     al, value
        mov     dx, port
        out     dx, al
        ENDM

        .DATA
help    DB      'A calculator. Click the keypad: try 1 2 * 3 4 =. C clears. Esc quits.', 13, 10, '$'
numerals DB     3Fh, 06h, 5Bh, 4Fh, 66h, 6Dh, 7Dh, 07h, 7Fh, 6Fh        ; 0 to 9; bit 0 is segment a
legends DB      '789/', '456*', '123-', 'C0=+'
number  DW      0                       ; on the display
total   DW      0                       ; the left side of...
pending DB      '='                     ; ...this operator
typing  DB      0                       ; 1 while a number is being entered
held    DB      0                       ; the key at the last scan

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h
        put     CONTROL, 10001000b      ; mode 0; only the upper half of port C is input

scan:   call    show                    ; this takes 8 ms, which outlasts a key's bounce
        call    read_keypad
        cmp     al, held
        je      idle
        mov     held, al
        cmp     al, 0
        je      idle
        call    obey
idle:   call    check_esc
        jne     scan

        mov     ax, 4C00h
        int     21h
main    ENDP

; Lights each digit of the number for 2 ms, from the right. Changes AX, BX, CX, DX, SI and DI.
show    PROC
        mov     di, number              ; the digits still to show
        mov     bl, 0001b
digit:  mov     cl, 0                   ; a leading zero is dark
        cmp     di, 0
        jne     split
        cmp     bl, 0001b
        jne     light
split:  mov     ax, di
        mov     di, 0
        mov     cl, SHAPE_E
        cmp     ax, FAILED
        je      light
        mov     dx, 0
        mov     cx, 10
        div     cx
        mov     di, ax
        mov     si, dx
        mov     cl, numerals[si]
light:  put     SEGMENTS, cl
        put     DIGITS, bl
        mov     cx, 560                 ; 17 clocks a turn, at 4.77 MHz
glow:   loop    glow
        put     DIGITS, 0               ; dark while the segments change, or this digit would show a ghost
        shl     bl, 1
        cmp     bl, 10000b
        jne     digit
        ret
show    ENDP

; Pulls each row low in turn; a pressed key pulls its column low. Gives its legend in AL, or 0. Changes BL, CX, DX, SI.
read_keypad PROC
        mov     si, 0
        mov     bl, 11111110b
row:    put     KEYPAD, bl
        in      al, dx
        mov     cx, 4
        shr     al, cl
column: shr     al, 1
        jnc     found
        inc     si
        loop    column
        rol     bl, 1
        cmp     si, 16
        jb      row
        mov     al, 0
        ret
found:  mov     al, legends[si]
        ret
read_keypad ENDP

; Acts on the key in AL. Changes AX, BX, CX and DX.
obey    PROC
        cmp     al, 'C'
        je      clear
        cmp     number, FAILED
        je      obeyed
        cmp     al, '0'
        jb      operator
        cmp     al, '9'
        ja      operator

        and     ax, 000Fh
        cmp     typing, 0
        je      store
        cmp     number, LARGEST / 10
        ja      obeyed                  ; there is no room for a fifth digit
        mov     bx, ax
        mov     ax, 10
        mul     number
        add     ax, bx
store:  mov     number, ax
        mov     typing, 1
obeyed: ret

clear:  mov     number, 0
        mov     al, '='
        jmp     SHORT keep
operator:
        cmp     typing, 0
        je      keep                    ; of two operators in a row, the second counts
        push    ax
        call    calculate
        mov     number, ax
        pop     ax
keep:   mov     pending, al
        mov     ax, number
        mov     total, ax
        mov     typing, 0
        ret
obey    ENDP

; Gives in AX the total and the number joined by the pending operator, or FAILED. Changes BX and DX.
calculate PROC
        mov     ax, total
        mov     bx, number
        mov     dx, 0
        cmp     pending, '+'
        je      plus
        cmp     pending, '-'
        je      minus
        cmp     pending, '*'
        je      product
        cmp     pending, '/'
        je      quotient
        mov     ax, bx
        ret
plus:   add     ax, bx
        jmp     SHORT check
minus:  sub     ax, bx                  ; below 0 it wraps round, far above LARGEST
        jmp     SHORT check
product:
        mul     bx
        jc      fail
        jmp     SHORT check
quotient:
        cmp     bx, 0
        je      fail
        div     bx
check:  cmp     ax, LARGEST
        ja      fail
        ret
fail:   mov     ax, FAILED
        ret
calculate ENDP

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
