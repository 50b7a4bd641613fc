; Piano
; The keypad and the PC's keyboard play the speaker; the LEDs, the display and the screen show the note. Hold the keys
; from A to ; or click the keypad.

        .MODEL  SMALL
        .STACK  400h

PIC_COMMAND EQU 20h
PIC_MASK EQU    21h
TONE_COUNTER EQU 42h                    ; the PC's 8254
TONE_CONTROL EQU 43h
KEY_CODE EQU    60h
SPEAKER EQU     61h
SEGMENTS EQU    300h                    ; the card's 8255: port A
DIGITS  EQU     301h                    ; port B
KEYPAD  EQU     302h                    ; port C: rows out on bits 0-3, columns in on bits 4-7
IO_CONTROL EQU  303h
SCAN_COUNTER EQU 304h                   ; the card's 8254, on 1 MHz; its OUT goes to IRQ5
SCAN_CONTROL EQU 307h
LEDS    EQU     308h

EOI     EQU     20h
IRQ5    EQU     00100000b
KEY_VECTOR EQU  09h
SCAN_VECTOR EQU 0Dh
SCAN_DIVISOR EQU 2500                   ; 400 Hz
SPEAKER_ON EQU  00000011b               ; the counter's gate, and its way to the speaker
ESC_KEY EQU     01h
RELEASED EQU    80h                     ; of a scan code
POINT   EQU     80h                     ; of a digit; here it means sharp

ROW     EQU     160                     ; bytes of the screen
CORNER  EQU     6 * ROW + 5 * 2         ; of the keys
WHITE_KEY EQU   0F0h                    ; attributes
BLACK_KEY EQU   8Fh
PLAYED_KEY EQU  9Fh

NOTE    STRUC
divisor DW      ?                       ; 1,193,182 Hz / the pitch
hertz   DW      ?
shape   DB      ?                       ; its letter on the display
lamps   DB      ?                       ; LEDs 7 to 1 are C to B, and LED 0 is sharp
scan_code DB    ?
pc_legend DB    ?
pad_legend DB   ?
column  DB      ?                       ; on the screen
on_keyboard DB  0                       ; these three are 0 or 1
on_keypad DB    0
was_held DB     0
NOTE    ENDS

put     MACRO   port, value             ;; writes a byte to a port; changes AL and DX
        mov     al, value
        mov     dx, port
        out     dx, al
        ENDM

hook    MACRO   vector, handler, old    ;; keeps the old vector, and sets ours
        mov     ax, 3500h + vector
        int     21h
        mov     WORD PTR old, bx
        mov     WORD PTR old + 2, es
        push    ds
        push    cs
        pop     ds
        mov     dx, OFFSET handler
        mov     ax, 2500h + vector
        int     21h
        pop     ds
        ENDM

unhook  MACRO   vector, old
        push    ds
        lds     dx, old
        mov     ax, 2500h + vector
        int     21h
        pop     ds
        ENDM

caption MACRO   y, x, attribute, words
        DW      y * ROW + x * 2
        DB      attribute, words, 0
        ENDM

        .DATA
farewell DB     'The piano has ended. Close the window to leave.', 13, 10, '$'

; In the order of the keypad. They do not come first, so no note has the address 0, which stands for silence.
notes   NOTE    <4561, 262, 39h,         80h, 1Eh, 'A', '0',  0>      ; C4
        NOTE    <4305, 277, 39h + POINT, 81h, 11h, 'W', '1',  4>
        NOTE    <4063, 294, 5Eh,         40h, 1Fh, 'S', '2',  7>
        NOTE    <3835, 311, 5Eh + POINT, 41h, 12h, 'E', '3', 11>
        NOTE    <3620, 330, 79h,         20h, 20h, 'D', '4', 14>
        NOTE    <3417, 349, 71h,         10h, 21h, 'F', '5', 21>
        NOTE    <3225, 370, 71h + POINT, 11h, 14h, 'T', '6', 25>
        NOTE    <3044, 392, 3Dh,         08h, 22h, 'G', '7', 28>
        NOTE    <2873, 415, 3Dh + POINT, 09h, 15h, 'Y', '8', 32>
        NOTE    <2712, 440, 77h,         04h, 23h, 'H', '9', 35>      ; A4
        NOTE    <2560, 466, 77h + POINT, 05h, 16h, 'U', 'A', 39>
        NOTE    <2416, 494, 7Ch,         02h, 24h, 'J', 'B', 42>
        NOTE    <2280, 523, 39h,         80h, 25h, 'K', 'C', 49>      ; C5
        NOTE    <2152, 554, 39h + POINT, 81h, 18h, 'O', 'D', 53>
        NOTE    <2032, 587, 5Eh,         40h, 26h, 'L', 'E', 56>
        NOTE    <1918, 622, 5Eh + POINT, 41h, 19h, 'P', 'F', 60>
        NOTE    <1810, 659, 79h,         20h, 27h, ';', ' ', 63>
