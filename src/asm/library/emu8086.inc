; What emu8086's users expect of its include file. Output goes through INT 10h and input through INT 16h.
; Every register but a result is kept. Each DEFINE_ macro jumps over its procedure, so it may stand anywhere in the code.

PUTC MACRO lib_character
        push    ax
        mov     al, lib_character
        mov     ah, 0Eh
        int     10h
        pop     ax
ENDM

; Prints the string at CS:SI up to its zero, and leaves SI after that. Changes AX and the flags.
LAB86_PRINT_CS_SI MACRO
        LOCAL   lib_next, lib_done
lib_next:
        mov     al, cs:[si]
        inc     si
        or      al, al
        jz      lib_done
        mov     ah, 0Eh
        int     10h
        jmp     lib_next
lib_done:
ENDM

LAB86_PRINT_AT MACRO lib_string
        pushf
        push    ax
        push    si
        mov     si, OFFSET lib_string
        LAB86_PRINT_CS_SI
        pop     si
        pop     ax
        popf
ENDM

PRINT MACRO lib_text
        LOCAL   lib_string, lib_print
        jmp     lib_print
lib_string LABEL BYTE
        IFNB    <lib_text>
        DB      lib_text
        ENDIF
        DB      0
lib_print:
        LAB86_PRINT_AT lib_string
ENDM

PRINTN MACRO lib_text
        LOCAL   lib_string, lib_print
        jmp     lib_print
lib_string LABEL BYTE
        IFNB    <lib_text>
        DB      lib_text
        ENDIF
        DB      13, 10, 0
lib_print:
        LAB86_PRINT_AT lib_string
ENDM

; Either argument may be any byte register, even DL or DH.
GOTOXY MACRO lib_column, lib_row
        push    ax
        push    bx
        push    dx
        IFIDNI  <lib_column>, <dh>
        mov     al, lib_row
        mov     dl, dh
        mov     dh, al
        ELSE
        mov     dh, lib_row
        mov     dl, lib_column
        ENDIF
        mov     bh, 0
        mov     ah, 02h
        int     10h
        pop     dx
        pop     bx
        pop     ax
ENDM

LAB86_CURSOR_SHAPE MACRO lib_shape
        push    ax
        push    cx
        mov     cx, lib_shape
        mov     ah, 01h
        int     10h
        pop     cx
        pop     ax
ENDM

CURSOROFF MACRO
        LAB86_CURSOR_SHAPE 2000h
ENDM

CURSORON MACRO
        LAB86_CURSOR_SHAPE 0607h
ENDM

LAB86_RUB_OUT MACRO
        PUTC    8
        PUTC    32
        PUTC    8
ENDM

; Reads a decimal number, perhaps after a minus, into CX. Enter ends it and is echoed as a carriage return alone.
; Other keys, and a digit that would pass 65535, are ignored.
DEFINE_SCAN_NUM MACRO
        LOCAL   lib_key, lib_digit, lib_echo, lib_back, lib_rub, lib_enter, lib_done, lib_after
        jmp     lib_after
SCAN_NUM PROC NEAR
        push    ax
        push    bx
        push    dx
        push    si
        push    di
        xor     cx, cx
        xor     si, si                  ; characters on the screen
        xor     di, di                  ; 1 after a minus
lib_key:
        mov     ah, 00h
        int     16h
        cmp     al, 13
        je      lib_enter
        cmp     al, 8
        je      lib_back
        mov     bl, al
        cmp     al, '-'
        jne     lib_digit
        or      si, si
        jnz     lib_key
        inc     di
        jmp     SHORT lib_echo
lib_digit:
        sub     al, '0'
        cmp     al, 9
        ja      lib_key
        cbw
        push    ax
        mov     ax, 10
        mul     cx
        pop     dx
        jc      lib_key
        add     ax, dx
        jc      lib_key
        mov     cx, ax
lib_echo:
        inc     si
        PUTC    bl
        jmp     lib_key
lib_back:
        or      si, si
        jz      lib_key
        mov     ax, cx
        xor     dx, dx
        mov     bx, 10
        div     bx
        mov     cx, ax
        dec     si
        jnz     lib_rub
        xor     di, di
lib_rub:
        LAB86_RUB_OUT
        jmp     lib_key
lib_enter:
        PUTC    13
        or      di, di
        jz      lib_done
        neg     cx
lib_done:
        pop     di
        pop     si
        pop     dx
        pop     bx
        pop     ax
        ret
