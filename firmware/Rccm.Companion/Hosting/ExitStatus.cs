namespace Rccm.Companion.Hosting;

/// <summary>The same statuses as those of <c>rccm</c>.</summary>
internal enum ExitStatus
{
    Yes = 0,

    /// <summary>Refused to fly, gave up, was taken over, or left the tube.</summary>
    No = 1,

    BadInput = 2,
    InternalError = 70,

    /// <summary>Stopped by a signal, after handing the vehicle over.</summary>
    Stopped = 130,
}
