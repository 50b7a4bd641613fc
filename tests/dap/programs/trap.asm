        org 100h
        int 3
        mov ax, 4C01h           ; after
        int 21h
