/*
 * Linked into the reference firmware, whose sources and port stay as they are, to keep it in step with a simulator. At each beat
 * it stops the board's clock, reports the tick before, and waits until the simulator's bytes have come in through the UART.
 * It talks to the test through semihosting. Under -icount, SysTick counts instructions.
 */
#include <string.h>

#include "cortex.h"
#include "rccm_flight.h"

#define SYSTICK_CONTROL (*(volatile uint32_t *)0xE000E010)
#define PAINT 0xA5C3E10Fu

enum { SYS_OPEN = 1, SYS_WRITE = 5, SYS_READ = 6, SYS_EXIT = 0x18, READ = 0, WRITE = 4, EXIT_NORMALLY = 0x20026 };

/* EmulatedBoard.Report. */
static struct {
    int64_t began_micros, due_micros;
    uint32_t phase, outcome, doubts, faults, failure, certified;
    float tube, error_bound;
    uint32_t law_micros, tick_micros, arena_used, stack_used, sent;
} report;

/* EmulatedBoard.Order. */
static struct {
    uint32_t arriving, idle_micros, hand_over;
} order;

extern uint32_t stack_bottom[], stack_top[];
void __real_cortex_wait_until(int64_t micros);
void __real_link_arrived(uint8_t byte);
void __real_link_write(const uint8_t *bytes, size_t count);

static uint32_t input, output;
static volatile uint32_t arrived;

static uint32_t semihost(uint32_t operation, const void *argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static uint32_t call(uint32_t operation, uint32_t a, uint32_t b, uint32_t c)
{
    return semihost(operation, (uint32_t[]){a, b, c});
}

static void hear(void *message, uint32_t size)
{
    if (call(SYS_READ, input, (uint32_t)message, size) != 0) {
        semihost(SYS_EXIT, (void *)EXIT_NORMALLY);
    }
}

/* The first thing that the firmware asks of us. A key of zeros stands for none. */
const uint8_t *signing_key(void)
{
    static uint8_t key[32], none[32];
    for (uint32_t *word = stack_bottom; (uint32_t)word < (uint32_t)stack_top - 256; word++) {
        *(volatile uint32_t *)word = PAINT;
    }
    input = call(SYS_OPEN, (uint32_t) ":tt", READ, 3);
    output = call(SYS_OPEN, (uint32_t) ":tt", WRITE, 3);
    hear(key, sizeof key);
    return memcmp(key, none, sizeof key) == 0 ? NULL : key;
}

void __wrap_link_arrived(uint8_t byte)
{
    arrived++;
    __real_link_arrived(byte);
}

/* The end of a pass through the main loop. The status is copied now, since a flight that is done is soon started again. */
void __wrap_link_write(const uint8_t *bytes, size_t count)
{
    __real_link_write(bytes, count);

    const rccm_flight_status *s = rccm_flight_get_status();
    report = (__typeof__(report)){
        s->began_micros, 0, s->phase, s->outcome, s->doubts, s->faults, s->failure, s->certified, s->tube, s->error_bound,
        s->law_micros, s->tick_micros, s->arena_used, 0, count};
    if (s->phase == RCCM_PHASE_DONE) {
        const uint32_t *word = stack_bottom;
        while (*word == PAINT) {
            word++;
        }
        report.stack_used = (uint32_t)(stack_top - word) * sizeof *word;
    }
    for (int64_t end = cortex_micros() + order.idle_micros; cortex_micros() < end;) {
        for (volatile int spin = 0; spin < 100; spin++) {
        }
    }
}

void __wrap_cortex_wait_until(int64_t micros)
{
    __real_cortex_wait_until(micros);
    report.due_micros = cortex_micros();
    report.failure = report.failure ? report.failure : rccm_flight_get_status()->failure;
    SYSTICK_CONTROL &= ~1u;

    uint32_t before = arrived;
    call(SYS_WRITE, output, (uint32_t)&report, sizeof report);
    report.sent = 0;
    hear(&order, sizeof order);
    __asm__ volatile("cpsid i" ::: "memory");
    while (arrived - before < order.arriving) {
        __asm__ volatile("wfi; cpsie i; isb; cpsid i" ::: "memory");
    }
    __asm__ volatile("cpsie i" ::: "memory");

    SYSTICK_CONTROL |= 1u;
    if (order.hand_over) {
        rccm_flight_hand_over();
    }
}
