namespace Rccm.Formats;

/// <summary>The input was understood and the answer is no: infeasible, not proved, no path, not safe to fly.</summary>
public sealed class RefusalException : Exception
{
    internal RefusalException(string message)
        : base(message)
    {
    }
}
