/* The functions of rccm_flight.h. Every call into C# is guarded, so that a failure there ends in a hand-over. */
#include <string.h>

#include "runtime.h"

/* Enough for the law to settle into its warm start, and for a clock that counts milliseconds to see a slow one. */
#define REHEARSED_TICKS 32

/* The places of r0, pc and xPSR among the registers that an exception stacks. */
enum { FRAME_R0 = 0, FRAME_PC = 6, FRAME_PSR = 7 };

/* The bits of xPSR that tell of an IT block or of a half-done load. */
#define PSR_CONTINUATION 0x0600FC00u

/* Exports.Report. */
struct report {
    int64_t unix_micros;
    const uint8_t *outbox;
    uint32_t outbox_length, phase, outcome, doubts, faults, certified, too_slow;
    float tube, error_bound;
};

uint8_t *managed_start(const uint8_t *signing_key, int64_t unix_at_zero_micros);
void managed_rehearse(int ticks);
void managed_law_takes(uint32_t micros);
void managed_hand_over(void);
void managed_fail(void);
void managed_tick(int64_t now_micros, size_t received, uint32_t last_work_micros, struct report *report);

static rccm_flight_setup setup;
static rccm_flight_status status;
static struct report report;
static uint8_t *inbox;
static size_t received;

static bool is_flying(void) { return inbox != NULL && status.phase != RCCM_PHASE_DONE; }

/* The first failure is the one to report: the rest follow from it. */
static void note(enum rccm_failure failure) { status.failure = status.failure ? status.failure : failure; }

static bool succeeds(void (*call)(void))
{
    enum rccm_failure failure = rt_guard(call);
    note(failure);
    return failure == RCCM_FAILURE_NONE;
}

static void publish(void)
{
    status.unix_micros = report.unix_micros;
    status.phase = report.phase;
    status.outcome = report.outcome;
    status.doubts = report.doubts;
    status.faults = report.faults;
    status.certified = report.certified;
    status.tube = report.tube;
    status.error_bound = report.error_bound;
    status.arena_used = rt_arena_used();
    note(report.too_slow ? RCCM_FAILURE_TOO_SLOW : RCCM_FAILURE_NONE);
}

static void report_only(uint32_t phase, uint32_t outcome)
{
    report = (struct report){.unix_micros = setup.unix_micros, .phase = phase, .outcome = outcome};
    report.doubts = RCCM_DOUBT_NOT_TRACKING;
}

static void start(void)
{
    rt_reset();
    inbox = managed_start(setup.signing_key, setup.unix_micros - setup.micros());

    int64_t began = setup.micros();
    managed_rehearse(REHEARSED_TICKS);
    status.law_micros = (uint32_t)((setup.micros() - began) / REHEARSED_TICKS);
    managed_law_takes(status.law_micros);
}

static void tick(void) { managed_tick(status.began_micros, received, status.tick_micros, &report); }

/* The hand-over begins on the tick that failed. What that tick was given is dropped, since it may be the cause. */
static void rescue(void)
{
    received = 0;
    managed_fail();
    tick();
}

bool rccm_flight_start(const rccm_flight_setup *given)
{
    setup = *given;
    status = (rccm_flight_status){0};
    received = 0;
    bool started = succeeds(start);
    report_only(started ? RCCM_PHASE_WAIT : RCCM_PHASE_DONE, started ? RCCM_OUTCOME_NONE : RCCM_OUTCOME_REFUSED);
    publish();
    return started;
}

size_t rccm_flight_receive(const uint8_t *bytes, size_t count)
{
    if (!is_flying()) {
        return count;
    }
    size_t room = RCCM_FLIGHT_INBOX_BYTES - received, taken = count < room ? count : room;
    memcpy(inbox + received, bytes, taken);
    received += taken;
    return taken;
}

void rccm_flight_tick(void)
{
    report.outbox_length = 0;
    if (!is_flying()) {
        return;
    }

    status.began_micros = setup.micros();
    if (!succeeds(tick) && !succeeds(rescue)) {
        /* Nothing is left but silence, on which the autopilot's own timeout acts. */
        report_only(RCCM_PHASE_DONE, RCCM_OUTCOME_ABORTED);
    }
    received = 0;
    publish();

    status.tick_micros = (uint32_t)(setup.micros() - status.began_micros);
    if (status.tick_micros > status.worst_tick_micros) {
        status.worst_tick_micros = status.tick_micros;
    }
}

size_t rccm_flight_transmit(const uint8_t **bytes)
{
    *bytes = report.outbox;
    return report.outbox_length;
}

const rccm_flight_status *rccm_flight_get_status(void) { return &status; }

void rccm_flight_hand_over(void)
{
    if (is_flying() && !succeeds(managed_hand_over)) {
        succeeds(managed_fail);
    }
}

bool rccm_flight_abort(uint32_t *frame, enum rccm_failure why)
{
    if (!rt_is_running(frame[FRAME_PC])) {
        return false;
    }
    frame[FRAME_R0] = why;
    frame[FRAME_PC] = (uint32_t)rt_fail & ~1u;
    frame[FRAME_PSR] &= ~PSR_CONTINUATION;
    return true;
}
