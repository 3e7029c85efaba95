namespace Rccm.Nano;

/// <summary>The board's time, in microseconds from any origin.</summary>
internal interface IClock
{
    long NowMicros { get; }

    /// <summary>Returns at once if that time has passed.</summary>
    void WaitUntil(long micros);
}
