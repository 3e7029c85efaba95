/*
 * The geodesic control law of one certificate, in freestanding single-precision C99. It uses no heap, no library and no
 * state but the workspace that it is given. Method: Zhao et al., arXiv 2109.04453.
 *
 * The state is x = (p, v, tau, phi, theta) and the input is u = d/dt (tau, phi, theta), in north-east-down and SI units.
 * tau is thrust per unit mass, and the angles are those of R = Rx(phi) Ry(theta) Rz(psi), which are not MAVLink's.
 * Only the differences of p and v matter, so far from the origin subtract the reference before rounding to float.
 *
 * The guarantee holds on a tick if RCCM_PROVED is 1, there is no fault, the energy of the present state is at most
 * RCCM_ENERGY_GAIN times the square of the disturbance bound, the input is flown as given, and "rccm check" passes the plan.
 * It is a guarantee on the model only: the lag and delay of a real vehicle are covered by the whole flight code, not by this.
 */
#ifndef RCCM_H
#define RCCM_H

#include "rccm_certificate.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Bits of rccm_result.faults. */
#define RCCM_NOT_CONVERGED 4u           /* the cap on work was reached first */
#define RCCM_NO_PATH 8u                 /* an argument is not finite, or the metric is not positive: u is u_ref */
#define RCCM_PATH_OUTSIDE_ENVELOPE 16u  /* the metric was clamped, or may have been */
#define RCCM_INPUT_OUTSIDE_ENVELOPE 32u

typedef struct {
    float energy; /* of the path that was used: an upper bound on the geodesic's */
    unsigned faults;
    int evaluations;
} rccm_result;

/* One number for each node of the path. */
typedef struct {
    float at[RCCM_NODES];
} rccm_lanes;

#define RCCM_TRIANGLE(n) ((n) * ((n) + 1) / 2)
#define RCCM_ELIMINATED (RCCM_STATES - RCCM_VARIABLES)
#define RCCM_UNKNOWNS (RCCM_VARIABLES * RCCM_BENDS)

/* Everything that the law writes. Its members are private. All zeros is a cold start, so a static one needs no setting up. */
typedef struct {
    float trial[RCCM_UNKNOWNS], best[RCCM_UNKNOWNS], step[RCCM_UNKNOWNS];
    float hessian[RCCM_TRIANGLE(RCCM_UNKNOWNS)];
    float start[RCCM_STATES], span[RCCM_STATES];
    rccm_lanes variables[RCCM_VARIABLES], scales[RCCM_VARIABLES], velocity[RCCM_VARIABLES];
    rccm_lanes monomials[RCCM_MONOMIALS];
    rccm_lanes reduced[RCCM_TRIANGLE(RCCM_STATES)];
    rccm_lanes momentum[RCCM_STATES];
} rccm_workspace;

/* Makes the next call start from the straight line. */
void rccm_reset(rccm_workspace *work);

/* Finds the geodesic from x_ref to x, starting from the last call's, and writes the input u. */
rccm_result rccm_control(rccm_workspace *work, const float x[RCCM_STATES], const float x_ref[RCCM_STATES],
                         const float u_ref[RCCM_INPUTS], float u[RCCM_INPUTS]);

/* Bounds the energy of two states near the last two. If rccm_control is fed a prediction, call this with the present state. */
rccm_result rccm_bound(rccm_workspace *work, const float x[RCCM_STATES], const float x_ref[RCCM_STATES]);

#ifdef __cplusplus
}
#endif

#endif
