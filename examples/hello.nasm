; Prints a greeting, then times a loop with the lab card's 8254. It needs no window.
        cpu 8086
        org 100h

COUNTER1        equ 305h                ; counts down at 1 MHz
TIMER_CONTROL   equ 307h

        mov dx, greeting
        call print

        cli                             ; an interrupt would be timed too
        mov dx, TIMER_CONTROL
        mov al, 01110000b               ; counter 1, low then high byte, mode 0
        out dx, al
        mov dx, COUNTER1
        xor al, al                      ; from 65536
        out dx, al
        out dx, al

        mov cx, 1000
delay:  loop delay

        mov dx, TIMER_CONTROL
        mov al, 01000000b               ; latch counter 1
        out dx, al
        mov dx, COUNTER1
        in al, dx
        mov ah, al
        in al, dx
        xchg al, ah
        sti

        neg ax
        call print_number
        mov dx, ending
        call print
        mov ax, 4C00h
        int 21h

; Prints the text at DX.
print:  mov ah, 9
        int 21h
        ret

; Prints AX in decimal.
print_number:
        xor dx, dx
        mov bx, 10
        div bx
        push dx
        test ax, ax
        jz .digit
        call print_number
.digit: pop dx
        add dl, '0'
        mov ah, 2
        int 21h
        ret

greeting        db 'Hello from lab86: an 8086 PC with a lab bench.', 13, 10
                db 'The 8254 says that 1000 turns of LOOP took $'
ending          db ' microseconds.', 13, 10, '$'
