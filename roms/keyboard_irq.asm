; INT 9: a key has gone down or up. Shift keys and locks change the flags at 40:17h; other keys go into the buffer.
;
; The routines below take the scan code in AL without its top bit, which is in AH: BREAK_BIT when the key came up.
; BH is not 0 after the prefix E0h, which the grey keys and the right Ctrl and Alt send first.

BREAK_BIT       equ     80h
PREFIX          equ     0E0h
SCAN_CTRL       equ     1Dh
SCAN_LEFT_SHIFT equ     2Ah
SCAN_RIGHT_SHIFT equ    36h
SCAN_PRINT      equ     37h
SCAN_ALT        equ     38h
SCAN_CAPS_LOCK  equ     3Ah
SCAN_NUM_LOCK   equ     45h
SCAN_SCROLL_LOCK equ    46h
SCAN_KEYPAD     equ     47h             ; from here to SCAN_DELETE
SCAN_INSERT     equ     52h
SCAN_DELETE     equ     53h

int09_keyboard:
        push    ax
        push    bx
        push    si
        push    ds
        unless_fitted HAS_PPI, .done
        in      al, PPI_A               ; this also acknowledges the key
        xor     bx, bx
        mov     ds, bx
        cmp     word [15h * 4 + 2], ROM_SEGMENT
        je      .ours
        mov     ah, 4Fh                 ; a program on INT 15h may change the code, or take it by clearing CF
        stc
        int     15h
        jnc     .done
.ours:  mov     ds, [cs:data_segment]
        sti
        call    handle_code
.done:  cli
        call    end_irq
        pop     ds
        pop     si
        pop     bx
        pop     ax
        iret

handle_code:
        cmp     al, PREFIX
        jne     .key
        or      byte [KEYBOARD_MODE], AFTER_PREFIX
        ret
.key:   mov     bh, [KEYBOARD_MODE]
        and     bh, AFTER_PREFIX
        xor     [KEYBOARD_MODE], bh
        mov     ah, al
        and     ax, BREAK_BIT << 8 | 7Fh

        mov     bl, SHIFT_LEFT
        cmp     al, SCAN_LEFT_SHIFT
        je      shift_key
        mov     bl, SHIFT_RIGHT
        cmp     al, SCAN_RIGHT_SHIFT
        je      shift_key
        mov     bl, SHIFT_CTRL
        cmp     al, SCAN_CTRL
        je      ctrl_or_alt_key
        mov     bl, SHIFT_ALT
        cmp     al, SCAN_ALT
        je      ctrl_or_alt_key
        jmp     lock_or_other_key

; Sets the bits BL of the byte at SI while the key is down.
follow_key:
        or      [si], bl
        test    ah, ah
        jz      .done
        xor     [si], bl
.done:  ret

shift_key:
        mov     si, SHIFT_FLAGS
        test    bh, bh                  ; with the prefix it is no real Shift
        jz      follow_key
        ret

; There are two of each, and the flag is set while either is down.
ctrl_or_alt_key:
        mov     si, KEYBOARD_MODE
        test    bh, bh
        jnz     .follow
        mov     si, HELD_KEYS
        shr     bl, 1
        shr     bl, 1
.follow:
        call    follow_key
        mov     al, [HELD_KEYS]
        shl     al, 1
        shl     al, 1
        or      al, [KEYBOARD_MODE]
        and     al, SHIFT_CTRL | SHIFT_ALT
        and     byte [SHIFT_FLAGS], ~(SHIFT_CTRL | SHIFT_ALT)
        or      [SHIFT_FLAGS], al
        test    al, SHIFT_ALT
        jnz     .done
        xor     ax, ax                  ; Alt is up: a number typed on the keypad meanwhile is a character
        xchg    al, [ALT_NUMBER]
        test    al, al
        jz      .done
        call    store_key
.done:  ret

