/*
 * What the parts of the law share. States are taken in the order (q, y): first those that the metric depends on, then the
 * rest. Symmetric matrices are lower triangles, stored row by row. Do not compile with -ffast-math: NaN must compare false.
 */
#ifndef RCCM_PRIVATE_H
#define RCCM_PRIVATE_H

#include <stdbool.h>
#include <stdint.h>

#include "rccm.h"

/* Unrolled, a loop over the nodes costs about half as much on a Cortex-M7. */
#if defined(__GNUC__) && (defined(__clang__) || __GNUC__ >= 8)
#define EACH_NODE(n) _Pragma("GCC unroll 8") for (int n = 0; n < RCCM_NODES; n++)
#else
#define EACH_NODE(n) for (int n = 0; n < RCCM_NODES; n++)
#endif

typedef struct {
    float low, high;
} rccm_range;

/* A matrix without its zeros. The entries of row r are those from starts[r] up to starts[r + 1]. */
typedef struct {
    const uint16_t *starts, *columns;
    const float *values;
} rccm_sparse;

/* In rccm_tables.c, which says what each is. */
extern const uint16_t rccm_order[RCCM_STATES], rccm_parents[RCCM_MONOMIALS], rccm_factors[RCCM_MONOMIALS];
extern const rccm_range rccm_state_ranges[RCCM_STATES], rccm_input_ranges[RCCM_INPUTS];
extern const float rccm_centers[RCCM_VARIABLES], rccm_scales[RCCM_VARIABLES];
extern const rccm_lanes rccm_nodes, rccm_weights, rccm_line_hull, rccm_running_integral[RCCM_NODES];
extern const rccm_lanes rccm_bends[RCCM_BENDS], rccm_slopes[RCCM_BENDS], rccm_bend_hulls[RCCM_BENDS];
extern const rccm_sparse rccm_w, rccm_y;

/* In rccm_path.c. */
void rccm_set_ends(rccm_workspace *work, const float *x, const float *x_ref);
bool rccm_evaluate(rccm_workspace *work, const float *bends, float *energy);
void rccm_differentiate(const rccm_workspace *work, float *gradient);
void rccm_approximate_hessian(rccm_workspace *work);
bool rccm_inside_envelope(const rccm_workspace *work, const float *bends);

/* In rccm_algebra.c. */
bool rccm_factor(float *triangle, int size);
float rccm_solve(const float *factors, int size, const float *b, float *x);
rccm_lanes rccm_row_times(const rccm_sparse *matrix, int row, const rccm_lanes *vector);
rccm_lanes rccm_accumulate(float start, const rccm_lanes *rate);
bool rccm_within(const rccm_lanes *values, float low, float high);

static inline int rccm_at(int i, int j)
{
    return i >= j ? RCCM_TRIANGLE(i) + j : RCCM_TRIANGLE(j) + i;
}

static inline float rccm_clamp(float value, rccm_range range)
{
    return value < range.low ? range.low : value > range.high ? range.high : value;
}

/* sum += a b */
static inline void rccm_add_product(rccm_lanes *restrict sum, const rccm_lanes *a, const rccm_lanes *b)
{
    EACH_NODE(n) sum->at[n] += a->at[n] * b->at[n];
}

static inline void rccm_add_scaled(rccm_lanes *restrict sum, float a, const rccm_lanes *b)
{
    EACH_NODE(n) sum->at[n] += a * b->at[n];
}

static inline void rccm_fill(rccm_lanes *lanes, float value)
{
    EACH_NODE(n) lanes->at[n] = value;
}

/* The integral from 0 to 1. */
static inline float rccm_integrate(const rccm_lanes *values)
{
    float sum = 0;
    EACH_NODE(n) sum += rccm_weights.at[n] * values->at[n];
    return sum;
}

#endif