SCAN_NUM ENDP
lib_after:
ENDM

; Prints the string at DS:SI up to its zero.
DEFINE_PRINT_STRING MACRO
        LOCAL   lib_next, lib_done, lib_after
        jmp     SHORT lib_after
PRINT_STRING PROC NEAR
        push    ax
        push    si
lib_next:
        mov     al, [si]
        inc     si
        or      al, al
        jz      lib_done
        mov     ah, 0Eh
        int     10h
        jmp     lib_next
lib_done:
        pop     si
        pop     ax
        ret
PRINT_STRING ENDP
lib_after:
ENDM

; Prints the string that follows the call, and returns to the byte after its zero.
DEFINE_PTHIS MACRO
        LOCAL   lib_after
        jmp     SHORT lib_after
PTHIS PROC NEAR
        push    bp
        mov     bp, sp
        push    ax
        xchg    si, [bp+2]
        LAB86_PRINT_CS_SI
        xchg    si, [bp+2]
        pop     ax
        pop     bp
        ret
PTHIS ENDP
lib_after:
ENDM

; Reads a line into the DX bytes at DS:DI and ends it with a zero. Enter is not echoed.
DEFINE_GET_STRING MACRO
        LOCAL   lib_key, lib_back, lib_enter, lib_done, lib_after
        jmp     SHORT lib_after
GET_STRING PROC NEAR
        push    ax
        push    bx
        push    dx
        xor     bx, bx
        sub     dx, 1                   ; the zero needs a byte
        jb      lib_done
        jz      lib_enter
lib_key:
        mov     ah, 00h
        int     16h
        cmp     al, 13
        je      lib_enter
        cmp     al, 8
        je      lib_back
        or      al, al
        jz      lib_key
        cmp     bx, dx
        jae     lib_key
        mov     [bx+di], al
        inc     bx
        PUTC    al
        jmp     lib_key
lib_back:
        or      bx, bx
        jz      lib_key
        dec     bx
        LAB86_RUB_OUT
        jmp     lib_key
lib_enter:
        mov     BYTE PTR [bx+di], 0
lib_done:
        pop     dx
        pop     bx
        pop     ax
        ret
GET_STRING ENDP
lib_after:
ENDM

; Blanks the screen in the colours under the cursor, and puts the cursor at the top left.
DEFINE_CLEAR_SCREEN MACRO
        LOCAL   lib_after
        jmp     SHORT lib_after
CLEAR_SCREEN PROC NEAR
        push    ax
        push    bx
        push    cx
        push    dx
        mov     ah, 0Fh
        int     10h
        mov     dl, ah
        dec     dl
        mov     dh, 24
        mov     ah, 08h
        int     10h
        push    bx
        mov     bh, ah
        xor     cx, cx
        mov     ax, 0600h
        int     10h
        pop     bx
        xor     dx, dx
        mov     ah, 02h
        int     10h
        pop     dx
        pop     cx
        pop     bx
        pop     ax
        ret
CLEAR_SCREEN ENDP
lib_after:
ENDM

; Prints AX as an unsigned decimal number. Changes AX.
LAB86_PRINT_DIGITS MACRO
        LOCAL   lib_divide, lib_print
        push    bx
        push    cx
        push    dx
        mov     bx, 10
        xor     cx, cx
lib_divide:
        xor     dx, dx
        div     bx
        push    dx
        inc     cx
        or      ax, ax
        jnz     lib_divide
lib_print:
        pop     ax
        add     ax, 0E00h + '0'
        int     10h
        loop    lib_print
        pop     dx
        pop     cx
        pop     bx
ENDM

; Prints AX as a signed decimal number.
DEFINE_PRINT_NUM MACRO
        LOCAL   lib_digits, lib_after
        jmp     SHORT lib_after
PRINT_NUM PROC NEAR
        push    ax
        or      ax, ax
        jns     lib_digits
        PUTC    '-'
        neg     ax
lib_digits:
        LAB86_PRINT_DIGITS
        pop     ax
        ret
PRINT_NUM ENDP
lib_after:
ENDM

DEFINE_PRINT_NUM_UNS MACRO
        LOCAL   lib_after
        jmp     SHORT lib_after
PRINT_NUM_UNS PROC NEAR
        push    ax
        LAB86_PRINT_DIGITS
        pop     ax
        ret
PRINT_NUM_UNS ENDP
lib_after:
ENDM
