/* What rccm_flight.c needs of runtime.c. */
#ifndef RUNTIME_H
#define RUNTIME_H

#include "rccm_flight.h"

/* Runs C#. Any failure in it ends the call at once, and is returned. */
enum rccm_failure rt_guard(void (*call)(void));

/* Ends the guarded call. */
__attribute__((noreturn)) void rt_fail(int why);

/* Whether this instruction belongs to a guarded call. */
bool rt_is_running(uint32_t address);

/* Frees every object but those of static constructors, which the first call runs. It must itself be guarded. */
void rt_reset(void);

uint32_t rt_arena_used(void);

#endif
