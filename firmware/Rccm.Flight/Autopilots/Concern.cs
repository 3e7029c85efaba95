namespace Rccm.Flight;

/// <summary>Why the autopilot's estimate is not believed, from the least grave to the gravest.</summary>
internal enum Concern
{
    None,

    /// <summary>The estimator does not vouch for attitude, velocity and position, or has said nothing lately.</summary>
    Unsure,

    /// <summary>It reports an accuracy worse than the position error that the plan allows for.</summary>
    Inaccurate,

    /// <summary>The satellites or the motion capture are lost, so the estimate drifts.</summary>
    SourceLost,

    /// <summary>They jumped. The estimate follows them, and nothing can tell afterwards where the truth is.</summary>
    Glitch,
}