notes_end LABEL BYTE

texts   LABEL   BYTE
        caption 2, 5, 0Eh, 'lab86 piano'
        caption 3, 5, 07h, 'An 8086 scans the keypad and the display through an 8255.'
        caption 16, 5, 07h, '  C      D      E      F      G      A      B      C      D      E'
        caption 19, 5, 0Fh, 'Keyboard'
        caption 19, 16, 07h, 'Hold the key in the upper line, from A to ;'
        caption 20, 5, 0Fh, 'Keypad'
        caption 20, 16, 07h, 'Click the key in the lower line, from 0 to F'
        caption 21, 5, 0Fh, 'Esc'
        caption 21, 16, 07h, 'Quit'
texts_end LABEL BYTE

numerals DB     3Fh, 06h, 5Bh, 4Fh, 66h, 6Dh, 7Dh, 07h, 7Fh, 6Fh        ; 0 to 9; bit 0 is segment a
selects DB      8, 4, 2, 1              ; each digit's bit of port B, from the left
shapes  DB      0, 0, 0, 0              ; what each digit shows
place   DW      0                       ; the digit that is lit
playing DW      0                       ; the note that sounds, or 0
quitting DB     0
old_key DD      0
old_scan DD     0

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        call    start_card
        call    start_screen

idle:   hlt
        call    scan_keypad
        call    choose_note
        cmp     di, playing
        je      same
        mov     playing, di
        call    sound_note
        call    show_note
        call    draw_keys
same:   cmp     quitting, 0
        je      idle

        mov     playing, 0
        call    sound_note
        call    show_note
        call    stop_card
        mov     ax, 0003h
        int     10h
        mov     dx, OFFSET farewell
        mov     ah, 9
        int     21h
        mov     ax, 4C00h
        int     21h
main    ENDP

; ---- Setting up ----

start_card PROC
        hook    KEY_VECTOR, on_key, old_key
        hook    SCAN_VECTOR, on_scan, old_scan
        put     IO_CONTROL, 10001000b   ; mode 0; only the upper half of port C is input
        put     SCAN_CONTROL, 00110110b ; counter 0, low then high byte, mode 3
        put     SCAN_COUNTER, <LOW SCAN_DIVISOR>
        put     SCAN_COUNTER, <HIGH SCAN_DIVISOR>
        in      al, PIC_MASK
        and     al, NOT IRQ5
        out     PIC_MASK, al
        sti
        ret
start_card ENDP

stop_card PROC
        in      al, PIC_MASK
        or      al, IRQ5
        out     PIC_MASK, al
        put     DIGITS, 0
        unhook  KEY_VECTOR, old_key
        unhook  SCAN_VECTOR, old_scan
        ret
stop_card ENDP

; Leaves ES at the screen.
start_screen PROC
        mov     ax, 0003h               ; 80 by 25 text
        int     10h
        mov     ah, 1                   ; no cursor
        mov     cx, 2000h
        int     10h
        mov     ax, 1003h               ; bright backgrounds instead of blinking
        mov     bx, 0
        int     10h
        mov     ax, 0B800h
        mov     es, ax
        cld
        call    draw_texts
        call    draw_keys
        ret
start_screen ENDP

; ---- Interrupts ----

; Lights the next of the four digits. The eye sees them all at once.
on_scan PROC    FAR
        push    ax
        push    bx
        push    dx
        push    ds
        mov     ax, @data
        mov     ds, ax
        put     DIGITS, 0               ; dark while the segments change, or the last digit would show a ghost
        inc     place
        and     place, 3
        mov     bx, place
        put     SEGMENTS, shapes[bx]
        put     DIGITS, selects[bx]
        put     PIC_COMMAND, EOI
        pop     ds
        pop     dx
        pop     bx
        pop     ax
        iret
on_scan ENDP

; The BIOS tells only of presses, and a piano needs releases too.
on_key  PROC    FAR
        push    ax
        push    si
        push    ds
        mov     ax, @data
        mov     ds, ax
        in      al, KEY_CODE
        cmp     al, ESC_KEY
        jne     not_esc
        mov     quitting, 1
not_esc:
        mov     ah, 0
        test    al, RELEASED
        jnz     find
        mov     ah, 1
find:   and     al, RELEASED - 1
        mov     si, OFFSET notes
match:  cmp     al, [si].scan_code
        jne     other
        mov     [si].on_keyboard, ah
other:  add     si, SIZE NOTE
        cmp     si, OFFSET notes_end
        jb      match
        mov     al, EOI
        out     PIC_COMMAND, al
        pop     ds
        pop     si
        pop     ax
        iret
on_key  ENDP

; ---- Playing ----

