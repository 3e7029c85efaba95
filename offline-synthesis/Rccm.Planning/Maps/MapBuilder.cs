using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;
using static System.FormattableString;

namespace Rccm.Planning.Maps;

/// <summary>Takes what a reader finds in a file, places it, holds it to the limits on size, and makes a scene of it.</summary>
internal sealed class MapBuilder(string source, string name, Placement placement)
{
    /// <summary>Either takes about 2 GB while it is read.</summary>
    public const int MostPoints = 20_000_000, MostFaces = 5_000_000;

    /// <summary>In metres. What stays below this height is the ground, with its grass and the scanner's noise.</summary>
    private const double GroundHeight = 0.2;

    private readonly Vec3[] axes = placement.AxesNed();
    private readonly List<Dot> dots = [];
    private readonly List<Triangle> triangles = [];
    private readonly List<Cell> cells = [];
    private readonly List<Prism> prisms = [];
    private readonly List<Fence> fences = [];
    private readonly List<string> notes = [];
    private int halfKnown;

    public string Source => source;

    public Placement Placement => placement;

    /// <summary>Set by a file that has a home of its own.</summary>
    public EarthOrigin? Home { get; set; }

    public InputException Error(string cause) => new(source, cause);

    public void Note(string words) => notes.Add($"{source}: {words}");

    /// <summary>Refuses a count in a header before anything is done for it.</summary>
    public void Expect(double points, double faces = 0)
    {
        if (points > MostPoints || faces > MostFaces)
        {
            throw Error(Invariant($"the map is over the limit of {MostPoints:N0} points, or {MostFaces:N0} triangles or cells. ")
                + "Crop it to the site.");
        }
    }

    /// <summary>Makes room for as many points as a header states, if a file of this size can hold them.</summary>
    public void Reserve(long points, int bytes) => dots.EnsureCapacity((int)Math.Min(points, bytes / 6));

    /// <summary>From the file's coordinates to north-east-down.</summary>
    public Vec3 Place(Vec3 inFile)
    {
        Vec3 v = inFile - placement.Anchor;
        Vec3 ned = placement.PositionNed + (v.X * axes[0]) + (v.Y * axes[1]) + (v.Z * axes[2]);
        return Math.Max(Math.Abs(ned.X), Math.Max(Math.Abs(ned.Y), Math.Abs(ned.Z))) <= SceneFile.Farthest
            ? ned
            : throw Misplaced(inFile);
    }

    /// <summary>A scanner writes NaN or infinity where its beam met nothing.</summary>
    public void AddPoint(Vec3 inFile)
    {
        if (double.IsFinite(inFile.X) && double.IsFinite(inFile.Y) && double.IsFinite(inFile.Z))
        {
            Add(new Dot(Place(inFile)));
        }
        else if (double.IsFinite(inFile.X) || double.IsFinite(inFile.Y) || double.IsFinite(inFile.Z))
        {
            halfKnown++;
        }
    }

    public void AddCell(Vec3 centerInFile, double size) => AddFace(cells, new Cell(Place(centerInFile), size, axes));

    public void Add(Dot placed)
    {
        Expect(dots.Count + 1);
        dots.Add(placed);
    }

    public void Add(Triangle placed) => AddFace(triangles, placed);

    public void Add(Prism placed) => AddFace(prisms, placed);

    public void Add(Fence placed) => fences.Add(placed);

    public Scene ToScene()
    {
        (List<Obstacle> standing, List<Obstacle> ground) = ([], []);
        void Gather<T>(List<T> pieces)
            where T : struct, IPiece
        {
            List<T> low = pieces.FindAll(IsGround);
            pieces.RemoveAll(IsGround);
            standing.AddRange(pieces.Count > 0 ? [new Cluster<T>(name, pieces, placement.Radius)] : []);
            ground.AddRange(low.Count > 0 ? [new Cluster<T>(name, low, placement.Radius)] : []);
        }

        Gather(dots);
        Gather(triangles);
        Gather(cells);
        Gather(prisms);
        if (halfKnown > 0)
        {
            Note($"points that have only some of x, y and z as finite numbers are left out, {halfKnown} in all.");
        }

        // What a failed export leaves must not pass for open space.
        return standing.Count + ground.Count + fences.Count == 0
            ? throw Error("the map is empty, so there is nothing to keep clear of.")
            : new Scene(source)
            {
                Frame = placement.Frame,
                Origin = Home,
                Solids = standing,
                Limits = [.. ground, .. fences.SelectMany(fence => fence.Walls())],
                Fences = fences,
                Maps = [new Map(source, name, standing, ground, notes)],
            };
    }

    private static bool IsGround<T>(T piece)
        where T : struct, IPiece => -piece.Hull.Min.Z <= GroundHeight;

    private void AddFace<T>(List<T> list, T piece)
    {
        Expect(0, list.Count + 1);
        list.Add(piece);
    }

    private InputException Misplaced(Vec3 v) => Error(!v.IsFinite
        ? "a corner is not a finite number, so the file is damaged."
        : $"the point [{NumberText.Brief(v.X)}, {NumberText.Brief(v.Y)}, {NumberText.Brief(v.Z)}] comes to lie more than "
            + $"{SceneFile.Farthest / 1000} km away. Name the file in a scene's [[map]], with the take-off point in the file's "
            + "coordinates as 'anchor', and with 'scale' if they are not metres.");
}
