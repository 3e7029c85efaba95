using System.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;
using Rccm.Planning.Maps;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Tests.Maps;

/// <summary>A folder with maps in it, and what was warned of while they were used.</summary>
public abstract class Site : IDisposable
{
    private protected static readonly EarthOrigin Home = new(52.1, 5.1);

    private protected Scratch Folder { get; } = new();

    private protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>With the file's own axes as north, east and down.</summary>
    private protected static Scene Read(string name, byte[] bytes) =>
        MapFile.Recognize(bytes, name)!.ToScene(WorldFrame.Ned, default, Home);

    private protected static Scene Read(string name, string text) => Read(name, Encoding.UTF8.GetBytes(text));

    private protected static T[] Pieces<T>(Scene scene)
        where T : struct, IPiece => [.. scene.Solids.Concat(scene.Limits).OfType<Cluster<T>>().SelectMany(each => each.Pieces)];

    private protected static double Distance(Scene scene, double north, double east, double down) =>
        new ObstacleField([.. scene.Solids, .. scene.Limits]).Nearest(new Vec3(north, east, down))!.Distance;

    private protected Scene SceneOf(string toml) => SceneFile.Parse(toml, Folder.PathOf("scene.toml"));

    private protected LoadedPlan Load(string name, string text, string? scene = null, WorldFrame? frame = null) =>
        (Given.Loader with { ScenePath = scene, Frame = frame, Warn = Warnings.Add })
            .Load(Folder.Write(name, text), TestContext.Current.CancellationToken);
}
