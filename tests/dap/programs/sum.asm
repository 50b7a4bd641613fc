; Adds up a table, unmasks the keyboard alone, prints a line and exits with the sum.
.model small
.stack 100h
.data
table   dw 1, 2, 3, 4
time    dw 0
done    db 'done ', 0DBh, 1Bh, '"\', 13, 10, '$'
.code
main proc
        mov ax, @data           ; entry
        mov ds, ax
        mov cx, 4
        mov si, offset table
                                ; no code
again:  mov ax, [si]            ; loop
        call add_up             ; call
        add si, 2               ; after call
        loop again
        mov al, 0FDh
        out 21h, al             ; mask
        mov dx, offset done     ; after mask
        mov ah, 9
        int 21h                 ; print
        mov al, byte ptr time   ; after print
        mov ah, 4Ch
        int 21h
main endp

add_up proc
        add time, ax            ; add
        ret                     ; return
add_up endp
end main
