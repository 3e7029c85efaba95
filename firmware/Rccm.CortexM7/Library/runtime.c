/* The half of the C# runtime that is C: a fixed arena in place of a collector, and a jump in place of exceptions. */
#include <string.h>

#include "runtime.h"

/* The beginning of ILCompiler's description of a type. The size counts a word before the object, for locks: we have none. */
typedef struct {
    uint16_t element_size, flags;
    uint32_t base_size;
} type;

enum { LOCK_WORD = 4, ALIGNMENT = 8 };

extern const char rt_code_start[], rt_code_end[];

static _Alignas(ALIGNMENT) char arena[RCCM_FLIGHT_ARENA_BYTES];
static uint32_t used;

/* Failures. The built-in jump needs no C library, and makes rt_guard save the floating-point registers too. */

static void *escape[5];
static volatile bool guarded;
static volatile enum rccm_failure failure;

enum rccm_failure rt_guard(void (*call)(void))
{
    failure = RCCM_FAILURE_NONE;
    if (!__builtin_setjmp(escape)) {
        guarded = true;
        call();
    }
    guarded = false;
    return failure;
}

__attribute__((noinline)) void rt_fail(int why)
{
    failure = (enum rccm_failure)why;
    __builtin_longjmp(escape, 1);
}

bool rt_is_running(uint32_t address)
{
    return guarded && address >= (uint32_t)rt_code_start && address < (uint32_t)rt_code_end;
}

/* Objects. Functions that begin with Rhp are those that ILCompiler's code calls by name. */

static void *allocate(const type *of, uint64_t size)
{
    size = (size - LOCK_WORD + ALIGNMENT - 1) & ~(uint64_t)(ALIGNMENT - 1);
    if (size > sizeof arena - used) {
        rt_fail(RCCM_FAILURE_ARENA_FULL);
    }
    const type **object = memset(arena + used, 0, (size_t)size);
    used += (uint32_t)size;
    *object = of;
    return object;
}

uint32_t rt_arena_used(void) { return used; }

void *RhpNewFast(const type *of) { return allocate(of, of->base_size); }

/* A negative length is a huge one here, and so fills the arena. */
void *RhpNewArray(const type *of, uint32_t length)
{
    uint32_t *array = allocate(of, of->base_size + (uint64_t)length * of->element_size);
    array[1] = length;
    return array;
}

void *RhpNewFastAlign8(const type *) __attribute__((alias("RhpNewFast")));
void *RhpNewArrayFast(const type *, uint32_t) __attribute__((alias("RhpNewArray")));
void *RhpNewArrayFastAlign8(const type *, uint32_t) __attribute__((alias("RhpNewArray")));
void *RhpNewPtrArrayFast(const type *, uint32_t) __attribute__((alias("RhpNewArray")));

void *rt_clone(const type **object) { return memcpy(RhpNewFast(*object), object, (*object)->base_size - LOCK_WORD); }

void rt_fill(void *to, int value, size_t size) { memset(to, value, size); }

/* Every large struct is copied here, and the C library's memcpy is several times as fast as its memmove. */
void rt_move(void *to, const void *from, size_t size)
{
    bool apart = (uintptr_t)to - (uintptr_t)from >= size && (uintptr_t)from - (uintptr_t)to >= size;
    (apart ? memcpy : memmove)(to, from, size);
}

void RhpThrowEx(void) { rt_fail(RCCM_FAILURE_EXCEPTION); }

/* A call from C would tell the collector of itself, and each method's unwinding table names a routine. Neither is needed. */
void RhpReversePInvoke(void) {}
void RhpReversePInvokeReturn(void) {}
void __aeabi_unwind_cpp_pr0(void) {}
void __aeabi_unwind_cpp_pr1(void) {}

/* Write barriers, which only store. Their callers expect most registers to survive, and the second to advance r0 and r1. */
__attribute__((naked)) void RhpAssignRef(void) { __asm__("str r1, [r0]; bx lr"); }
__attribute__((naked)) void RhpByRefAssignRef(void) { __asm__("ldr r2, [r1], #4; str r2, [r0], #4; bx lr"); }
void RhpCheckedAssignRef(void) __attribute__((alias("RhpAssignRef")));

/* Arithmetic that the code generator has no instruction for, with the results that .NET gives. */

int64_t RhpDbl2Lng(double x) { return x != x ? 0 : x >= 0x1p63 ? INT64_MAX : x <= -0x1p63 ? INT64_MIN : (int64_t)x; }
uint64_t RhpDbl2ULng(double x) { return !(x > 0) ? 0 : x >= 0x1p64 ? UINT64_MAX : (uint64_t)x; }
double RhpLng2Dbl(int64_t x) { return (double)x; }
double RhpULng2Dbl(uint64_t x) { return (double)x; }
float RhpLng2Flt(int64_t x) { return (float)x; }
float RhpULng2Flt(uint64_t x) { return (float)x; }
uint64_t RhpLMul(uint64_t a, uint64_t b) { return a * b; }
uint64_t RhpLLsh(uint64_t a, int bits) { return a << (bits & 63); }
uint64_t RhpLRsz(uint64_t a, int bits) { return a >> (bits & 63); }
int64_t RhpLRsh(int64_t a, int bits) { return a >> (bits & 63); }

#define DIVISION(name, operator, T, overflows) \
    T##_t rt_##name##_##T(T##_t a, T##_t b)    \
    {                                          \
        if (b == 0 || (overflows)) {           \
            rt_fail(RCCM_FAILURE_EXCEPTION);   \
        }                                      \
        return a operator b;                   \
    }
#define DIVISIONS(T, overflows) DIVISION(div, /, T, overflows) DIVISION(mod, %, T, overflows)

DIVISIONS(int32, a == INT32_MIN && b == -1)
DIVISIONS(int64, a == INT64_MIN && b == -1)
DIVISIONS(uint32, false)
DIVISIONS(uint64, false)

/* Statics. ILCompiler lists the cells that point to each class's static references, and the static constructors. */

enum { STATIC_CELLS = 201, STATIC_CONSTRUCTORS = 205, CELL_FLAGS = 3, THUMB = 1 };

struct module {
    uint32_t signature, version, flags;
    uint16_t count, entry;
    struct {
        uint32_t id, flags;
        const int32_t *start, *end;
    } sections[];
};

extern const struct module *const rt_module;

static uintptr_t follow(const int32_t *offset) { return (uintptr_t)offset + (uintptr_t)*offset; }

static void make_statics(uintptr_t cell)
{
    *(void **)cell = RhpNewFast((type *)(follow((int32_t *)cell) & ~(uintptr_t)CELL_FLAGS));
}

static void construct(uintptr_t code) { ((void (*)(void))(code | THUMB))(); }

static void for_each(uint32_t id, void (*act)(uintptr_t))
{
    for (int i = 0; i < rt_module->count; i++) {
        if (rt_module->sections[i].id == id) {
            for (const int32_t *item = rt_module->sections[i].start; item < rt_module->sections[i].end; item++) {
                act(follow(item));
            }
        }
    }
}

void rt_reset(void)
{
    /* A cell can be filled only once, so a first call that failed is not tried again. */
    static enum { UNTRIED, FAILED, READY } statics;
    static uint32_t statics_size;
    if (statics == UNTRIED) {
        statics = FAILED;
        for_each(STATIC_CELLS, make_statics);
        for_each(STATIC_CONSTRUCTORS, construct);
        statics_size = used;
        statics = READY;
    }
    if (statics == FAILED) {
        rt_fail(RCCM_FAILURE_EXCEPTION);
    }
    used = statics_size;
}
