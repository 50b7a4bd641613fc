; A piano for the `lab` board. The keypad and the PC's keyboard play the speaker; the LEDs, the display and the screen
; show the note. Esc quits.
        cpu 8086
        org 100h

PIC_COMMAND     equ 20h
PIC_MASK        equ 21h
TONE_COUNTER    equ 42h                 ; the PC's 8254
TONE_CONTROL    equ 43h
SCAN_CODE       equ 60h
SPEAKER         equ 61h
SEGMENTS        equ 300h                ; the card's 8255: port A
DIGITS          equ 301h                ; port B
KEYPAD          equ 302h                ; port C: rows out on bits 0-3, columns in on bits 4-7
IO_CONTROL      equ 303h
SCAN_COUNTER    equ 304h                ; the card's 8254, at 1 MHz, on IRQ 5
SCAN_CONTROL    equ 307h
LEDS            equ 308h

EOI             equ 20h
IRQ5_BIT        equ 1 << 5
KEYBOARD_VECTOR equ 09h
SCAN_VECTOR     equ 0Dh
SPEAKER_ON      equ 11b                 ; the counter's gate, and its way to the speaker
ESC_KEY         equ 01h
BREAK_BIT       equ 80h
POINT           equ 80h                 ; of a digit; here it means sharp

ROW             equ 160                 ; bytes of the screen
KEYS_CORNER     equ 6 * ROW + 5 * 2
WHITE_KEY       equ 0F0h                ; attributes
BLACK_KEY       equ 8Fh
PLAYED_KEY      equ 9Fh

struc Note
.divisor        resw 1
.hertz          resw 1
.shape          resb 1                  ; its letter on the display
.leds           resb 1
.scan_code      resb 1
.pc_legend      resb 1
.pad_legend     resb 1
.column         resb 1                  ; on the screen
.on_keyboard    resb 1                  ; these three are 0 or 1
.on_keypad      resb 1
.was_held       resb 1
endstruc

start:  mov ax, 0003h                   ; 80x25 text
        int 10h
        mov ah, 1                       ; no cursor
        mov cx, 2000h
        int 10h
        mov ax, 1003h                   ; bright backgrounds instead of blinking
        xor bx, bx
        int 10h
        call hook_interrupts
        mov ax, 0B800h
        mov es, ax
        call draw_texts
        xor bp, bp                      ; BP is the note that sounds, or 0
        call draw_keys
        call start_card

.wait:  hlt
        call scan_keypad
        call choose_note
        cmp di, bp
        je .same
        mov bp, di
        call sound_note
        call show_note
        call draw_keys
.same:  cmp byte [quitting], 0
        je .wait

        xor bp, bp
        call sound_note
        call show_note
        call stop_card
        call unhook_interrupts
        mov ax, 0003h
        int 10h
        mov ah, 9
        mov dx, farewell
        int 21h
        mov ax, 4C00h
        int 21h

; ---- Setting up ----

%macro hook 3                           ; vector, handler, where to keep the old one
        mov ax, 3500h + %1
        int 21h
        mov [%3], bx
        mov [%3 + 2], es
        mov ax, 2500h + %1
        mov dx, %2
        int 21h
%endmacro

%macro unhook 2
        lds dx, [cs:%2]
        mov ax, 2500h + %1
        int 21h
%endmacro

%macro put 2                            ; port, byte
        mov dx, %1
        mov al, %2
        out dx, al
%endmacro

hook_interrupts:
        hook KEYBOARD_VECTOR, on_key, old_keyboard
        hook SCAN_VECTOR, on_scan, old_scan
        ret

unhook_interrupts:
        push ds
        unhook KEYBOARD_VECTOR, old_keyboard
        unhook SCAN_VECTOR, old_scan
        pop ds
        ret

start_card:
        put IO_CONTROL, 10001000b       ; mode 0; only the upper half of port C is input
        put SCAN_CONTROL, 00110110b     ; counter 0, square wave...
        put SCAN_COUNTER, 2500 % 256    ; ...at 400 Hz
        put SCAN_COUNTER, 2500 / 256
        in al, PIC_MASK
        and al, ~IRQ5_BIT
        out PIC_MASK, al
        ret

stop_card:
        in al, PIC_MASK
        or al, IRQ5_BIT
        out PIC_MASK, al
        put DIGITS, 0
        ret

