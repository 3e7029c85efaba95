using System.Text.RegularExpressions;

namespace Rccm.Companion.Logging;

/// <summary>
/// Removes the oldest runs' logs. It touches only folders that are named as ours are and hold nothing but our files, so any other
/// file in a folder keeps it.
/// </summary>
internal static partial class LogRotation
{
    /// <summary>A service that is refused starts again every few seconds. Such runs must not push out the flights.</summary>
    private const int IdleRunsKept = 20;

    /// <summary>Kept even on a full disk, which is then not our doing.</summary>
    private const int FlightsAlwaysKept = 3;

    /// <summary>Room for half an hour of flight.</summary>
    private const long Reserve = 300L << 20;

    /// <summary>Returns the folders of the flights that it removed.</summary>
    /// <param name="parent">The folder of all runs.</param>
    /// <param name="limit">The bytes that flights may take, or 0 to remove nothing.</param>
    /// <param name="free">The bytes that are free on that disk.</param>
    public static List<string> MakeRoom(DirectoryInfo parent, long limit, long free)
    {
        ILookup<bool, DirectoryInfo> runs = parent.EnumerateDirectories().Where(folder => limit > 0 && IsOurs(folder))
            .OrderBy(folder => folder.Name, StringComparer.Ordinal)
            .ToLookup(folder => File.Exists(Path.Combine(folder.FullName, LogFolder.NeverArmed)));
        foreach (DirectoryInfo idle in runs[true].SkipLast(IdleRunsKept))
        {
            free += Remove(idle);
        }

        long excess = Math.Max(runs[false].Sum(SizeOf) - limit, Reserve - free);
        List<string> removed = [];
        foreach (DirectoryInfo flight in runs[false].SkipLast(FlightsAlwaysKept).TakeWhile(_ => excess > 0))
        {
            excess -= Remove(flight);
            removed.Add(flight.FullName);
        }

        return removed;
    }

    private static bool IsOurs(DirectoryInfo folder) => RunName().IsMatch(folder.Name) && folder.LinkTarget is null
        && folder.EnumerateFileSystemInfos().All(
            entry => entry is FileInfo { Name: LogFolder.Telemetry or LogFolder.Controller or LogFolder.NeverArmed });

    private static long SizeOf(DirectoryInfo folder) => folder.EnumerateFiles().Sum(file => file.Length);

    private static long Remove(DirectoryInfo folder)
    {
        long size = SizeOf(folder);
        folder.Delete(recursive: true);
        return size;
    }

    [GeneratedRegex("^[0-9]{8}-[0-9]{6}(-[0-9]+)?$")]
    private static partial Regex RunName();
}
