/* Small pieces of linear algebra. */
#include "rccm_private.h"

/* Overwrites a symmetric matrix with L and 1/D of A = L D L'. False if it is not positive definite. */
bool rccm_factor(float *triangle, int size)
{
    for (int i = 0; i < size; i++) {
        float *row = &triangle[RCCM_TRIANGLE(i)];

        /* First L_ij D_j = A_ij - sum_k (L_ik D_k) L_jk, then D_i = A_ii - sum_j (L_ij D_j) L_ij. */
        for (int j = 0; j < i; j++) {
            for (int k = 0; k < j; k++) {
                row[j] -= row[k] * triangle[RCCM_TRIANGLE(j) + k];
            }
        }
        for (int j = 0; j < i; j++) {
            float scaled = row[j];
            row[j] = scaled * triangle[RCCM_TRIANGLE(j) + j];
            row[i] -= scaled * row[j];
        }
        if (!(row[i] > 1 / RCCM_HUGE && row[i] < RCCM_HUGE)) {
            return false;
        }
        row[i] = 1 / row[i];
    }
    return true;
}

/* Writes the solution of A x = b, and returns b'x. */
float rccm_solve(const float *factors, int size, const float *b, float *x)
{
    float form = 0;
    for (int i = 0; i < size; i++) {
        x[i] = b[i];
        for (int k = 0; k < i; k++) {
            x[i] -= factors[RCCM_TRIANGLE(i) + k] * x[k];
        }
    }
    for (int i = size - 1; i >= 0; i--) {
        float scaled = x[i] * factors[RCCM_TRIANGLE(i) + i];
        form += scaled * x[i];
        x[i] = scaled;
        for (int k = i + 1; k < size; k++) {
            x[i] -= factors[RCCM_TRIANGLE(k) + i] * x[k];
        }
    }
    return form;
}

rccm_lanes rccm_row_times(const rccm_sparse *matrix, int row, const rccm_lanes *vector)
{
    rccm_lanes sum;
    rccm_fill(&sum, 0);
    for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
        rccm_add_scaled(&sum, matrix->values[k], &vector[matrix->columns[k]]);
    }
    return sum;
}

/* The start plus the integral of the rate from 0 to each node. */
rccm_lanes rccm_accumulate(float start, const rccm_lanes *rate)
{
    rccm_lanes sum;
    rccm_fill(&sum, start);
    for (int j = 0; j < RCCM_NODES; j++) {
        rccm_add_scaled(&sum, rate->at[j], &rccm_running_integral[j]);
    }
    return sum;
}

/* False for a NaN. */
bool rccm_within(const rccm_lanes *values, float low, float high)
{
    for (int n = 0; n < RCCM_NODES; n++) {
        if (!(values->at[n] >= low && values->at[n] <= high)) {
            return false;
        }
    }
    return true;
}
