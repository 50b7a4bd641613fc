; Ending a hardware interrupt, and the handlers of those that nobody has claimed.

unused_slave_irq:
        call    end_slave_irq
        iret

unused_irq:
        call    end_irq
        iret

; A slave's interrupt is in service in both 8259s.
end_slave_irq:
        unless_fitted HAS_PIC2, end_irq
        push    ax
        put     PIC2_COMMAND, EOI
        pop     ax
end_irq:
        unless_fitted HAS_PIC, .done
        push    ax
        put     PIC_COMMAND, EOI
        pop     ax
.done:  ret
