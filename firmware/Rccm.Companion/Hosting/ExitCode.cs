namespace Rccm.Companion.Hosting;

/// <summary>The exit statuses of rccm and rccm-flight, which scripts rely on.</summary>
internal enum ExitCode
{
    Yes = 0,

    /// <summary>Infeasible, not proved, no path, tube left, refused to fly, gave up or was taken over.</summary>
    No = 1,

    BadInput = 2,

    /// <summary>A fault in rccm itself (EX_SOFTWARE), kept apart so that no script takes it for an answer.</summary>
    InternalError = 70,

    /// <summary>128 + SIGINT, as shells report it. A vehicle has been handed over first.</summary>
    Interrupted = 130,
}
