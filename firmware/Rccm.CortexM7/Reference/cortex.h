/* What every Cortex-M7 has: the time from SysTick, and a watchdog on the flight code. */
#ifndef CORTEX_H
#define CORTEX_H

#include <stdint.h>

void cortex_start_clock(uint32_t hertz);

int64_t cortex_micros(void);

/* Sleeps through the whole milliseconds, and spins through the rest. */
void cortex_wait_until(int64_t micros);

/* Aborts the library's call if it is still running after so long. 0 calls that off. */
void cortex_watchdog(uint32_t millis);

#endif
