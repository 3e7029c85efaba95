/* Start-up, time and faults, from the registers that ARMv7-M gives every such processor. */
#include "cortex.h"

#include <string.h>

#include "board.h"
#include "rccm_flight.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)
#define SYSTICK_VALUE REGISTER(0xE000E018)
#define INTERRUPT_STATE REGISTER(0xE000ED04)
#define VECTOR_TABLE REGISTER(0xE000ED08)
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88)
#define MPU_TYPE REGISTER(0xE000ED90)
#define MPU_CONTROL REGISTER(0xE000ED94)
#define MPU_REGION REGISTER(0xE000ED98)
#define MPU_BASE REGISTER(0xE000ED9C)
#define MPU_ATTRIBUTES REGISTER(0xE000EDA0)

#define SYSTICK_ON_WITH_INTERRUPT 7u
#define SYSTICK_PENDING (1u << 26)
#define FLOATING_POINT_ON (0xFu << 20)
#define MPU_ON_OVER_DEFAULT_MAP 5u
#define MPU_FORBID_4_KB (1u << 28 | 11u << 1 | 1u)

enum { INTERRUPTS = 240, MICROS_PER_MILLI = 1000 };

extern char stack_top[], data_start[], data_end[], data_load[], bss_start[], bss_end[];
int main(void);
void cortex_reset(void);

static volatile int64_t millis;
static volatile uint32_t watchdog_millis;
static uint32_t cycles_per_micro;

void cortex_start_clock(uint32_t hertz)
{
    cycles_per_micro = hertz / 1000000;
    SYSTICK_RELOAD = cycles_per_micro * MICROS_PER_MILLI - 1;
    SYSTICK_VALUE = 0;
    SYSTICK_CONTROL = SYSTICK_ON_WITH_INTERRUPT;
}

int64_t cortex_micros(void)
{
    int64_t whole;
    uint32_t left;
    do {
        whole = millis;
        left = SYSTICK_VALUE;
    } while ((INTERRUPT_STATE & SYSTICK_PENDING) || whole != millis);

    /* The interrupt comes as the counter reaches zero, so zero is the first count of a millisecond. */
    return whole * MICROS_PER_MILLI + (left == 0 ? 0 : (SYSTICK_RELOAD + 1 - left) / cycles_per_micro);
}

void cortex_wait_until(int64_t micros)
{
    /* With interrupts masked, one that comes between the test and the sleep still ends the sleep. */
    for (bool early = true; early;) {
        __asm__ volatile("cpsid i" ::: "memory");
        early = (millis + 1) * MICROS_PER_MILLI <= micros;
        if (early) {
            __asm__ volatile("wfi");
        }
        __asm__ volatile("cpsie i; isb" ::: "memory");
    }
    while (cortex_micros() < micros) {
    }
}

void cortex_watchdog(uint32_t limit) { watchdog_millis = limit; }

/* The vehicle is left to its autopilot's own timeout. A reset would gain nothing: a vehicle that is armed is refused. */
static void halt(void)
{
    for (;;) {
        __asm__ volatile("cpsid i; wfi");
    }
}

__attribute__((used)) static void on_millisecond(uint32_t *frame)
{
    millis++;

    /* If this has interrupted anything but the library, it tries again in a millisecond. */
    if (watchdog_millis > 1 || (watchdog_millis == 1 && rccm_flight_abort(frame, RCCM_FAILURE_HUNG))) {
        watchdog_millis--;
    }
}

__attribute__((used)) static void on_fault(uint32_t *frame)
{
    if (!rccm_flight_abort(frame, RCCM_FAILURE_BAD_ACCESS)) {
        halt();
    }
}

/* There is one stack, and on entry its top holds the registers of whatever was interrupted. */
__attribute__((naked)) static void millisecond(void) { __asm__("mov r0, sp; b on_millisecond"); }
__attribute__((naked)) static void fault(void) { __asm__("mov r0, sp; b on_fault"); }

/* Every kind of fault becomes a hard fault, since none is enabled on its own. */
__extension__ __attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*reset)(void), (*non_maskable)(void), (*hard_fault)(void), (*unused[11])(void), (*systick)(void);
    void (*interrupts[INTERRUPTS])(void);
} vectors = {stack_top, cortex_reset, halt, fault, {0}, millisecond, {[0 ... INTERRUPTS - 1] = board_interrupt}};

void cortex_reset(void)
{
    VECTOR_TABLE = (uint32_t)&vectors;
    COPROCESSOR_ACCESS |= FLOATING_POINT_ON;

    /* Compiled C# finds a null by touching it, so that must fault. Fetching a vector is not subject to the MPU. */
    MPU_REGION = (MPU_TYPE >> 8 & 0xFF) - 1; /* the last, which overrules the others */
    MPU_BASE = 0;
    MPU_ATTRIBUTES = MPU_FORBID_4_KB;
    MPU_CONTROL = MPU_ON_OVER_DEFAULT_MAP;
    __asm__ volatile("dsb; isb" ::: "memory");

    memcpy(data_start, data_load, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    main();
    halt();
}
