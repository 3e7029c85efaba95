using System.Diagnostics;

namespace Rccm.Cli.Shell;

/// <summary>Progress for a log file or a pipe: a plain line now and then.</summary>
internal sealed class PlainProgress(TextWriter writer, string title)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private long? lastLine;

    public void Report(double done, string doing)
    {
        lock (gate)
        {
            if (lastLine is null || Stopwatch.GetElapsedTime(lastLine.Value) >= Interval)
            {
                lastLine = Stopwatch.GetTimestamp();
                writer.WriteLine($"{title}: {Math.Clamp(done, 0, 1) * 100:0}% {doing}".TrimEnd());
            }
        }
    }
}
