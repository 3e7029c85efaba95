/*
 * Runs the exported law on the ticks in calls.bin and writes results.bin, through semihosting, with no C library.
 * Under "-icount shift=0" an instruction takes 1 ns, so SysTick counts instructions. A loop of known length gives the scale.
 */
#include <stdint.h>

#include "rccm.h"

#define CPACR (*(volatile uint32_t *)0xE000ED88)
#define SYSTICK_CONTROL (*(volatile uint32_t *)0xE000E010)
#define SYSTICK_RELOAD (*(volatile uint32_t *)0xE000E014)
#define SYSTICK_VALUE (*(volatile uint32_t *)0xE000E018)
#define SYSTICK_MASK 0xFFFFFFu
#define CALIBRATION_INSTRUCTIONS 1000000u
#define PAINT 0xA5C3E10Fu
#define PAINTED_WORDS 8192

enum { SYS_OPEN = 1, SYS_WRITE = 5, SYS_READ = 6, SYS_EXIT = 0x18, READ_BINARY = 1, WRITE_BINARY = 5 };
enum { EXIT_NORMALLY = 0x20026, EXIT_WITH_ERROR = 0x20023 };

/* The layouts of the two files. Every member is a float. */
struct call {
    float cold, x[RCCM_STATES], x_ref[RCCM_STATES], u_ref[RCCM_INPUTS], present[RCCM_STATES], present_ref[RCCM_STATES];
};
struct outcome {
    float u[RCCM_INPUTS], energy, bound, faults, evaluations, instructions, ram;
};

extern uint32_t stack_top;
static rccm_workspace workspace;

static uint32_t semihost(uint32_t operation, const void *arguments)
{
    register uint32_t r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = arguments;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static uint32_t semihost3(uint32_t operation, uint32_t a, uint32_t b, uint32_t c)
{
    uint32_t arguments[] = {a, b, c};
    return semihost(operation, arguments);
}

static float instructions_per_count(void)
{
    uint32_t left = CALIBRATION_INSTRUCTIONS / 2, start = SYSTICK_VALUE;
    __asm__ volatile("1: subs %0, #1; bne 1b" : "+r"(left) : : "cc");
    return (float)CALIBRATION_INSTRUCTIONS / (float)((start - SYSTICK_VALUE) & SYSTICK_MASK);
}

/* A tick as the flight code makes it: the law on the led state, and then the energy of the present state. */
static void tick(const struct call *call, struct outcome *outcome, float scale)
{
    volatile uint32_t *top;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (int i = 1; i <= PAINTED_WORDS; i++) {
        top[-i] = PAINT;
    }

    if (call->cold != 0) {
        rccm_reset(&workspace);
    }
    uint32_t start = SYSTICK_VALUE;
    rccm_result control = rccm_control(&workspace, call->x, call->x_ref, call->u_ref, outcome->u);
    rccm_result bound = rccm_bound(&workspace, call->present, call->present_ref);
    outcome->instructions = scale * (float)((start - SYSTICK_VALUE) & SYSTICK_MASK);

    int used = PAINTED_WORDS;
    while (top[-used] == PAINT) {
        used--;
    }
    outcome->ram = (float)(sizeof workspace + used * sizeof *top);
    outcome->energy = control.energy;
    outcome->bound = bound.energy;
    outcome->faults = (float)(control.faults | bound.faults);
    outcome->evaluations = (float)control.evaluations;
}

__attribute__((noinline)) static void run(void)
{
    static const char calls_name[] = "calls.bin", results_name[] = "results.bin";
    uint32_t calls = semihost3(SYS_OPEN, (uint32_t)calls_name, READ_BINARY, sizeof calls_name - 1);
    uint32_t results = semihost3(SYS_OPEN, (uint32_t)results_name, WRITE_BINARY, sizeof results_name - 1);
    float scale = instructions_per_count();
    static struct call call;
    static struct outcome outcome;
    while (semihost3(SYS_READ, calls, (uint32_t)&call, sizeof call) == 0) {
        tick(&call, &outcome, scale);
        semihost3(SYS_WRITE, results, (uint32_t)&outcome, sizeof outcome);
    }
}

static void reset(void)
{
    CPACR |= 0xFu << 20; /* the floating-point unit */
    __asm__ volatile("dsb; isb");
    SYSTICK_RELOAD = SYSTICK_MASK;
    SYSTICK_VALUE = 0;
    SYSTICK_CONTROL = 5; /* enabled, on the processor's clock */
    run();
    semihost(SYS_EXIT, (void *)EXIT_NORMALLY);
}

static void fault(void)
{
    semihost(SYS_EXIT, (void *)EXIT_WITH_ERROR);
}

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*handlers[3])(void);
} vectors = {&stack_top, {reset, fault, fault}};
