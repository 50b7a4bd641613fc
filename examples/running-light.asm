; Running light
; An 8255 reads switches and drives LEDs. Switch 0 turns the light round; switches 1 and 2 make it faster.

        .MODEL  SMALL
        .STACK  400h

LEDS    EQU     300h                    ; the 8255's port A
SWITCHES EQU    301h                    ; port B
CONTROL EQU     303h

put     MACRO   port, value             ;; writes a byte to a port; changes AL and DX
        mov     al, value
        mov     dx, port
        out     dx, al
        ENDM

        .DATA
help    DB      'Click switch 0 to turn the light round, and 1 and 2 for speed. Esc quits.', 13, 10, '$'
delays  DW      200, 100, 50, 25        ; milliseconds a step, for each setting of switches 2 and 1
pattern DB      00000001b

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h
        put     CONTROL, 10000010b      ; mode 0; port A is output, port B is input

step:   put     LEDS, pattern
        mov     dx, SWITCHES
        in      al, dx
        and     ax, 00000110b           ; 0, 2, 4 or 6: just right for a table of words
        mov     bx, ax
        mov     ax, delays[bx]
        call    delay

        mov     dx, SWITCHES
        in      al, dx
        test    al, 00000001b
        jnz     right
        rol     pattern, 1
        jmp     SHORT moved
right:  ror     pattern, 1
moved:  call    check_esc
        jne     step

        put     LEDS, 0
        mov     ax, 4C00h
        int     21h
main    ENDP

; Waits for AX milliseconds. Changes AX, CX and DX.
delay   PROC
        mov     cx, 1000
        mul     cx
        mov     cx, dx                  ; the BIOS wants microseconds in CX:DX
        mov     dx, ax
        mov     ah, 86h
        int     15h
        ret
delay   ENDP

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
