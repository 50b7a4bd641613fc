; INT 17h: the printer DX (0 is LPT1). AH returns its status: 80h not busy, 40h acknowledge, 20h out of paper,
; 10h selected, 08h error, 01h timed out.

LPT_DATA        equ     0
LPT_STATUS      equ     1
LPT_CONTROL     equ     2

LPT_NOT_BUSY    equ     80h
LPT_LOW_ACTIVE  equ     48h             ; acknowledge and error
LPT_STROBE      equ     01h
LPT_NOT_INIT    equ     04h
LPT_SELECT      equ     08h
LPT_RESTING     equ     LPT_SELECT | LPT_NOT_INIT

int17_printer:
        cmp     ah, 2
        ja      .refuse
        cmp     dx, 2
        ja      .refuse
        push    si
        push    bx
        push    ds
        mov     ds, [cs:data_segment]
        mov     si, dx
        mov     bl, [PRINTER_TIMEOUTS + si]
        shl     si, 1
        mov     si, [PRINTER_PORTS + si]
        pop     ds
        test    si, si
        jnz     .present
        pop     bx
        pop     si
.refuse:
        jmp     gate_17h                ; which reports it
.present:
        sti
        push    dx
        push    ax
        call    printer_function
        pop     dx
        mov     al, dl
        pop     dx
        pop     bx
        pop     si
        iret

printer_function:
        cmp     ah, 1
        je      printer_reset
        ja      printer_status

; AH = 0: prints AL.
printer_print:
        register LPT_DATA
        out     dx, al
        register LPT_STATUS
        mov     bh, LPT_NOT_BUSY
        call    wait_for_bits
        jnc     .strobe
        call    printer_status
        or      ah, 01h
        ret
.strobe:
        mov     al, LPT_RESTING | LPT_STROBE
        jmp     printer_pulse

; AH = 1.
printer_reset:
        mov     al, LPT_SELECT
printer_pulse:
        register LPT_CONTROL
        out     dx, al
        mov     al, LPT_RESTING
        out     dx, al

; AH = 2.
printer_status:
        register LPT_STATUS
        in      al, dx
        and     al, 0F8h
        xor     al, LPT_LOW_ACTIVE
        mov     ah, al
        ret

; INT 5: copies the screen's text to LPT1, by moving the cursor over it.
int05_print_screen:
        push    ds
        mov     ds, [cs:data_segment]
        cmp     byte [PRINTING_SCREEN], 1
        je      .return
        mov     byte [PRINTING_SCREEN], 1
        push    ax
        push    bx
        push    cx
        push    dx
        mov     ah, 0Fh                 ; AH = columns, BH = page
        int     10h
        mov     bl, ah
        mov     ah, 03h                 ; DX = the cursor
        int     10h
        push    dx
        call    print_rows
        sbb     al, al
        mov     [PRINTING_SCREEN], al   ; 0, or FFh after an error
        pop     dx
        mov     ah, 02h
        int     10h
        pop     dx
        pop     cx
        pop     bx
        pop     ax
.return:
        pop     ds
        iret

; CF if the printer fails.
print_rows:
        xor     dx, dx
.cell:  mov     ah, 02h
        int     10h
        mov     ah, 08h
        int     10h
        test    al, al
        jnz     .shown
        mov     al, ' '
.shown: call    print_byte
        jc      .done
        inc     dl
        cmp     dl, bl
        jb      .cell
        mov     al, 0Dh
        call    print_byte
        mov     al, 0Ah
        call    print_byte
        mov     dl, 0
        inc     dh
        jz      .last                   ; LAST_ROW has been overwritten
        cmp     dh, [LAST_ROW]
        jbe     .cell
.last:  clc
.done:  ret

print_byte:
        push    dx
        xor     dx, dx
        mov     ah, 0
        int     17h
        pop     dx
        shr     ah, 1
        ret
