// The native side of RccmNative.Law. It takes the place of the empty stub of this name that nanoFramework's tools generate.
#include "RccmNative.h"
#include "RccmNative_RccmNative_Law.h"
#include "rccm.h"

using namespace RccmNative::RccmNative;

static rccm_workspace workspace;

// The inputs, then the energy and the count of evaluations.
static const unsigned ResultSize = RCCM_INPUTS + 2;

static signed int Report(rccm_result outcome, CLR_RT_TypedArray_float &result)
{
    result[RCCM_INPUTS] = outcome.energy;
    result[RCCM_INPUTS + 1] = (float)outcome.evaluations;
    return (signed int)outcome.faults;
}

signed int Law::Control(
    CLR_RT_TypedArray_float state,
    CLR_RT_TypedArray_float reference,
    CLR_RT_TypedArray_float referenceInput,
    CLR_RT_TypedArray_float result,
    HRESULT &hr)
{
    if (state.GetSize() != RCCM_STATES || reference.GetSize() != RCCM_STATES || referenceInput.GetSize() != RCCM_INPUTS ||
        result.GetSize() != ResultSize)
    {
        hr = CLR_E_INVALID_PARAMETER;
        return RCCM_NO_PATH;
    }

    rccm_result outcome =
        rccm_control(&workspace, state.GetBuffer(), reference.GetBuffer(), referenceInput.GetBuffer(), result.GetBuffer());
    return Report(outcome, result);
}

signed int Law::Bound(
    CLR_RT_TypedArray_float state, CLR_RT_TypedArray_float reference, CLR_RT_TypedArray_float result, HRESULT &hr)
{
    if (state.GetSize() != RCCM_STATES || reference.GetSize() != RCCM_STATES || result.GetSize() != ResultSize)
    {
        hr = CLR_E_INVALID_PARAMETER;
        return RCCM_NO_PATH;
    }

    return Report(rccm_bound(&workspace, state.GetBuffer(), reference.GetBuffer()), result);
}

void Law::Reset(HRESULT &)
{
    rccm_reset(&workspace);
}

unsigned int Law::Fingerprint(HRESULT &)
{
    return RCCM_FINGERPRINT;
}
