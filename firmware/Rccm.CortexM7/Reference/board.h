/* All that a port to a board provides, beside its memory.ld: a clock and a UART. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

/*
 * Starts the processor's clock and caches, and the UART to the autopilot at 8N1 with its interrupts.
 * Returns the processor's frequency in hertz, which must be a whole number of megahertz.
 */
uint32_t board_start(uint32_t baud);

/*
 * Every interrupt of a peripheral comes here. Give each byte that has arrived to link_arrived, and while the UART has room,
 * send what link_next gives.
 */
void board_interrupt(void);

/* Makes board_interrupt run, since link_next has bytes again. */
void board_send(void);

#endif
