; Button interrupt
; A button raises IRQ5 on the PC's 8259, and the handler counts the presses on LEDs. Take out the EOI, or give the
; button `bounce = 5ms` in the board file, and see what goes wrong.

        .MODEL  SMALL
        .STACK  400h

PIC_COMMAND EQU 20h
PIC_MASK EQU    21h
LEDS    EQU     300h                    ; a latch
VECTOR  EQU     0Dh                     ; the BIOS puts IRQ0 at vector 8
IRQ5    EQU     00100000b
EOI     EQU     20h

        .DATA
help    DB      'Click the button: each press is an interrupt. Esc quits.', 13, 10, '$'
caption DB      13, 'Presses: $'
presses DW      0
old_vector DD   0

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h

        mov     ax, 3500h + VECTOR      ; keep the old vector, and set ours
        int     21h
        mov     WORD PTR old_vector, bx
        mov     WORD PTR old_vector + 2, es
        push    ds
        push    cs
        pop     ds
        mov     dx, OFFSET on_button
        mov     ax, 2500h + VECTOR
        int     21h
        pop     ds
        in      al, PIC_MASK            ; only now let the interrupt in
        and     al, NOT IRQ5
        out     PIC_MASK, al
        sti

report: mov     si, presses             ; printing is done here, because a handler must not call DOS
        mov     dx, OFFSET caption
        mov     ah, 9
        int     21h
        mov     ax, si
        call    print_number
idle:   hlt
        cmp     si, presses
        jne     report
        call    check_esc
        jne     idle

        in      al, PIC_MASK            ; mask the interrupt before its vector goes
        or      al, IRQ5
        out     PIC_MASK, al
        lds     dx, old_vector
        mov     ax, 2500h + VECTOR
        int     21h
        mov     ax, 4C00h
        int     21h
main    ENDP

; An interrupt can come anywhere, so it saves what it uses and trusts no register, not even DS.
on_button PROC  FAR
        push    ax
        push    dx
        push    ds
        mov     ax, @data
        mov     ds, ax
        inc     presses
        mov     ax, presses
        mov     dx, LEDS
        out     dx, al
        mov     al, EOI                 ; until it has this, the 8259 holds back IRQ5, 6 and 7
        out     PIC_COMMAND, al
        pop     ds
        pop     dx
        pop     ax
        iret
on_button ENDP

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
