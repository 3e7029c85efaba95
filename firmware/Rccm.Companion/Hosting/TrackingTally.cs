using Rccm.Companion.Service;
using Rccm.Flight;

namespace Rccm.Companion.Hosting;

/// <summary>How the plan was followed, going by the autopilot's estimate.</summary>
internal sealed class TrackingTally : ITickObserver
{
    private long certifiedTicks;

    public long Ticks { get; private set; }

    public double LargestError { get; private set; }

    public double CertifiedShare => Ticks == 0 ? 0 : (double)certifiedTicks / Ticks;

    public void OnTick(in FlightStatus status)
    {
        if (status.Phase == FlightPhase.Track)
        {
            Ticks++;
            certifiedTicks += status.Certified ? 1 : 0;
            LargestError = double.MaxNumber(LargestError, (status.PositionNed - status.ReferencePositionNed).Length);
        }
    }
}
