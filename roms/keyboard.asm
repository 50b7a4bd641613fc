; INT 16h: the keys that INT 9 has buffered. A key is its scan code in AH and its character, or 0, in AL.
;
; Functions 0 to 2 answer as an 84-key keyboard would, and 10h to 12h know all 101 keys.

int16_keyboard:
        push    ds
        push    si
        mov     ds, [cs:data_segment]
        cmp     ah, 00h
        je      .read
        cmp     ah, 01h
        je      .look
        cmp     ah, 02h
        je      .flags
        cmp     ah, 05h
        je      .store
        cmp     ah, 10h
        je      .read_any
        cmp     ah, 11h
        je      .look_any
        cmp     ah, 12h
        je      .all_flags
        pop     si
        pop     ds
        jmp     gate_16h                ; function 3, the repeat rate, and the report of unknown ones

; AH = 0 and 10h: waits for a key, and takes it.
.read:  service gate_key_wait
        call    take_key
        call    as_84_keys
        jc      .read
        jmp     .done
.read_any:
        service gate_key_wait
        call    take_key
        jmp     .done

; AH = 1 and 11h: ZF if there is no key; else the next one, which stays in the buffer.
.pass_over:
        call    take_key
.look:  call    peek_key
        jz      .tell
        call    as_84_keys
        jc      .pass_over
        test    sp, sp                  ; clears ZF
        jmp     .tell
.look_any:
        call    peek_key
.tell:  pop     si
        pop     ds
        sti
        retf    2                       ; an IRET that keeps our flags

; AH = 5: puts the key CX into the buffer. AL = 1 if that is full.
.store: push    ax
        call    check_buffer
        push    word [KEY_TAIL]
        mov     ax, cx
        call    store_key
        pop     si
        pop     ax
        mov     al, 0
        cmp     si, [KEY_TAIL]
        jne     .done
        inc     al
        jmp     .done

; AH = 12h: AH = the shift and lock keys that are down, and AL as for AH = 2: the shift flags.
.all_flags:
        mov     ah, [HELD_KEYS]
        mov     al, [KEYBOARD_MODE]
        and     ax, 73h << 8 | SHIFT_CTRL | SHIFT_ALT
        or      ah, al
.flags: mov     al, [SHIFT_FLAGS]
.done:  pop     si
        pop     ds
        iret

; ZF if the buffer is empty; else AX = its oldest key.
peek_key:
        service gate_key_look
        call    check_buffer
        mov     si, [KEY_HEAD]
        cmp     si, [KEY_TAIL]
        je      .done
        mov     ax, [si]
.done:  ret

take_key:
        mov     si, [KEY_HEAD]
        mov     ax, [si]
        call    next_slot
        mov     [KEY_HEAD], si
        ret

; The buffer is a ring.
next_slot:
        add     si, 2
        cmp     si, KEY_BUFFER_END
        jb      .done
        mov     si, KEY_BUFFER
.done:  ret

; Empties the buffer if a program has overwritten its pointers: each must be an even distance below 20h into it.
check_buffer:
        mov     si, [KEY_HEAD]
        sub     si, KEY_BUFFER
        test    si, ~1Eh
        jnz     .empty
        mov     si, [KEY_TAIL]
        sub     si, KEY_BUFFER
        test    si, ~1Eh
        jz      .done
.empty: mov     word [KEY_HEAD], KEY_BUFFER
        mov     word [KEY_TAIL], KEY_BUFFER
.done:  ret

; Makes a grey key in AX its twin on the keypad. CF if the old keyboard has no such key.
as_84_keys:
        cmp     ah, PREFIX
        je      .enter_or_slash
        cmp     ah, 84h
        ja      .unknown
        cmp     al, PREFIX
        jne     .known
        test    ah, ah                  ; without a scan code it is the character E0h
        jz      .known
        mov     al, 0
.known: clc
        ret
.enter_or_slash:
        mov     ah, 35h
        cmp     al, '/'
        je      .known
        mov     ah, 1Ch
        jmp     .known
.unknown:
        stc
        ret
