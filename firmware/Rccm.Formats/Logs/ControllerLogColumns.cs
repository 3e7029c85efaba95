using Rccm.Control;

namespace Rccm.Formats.Logs;

/// <summary>The layout of a controller log, which the writer and the reader share.</summary>
internal static class ControllerLogColumns
{
    /// <summary>The first line is this, and then the version.</summary>
    public const string Stamp = "# rccm-controller-log ";

    public const int Version = 1;

    /// <summary>The columns before the numbers.</summary>
    public const string Time = "t", Phase = "phase", Outcome = "outcome", Certified = "certified", Doubts = "doubts",
        Faults = "faults", Commanding = "commanding";

    /// <summary>The column after the numbers.</summary>
    public const string Notice = "notice";

    public static IReadOnlyList<Column> Numbers { get; } =
    [
        new("plan_t", (ref row) => ref row.Status.PlanTime),
        .. Vector("px_est py_est pz_est", (ref row) => ref row.Status.PositionNed),
        .. Vector("px_ref py_ref pz_ref", (ref row) => ref row.Status.ReferencePositionNed),
        .. Vector("vx_est vy_est vz_est", (ref row) => ref row.Status.VelocityNed),
        Attitude("qw", q => q.W, (q, w) => new(w, q.X, q.Y, q.Z)),
        Attitude("qx", q => q.X, (q, x) => new(q.W, x, q.Y, q.Z)),
        Attitude("qy", q => q.Y, (q, y) => new(q.W, q.X, y, q.Z)),
        Attitude("qz", q => q.Z, (q, z) => new(q.W, q.X, q.Y, z)),
        new("tube", (ref row) => ref row.Status.Tube),
        new("error_bound", (ref row) => ref row.Status.ErrorBound),
        new("energy", (ref row) => ref row.Status.Energy),
        new("energy_bound", (ref row) => ref row.Status.EnergyBound),
        .. Vector("wx_est wy_est wz_est", (ref row) => ref row.Status.DisturbanceNed),
        .. Vector("tau phi theta", (ref row) => ref row.Status.ModelAttitude),
        .. Vector("tau_dot phi_dot theta_dot", (ref row) => ref row.Status.ModelInput),
        .. Vector("cmd_p cmd_q cmd_r", (ref row) => ref row.Status.RatesFrd),
        new("cmd_tau", (ref row) => ref row.Status.Thrust),
        new("cmd_thrust", (ref row) => ref row.Status.Throttle),
        new("hover_throttle", (ref row) => ref row.Status.HoverThrottle),
        .. Vector("offset_x offset_y offset_z", (ref row) => ref row.Status.PlanOffsetNed),
        new("state_age", (ref row) => ref row.Status.StateAge),
        new("round_trip", (ref row) => ref row.Status.RoundTrip),
        new("latency", (ref row) => ref row.Status.Latency) { IsOptional = true },
        new("tilt_residual", (ref row) => ref row.Status.TiltResidual) { IsOptional = true },
        new("charge", (ref row) => ref row.Status.Charge) { IsOptional = true },
        new("lateness", (ref row) => ref row.Lateness),
        new("work", (ref row) => ref row.Work),
    ];

    public static string Header { get; } =
        string.Join(
            ',', [Time, Phase, Outcome, Certified, Doubts, Faults, Commanding, .. Numbers.Select(column => column.Name), Notice]);

    private static Column[] Vector(string names, Field<Vec3> field) =>
    [
        new(names.Split(' ')[0], (ref row) => field(ref row).X, (ref row, x) => field(ref row) += new Vec3(x, 0, 0)),
        new(names.Split(' ')[1], (ref row) => field(ref row).Y, (ref row, y) => field(ref row) += new Vec3(0, y, 0)),
        new(names.Split(' ')[2], (ref row) => field(ref row).Z, (ref row, z) => field(ref row) += new Vec3(0, 0, z)),
    ];

    private static Column Attitude(string name, Func<Quat, double> part, Func<Quat, double, Quat> with) =>
        new(name, (ref row) => part(row.Status.Attitude),
            (ref row, value) => row.Status.Attitude = with(row.Status.Attitude, value));

    public delegate ref T Field<T>(ref ControllerLogRow row);

    public delegate double Getter(ref ControllerLogRow row);

    /// <summary>Fills in one number of a row that began as zeros.</summary>
    public delegate void Setter(ref ControllerLogRow row, double value);

    public sealed record Column(string Name, Getter Get, Setter Set)
    {
        public Column(string name, Field<double> field)
            : this(name, (ref row) => field(ref row), (ref row, value) => field(ref row) = value)
        {
        }

        /// <summary>Whether the logs of release 0.1 lack it. It is then read as zero.</summary>
        public bool IsOptional { get; init; }
    }
}
