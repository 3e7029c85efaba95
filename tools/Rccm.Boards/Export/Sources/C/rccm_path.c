/*
 * The energy of a path from x_ref to x, and its derivatives. Each of the variables q runs along the straight line plus a sum
 * of Chebyshev bends. The dual metric W does not depend on the other states y, so their momentum pi is constant along the best
 * path, and they drop out exactly. With G = W_yq inv(W_qq), and integrals over 0 <= s <= 1:
 *
 *     S = int (W_yy - G W_qy)     r = dy - int G q_s     pi = inv(S) r     E = r'pi + int q_s' inv(W_qq) q_s
 */
#include "rccm_private.h"

void rccm_set_ends(rccm_workspace *work, const float *x, const float *x_ref)
{
    for (int i = 0; i < RCCM_STATES; i++) {
        work->start[i] = x_ref[rccm_order[i]];
        work->span[i] = x[rccm_order[i]] - work->start[i];
    }
}

/* Variable i at the points whose s and bends are given: the nodes, or the Bezier control points. */
static rccm_lanes bent(const rccm_workspace *work, int i, const rccm_lanes *line, const rccm_lanes *shapes, const float *bends)
{
    rccm_lanes sum;
    rccm_fill(&sum, work->start[i]);
    rccm_add_scaled(&sum, work->span[i], line);
    for (int k = 0; k < RCCM_BENDS; k++) {
        rccm_add_scaled(&sum, bends[i * RCCM_BENDS + k], &shapes[k]);
    }
    return sum;
}

/* Finds q_s and the monomials of q. Outside the envelope W may be indefinite, so q is clamped first. */
static void place_nodes(rccm_workspace *work, const float *bends)
{
    for (int i = 0; i < RCCM_VARIABLES; i++) {
        rccm_lanes q = bent(work, i, &rccm_nodes, rccm_bends, bends);
        for (int n = 0; n < RCCM_NODES; n++) {
            float inside = rccm_clamp(q.at[n], rccm_state_ranges[i]);
            work->variables[i].at[n] = rccm_scales[i] * (inside - rccm_centers[i]);
            work->scales[i].at[n] = inside == q.at[n] ? rccm_scales[i] : 0;
        }
        rccm_fill(&work->velocity[i], work->span[i]);
        for (int k = 0; k < RCCM_BENDS; k++) {
            rccm_add_scaled(&work->velocity[i], bends[i * RCCM_BENDS + k], &rccm_slopes[k]);
        }
    }

    rccm_fill(&work->monomials[0], 1);
    for (int k = 1; k < RCCM_MONOMIALS; k++) {
        EACH_NODE(n) work->monomials[k].at[n] = work->monomials[rccm_parents[k]].at[n] * work->variables[rccm_factors[k]].at[n];
    }
}

/* One step of symmetric Gauss-Jordan elimination. After one for each q, W has become [-inv(W_qq), G'; G, W_yy - G W_qy]. */
static void sweep(rccm_lanes *a, int pivot)
{
    rccm_lanes *diagonal = &a[rccm_at(pivot, pivot)];
    EACH_NODE(n) diagonal->at[n] = -1 / diagonal->at[n];

    /* From the last row up, so that the part of the pivot's column that a row needs has not yet been scaled. */
    for (int i = RCCM_STATES - 1; i >= 0; i--) {
        if (i == pivot) {
            continue;
        }
        rccm_lanes factor, *own = &a[rccm_at(i, pivot)];
        EACH_NODE(n) factor.at[n] = own->at[n] * diagonal->at[n];
        for (int j = 0; j <= i; j++) {
            if (j != pivot) {
                rccm_add_product(&a[RCCM_TRIANGLE(i) + j], &factor, &a[rccm_at(j, pivot)]);
            }
        }
        EACH_NODE(n) own->at[n] = -factor.at[n];
    }
}

static bool reduce_metric(rccm_workspace *work)
{
    for (int element = 0; element < RCCM_TRIANGLE(RCCM_STATES); element++) {
        work->reduced[element] = rccm_row_times(&rccm_w, element, work->monomials);
    }
    for (int pivot = 0; pivot < RCCM_VARIABLES; pivot++) {
        if (!rccm_within(&work->reduced[rccm_at(pivot, pivot)], 1 / RCCM_HUGE, RCCM_HUGE)) {
            return false;
        }
        sweep(work->reduced, pivot);
    }
    return true;
}

/* Row i of the reduced metric times q_s: -inv(W_qq) q_s for a variable, and G q_s for another state. */
static rccm_lanes carried(const rccm_workspace *work, int i)
{
    rccm_lanes sum;
    rccm_fill(&sum, 0);
    for (int j = 0; j < RCCM_VARIABLES; j++) {
        rccm_add_product(&sum, &work->reduced[rccm_at(i, j)], &work->velocity[j]);
    }
    return sum;
}

