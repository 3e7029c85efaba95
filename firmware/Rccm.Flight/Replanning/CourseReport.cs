using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>What the flight tells its guide. Each report is whole, so any may be lost. Places are in the plan's frame.</summary>
internal struct CourseReport
{
    public const int Length = 126;

    /// <summary>Whether plans are taken now.</summary>
    public bool IsOpen;

    public FlightPhase Phase;
    public Doubts Doubts;

    /// <summary>Of the plan that is flown, and of the one that was last offered.</summary>
    public uint CourseId, OfferId;

    /// <inheritdoc cref="PlanInbox.Parts"/>
    public ulong Parts;

    public OfferVerdict Verdict;
    public PlanLimit Limit;

    /// <summary>The plan's clock, and when by that the course comes to rest.</summary>
    public double Time, End;

    /// <summary>Where it does.</summary>
    public Vec3 RestNed;

    public Vec3 PositionNed;

    /// <summary>The estimator's position is this offset plus the plan's times that scale.</summary>
    public Vec3 OffsetNed, Scale;

    /// <summary>The tube and the estimate's distance from the plan, in m, and the share of the charge that is left.</summary>
    public double Tube, Error, Charge;

    /// <summary>What the conditions bound: the level push and the rate loop's straying, in m/s², and the latency, in s.</summary>
    public double Push, TiltResidual, Latency;

    public static CourseReport Read(byte[] bytes, int at) => new()
    {
        IsOpen = bytes[at + 1] != 0,
        Verdict = (OfferVerdict)bytes[at + 2],
        Limit = (PlanLimit)bytes[at + 3],
        CourseId = LittleEndian.ReadUInt32(bytes, at + 4),
        OfferId = LittleEndian.ReadUInt32(bytes, at + 8),
        Parts = LittleEndian.ReadUInt64(bytes, at + 12),
        Time = LittleEndian.ReadDouble(bytes, at + 20),
        End = LittleEndian.ReadDouble(bytes, at + 28),
        RestNed = PlanWire.ReadVector(bytes, at + 36),
        PositionNed = ReadRough(bytes, at + 60),
        OffsetNed = ReadRough(bytes, at + 72),
        Scale = ReadRough(bytes, at + 84),
        Tube = LittleEndian.ReadSingle(bytes, at + 96),
        Error = LittleEndian.ReadSingle(bytes, at + 100),
        Charge = LittleEndian.ReadSingle(bytes, at + 104),
        Push = LittleEndian.ReadSingle(bytes, at + 108),
        TiltResidual = LittleEndian.ReadSingle(bytes, at + 112),
        Latency = LittleEndian.ReadSingle(bytes, at + 116),
        Doubts = (Doubts)LittleEndian.ReadUInt32(bytes, at + 120),
        Phase = (FlightPhase)LittleEndian.ReadUInt16(bytes, at + 124),
    };

    public readonly void Write(byte[] bytes)
    {
        bytes[0] = PlanWire.Status;
        bytes[1] = (byte)(IsOpen ? 1 : 0);
        bytes[2] = (byte)Verdict;
        bytes[3] = (byte)Limit;
        LittleEndian.WriteUInt32(bytes, 4, CourseId);
        LittleEndian.WriteUInt32(bytes, 8, OfferId);
        LittleEndian.WriteUInt64(bytes, 12, Parts);
        LittleEndian.WriteDouble(bytes, 20, Time);
        LittleEndian.WriteDouble(bytes, 28, End);
        PlanWire.WriteVector(bytes, 36, RestNed);
        WriteRough(bytes, 60, PositionNed);
        WriteRough(bytes, 72, OffsetNed);
        WriteRough(bytes, 84, Scale);
        WriteRough(bytes, 96, new Vec3(Tube, Error, Charge));
        WriteRough(bytes, 108, new Vec3(Push, TiltResidual, Latency));
        LittleEndian.WriteUInt32(bytes, 120, (uint)Doubts);
        LittleEndian.WriteUInt16(bytes, 124, (ushort)Phase);
    }

    private static Vec3 ReadRough(byte[] bytes, int at) =>
        new(LittleEndian.ReadSingle(bytes, at), LittleEndian.ReadSingle(bytes, at + 4), LittleEndian.ReadSingle(bytes, at + 8));

    private static void WriteRough(byte[] bytes, int at, in Vec3 vector)
    {
        LittleEndian.WriteSingle(bytes, at, (float)vector.X);
        LittleEndian.WriteSingle(bytes, at + 4, (float)vector.Y);
        LittleEndian.WriteSingle(bytes, at + 8, (float)vector.Z);
    }
}
