/*
 * rccm's flight code for a Cortex-M7 with a double-precision unit, with one certificate, vehicle and plan compiled in.
 * Link librccm.a with -mcpu=cortex-m7 -mthumb -mfpu=fpv5-d16 -mfloat-abi=hard. It needs no other library, and no heap.
 *
 * Start it. Then, every RCCM_FLIGHT_PERIOD_MICROS and from one thread: receive, tick, transmit, until the phase is DONE.
 */
#ifndef RCCM_FLIGHT_H
#define RCCM_FLIGHT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What 'rccm image' writes here */
#define RCCM_FLIGHT_INBOX_BYTES 2048 /* the most that one tick reads */
#define RCCM_FLIGHT_STACK_BYTES 8192 /* what the caller must have free */

/* What went wrong inside the library. The vehicle is handed to its autopilot after any of them. */
enum rccm_failure {
    RCCM_FAILURE_NONE,
    RCCM_FAILURE_BAD_INDEX,
    RCCM_FAILURE_BAD_ACCESS, /* a null, or any other fault of the processor */
    RCCM_FAILURE_EXCEPTION,
    RCCM_FAILURE_ARENA_FULL,
    RCCM_FAILURE_HUNG,
    RCCM_FAILURE_TOO_SLOW /* the board cannot keep the rate, or would not in flight */
};

typedef struct {
    int64_t (*micros)(void);    /* the board's clock, which never goes back */
    const uint8_t *signing_key; /* 32 bytes, or NULL for a link that is not signed */
    int64_t unix_micros;        /* for signing: the date, or 0 to take it from the first genuine frame */
} rccm_flight_setup;

typedef struct {
    int64_t began_micros; /* when the last tick began, on the board's clock */
    int64_t unix_micros;  /* the date as signing knows it, for the next start */
    uint32_t phase, outcome, doubts, faults, failure;
    bool certified;
    float tube, error_bound; /* in metres */

    /* Timing on your own board. The law's share of a tick is known as soon as the library has started, with no vehicle. */
    uint32_t law_micros, tick_micros, worst_tick_micros;
    uint32_t arena_used;
} rccm_flight_status;

/*
 * Builds the flight code, checks the plan and times the law, which takes many periods: drop what arrives meanwhile. Call it again
 * for each flight. A vehicle that is already armed is refused. False after a failure, which the status names.
 */
bool rccm_flight_start(const rccm_flight_setup *setup);

/* Keeps bytes from the autopilot for the next tick, and returns how many there was room for. */
size_t rccm_flight_receive(const uint8_t *bytes, size_t count);

void rccm_flight_tick(void);

/* Points to the last tick's bytes for the autopilot, which stay good until the next tick, and returns their count. */
size_t rccm_flight_transmit(const uint8_t **bytes);

/* Always the same address. */
const rccm_flight_status *rccm_flight_get_status(void);

/* Ends the flight by giving the vehicle to its autopilot. Keep ticking until the phase is DONE. */
void rccm_flight_hand_over(void);

/*
 * For a fault handler or a watchdog's interrupt, with the registers that the processor stacked. If these show that the library
 * was running, it returns true: return from the exception, and the library gives up that tick and hands the vehicle over.
 * A null is a fault only if the MPU forbids the first 4 kB of the address space.
 */
bool rccm_flight_abort(uint32_t *exception_frame, enum rccm_failure why);

#ifdef __cplusplus
}
#endif

#endif
