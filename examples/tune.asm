; Tune
; The PC's 8254 plays Beethoven's Ode to Joy on the speaker. Change BEAT, or write a tune of your own in the table.

        .MODEL  SMALL
        .STACK  400h

COUNTER EQU     42h                     ; counter 2 of the 8254, on 1,193,182 Hz
CONTROL EQU     43h
PORT_B  EQU     61h                     ; bit 0 lets the counter run, bit 1 joins it to the speaker
BEAT    EQU     200                     ; milliseconds in an eighth note
GAP     EQU     40                      ; of silence at the end of each note

C4      EQU     262                     ; hertz
D4      EQU     294
E4      EQU     330
F4      EQU     349
G4      EQU     392

        .DATA
help    DB      'Ode to Joy, on counter 2 of the 8254. Esc quits.', 13, 10, '$'

; Each note is a pitch, and a length in eighths. A pitch of 0 ends the tune.
tune    DW      E4,2, E4,2, F4,2, G4,2,  G4,2, F4,2, E4,2, D4,2
        DW      C4,2, C4,2, D4,2, E4,2,  E4,3, D4,1, D4,4
        DW      E4,2, E4,2, F4,2, G4,2,  G4,2, F4,2, E4,2, D4,2
        DW      C4,2, C4,2, D4,2, E4,2,  D4,3, C4,1, C4,4
        DW      0

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h

again:  mov     si, OFFSET tune
note:   mov     bx, [si]
        cmp     bx, 0
        je      again
        call    sound_on
        mov     ax, BEAT
        mul     WORD PTR [si+2]
        sub     ax, GAP
        call    delay
        call    sound_off
        mov     ax, GAP
        call    delay
        add     si, 4
        call    check_esc
        jne     note

        mov     ax, 4C00h
        int     21h
main    ENDP

; Starts a tone of BX hertz. Changes AX and DX.
sound_on PROC
        mov     al, 10110110b           ; counter 2, low then high byte, mode 3: a square wave
        out     CONTROL, al
        mov     dx, 12h                 ; DX:AX = 1,193,182
        mov     ax, 34DEh
        div     bx
        out     COUNTER, al
        mov     al, ah
        out     COUNTER, al
        in      al, PORT_B              ; its other bits must stay as they are
        or      al, 00000011b
        out     PORT_B, al
        ret
sound_on ENDP

sound_off PROC
        in      al, PORT_B
        and     al, 11111100b
        out     PORT_B, al
        ret
sound_off ENDP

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
