// The native side of RccmFlight.Flight. It takes the place of the empty stub of this name that nanoFramework's tools generate.
#include "RccmFlight.h"
#include "RccmFlight_RccmFlight_Flight.h"
#include "rccm_flight.h"

using namespace RccmFlight::RccmFlight;

// The time since boot, which unlike the date cannot be set.
static int64_t Micros()
{
    return (int64_t)(HAL_Time_CurrentTime() / 10);
}

unsigned int Flight::Fingerprint(HRESULT &)
{
    return RCCM_FLIGHT_FINGERPRINT;
}

bool Flight::Start(HRESULT &)
{
    const rccm_flight_setup setup = {Micros, nullptr, 0};
    return rccm_flight_start(&setup);
}

signed int Flight::Tick(CLR_RT_TypedArray_UINT8 buffer, signed int count, HRESULT &hr)
{
    // No tick sends more than it may read.
    if (buffer.GetSize() != RCCM_FLIGHT_INBOX_BYTES || count < 0 || count > RCCM_FLIGHT_INBOX_BYTES)
    {
        hr = CLR_E_INVALID_PARAMETER;
        return 0;
    }

    rccm_flight_receive(buffer.GetBuffer(), count);
    rccm_flight_tick();

    const uint8_t *bytes;
    size_t length = rccm_flight_transmit(&bytes);
    length = length < buffer.GetSize() ? length : buffer.GetSize();
    if (length > 0)
    {
        memcpy(buffer.GetBuffer(), bytes, length);
    }

    return (signed int)length;
}

void Flight::HandOver(HRESULT &)
{
    rccm_flight_hand_over();
}

bool Flight::IsDone(HRESULT &)
{
    return rccm_flight_get_status()->phase == RCCM_PHASE_DONE;
}

signed int Flight::Failure(HRESULT &)
{
    return (signed int)rccm_flight_get_status()->failure;
}
