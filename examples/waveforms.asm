; Waveform generator
; A DAC0832 plays a table of 64 samples, one at each tick of a clock, and a scope shows the wave. Switches 1 and 0 pick
; a sine, a triangle, a sawtooth or a square; switch 2 halves its height.

        .MODEL  SMALL
        .STACK  400h

DAC     EQU     300h
INPUTS  EQU     301h                    ; a buffer
SHAPE   EQU     00000011b               ; its bits: three switches and the clock
HALF    EQU     00000100b
TICK    EQU     10000000b               ; 3,200 Hz, so the wave has 50 Hz
SAMPLES EQU     64

        .DATA
help    DB      'Switches 1 and 0: 00 sine, 01 triangle, 10 sawtooth, 11 square.', 13, 10
        DB      'Switch 2 halves the height. Esc quits.', 13, 10, '$'

; The sine is 127.5 + 127.5 sin x. The assembler works out the other three.
shapes  DB      128, 140, 152, 165, 176, 188, 198, 208, 218, 226, 234, 240, 245, 250, 253, 254
        DB      255, 254, 253, 250, 245, 240, 234, 226, 218, 208, 198, 188, 176, 165, 152, 140
        DB      128, 115, 103,  90,  79,  67,  57,  47,  37,  29,  21,  15,  10,   5,   2,   1
        DB        0,   1,   2,   5,  10,  15,  21,  29,  37,  47,  57,  67,  79,  90, 103, 115

level   =       0                       ; triangle
        REPT    SAMPLES / 2
        DB      level
level   =       level + 8
        ENDM
level   =       255
        REPT    SAMPLES / 2
        DB      level
level   =       level - 8
        ENDM

level   =       0                       ; sawtooth
        REPT    SAMPLES
        DB      level
level   =       level + 4
        ENDM

        DB      SAMPLES / 2 DUP (255)   ; square
        DB      SAMPLES / 2 DUP (0)

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h

wave:   mov     dx, INPUTS              ; the switches are read between waves, so each wave is whole
        in      al, dx
        mov     bl, al
        and     al, SHAPE
        mov     ah, SAMPLES
        mul     ah
        mov     si, ax
        mov     cx, SAMPLES

sample: call    await_tick
        mov     al, shapes[si]
        test    bl, HALF
        jz      play
        shr     al, 1
play:   mov     dx, DAC
        out     dx, al
        inc     si
        loop    sample

        call    check_esc
        jne     wave

        mov     ax, 4C00h
        int     21h
main    ENDP

; Waits for the clock to rise. Changes AL and DX.
await_tick PROC
        mov     dx, INPUTS
is_high:
        in      al, dx
        test    al, TICK
        jnz     is_high
is_low: in      al, dx
        test    al, TICK
        jz      is_low
        ret
await_tick ENDP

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
