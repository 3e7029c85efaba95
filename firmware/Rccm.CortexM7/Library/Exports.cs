using System.Runtime;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Mavlink;
using Rccm.Nano;

namespace Rccm.CortexM7;

/// <summary>What rccm_flight.c calls. Nothing in the arena ever moves, so C may keep pointers into it.</summary>
internal static unsafe class Exports
{
    private static NativeFlight native = null!;

    /// <summary>Makes every object that a flight will need. 'rccm image' calls it on .NET, to size the arena.</summary>
    public static void Create(byte[]? key, long unixAtZeroMicros)
    {
        FlightSettings settings = ExportedMission.Settings();
        OnboardCertificate certificate = ExportedCertificate.Create();
        QuadrotorLaw law = certificate.CreateLaw();
        GuardedFlight flight = new(ExportedMission.CreateLoop(settings, certificate, law), settings);
        native = new NativeFlight(flight, law, certificate.Gravity, key, unixAtZeroMicros);
    }

    /// <summary>Returns the inbox.</summary>
    [RuntimeExport("managed_start")]
    private static byte* Start(byte* signingKey, long unixAtZeroMicros)
    {
        byte[]? key = signingKey == null ? null : new byte[MavlinkSigner.KeyLength];
        for (int i = 0; key is not null && i < key.Length; i++)
        {
            key[i] = signingKey[i];
        }

        Create(key, unixAtZeroMicros);
        return First(native.Inbox);
    }

    [RuntimeExport("managed_rehearse")]
    private static void Rehearse(int ticks) => native.Rehearse(ticks);

    [RuntimeExport("managed_law_takes")]
    private static void LawTakes(uint micros) => native.Flight.Load.LawMicros = micros;

    [RuntimeExport("managed_hand_over")]
    private static void HandOver() => native.Flight.RequestHandOver();

    [RuntimeExport("managed_fail")]
    private static void Fail() => native.Flight.Fail();

    [RuntimeExport("managed_tick")]
    private static void Tick(long nowMicros, int received, uint lastWorkMicros, Report* report)
    {
        GuardedFlight flight = native.Flight;
        flight.Spent(lastWorkMicros);
        int length = native.Tick(received, nowMicros);
        FlightStatus status = flight.Status;
        *report = new Report
        {
            UnixMicros = native.UnixMicros,
            Outbox = First(native.Outbox),
            OutboxLength = length,
            Phase = (int)status.Phase,
            Outcome = (int)status.Outcome,
            Doubts = (int)status.Doubts,
            Faults = (int)status.Faults,
            Certified = status.Certified ? 1 : 0,
            TooSlow = flight.Load.TooSlow ? 1 : 0,
            Tube = (float)status.Tube,
            ErrorBound = (float)status.ErrorBound,
        };
    }

    private static byte* First(byte[] bytes)
    {
        fixed (byte* first = bytes)
        {
            return first;
        }
    }

    /// <summary><c>struct report</c> in rccm_flight.c.</summary>
    private struct Report
    {
        public long UnixMicros;
        public byte* Outbox;
        public int OutboxLength, Phase, Outcome, Doubts, Faults, Certified, TooSlow;
        public float Tube, ErrorBound;
    }
}