/* Also leaves the momentum m = inv(W) gamma_s. False if the metric is not positive definite, or the energy is not finite. */
bool rccm_evaluate(rccm_workspace *work, const float *bends, float *energy)
{
    float compliance[RCCM_TRIANGLE(RCCM_ELIMINATED)], remainder[RCCM_ELIMINATED], pi[RCCM_ELIMINATED];
    place_nodes(work, bends);
    if (!reduce_metric(work)) {
        return false;
    }

    for (int a = 0; a < RCCM_ELIMINATED; a++) {
        rccm_lanes drift = carried(work, RCCM_VARIABLES + a);
        remainder[a] = work->span[RCCM_VARIABLES + a] - rccm_integrate(&drift);
        for (int b = 0; b <= a; b++) {
            compliance[RCCM_TRIANGLE(a) + b] = rccm_integrate(&work->reduced[rccm_at(RCCM_VARIABLES + a, RCCM_VARIABLES + b)]);
        }
    }
    if (!rccm_factor(compliance, RCCM_ELIMINATED)) {
        return false;
    }
    *energy = rccm_solve(compliance, RCCM_ELIMINATED, remainder, pi);

    /* m = (inv(W_qq) q_s - G'pi, pi) */
    for (int i = 0; i < RCCM_VARIABLES; i++) {
        rccm_lanes negated = carried(work, i);
        EACH_NODE(n) *energy -= rccm_weights.at[n] * negated.at[n] * work->velocity[i].at[n];
        for (int a = 0; a < RCCM_ELIMINATED; a++) {
            rccm_add_scaled(&negated, pi[a], &work->reduced[rccm_at(RCCM_VARIABLES + a, i)]);
        }
        EACH_NODE(n) work->momentum[i].at[n] = -negated.at[n];
    }
    for (int a = 0; a < RCCM_ELIMINATED; a++) {
        rccm_fill(&work->momentum[RCCM_VARIABLES + a], pi[a]);
    }
    return *energy < RCCM_HUGE;
}

/* The derivatives of m'W m by the scaled variables: its coefficient for each monomial, then the chain rule run backwards. */
static void differentiate_metric(const rccm_workspace *work, rccm_lanes *slopes)
{
    rccm_lanes weights[RCCM_MONOMIALS];
    for (int k = 0; k < RCCM_MONOMIALS; k++) {
        rccm_fill(&weights[k], 0);
    }
    for (int i = 0, element = 0; i < RCCM_STATES; i++) {
        for (int j = 0; j <= i; j++, element++) {
            rccm_lanes pair;
            float count = i == j ? 1.0f : 2.0f;
            EACH_NODE(n) pair.at[n] = count * work->momentum[i].at[n] * work->momentum[j].at[n];
            for (int k = rccm_w.starts[element]; k < rccm_w.starts[element + 1]; k++) {
                rccm_add_scaled(&weights[rccm_w.columns[k]], rccm_w.values[k], &pair);
            }
        }
    }

    for (int i = 0; i < RCCM_VARIABLES; i++) {
        rccm_fill(&slopes[i], 0);
    }
    for (int k = RCCM_MONOMIALS - 1; k > 0; k--) {
        rccm_add_product(&slopes[rccm_factors[k]], &weights[k], &work->monomials[rccm_parents[k]]);
        rccm_add_product(&weights[rccm_parents[k]], &weights[k], &work->variables[rccm_factors[k]]);
    }
}

/* On the path last evaluated, dE = int (2 m_q' dq_s - sum_i m'(dW/dq_i)m dq_i). */
void rccm_differentiate(const rccm_workspace *work, float *gradient)
{
    rccm_lanes slopes[RCCM_VARIABLES];
    differentiate_metric(work, slopes);
    for (int unknown = 0; unknown < RCCM_UNKNOWNS; unknown++) {
        int i = unknown / RCCM_BENDS, k = unknown % RCCM_BENDS;
        rccm_lanes change;
        EACH_NODE(n) {
            change.at[n] = 2 * work->momentum[i].at[n] * rccm_slopes[k].at[n]
                         - work->scales[i].at[n] * slopes[i].at[n] * rccm_bends[k].at[n];
        }
        gradient[unknown] = rccm_integrate(&change);
    }
}

/* The leading part of the Hessian, 2 int T_k' T_l' inv(W_qq), which is positive definite wherever W is. */
void rccm_approximate_hessian(rccm_workspace *work)
{
    for (int a = 0; a < RCCM_UNKNOWNS; a++) {
        for (int b = 0; b <= a; b++) {
            const rccm_lanes *negated = &work->reduced[rccm_at(a / RCCM_BENDS, b / RCCM_BENDS)];
            rccm_lanes product;
            EACH_NODE(n) product.at[n] = negated->at[n] * rccm_slopes[a % RCCM_BENDS].at[n] * rccm_slopes[b % RCCM_BENDS].at[n];
            work->hessian[RCCM_TRIANGLE(a) + b] = -2 * rccm_integrate(&product);
        }
    }
}

/* One of the states y at the nodes, from y_s = G q_s + (W_yy - G W_qy) pi. */
static rccm_lanes eliminated(const rccm_workspace *work, int i)
{
    rccm_lanes rate = carried(work, i);
    for (int j = RCCM_VARIABLES; j < RCCM_STATES; j++) {
        rccm_add_product(&rate, &work->reduced[rccm_at(i, j)], &work->momentum[j]);
    }
    return rccm_accumulate(work->start[i], &rate);
}

/* Whether the path last evaluated stays in the envelope: all along it for q, by its Bezier hull, and at the nodes for y. */
bool rccm_inside_envelope(const rccm_workspace *work, const float *bends)
{
    for (int i = 0; i < RCCM_STATES; i++) {
        rccm_range range = rccm_state_ranges[i];
        if (range.low > -RCCM_HUGE || range.high < RCCM_HUGE) {
            rccm_lanes points = i < RCCM_VARIABLES ? bent(work, i, &rccm_line_hull, rccm_bend_hulls, bends) : eliminated(work, i);
            if (!rccm_within(&points, range.low, range.high)) {
                return false;
            }
        }
    }
    return true;
}
