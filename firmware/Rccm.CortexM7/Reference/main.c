/* The reference firmware: it serves one flight after another, on one UART. */
#include "board.h"
#include "cortex.h"
#include "link.h"
#include "rccm_flight.h"

/* A tick that lasts this long has hung. There is still time to hand over before the autopilot's timeout of 0.3 s. */
#define HUNG_MILLIS 100

/* To sign the link, define this in a file of your own, and return the 32 bytes of the key. */
__attribute__((weak)) const uint8_t *signing_key(void) { return NULL; }

static size_t drop(const uint8_t *bytes, size_t count)
{
    (void)bytes;
    return count;
}

static void fly(const rccm_flight_status *status)
{
    /* What arrived while the plan was being checked may tell of a vehicle that was not yet armed. */
    link_read(drop);

    /* Beats that fall on SysTick's own need no spinning. */
    int64_t due = cortex_micros() / 1000 * 1000;
    while (status->phase != RCCM_PHASE_DONE) {
        /* A beat that was missed altogether is not made up. */
        do {
            due += RCCM_FLIGHT_PERIOD_MICROS;
        } while (due + RCCM_FLIGHT_PERIOD_MICROS < cortex_micros());
        cortex_wait_until(due);

        link_read(rccm_flight_receive);
        cortex_watchdog(HUNG_MILLIS);
        rccm_flight_tick();
        cortex_watchdog(0);

        const uint8_t *bytes;
        size_t count = rccm_flight_transmit(&bytes);
        link_write(bytes, count);
    }
}

int main(void)
{
    cortex_start_clock(board_start(RCCM_FLIGHT_BAUD));
    const rccm_flight_status *status = rccm_flight_get_status();
    rccm_flight_setup setup = {.micros = cortex_micros, .signing_key = signing_key()};

    /* Starting again cannot take control, because a vehicle that is already armed is refused. */
    while (status->failure == RCCM_FAILURE_NONE && rccm_flight_start(&setup)) {
        fly(status);
        setup.unix_micros = status->unix_micros;
    }

    /* A board that has failed, or proved too slow, stays out until it is reset. Its last bytes are still being sent. */
    for (;;) {
        cortex_wait_until(cortex_micros() / 1000 * 1000 + RCCM_FLIGHT_PERIOD_MICROS);
    }
}
