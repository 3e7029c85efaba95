using System.Globalization;
using Rccm.Formats;
using Rccm.Formats.Logs;

namespace Rccm.Companion.Logging;

/// <summary>Gives each run a folder of its own, named for the time in UTC, with its two logs.</summary>
/// <param name="parent">Where the folders go.</param>
/// <param name="limit">For <see cref="LogRotation"/>.</param>
/// <param name="warn">Is told of what is lost.</param>
internal sealed class LogFolder(string parent, long limit, Action<string> warn)
{
    public const string Telemetry = "flight.tlog", Controller = "controller.csv";

    /// <summary>An empty file that marks a run in which nothing flew.</summary>
    public const string NeverArmed = "never-armed";

    private const int BufferSize = 1 << 16;

    /// <summary>This run's folder, once it has one.</summary>
    public string? Location { get; private set; }

    /// <summary>
    /// Never overwrites a log, though a board with no battery clock starts at the same date every time. Returns null if the
    /// disk is full or failing, which is no reason to stay on the ground.
    /// </summary>
    public FlightRecorder? Start(ControllerLogHeading? heading)
    {
        try
        {
            DirectoryInfo runs = Directory.CreateDirectory(parent);
            Rotate(runs);
            string date = DateTime.UtcNow.ToString("yyyyMMdd'-'HHmmss", CultureInfo.InvariantCulture);
            string first = Path.Combine(runs.FullName, date);
            string folder = Enumerable.Range(1, int.MaxValue - 1).Select(n => n == 1 ? first : $"{first}-{n}")
                .First(each => !Path.Exists(each));
            Directory.CreateDirectory(folder);
            var recorder = new FlightRecorder(Create(folder, Telemetry), Create(folder, Controller), heading);
            Location = folder;
            return recorder;
        }
        catch (IOException error) when (IsOfTheDisk(error))
        {
            warn($"this run is not logged: {error.Message}");
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(parent, $"logs cannot be written there; use --log-dir or --no-log. {error.Message}", error);
        }
    }

    public void MarkNeverArmed() => Attempt(() => Create(Location!, NeverArmed).Dispose(), "this run's logs are not marked idle");

    /// <summary>EIO, ENOSPC, EROFS and EDQUOT, and the two ways in which Windows says that a disk is full.</summary>
    private static bool IsOfTheDisk(IOException error) =>
        error.HResult is 5 or 28 or 30 or 122 or unchecked((int)0x80070027) or unchecked((int)0x80070070);

    private static FileStream Create(string folder, string name) =>
        new(Path.Combine(folder, name), FileMode.CreateNew, FileAccess.Write, FileShare.Read, BufferSize);

    private void Rotate(DirectoryInfo runs) => Attempt(
        () => LogRotation.MakeRoom(runs, limit, new DriveInfo(runs.FullName).AvailableFreeSpace)
            .ForEach(flight => warn($"removed {flight} to make room; see --log-limit.")),
        "old logs are not removed");

    private void Attempt(Action chore, string otherwise)
    {
        try
        {
            chore();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            warn($"{otherwise}: {error.Message}");
        }
    }
}
