; Printer
; An 8255 in mode 1 does the handshake with a slow printer: OBF strobes each character, and ACK asks for the next.
; It prints a heading, then whatever you type.

        .MODEL  SMALL
        .STACK  400h

PORT_A  EQU     300h                    ; the printer's data
PORT_C  EQU     302h                    ; PC7 is OBF, PC6 is ACK, PC3 is INTR
CONTROL EQU     303h
INTR    EQU     00001000b

put     MACRO   port, value             ;; writes a byte to a port; changes AL and DX
        mov     al, value
        mov     dx, port
        out     dx, al
        ENDM

        .DATA
help    DB      'Type, and the printer follows. Enter starts a line. Esc quits.', 13, 10, '$'
heading DB      'The 8255 in mode 1', 13, 10, 0

        .CODE
main    PROC
        mov     ax, @data
        mov     ds, ax
        mov     dx, OFFSET help
        mov     ah, 9
        int     21h
        put     CONTROL, 10100000b      ; port A is a strobed output
        put     CONTROL, 00001101b      ; set INTE, which has the place of PC6

        mov     si, OFFSET heading
next:   mov     bl, [si]
        cmp     bl, 0
        je      typing
        call    print
        inc     si
        jmp     next

typing: mov     ah, 0
        int     16h
        cmp     al, 27
        je      quit
        cmp     al, 0                   ; an arrow or a function key
        je      typing
        mov     bl, al
        call    print
        cmp     bl, 13
        jne     typing
        mov     bl, 10
        call    print
        jmp     typing

quit:
        mov     ax, 4C00h
        int     21h
main    ENDP

; Sends BL to the printer and to the screen. Changes AX and DX.
print   PROC
        mov     dx, PORT_C
busy:   in      al, dx                  ; INTR rises when the ACK of the last character is over
        test    al, INTR
        jz      busy
        put     PORT_A, bl              ; the 8255 does the rest
        mov     dl, bl
        mov     ah, 2
        int     21h
        ret
print   ENDP

        END     main