lock_or_other_key:
        mov     bl, LOCK_CAPS
        cmp     al, SCAN_CAPS_LOCK
        je      lock_key
        mov     bl, LOCK_NUM
        cmp     al, SCAN_NUM_LOCK
        je      lock_key
        cmp     al, SCAN_SCROLL_LOCK
        jne     other_key
        test    ah, ah
        jnz     .scroll
        test    bh, bh                  ; Break is this code with the prefix, or with Ctrl
        jnz     ctrl_break
        test    byte [SHIFT_FLAGS], SHIFT_CTRL
        jnz     ctrl_break
.scroll:
        mov     bl, LOCK_SCROLL

; Turns the lock BL over as its key goes down, but not as it repeats.
lock_key:
        mov     si, HELD_KEYS
        test    ah, ah
        jnz     .follow
        test    [si], bl
        jnz     .follow
        xor     [SHIFT_FLAGS], bl
.follow:
        jmp     follow_key

ctrl_break:
        mov     word [KEY_HEAD], KEY_BUFFER
        mov     word [KEY_TAIL], KEY_BUFFER
        or      byte [BREAK_FLAG], 80h
        int     1Bh
        xor     ax, ax
        jmp     store_key

other_key:
        test    ah, ah
        jz      .down
        mov     bl, LOCK_INSERT
        cmp     al, SCAN_INSERT
        je      lock_key
.done:  ret
.down:  test    bh, bh
        jz      .plain
        cmp     al, SCAN_PRINT
        je      .print
        call    find_grey_row
        jmp     .found
.print: int     05h
        ret
.plain: call    find_row
.found: jc      .done
        call    translate
        test    ax, ax
        jz      .done                   ; no such combination
        cmp     ah, KEYPAD_DIGIT
        je      alt_digit
        cmp     ah, SCAN_INSERT
        jne     store_key
        cmp     al, '0'
        je      store_key
        push    ax                      ; Insert is a lock and a key
        mov     ah, 0
        mov     bl, LOCK_INSERT
        call    lock_key
        pop     ax

; Puts the key AX at the buffer's tail, unless the buffer is full.
store_key:
        pushf
        cli
        call    check_buffer
        mov     si, [KEY_TAIL]
        mov     [si], ax                ; one slot is always free
        call    next_slot
        cmp     si, [KEY_HEAD]
        je      .done
        mov     [KEY_TAIL], si
.done:  popf
        ret

alt_digit:
        mov     bl, al
        mov     al, 10
        mul     byte [ALT_NUMBER]
        add     al, bl
        mov     [ALT_NUMBER], al
        ret

; SI = the key's row in key_table, or CF if it has none.
find_row:
        cmp     al, (key_table.end - key_table) / KEY_ROW_SIZE
        cmc
        jc      .done
        mov     si, ax
        shl     si, 1
        shl     si, 1
        shl     si, 1
        add     si, key_table
.done:  ret

; The same in grey_key_table.
find_grey_row:
        mov     si, grey_key_table + 2
.next:  cmp     [cs:si - 2], ax
        je      .done
        add     si, 2 + KEY_ROW_SIZE
        cmp     si, grey_key_table.end
        jb      .next
        stc
.done:  ret

; AX = the entry of the row at SI that the shift flags pick.
translate:
        mov     bl, [SHIFT_FLAGS]
        test    bl, SHIFT_ALT
        jnz     .alt
        test    bl, SHIFT_CTRL
        jnz     .ctrl
        mov     bh, LOCK_NUM            ; BH = the lock that turns Shift round for this key
        cmp     al, SCAN_KEYPAD
        jb      .letter
        cmp     al, SCAN_DELETE
        jbe     .shift
.letter:
        mov     bh, LOCK_CAPS
        mov     al, [cs:si]
        sub     al, 'a'
        cmp     al, 26
        jb      .shift
        mov     bh, 0
.shift: test    bl, SHIFT_LEFT | SHIFT_RIGHT
        jz      .unshifted
        test    bl, bh
        jz      .shifted
.normal:
        mov     ax, [cs:si]
        ret
.unshifted:
        test    bl, bh
        jz      .normal
.shifted:
        mov     ax, [cs:si + 2]
        ret
.ctrl:  mov     ax, [cs:si + 4]
        ret
.alt:   mov     ax, [cs:si + 6]
        ret
