namespace Rccm.Cli.Shell;

/// <summary>The exit statuses that scripts rely on.</summary>
internal enum ExitCode
{
    Yes = 0,

    /// <summary>Infeasible, not proved, no path, tube left, or refused to fly.</summary>
    No = 1,

    BadInput = 2,

    /// <summary>A fault in rccm itself (EX_SOFTWARE), kept apart so that no script takes it for an answer.</summary>
    InternalError = 70,

    /// <summary>128 + SIGINT, as shells report it.</summary>
    Interrupted = 130,
}
