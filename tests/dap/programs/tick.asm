; Hooks the timer's interrupt, forgets the EOI, and spins.
        org 100h
        mov dx, offset tick
        mov ax, 2508h
        int 21h
spin:   inc bx                  ; spin
        jmp spin                ; again
tick:   nop                     ; handler
        iret                    ; iret
