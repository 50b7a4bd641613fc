; From reset to an idle machine: the vectors, the BIOS's variables, the chips, the screen. RAM starts as zeros.

power_on:
        cli
        cld
        mov     ax, STACK_SEGMENT
        mov     ss, ax
        mov     sp, STACK_TOP
        service gate_power_on
        mov     ds, [cs:data_segment]
        call    set_vectors
        call    set_variables
        call    set_ppi
        call    set_pit                 ; before the 8259, which then forgets the edges that this makes
        call    set_pics
        call    find_ports
        mov     ax, 0003h               ; 80 x 25 colour text
        int     10h
        sti
        service gate_ready
        jmp     power_on                ; gate_ready does not return

set_vectors:
        xor     di, di
        mov     es, di
        mov     ax, GATES
.next:  cmp     di, 80h * 4             ; vectors 80h to BFh stay zero: courses use 0:200h-2FFh for data
        jb      .point
        cmp     di, 0C0h * 4
        jb      .skip
.point: mov     [es:di], ax             ; each points at its own gate...
        mov     [es:di + 2], cs
.skip:  add     ax, GATE_SIZE
        add     di, 4
        cmp     di, 100h * 4
        jb      .next

        mov     si, rom_handlers        ; ...unless its handler is in the ROM
.handler:
        mov     di, [cs:si]
        mov     ax, [cs:si + 2]
        stosw
        add     si, 4
        cmp     si, rom_handlers.end
        jb      .handler
        ret

%macro  vector 2
        dw      %1 * 4, %2
%endmacro

rom_handlers:
        vector  00h, int00_divide_error
        vector  05h, int05_print_screen
        vector  08h, int08_timer
        vector  09h, int09_keyboard
%assign number 0Ah
%rep    6
        vector  number, unused_irq
  %assign number number + 1
%endrep
        vector  11h, int11_equipment
        vector  12h, int12_memory_size
        vector  14h, int14_serial
        vector  15h, int15_system
        vector  16h, int16_keyboard
        vector  17h, int17_printer
        vector  1Ah, int1A_time
        vector  1Bh, just_return        ; Ctrl-Break
        vector  1Ch, just_return        ; each tick
        vector  4Ah, just_return        ; the alarm
        vector  70h, int70_clock
%assign number 71h
%rep    7
        vector  number, unused_slave_irq
  %assign number number + 1
%endrep
.end:

set_variables:
        mov     word [EQUIPMENT], 0024h ; 80 x 25 colour, and a mouse
        mov     word [MEMORY_SIZE], 640
        mov     word [KEY_HEAD], KEY_BUFFER
        mov     word [KEY_TAIL], KEY_BUFFER
        mov     word [KEY_BUFFER_BOUNDS], KEY_BUFFER
        mov     word [KEY_BUFFER_BOUNDS + 2], KEY_BUFFER_END
        mov     byte [KEYBOARD_MODE], HAS_101_KEYS
        mov     word [PRINTER_TIMEOUTS], 1414h  ; 20 seconds each
        mov     word [PRINTER_TIMEOUTS + 2], 1414h
        mov     word [SERIAL_TIMEOUTS], 0101h   ; 1 second each
        mov     word [SERIAL_TIMEOUTS + 2], 0101h
        ret

set_ppi:
        unless_fitted HAS_PPI, .done
        put     PPI_CONTROL, 99h        ; A and C in; B out, and so 0: the speaker is off
.done:  ret

set_pit:
        unless_fitted HAS_PIT, .done
        put     PIT_CONTROL, 36h        ; counter 0, mode 3, 65536: 18.2 ticks a second
        put     PIT_COUNTER0, 0
        out     PIT_COUNTER0, al
        put     PIT_CONTROL, 54h        ; counter 1, mode 2, 18: memory refresh, every 15 us
        put     PIT_COUNTER1, 18
        put     PIT_CONTROL, 0B6h       ; counter 2, mode 3, 1331: 896 Hz, but its gate is low and so OUT is high
        put     PIT_COUNTER2, 1331 % 256
        put     PIT_COUNTER2, 1331 / 256
.done:  ret

set_pics:
        unless_fitted HAS_PIC, .done
        unless_fitted HAS_PIC2, .single
        put     PIC2_COMMAND, 11h       ; ICW1: edges, cascaded, ICW4 follows
        put     PIC2_MASK, 70h          ; ICW2: types 70h to 77h
        put     PIC2_MASK, 2            ; ICW3: on the master's IR2
        put     PIC2_MASK, 01h          ; ICW4: 8086
        put     PIC2_MASK, 0FFh         ; OCW1: all masked
        put     PIC_COMMAND, 11h
        put     PIC_MASK, 08h           ; ICW2: types 8 to 0Fh
        put     PIC_MASK, 04h           ; ICW3: a slave on IR2
        jmp     .finish
.single:
        put     PIC_COMMAND, 13h        ; ICW1: edges, alone, ICW4 follows
        put     PIC_MASK, 08h
.finish:
        put     PIC_MASK, 01h           ; ICW4: 8086
        put     PIC_MASK, 0F8h          ; OCW1: the timer, the keyboard and the slave may interrupt
.done:  ret

; Lists the serial and printer ports, and counts them in the equipment word.
find_ports:
        unless_fitted HAS_COM1, .com2
        mov     word [SERIAL_PORTS], COM1
        add     byte [EQUIPMENT + 1], 02h
.com2:  unless_fitted HAS_COM2, .lpt1
        mov     word [SERIAL_PORTS + 2], COM2
        add     byte [EQUIPMENT + 1], 02h
.lpt1:  unless_fitted HAS_LPT1, .done
        mov     word [PRINTER_PORTS], LPT1
        add     byte [EQUIPMENT + 1], 40h
        mov     dx, LPT1 + LPT_CONTROL
        mov     al, LPT_RESTING
        out     dx, al
.done:  ret
