; What the machine has (INT 11h and 12h), and the parts of INT 15h that are not in C.

int11_equipment:
        push    ds
        mov     ds, [cs:data_segment]
        mov     ax, [EQUIPMENT]
        pop     ds
        iret

int12_memory_size:
        push    ds
        mov     ds, [cs:data_segment]
        mov     ax, [MEMORY_SIZE]
        pop     ds
        iret

int15_system:
        cmp     ah, 86h
        je      .wait
        cmp     ah, 0C0h
        je      .describe
        jmp     gate_15h

; AH = 86h: waits CX:DX microseconds. The deadline is kept in registers, so an interrupt handler may wait as well.
.wait:  push    ax
        push    bx
        push    cx
        push    dx
        service gate_deadline
        service gate_sleep
        pop     dx
        pop     cx
        pop     bx
        pop     ax
        clc
        jmp     return_carry

; AH = C0h: ES:BX = the machine's description.
.describe:
        push    cs
        pop     es
        mov     bx, system_description
        xor     ah, ah                  ; clears CF too

; An IRET that hands CF to the caller.
return_carry:
        push    bp
        mov     bp, sp
        rcr     byte [bp + 6], 1        ; pushes the caller's CF out, and ours in at the top...
        rol     byte [bp + 6], 1        ; ...which then goes round to bit 0
        pop     bp
        iret

system_description:
        dw      8                       ; bytes that follow
        db      MODEL_AT, 1, 0
        db      70h                     ; a second 8259, a real-time clock, and INT 9 calls INT 15h
        db      0, 0, 0, 0
