using System;
using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>Gathers the parts of one plan, in any order. A part of another plan starts it afresh.</summary>
internal sealed class PlanInbox
{
    private const int MostParts = PlanWire.MostPieces + 2;

    private readonly byte[] bodies = new byte[MostParts * PlanWire.BodyLength];
    private uint hash;

    public uint Id { get; private set; }

    /// <summary>A bit for each part that has come.</summary>
    public ulong Parts { get; private set; }

    public int PieceCount => bodies[PlanWire.CountAt];

    /// <summary>Whether the header has come, and as many knots as it names. If it names too many, none is waited for.</summary>
    public bool IsComplete => (Parts & 1) != 0 && (PieceCount > PlanWire.MostPieces || (Parts & AllParts) == AllParts);

    public bool IsIntact => PieceCount is >= 1 and <= PlanWire.MostPieces && Parts == AllParts && hash == Id;

    public uint Base => LittleEndian.ReadUInt32(bodies, PlanWire.BaseAt);

    /// <summary>In seconds since the first plan began.</summary>
    public double JoinAt => LittleEndian.ReadDouble(bodies, PlanWire.JoinAt);

    /// <summary>The tube that the guide has kept clear of its scene.</summary>
    public double Tube => LittleEndian.ReadDouble(bodies, PlanWire.TubeAt);

    /// <summary>Whether the flight is to end after it, as after its first plan.</summary>
    public bool IsLast => bodies[PlanWire.IsLastAt] != 0;

    public bool HasYaw => bodies[PlanWire.HasYawAt] != 0;

    public double Yaw => LittleEndian.ReadDouble(bodies, PlanWire.YawAt);

    private ulong AllParts => (1UL << (PieceCount + 2)) - 1;

    public ReferencePoint Knot(int index) => PlanWire.ReadKnot(bodies, (index + 1) * PlanWire.BodyLength);

    /// <summary>Of the piece from the knot of this index to the next.</summary>
    public double Duration(int index) => LittleEndian.ReadDouble(bodies, (index + 2) * PlanWire.BodyLength);

    /// <summary>Takes a part, and says whether it begins another plan. Nothing changes a plan that is complete.</summary>
    public bool Take(byte[] payload, int start)
    {
        uint id = LittleEndian.ReadUInt32(payload, start + PlanWire.IdAt);
        int index = payload[start + PlanWire.IndexAt];
        bool another = id != Id;
        if (another)
        {
            Id = id;
            Parts = 0;
            hash = 0;
        }

        if (index < MostParts && (Parts & (1UL << index)) == 0 && !IsComplete)
        {
            Parts |= 1UL << index;
            hash += PlanWire.HashOf(index, payload, start + PlanWire.BodyAt);
            Array.Copy(payload, start + PlanWire.BodyAt, bodies, index * PlanWire.BodyLength, PlanWire.BodyLength);
        }

        return another;
    }
}
