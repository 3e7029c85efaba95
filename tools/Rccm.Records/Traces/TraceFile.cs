using System.Globalization;
using Rccm.Control;
using Rccm.Formats.Text;
using Rccm.Records.Text;

namespace Rccm.Records.Traces;

/// <summary>trace.csv: a row a tick, north-east-down, in SI units and radians.</summary>
internal static class TraceFile
{
    /// <summary>The columns that every trace has. The others are read as zero where they are missing.</summary>
    private static readonly string[] Required = ["t", "px", "py", "pz", "px_ref", "py_ref", "pz_ref", "phase", "certified"];

    private static readonly (string[] Names, Func<TraceRow, Vec3> Of)[] Triples =
    [
        (["px", "py", "pz"], row => row.PositionNed),
        (["px_ref", "py_ref", "pz_ref"], row => row.ReferenceNed),
        (["vx", "vy", "vz"], row => row.VelocityNed),
        (["px_est", "py_est", "pz_est"], row => row.EstimateNed),
        (["wx", "wy", "wz"], row => row.WindNed),
        (["wx_est", "wy_est", "wz_est"], row => row.DisturbanceNed),
        (["tau", "phi", "theta"], row => row.Attitude),
        (["tau_dot", "phi_dot", "theta_dot"], row => row.Input),
        (["cmd_p", "cmd_q", "cmd_r"], row => row.RatesFrd),
    ];

    private static readonly (string Name, Func<TraceRow, double> Of)[] Singles =
    [
        ("cmd_thrust", row => row.Throttle), ("error", row => row.Error), ("tube", row => row.Tube),
        ("energy", row => row.Energy), ("energy_bound", row => row.EnergyBound),
    ];

    /// <summary>These come last, so that the columns of release 0.1 keep their places.</summary>
    private static readonly (string Name, Func<TraceRow, double> Of)[] Later =
    [
        ("throttle", row => row.FlownThrottle), ("tilt_residual", row => row.TiltResidual), ("latency", row => row.Latency),
        ("charge", row => row.Charge), ("clearance", row => row.Clearance),
    ];

    public static void Save(string path, IEnumerable<TraceRow> rows) => AtomicFile.WriteText(path, writer =>
    {
        IEnumerable<string> numbers = Triples.SelectMany(triple => triple.Names).Concat(Singles.Select(single => single.Name));
        writer.WriteLine($"t,{string.Join(',', numbers)},phase,certified,{string.Join(',', Later.Select(each => each.Name))}");
        foreach (TraceRow row in rows)
        {
            Write(writer, row.Time);
            foreach ((_, Func<TraceRow, Vec3> of) in Triples)
            {
                Vec3 value = of(row);
                WriteNext(writer, value.X, value.Y, value.Z);
            }

            Array.ForEach(Singles, single => WriteNext(writer, single.Of(row)));
            writer.Write($",{row.Phase},{(row.Certified ? '1' : '0')}");
            Array.ForEach(Later, single => WriteNext(writer, single.Of(row)));
            writer.WriteLine();
        }
    });

    /// <summary>The rows, read from the file as they are asked for.</summary>
    public static IEnumerable<TraceRow> Read(string path)
    {
        using FileStream file = TextFile.Open(path);
        var table = new LongTable(file, path, "px_ref");
        Array.ForEach(Required, name => table.Head.Column(name));
        foreach (CsvRow row in table.Rows())
        {
            yield return Read(table.Head, row);
        }
    }

    private static TraceRow Read(CsvTable table, CsvRow row)
    {
        double Number(string name) => table.Find(name) is { } column ? row.Number(column) : 0;
        Vec3[] triples =
            [.. Triples.Select(triple => new Vec3(Number(triple.Names[0]), Number(triple.Names[1]), Number(triple.Names[2])))];
        return new()
        {
            Time = Number("t"),
            Phase = row.Text(table.Column("phase")).ToLowerInvariant(),
            Certified = Number("certified") != 0,
            PositionNed = triples[0],
            ReferenceNed = triples[1],
            VelocityNed = triples[2],
            EstimateNed = triples[3],
            WindNed = triples[4],
            DisturbanceNed = triples[5],
            Attitude = triples[6],
            Input = triples[7],
            RatesFrd = triples[8],
            Throttle = Number("cmd_thrust"),
            Tube = Number("tube"),
            Energy = Number("energy"),
            EnergyBound = Number("energy_bound"),
            FlownThrottle = table.Find("throttle") is not null ? Number("throttle")
                : Number("cmd_thrust") is > 0 and var sent ? sent : double.NaN,
            TiltResidual = Number("tilt_residual"),
            Latency = Number("latency"),
            Charge = Number("charge"),
            Clearance = Number("clearance"),
        };
    }

    /// <summary>Rounds to a millionth, which keeps the file short. Adding zero turns −0 into 0.</summary>
    private static void Write(TextWriter writer, double value)
    {
        Span<char> text = stackalloc char[32];
        (Math.Round(value, 6) + 0.0).TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        writer.Write(text[..length]);
    }

    private static void WriteNext(TextWriter writer, params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            writer.Write(',');
            Write(writer, value);
        }
    }
}
