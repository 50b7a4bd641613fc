; Traffic lights
; A table drives the lamps of a crossroads through an 8255, and an 8253 times each phase. Press the button: a flip-flop
; remembers it until the walkers have their turn.

        .MODEL  SMALL
        .STACK  400h

LAMPS   EQU     300h                    ; the 8255's port A
SENSE   EQU     301h                    ; port B
CONTROL EQU     303h
COUNTER EQU     304h                    ; counter 0 of the 8253, on 1 kHz
TIMER_CONTROL EQU 307h

NS_GREEN EQU    00000001b               ; port A
NS_AMBER EQU    00000010b
NS_RED  EQU     00000100b
EW_GREEN EQU    00001000b
EW_AMBER EQU    00010000b
EW_RED  EQU     00100000b
WALK    EQU     01000000b
TIME_UP EQU     00000001b               ; port B: the counter's OUT
WAITING EQU     00000010b               ; the flip-flop's Q

put     MACRO   port, value             ;; writes a byte to a port; changes AL and DX
        mov     al, value
        mov     dx, port
        out     dx, al
        ENDM

        .DATA
help    DB      'Traffic lights. Click the button to cross the road. Esc quits.', 13, 10, '$'

; Each phase is its lamps, and its length in milliseconds. No lamps: the end of the table.
traffic DW      NS_GREEN + EW_RED,   3000
        DW      NS_AMBER + EW_RED,   1000
        DW      NS_RED   + EW_RED,    500
        DW      NS_RED   + EW_GREEN, 3000
        DW      NS_RED   + EW_AMBER, 1000
        DW      NS_RED   + EW_RED,    500
        DW      0
walkers DW      NS_RED   + EW_RED + WALK, 3000
        DW      NS_RED   + EW_RED,   1000
        DW      0

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h
        put     CONTROL, 10000010b      ; mode 0; ports A and C are outputs, port B is input
        call    forget_button

cycle:  mov     si, OFFSET traffic
phase:  put     LAMPS, [si]
        put     TIMER_CONTROL, 00110000b ; counter 0, low then high byte, mode 0: OUT rises at the end of the count
        put     COUNTER, [si+2]
        put     COUNTER, [si+3]
timing: call    check_esc
        je      quit
        mov     dx, SENSE
        in      al, dx
        test    al, TIME_UP
        jz      timing

        add     si, 4
        cmp     WORD PTR [si], 0
        jne     phase
        cmp     si, OFFSET walkers      ; after the walkers, the cars always have a turn
        ja      cycle
        test    al, WAITING
        jz      cycle
        call    forget_button
        mov     si, OFFSET walkers
        jmp     phase

quit:   put     LAMPS, 0
        mov     ax, 4C00h
        int     21h
main    ENDP

; Clears the flip-flop with a low pulse on PC0, by the 8255's bit set/reset. Changes AL and DX.
forget_button PROC
        put     CONTROL, 00000000b
        put     CONTROL, 00000001b
        ret
forget_button ENDP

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