; ---- Interrupts ----

; Lights the next of the four digits. The eye sees them all at once.
on_scan:
        push ax
        push bx
        push dx
        put DIGITS, 0                   ; dark while the segments change, or the last digit would show a ghost
        mov bx, [cs:digit]
        inc bx
        and bx, 3
        mov [cs:digit], bx
        put SEGMENTS, [cs:shapes + bx]
        put DIGITS, [cs:digit_bits + bx]
        put PIC_COMMAND, EOI
        pop dx
        pop bx
        pop ax
        iret

; The BIOS tells only of presses, and a piano needs releases too.
on_key: push ax
        push si
        in al, SCAN_CODE
        cmp al, ESC_KEY
        jne .note
        mov byte [cs:quitting], 1
.note:  xor ah, ah
        test al, BREAK_BIT
        jnz .find
        inc ah
.find:  and al, ~BREAK_BIT & 0FFh
        mov si, notes
.next:  cmp al, [cs:si + Note.scan_code]
        jne .other
        mov [cs:si + Note.on_keyboard], ah
.other: add si, Note_size
        cmp si, notes_end
        jb .next
        mov al, EOI
        out PIC_COMMAND, al
        pop si
        pop ax
        iret

; ---- Playing ----

; Pulls each row low in turn. A pressed key then pulls its column low.
scan_keypad:
        mov si, notes
        mov dx, KEYPAD
        mov bl, 11111110b
.row:   mov al, bl
        out dx, al
        in al, dx
        not al
        mov cx, 4
        shr al, cl
.key:   mov ah, al
        and ah, 1
        mov [si + Note.on_keypad], ah
        shr al, 1
        add si, Note_size
        loop .key
        rol bl, 1
        test bl, 10h
        jnz .row
        ret

; Gives in DI the note to play: one that is newly held, else the present one if it is still held, else any, else 0.
choose_note:
        mov di, bp
        xor bx, bx
        mov si, notes
.next:  mov al, [si + Note.on_keyboard]
        or al, [si + Note.on_keypad]
        jz .keep
        mov bx, si
        cmp al, [si + Note.was_held]
        je .keep
        mov di, si
.keep:  mov [si + Note.was_held], al
        add si, Note_size
        cmp si, notes_end
        jb .next
        test di, di
        jz .any
        cmp byte [di + Note.was_held], 0
        jne .done
.any:   mov di, bx
.done:  ret

sound_note:
        test bp, bp
        jz .quiet
        put TONE_CONTROL, 10110110b     ; counter 2, square wave
        put TONE_COUNTER, [bp + Note.divisor]
        put TONE_COUNTER, [bp + Note.divisor + 1]
        in al, SPEAKER
        or al, SPEAKER_ON
        out SPEAKER, al
        ret
.quiet: in al, SPEAKER
        and al, ~SPEAKER_ON
        out SPEAKER, al
        ret

; Shows the note's letter and pitch, as in A440, and lights its LEDs.
show_note:
        test bp, bp
        jz .dark
        put LEDS, [bp + Note.leds]
        mov al, [bp + Note.shape]
        mov [shapes], al
        mov ax, [bp + Note.hertz]
        mov cx, 10
        mov di, 3
.digit: xor dx, dx
        div cx
        mov bx, dx
        mov dl, [numerals + bx]
        mov [shapes + di], dl
        dec di
        jnz .digit
        ret
.dark:  put LEDS, 0
        mov word [shapes], 0
        mov word [shapes + 2], 0
        ret

; ---- The screen, at ES ----

draw_texts:
        mov si, texts
.text:  lodsw
        mov di, ax
        lodsb
        mov ah, al
.char:  lodsb
        test al, al
        jz .end
        stosw
        jmp .char
.end:   cmp si, texts_end
        jb .text
        ret

draw_keys:
        mov si, notes
.next:  mov al, [si + Note.column]
        cbw
        shl ax, 1
        add ax, KEYS_CORNER
        mov di, ax
        test byte [si + Note.shape], POINT
        jnz .black
        call draw_white_key
        jmp .drawn
.black: call draw_black_key
.drawn: add si, Note_size
        cmp si, notes_end
        jb .next
        ret

