; Voltmeter
; An ADC0809 measures a potentiometer. Move it: the LEDs show the converter's code, and the display shows the volts.

        .MODEL  SMALL
        .STACK  400h

SEGMENTS EQU    300h                    ; the 8255's port A
LEDS    EQU     301h                    ; port B
PORT_C  EQU     302h                    ; bit 0 selects the rightmost digit; bit 7 is the converter's EOC
CONTROL EQU     303h
CONVERTER EQU   310h                    ; a write picks a channel and starts; a read gives the code
EOC     EQU     10000000b
POINT   EQU     10000000b
VREF    EQU     500                     ; hundredths of a volt

put     MACRO   port, value             ;; writes a byte to a port; changes AL and DX
        mov     al, value
        mov     dx, port
        out     dx, al
        ENDM

        .DATA
help    DB      'A voltmeter, from 0 to 5 V. Move the potentiometer. Esc quits.', 13, 10, '$'
numerals DB     3Fh, 06h, 5Bh, 4Fh, 66h, 6Dh, 7Dh, 07h, 7Fh, 6Fh        ; 0 to 9; bit 0 is segment a

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h
        put     CONTROL, 10001000b      ; mode 0; only the upper half of port C is input

again:  call    convert
        mov     dx, LEDS
        out     dx, al
        mov     ah, 0                   ; VREF * code / 256, rounded
        mov     bx, VREF
        mul     bx
        add     ax, 128
        adc     dx, 0
        mov     bx, 256
        div     bx
        call    show
        call    check_esc
        jne     again

        mov     ax, 4C00h
        int     21h
main    ENDP

; Gives channel 0's code in AL. Changes DX.
convert PROC
        put     CONVERTER, 0
        mov     dx, PORT_C
starting:
        in      al, dx                  ; EOC can stay high for 8 of the converter's clocks after the start
        test    al, EOC
        jnz     starting
working:
        in      al, dx
        test    al, EOC
        jz      working
        mov     dx, CONVERTER
        in      al, dx
        ret
convert ENDP

; Shows AX hundredths: lights each of three digits for 2 ms, from the right. Changes AX, BX, CX, DX, SI and DI.
show    PROC
        mov     di, ax                  ; the digits still to show
        mov     bl, 001b
digit:  mov     ax, di
        mov     dx, 0
        mov     cx, 10
        div     cx
        mov     di, ax
        mov     si, dx
        mov     cl, numerals[si]
        cmp     bl, 100b
        jne     light
        or      cl, POINT
light:  put     SEGMENTS, cl
        put     PORT_C, bl
        mov     cx, 560                 ; 17 clocks a turn, at 4.77 MHz
glow:   loop    glow
        put     PORT_C, 0               ; dark while the segments change, or this digit would show a ghost
        shl     bl, 1
        cmp     bl, 1000b
        jne     digit
        ret
show    ENDP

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
