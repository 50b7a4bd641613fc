; Hello
; Prints a greeting, then times a loop with an 8254. Try --clock 10MHz, or put a NOP in the loop.

        .MODEL  SMALL
        .STACK  400h

COUNTER EQU     304h                    ; counter 0 of the 8254, on 1 MHz
CONTROL EQU     307h

put     MACRO   port, value             ;; writes a byte to a port; changes AL and DX
        mov     al, value
        mov     dx, port
        out     dx, al
        ENDM

        .DATA
hello   DB      'Hello from lab86: an 8086 PC with a lab bench.', 13, 10
        DB      'The 8254 says that 1000 turns of LOOP took $'
unit    DB      ' microseconds.', 13, 10, '$'
elapsed DW      0

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET hello
        mov     ah, 9
        int     21h

        put     CONTROL, 00110000b      ; counter 0, low then high byte, mode 0
        put     COUNTER, 0              ; count down from 65536
        out     dx, al

        mov     cx, 1000
delay:  loop    delay

        put     CONTROL, 00000000b      ; latch counter 0, so that its two bytes belong together
        mov     dx, COUNTER
        in      al, dx
        mov     bl, al
        in      al, dx
        mov     bh, al
        neg     bx                      ; 65536 minus the count
        mov     elapsed, bx

        mov     ax, elapsed
        call    print_number
        mov     dx, OFFSET unit
        mov     ah, 9
        int     21h
        mov     ax, 4C00h
        int     21h
main    ENDP

; Prints AX in decimal. Changes AX, BX, CX and DX.
print_number PROC
        mov     bx, 10
        mov     cx, 0
divide: mov     dx, 0
        div     bx
        push    dx                      ; the last digit comes first, so stack them
        inc     cx
        cmp     ax, 0
        jne     divide
unstack:
        pop     dx
        add     dl, '0'
        mov     ah, 2
        int     21h
        loop    unstack
        ret
print_number ENDP

        END     main