; A white key is narrow at the top, where it has a black neighbour.
draw_white_key:
        mov ah, WHITE_KEY
        call key_colour
        push di
        mov bx, 6
        cmp si, notes
        je .right
        test byte [si - Note_size + Note.shape], POINT
        jz .right
        add di, 2 * 2
        sub bx, 2
.right: cmp si, notes_end - Note_size
        je .fill
        test byte [si + Note_size + Note.shape], POINT
        jz .fill
        sub bx, 2
.fill:  mov dx, 6
        call fill
        pop di
        add di, 6 * ROW
        mov bx, 6
        mov dx, 4
        call fill
        jmp draw_legends

draw_black_key:
        mov ah, BLACK_KEY
        call key_colour
        mov bx, 5
        mov dx, 6
        call fill
        ; falls through

; Writes the names of the two keys that play note SI, above DI.
draw_legends:
        mov al, [si + Note.pc_legend]
        mov [es:di - 3 * ROW + 2 * 2], ax
        mov al, [si + Note.pad_legend]
        mov [es:di - 2 * ROW + 2 * 2], ax
        ret

key_colour:
        cmp si, bp
        jne .done
        mov ah, PLAYED_KEY
.done:  ret

; Fills BX columns of DX rows from DI with colour AH, and leaves DI below them.
fill:   mov al, ' '
.row:   push di
        mov cx, bx
        rep stosw
        pop di
        add di, ROW
        dec dx
        jnz .row
        ret

; ---- Data ----

%macro note 7                           ; hundredths of a hertz, then Note's fields from .shape to .column
        dw (119318182 + %1 / 2) / %1, (%1 + 50) / 100
        db %2, %3, %4, %5, %6, %7, 0, 0, 0
%endmacro

; In the order of the keypad. LEDs 7 to 1 are C to B, and LED 0 is sharp.
notes:  note 26163, 39h,         80h, 1Eh, 'A', '0', 0  ; C4
        note 27718, 39h + POINT, 81h, 11h, 'W', '1', 4
        note 29366, 5Eh,         40h, 1Fh, 'S', '2', 7
        note 31113, 5Eh + POINT, 41h, 12h, 'E', '3', 11
        note 32963, 79h,         20h, 20h, 'D', '4', 14
        note 34923, 71h,         10h, 21h, 'F', '5', 21
        note 36999, 71h + POINT, 11h, 14h, 'T', '6', 25
        note 39200, 3Dh,         08h, 22h, 'G', '7', 28
        note 41530, 3Dh + POINT, 09h, 15h, 'Y', '8', 32
        note 44000, 77h,         04h, 23h, 'H', '9', 35 ; A4
        note 46616, 77h + POINT, 05h, 16h, 'U', 'A', 39
        note 49388, 7Ch,         02h, 24h, 'J', 'B', 42
        note 52325, 39h,         80h, 25h, 'K', 'C', 49 ; C5
        note 55437, 39h + POINT, 81h, 18h, 'O', 'D', 53
        note 58733, 5Eh,         40h, 26h, 'L', 'E', 56
        note 62225, 5Eh + POINT, 41h, 19h, 'P', 'F', 60
        note 65926, 79h,         20h, 27h, ';', ' ', 63
notes_end:

%macro text 4                           ; row, column, attribute, words
        dw %1 * ROW + %2 * 2
        db %3, %4, 0
%endmacro

texts:  text 2, 5, 0Eh, 'lab86 piano'
        text 3, 5, 07h, 'An 8086 scans the keypad and the display through an 8255.'
        text 16, 5, 07h, '  C      D      E      F      G      A      B      C      D      E'
        text 19, 5, 0Fh, 'Keyboard'
        text 19, 16, 07h, 'Hold the key in the upper line, from A to ;'
        text 20, 5, 0Fh, 'Keypad'
        text 20, 16, 07h, 'Click the key in the lower line, from 0 to F'
        text 21, 5, 0Fh, 'Esc'
        text 21, 16, 07h, 'Quit'
texts_end:

farewell        db 'The piano has ended. Close the window to leave.', 13, 10, '$'
numerals        db 3Fh, 06h, 5Bh, 4Fh, 66h, 6Dh, 7Dh, 07h, 7Fh, 6Fh
digit_bits      db 8, 4, 2, 1           ; from the left
shapes          db 0, 0, 0, 0
digit           dw 0
quitting        db 0
old_keyboard    dd 0
old_scan        dd 0
