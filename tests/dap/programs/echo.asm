; Prints its command line, then each key's successor, up to Enter.
        org 100h
        mov si, 81h
tail:   lodsb
        cmp al, 13
        je key
        mov dl, al
        mov ah, 2
        int 21h
        jmp tail
key:    mov ah, 8
        int 21h                 ; read
        cmp al, 13              ; after read
        je finish
        mov dl, al
        inc dl
        mov ah, 2
        int 21h
        jmp key
finish: mov ax, 4C00h
        int 21h
