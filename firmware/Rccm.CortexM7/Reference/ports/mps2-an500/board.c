/* The port to Arm's MPS2 board with the AN500 image, as QEMU models it. The autopilot is on UART 0. */
#include "board.h"

#include "link.h"

#define HERTZ 25000000u

#define UART ((volatile struct uart *)0x40004000)
#define INTERRUPT_ENABLE (*(volatile uint32_t *)0xE000E100)
#define INTERRUPT_PEND (*(volatile uint32_t *)0xE000E200)

struct uart {
    uint32_t data, state, control, interrupts, divider;
};

enum { TX_FULL = 1, RX_FULL = 2 };
enum { TX_ON = 1, RX_ON = 2, TX_INTERRUPT_ON = 4, RX_INTERRUPT_ON = 8 };
enum { TX_INTERRUPT = 1, RX_INTERRUPT = 2 };
enum { RX_LINE = 1 << 0, TX_LINE = 1 << 1 };

/* The UART cannot divide by less. */
#define LEAST_DIVIDER 16

uint32_t board_start(uint32_t baud)
{
    UART->divider = HERTZ / baud > LEAST_DIVIDER ? HERTZ / baud : LEAST_DIVIDER;
    UART->control = TX_ON | RX_ON | TX_INTERRUPT_ON | RX_INTERRUPT_ON;
    INTERRUPT_ENABLE = RX_LINE | TX_LINE;
    return HERTZ;
}

void board_interrupt(void)
{
    UART->interrupts = TX_INTERRUPT | RX_INTERRUPT;
    while (UART->state & RX_FULL) {
        link_arrived((uint8_t)UART->data);
    }
    for (uint8_t byte; !(UART->state & TX_FULL) && link_next(&byte);) {
        UART->data = byte;
    }
}

void board_send(void) { INTERRUPT_PEND = TX_LINE; }