; Pulls each row low in turn. A pressed key then pulls its column low.
scan_keypad PROC
        mov     si, OFFSET notes
        mov     bl, 11111110b
pad_row:
        put     KEYPAD, bl
        in      al, dx
        not     al
        mov     cx, 4
        shr     al, cl
pad_key:
        mov     ah, al
        and     ah, 1
        mov     [si].on_keypad, ah
        shr     al, 1
        add     si, SIZE NOTE
        loop    pad_key
        rol     bl, 1
        test    bl, 00010000b
        jnz     pad_row
        ret
scan_keypad ENDP

; Gives in DI the note to play: one that is newly held, else the present one if it is still held, else any, else 0.
choose_note PROC
        mov     di, playing
        mov     bx, 0
        mov     si, OFFSET notes
consider:
        mov     al, [si].on_keyboard
        or      al, [si].on_keypad
        jz      remember
        mov     bx, si
        cmp     al, [si].was_held
        je      remember
        mov     di, si
remember:
        mov     [si].was_held, al
        add     si, SIZE NOTE
        cmp     si, OFFSET notes_end
        jb      consider
        cmp     di, 0
        je      any
        cmp     [di].was_held, 0
        jne     chosen
any:    mov     di, bx
chosen: ret
choose_note ENDP

sound_note PROC
        mov     si, playing
        cmp     si, 0
        je      quiet
        mov     bx, [si].divisor
        put     TONE_CONTROL, 10110110b ; counter 2, low then high byte, mode 3
        put     TONE_COUNTER, bl
        put     TONE_COUNTER, bh
        in      al, SPEAKER
        or      al, SPEAKER_ON
        out     SPEAKER, al
        ret
quiet:  in      al, SPEAKER
        and     al, NOT SPEAKER_ON
        out     SPEAKER, al
        ret
sound_note ENDP

; Shows the note's letter and pitch, as in A440, and lights its LEDs.
show_note PROC
        mov     si, playing
        cmp     si, 0
        je      dark
        put     LEDS, [si].lamps
        mov     al, [si].shape
        mov     shapes, al
        mov     ax, [si].hertz
        mov     cx, 10
        mov     di, 3
digit:  mov     dx, 0
        div     cx
        mov     bx, dx
        mov     dl, numerals[bx]
        mov     shapes[di], dl
        dec     di
        jnz     digit
        ret
dark:   put     LEDS, 0
        mov     WORD PTR shapes, 0
        mov     WORD PTR shapes + 2, 0
        ret
show_note ENDP

; ---- The screen, at ES ----

draw_texts PROC
        mov     si, OFFSET texts
text:   lodsw
        mov     di, ax
        lodsb
        mov     ah, al
letter: lodsb
        cmp     al, 0
        je      written
        stosw
        jmp     letter
written:
        cmp     si, OFFSET texts_end
        jb      text
        ret
draw_texts ENDP

draw_keys PROC
        mov     si, OFFSET notes
next_key:
        mov     al, 2
        mul     [si].column
        add     ax, CORNER
        mov     di, ax
        test    [si].shape, POINT
        jnz     black
        call    draw_white_key
        jmp     SHORT legends
black:  mov     ah, BLACK_KEY
        mov     bx, 5
        mov     dx, 6
        call    fill
legends:
        mov     al, [si].pc_legend
        mov     es:[di - 3 * ROW + 2 * 2], ax
        mov     al, [si].pad_legend
        mov     es:[di - 2 * ROW + 2 * 2], ax
        add     si, SIZE NOTE
        cmp     si, OFFSET notes_end
        jb      next_key
        ret
draw_keys ENDP

; Draws note SI at DI, and leaves DI below it. A white key is narrow at the top, where it has a black neighbour.
draw_white_key PROC
        mov     ah, WHITE_KEY
        push    di
        mov     bx, 6
        cmp     si, OFFSET notes
        je      right
        test    [si - SIZE NOTE].shape, POINT
        jz      right
        add     di, 2 * 2
        sub     bx, 2
right:  cmp     si, OFFSET notes_end - SIZE NOTE
        je      top
        test    [si + SIZE NOTE].shape, POINT
        jz      top
        sub     bx, 2
top:    mov     dx, 6
        call    fill
        pop     di
        add     di, 6 * ROW
        mov     bx, 6
        mov     dx, 4
        call    fill
        ret
draw_white_key ENDP

; Fills BX columns of DX rows from DI, and leaves DI below them. The colour is AH, unless note SI is being played.
fill    PROC
        cmp     si, playing
        jne     paint
        mov     ah, PLAYED_KEY
paint:  mov     al, ' '
        push    di
        mov     cx, bx
        rep     stosw
        pop     di
        add     di, ROW
        dec     dx
        jnz     paint
        ret
fill    ENDP

        END     main
