using System.Globalization;
using Rccm.Formats;
using Rccm.Formats.Logs;

namespace Rccm.Companion.Logging;

/// <summary>Gives each run a folder of its own, named for the time in UTC, with its two logs.</summary>
internal static class LogFolder
{
    private const int BufferSize = 1 << 16;

    /// <summary>Never overwrites a log, though a board with no battery clock starts at the same date every time.</summary>
    public static FlightRecorder Start(string parent, ControllerLogHeading? heading, out string folder)
    {
        try
        {
            string date = DateTime.UtcNow.ToString("yyyyMMdd'-'HHmmss", CultureInfo.InvariantCulture);
            string first = Path.Combine(Path.GetFullPath(parent), date);
            folder = Enumerable.Range(1, int.MaxValue - 1).Select(n => n == 1 ? first : $"{first}-{n}")
                .First(each => !Path.Exists(each));
            Directory.CreateDirectory(folder);
            return new FlightRecorder(Create(folder, "flight.tlog"), Create(folder, "controller.csv"), heading);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(parent, $"logs cannot be written there; use --log-dir or --no-log. {error.Message}", error);
        }
    }

    private static FileStream Create(string folder, string name) =>
        new(Path.Combine(folder, name), FileMode.CreateNew, FileAccess.Write, FileShare.Read, BufferSize);
}
