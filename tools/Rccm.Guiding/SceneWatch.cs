using Rccm.Flight;
using Rccm.Formats;
using Rccm.Guiding.Plans;

namespace Rccm.Guiding;

/// <summary>
/// Reads a scene again when its file or one of its maps has changed. A map is slow to read, so another thread does.
/// </summary>
internal sealed class SceneWatch
{
    private readonly IReadOnlyList<string> paths;
    private readonly Func<Airspace> load;
    private readonly Every looks = new(0.1), retries = new(1);
    private string[] files;
    private string read, seen;
    private string? failure;
    private Task<Airspace>? loading;

    public SceneWatch(IReadOnlyList<string> paths, Func<Airspace> load)
    {
        (this.paths, this.load) = (paths, load);

        // The maps are known only once the scene is read, and may have been written meanwhile.
        DateTime began = DateTime.UtcNow;
        files = FilesOf(First = load());
        seen = Stamp();
        read = files.Any(file => File.GetLastWriteTimeUtc(file) >= began) ? "" : seen;
    }

    public Airspace First { get; }

    public void Step(double now, Conductor conductor)
    {
        if (loading is { IsCompleted: true })
        {
            Deliver(loading, conductor);
            loading = null;
        }

        if (loading is null && looks.IsDue(now))
        {
            // A file that is still being written is left until it has stood for one look.
            (string before, seen) = (seen, Stamp());
            if (seen == before && (seen != read || (failure is not null && retries.IsDue(now))))
            {
                (read, loading) = (seen, Task.Run(load));
            }
        }
    }

    private string[] FilesOf(Airspace space) => [.. paths.Union(space.Scene.Maps.Select(map => map.Source))];

    private string Stamp() => string.Join('\n', files.Select(file => new FileInfo(file))
        .Select(file => file.Exists && file.LinkTarget is not null ? (FileInfo)file.ResolveLinkTarget(true)! : file)
        .Select(file => file.Exists ? $"{file.FullName} {file.LastWriteTimeUtc.Ticks} {file.Length}" : ""));

    private void Deliver(Task<Airspace> done, Conductor conductor)
    {
        try
        {
            Airspace space = done.GetAwaiter().GetResult();
            (files, failure) = (FilesOf(space), null);
            conductor.Change(space);
        }
        catch (Exception error) when (error is InputException or RefusalException or IOException)
        {
            if (failure != error.Message)
            {
                conductor.LoseScene(failure = error.Message);
            }
        }
    }
}
