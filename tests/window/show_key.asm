; Shows the keypad's key on the digit. It has a fault: job.sh mends the line that is marked.
        .MODEL  SMALL
        .STACK  100h

        .DATA
shapes  DB      3Fh, 06h, 5Bh, 4Fh, 66h, 6Dh, 7Dh, 07h
        DB      7Fh, 6Fh, 77h, 7Ch, 39h, 5Eh, 79h, 71h

        .CODE
start:  mov     al, 88h
        out     83h, al
        mov     ax, @data
        mov     es, ax          ; FAULT
rescan: mov     di, 12000       ; DI is only there to be watched
Landmark: add   di, 7000
        add     di, 1000
        mov     al, shapes
        mov     bx, 0
        mov     ah, 0FEh
row:    mov     al, ah
        out     82h, al
        in      al, 82h
        mov     cx, 4
column: shl     al, 1
        jnc     found
        inc     bx
        loop    column
        rol     ah, 1
        cmp     bx, 16
        jb      row
        jmp     rescan

found:  mov     al, shapes[bx]
        out     80h, al
        jmp     rescan
        END     start
