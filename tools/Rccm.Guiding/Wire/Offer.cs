using Rccm.Flight;
using Rccm.Guiding.Plans;
using Rccm.Mavlink;
using Rccm.Planning.Splines;
using static System.FormattableString;

namespace Rccm.Guiding.Wire;

/// <summary>A leg as the parts that <see cref="PlanWire"/> describes.</summary>
internal sealed class Offer
{
    private readonly double tube;

    /// <param name="leg">What is offered.</param>
    /// <param name="courseId">Of the course that it joins.</param>
    /// <param name="tube">What it keeps clear of the scene.</param>
    public Offer(Leg leg, uint courseId, double tube)
    {
        (Leg, this.tube) = (leg, tube);
        byte[] header = NewPart();
        LittleEndian.WriteUInt32(header, PlanWire.BodyAt + PlanWire.BaseAt, courseId);
        header[PlanWire.BodyAt + PlanWire.CountAt] = (byte)(leg.Knots.Count - 1);
        LittleEndian.WriteDouble(header, PlanWire.BodyAt + PlanWire.JoinAt, leg.JoinAt);
        LittleEndian.WriteDouble(header, PlanWire.BodyAt + PlanWire.TubeAt, tube);
        LittleEndian.WriteDouble(header, PlanWire.BodyAt + PlanWire.YawAt, Math.IEEERemainder(leg.Yaw ?? 0, Math.Tau));
        header[PlanWire.BodyAt + PlanWire.HasYawAt] = Convert.ToByte(leg.Yaw is not null);
        header[PlanWire.BodyAt + PlanWire.IsLastAt] = Convert.ToByte(leg.IsLast);
        Parts = [header, .. leg.Knots.Select(PartOf)];
        Id = Seal(Parts);
    }

    public Leg Leg { get; }

    public uint Id { get; }

    public IReadOnlyList<byte[]> Parts { get; }

    /// <summary>Numbers the parts, and gives them the id that they add up to.</summary>
    public static uint Seal(IReadOnlyList<byte[]> parts)
    {
        uint id = parts.Index().Aggregate(0u, (sum, part) => sum + PlanWire.HashOf(part.Index, part.Item, PlanWire.BodyAt));
        foreach ((int index, byte[] part) in parts.Index())
        {
            (part[0], part[PlanWire.IndexAt]) = (PlanWire.Part, (byte)index);
            LittleEndian.WriteUInt32(part, PlanWire.IdAt, id);
        }

        return id;
    }

    /// <summary>Why the flight did not take it, as a sentence.</summary>
    public string Explain(OfferVerdict verdict, CourseReport report) => verdict switch
    {
        OfferVerdict.DoesNotClose => $"By the vehicle's own check, {new Breach(report.Limit, 0).Words}.",
        OfferVerdict.TubeTooNarrow =>
            Invariant($"The flight's tube is {report.Tube:0.000} m, and the guide's only {tube:0.000} m. ")
            + "Give both the same vehicle and plan, and the flight no other conditions.",
        OfferVerdict.NotOpen => "The vehicle takes no plans now.",
        OfferVerdict.Late or OfferVerdict.Damaged => "The plan does not reach the vehicle whole and in time.",
        OfferVerdict.TooEarly => "The vehicle cannot leave its present plan within a minute.",
        OfferVerdict.NotAtRest => "The plan does not end at rest.",
        _ => "The plan does not join the one that the vehicle flies. Is another guide at work?",
    };

    private static byte[] NewPart() => new byte[PlanWire.BodyAt + PlanWire.BodyLength];

    private static byte[] PartOf(Knot knot)
    {
        byte[] part = NewPart();
        LittleEndian.WriteDouble(part, PlanWire.BodyAt, knot.Duration);
        foreach ((int order, Vec3 vector) in knot.State.Index())
        {
            PlanWire.WriteVector(part, PlanWire.BodyAt + sizeof(double) + (order * PlanWire.VectorLength), vector);
        }

        return part;
    }
}
