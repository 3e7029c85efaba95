/* The search for the geodesic, by damped Newton steps up to a cap, and the integral law along it. */
#include "rccm_private.h"

/* In single precision two energies within this share of each other cannot be told apart, and a step between them stands. */
#define ENERGY_ROUNDING 1e-5f

static const rccm_result no_path = {RCCM_HUGE, RCCM_NOT_CONVERGED | RCCM_NO_PATH, 0};

static bool are_finite(const float *values, int count)
{
    for (int i = 0; i < count; i++) {
        if (!(values[i] > -RCCM_HUGE && values[i] < RCCM_HUGE)) {
            return false;
        }
    }
    return true;
}

static void propose(rccm_workspace *work, float length)
{
    for (int i = 0; i < RCCM_UNKNOWNS; i++) {
        work->trial[i] = work->best[i] - length * work->step[i];
    }
}

/* Takes the trial as the best path, proposes the Newton step from it, and says whether that step is negligible. */
static bool accept(rccm_workspace *work, float energy)
{
    float gradient[RCCM_UNKNOWNS];
    for (int i = 0; i < RCCM_UNKNOWNS; i++) {
        work->best[i] = work->trial[i];
    }
    rccm_differentiate(work, gradient);
    float decrease = rccm_solve(work->hessian, RCCM_UNKNOWNS, gradient, work->step) / 2;
    propose(work, 1);
    return decrease <= RCCM_TOLERANCE * energy + RCCM_NEGLIGIBLE_ENERGY;
}

static unsigned envelope_fault(const rccm_workspace *work, const float *bends)
{
    return rccm_inside_envelope(work, bends) ? 0 : RCCM_PATH_OUTSIDE_ENVELOPE;
}

/* Goes downhill from the trial path, which has just been evaluated, and ends with the best path evaluated. */
static rccm_result descend(rccm_workspace *work, rccm_result result)
{
    bool converged = accept(work, result.energy), at_best = true;
    float length = 1, next;

    /* One evaluation is kept back, to return to the best path if the last step fails. */
    while (!converged && result.evaluations < RCCM_MAX_EVALUATIONS - 1) {
        result.evaluations++;
        at_best = rccm_evaluate(work, work->trial, &next) && next <= (1 + ENERGY_ROUNDING) * result.energy;
        length = at_best ? 1 : length / 2;
        if (at_best) {
            result.energy = next;
            converged = accept(work, next);
        } else {
            propose(work, length);
        }
    }
    if (!at_best) {
        result.evaluations++;
        rccm_evaluate(work, work->best, &result.energy);
        propose(work, 0);
    }
    result.faults = envelope_fault(work, work->best) | (converged ? 0 : RCCM_NOT_CONVERGED);
    return result;
}

static rccm_result find_geodesic(rccm_workspace *work)
{
    rccm_result result = {0, 0, 1};
    if (!rccm_evaluate(work, work->trial, &result.energy)) {
        rccm_reset(work);
        result.evaluations++;
        if (!rccm_evaluate(work, work->trial, &result.energy)) {
            return no_path;
        }
    }
    rccm_approximate_hessian(work);
    return rccm_factor(work->hessian, RCCM_UNKNOWNS) ? descend(work, result) : no_path;
}

/* One Picard pass, u <- u_ref + int (Y_0 + sum_j u_j Y_j) m, with each u_j held to the envelope. True if it changed nothing. */
static bool integrate_once(const rccm_lanes *rates, const float *u_ref, rccm_lanes *along)
{
    bool settled = true;
    for (int i = 0; i < RCCM_INPUTS; i++) {
        rccm_lanes rate = rates[i];
        for (int j = 0; j < RCCM_GAIN_PARTS - 1; j++) {
            EACH_NODE(n) rate.at[n] += rccm_clamp(along[j].at[n], rccm_input_ranges[j]) * rates[(j + 1) * RCCM_INPUTS + i].at[n];
        }
        rccm_lanes next = rccm_accumulate(u_ref[i], &rate);
        float slack = RCCM_INPUT_TOLERANCE * (rccm_input_ranges[i].high - rccm_input_ranges[i].low) / 2;
        rccm_add_scaled(&along[i], -1, &next);
        settled &= rccm_within(&along[i], -slack, slack);
        along[i] = next;
    }
    return settled;
}

/* du/ds = Y(gamma, u) m along the path last evaluated, from u_ref. Returns the faults. */
static unsigned add_feedback(const rccm_workspace *work, const float *u_ref, float *u)
{
    rccm_lanes rates[RCCM_GAIN_PARTS * RCCM_INPUTS], along[RCCM_INPUTS];
    for (int row = 0; row < RCCM_GAIN_PARTS * RCCM_INPUTS; row++) {
        rccm_fill(&rates[row], 0);
        for (int j = 0; j < RCCM_STATES; j++) {
            rccm_lanes gain = rccm_row_times(&rccm_y, row * RCCM_STATES + j, work->monomials);
            rccm_add_product(&rates[row], &gain, &work->momentum[j]);
        }
    }
    for (int i = 0; i < RCCM_INPUTS; i++) {
        rccm_fill(&along[i], u_ref[i]);
    }

    bool settled = false;
    for (int pass = 0; pass < RCCM_MAX_PASSES && !settled; pass++) {
        settled = integrate_once(rates, u_ref, along) || RCCM_GAIN_PARTS == 1;
    }

    unsigned faults = settled ? 0 : RCCM_NOT_CONVERGED;
    for (int i = 0; i < RCCM_INPUTS; i++) {
        u[i] = along[i].at[RCCM_NODES - 1];
        faults |= rccm_within(&along[i], rccm_input_ranges[i].low, rccm_input_ranges[i].high) ? 0 : RCCM_INPUT_OUTSIDE_ENVELOPE;
    }
    return faults;
}

void rccm_reset(rccm_workspace *work)
{
    for (int i = 0; i < RCCM_UNKNOWNS; i++) {
        work->trial[i] = 0;
    }
}

rccm_result rccm_control(rccm_workspace *work, const float x[RCCM_STATES], const float x_ref[RCCM_STATES],
                         const float u_ref[RCCM_INPUTS], float u[RCCM_INPUTS])
{
    float input[RCCM_INPUTS];
    rccm_set_ends(work, x, x_ref);
    rccm_result result = are_finite(work->span, RCCM_STATES) ? find_geodesic(work) : no_path;
    if (!(result.faults & RCCM_NO_PATH)) {
        result.faults |= add_feedback(work, u_ref, input);
    }

    bool usable = !(result.faults & RCCM_NO_PATH) && are_finite(input, RCCM_INPUTS);
    for (int i = 0; i < RCCM_INPUTS; i++) {
        u[i] = usable ? input[i] : u_ref[i];
    }
    if (!usable) {
        rccm_reset(work);
    }
    return usable ? result : no_path;
}

rccm_result rccm_bound(rccm_workspace *work, const float x[RCCM_STATES], const float x_ref[RCCM_STATES])
{
    rccm_result result = {0, 0, 1};
    rccm_set_ends(work, x, x_ref);
    if (!are_finite(work->span, RCCM_STATES) || !rccm_evaluate(work, work->trial, &result.energy)) {
        return no_path;
    }
    result.faults = envelope_fault(work, work->trial);
    return result;
}
