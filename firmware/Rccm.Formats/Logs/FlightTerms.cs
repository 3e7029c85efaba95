using Rccm.Control;

namespace Rccm.Formats.Logs;

/// <summary>What a flight was promised, and on what conditions, as named numbers that its records keep for a report.</summary>
internal static class FlightTerms
{
    /// <summary>In m/s, m/s² and m. Each is there only if it was stated.</summary>
    public const string WindSpeed = "wind_speed", GustSpeed = "gust_speed", Bound = "disturbance_bound";

    /// <inheritdoc cref="WindSpeed"/>
    public const string PositionError = "position_error";

    /// <summary>What the monitor allows: the level push and the tilt residual, in m/s², and the latency, in seconds.</summary>
    public const string MostPush = "most_push", MostTilt = "most_tilt", MostLatency = "most_latency";

    /// <summary>The controller's limits, in m/s² and rad/s.</summary>
    public const string LeastThrust = "least_thrust", MostThrust = "most_thrust", MostRate = "most_rate";

    public const string RotorDrag = "drag_rotor", BodyDrag = "drag_body";

    /// <summary>Begins the name of each part of the tube.</summary>
    public const string BudgetPrefix = "budget_";

    /// <summary>The parts of a tube, in metres, by their names in JSON, with what each rests on.</summary>
    public static IReadOnlyList<(string Key, string Words, string Basis, Func<TubeBudget, double> Metres)> Parts { get; } =
    [
        ("wind", "wind", "proved", budget => budget.Wind),
        ("vehicle", "errors of mass, thrust and drag", "proved", budget => budget.Vehicle),
        ("rate_loop", "the rate loop's straying", "proved", budget => budget.RateLoop),
        ("estimator", "the estimate's bounded noise and offset", "proved", budget => budget.Estimator),
        ("law", "the law's leash, and uneven ticks", "proved", budget => budget.Law),
        ("start", "what is left of the start", "proved", budget => budget.Start),
        ("noise", "the vehicle's own noise", "measured", budget => budget.Noise),
        ("position_error", "position error", "stated", budget => budget.PositionError),
    ];

    public static Dictionary<string, double> Of(TubeBudget budget, ControllerSettings settings)
    {
        FlightConditions stated = settings.Conditions;
        (string Key, double? Value)[] all =
        [
            (WindSpeed, stated.HasWind ? stated.WindSpeed : null), (GustSpeed, stated.HasWind ? stated.GustSpeed : null),
            (Bound, stated.DisturbanceBound > 0 ? stated.DisturbanceBound : null),
            (PositionError, stated.HasPositionError ? stated.PositionError : null),
            (MostPush, budget.Allowed.Fast + budget.Allowed.SlowLevel), (MostTilt, budget.TiltResidual),
            (MostLatency, settings.Tolerances.Latency),
            (LeastThrust, settings.MinThrust), (MostThrust, settings.MaxThrust), (MostRate, settings.MaxTiltRate),
            (RotorDrag, settings.Drag.Rotor), (BodyDrag, settings.Drag.Body),
            .. Parts.Select(part => (BudgetPrefix + part.Key, (double?)part.Metres(budget))),
        ];
        return all.Where(term => term.Value is not null).ToDictionary(term => term.Key, term => Math.Round(term.Value!.Value, 6));
    }
}
