        org 100h
        mov ax, bl              ; sizes
        jmp nowhere             ; undefined
