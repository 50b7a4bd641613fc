; INT 8: counter 0 interrupts 18.2 times a second.

TICKS_A_DAY     equ     1800B0h

int08_timer:
        push    ds
        push    ax                      ; INT 1Ch handlers count on DS, AX and DX being saved for them
        push    dx
        mov     ds, [cs:data_segment]
        add     word [TICKS], 1
        adc     word [TICKS + 2], 0
        cmp     word [TICKS + 2], TICKS_A_DAY >> 16
        jne     .counted
        cmp     word [TICKS], TICKS_A_DAY & 0FFFFh
        jb      .counted
        mov     word [TICKS], 0
        mov     word [TICKS + 2], 0
        mov     byte [MIDNIGHT], 1
.counted:
        cmp     byte [MOUSE_EVENTS], 0
        je      .user
        call    report_mouse_events
.user:  int     1Ch
        cli
        call    end_irq
        pop     dx
        pop     ax
        pop     ds
        iret

; Calls the handler that INT 33h function 0Ch installed, once for each event since the last tick.
report_mouse_events:
        push    bx
        push    cx
        push    si
        push    di
        push    bp
        push    es
.next:  service gate_mouse_event        ; AX events, BX buttons, CX and DX position, SI and DI mickeys
        jz      .done
        push    es
        push    bp
        mov     bp, sp
        sti
        call    far [bp]
        cli
        add     sp, 4
        jmp     .next
.done:  pop     es
        pop     bp
        pop     di
        pop     si
        pop     cx
        pop     bx
        ret
