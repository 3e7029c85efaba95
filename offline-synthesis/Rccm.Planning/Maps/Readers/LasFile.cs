using System.Text;
using System.Text.RegularExpressions;

namespace Rccm.Planning.Maps.Readers;

/// <summary>
/// Reads ASPRS LAS, versions 1.0 to 1.4. Every format of point begins with x, y and z. Points of every class are kept, also
/// those that are marked as noise: a wire often is.
/// </summary>
internal sealed partial class LasFile(ArraySegment<byte> bytes, MapBuilder map)
{
    /// <summary>Where the header has its fields.</summary>
    private const int MinorVersion = 25, HeaderSize = 94, PointsStart = 96, RecordCount = 100, PointFormat = 104, PointSize = 105,
        PointCount = 107, Scales = 131, Offsets = 155, WaveformsStart = 227, LateRecordsStart = 235, LateRecordCount = 243,
        LongPointCount = 247;

    private const int GeoKeys = 34735, Wkt = 2112;

    public static void Read(ArraySegment<byte> bytes, MapBuilder map) => new LasFile(bytes, map).Read();

    private void Read()
    {
        if (!bytes.AsSpan().StartsWith("LASF"u8))
        {
            throw map.Error("a LAS file must begin with 'LASF'.");
        }

        if (Whole(PointFormat, 1) >= 64)
        {
            throw map.Error("its points are compressed (LAZ), which is not read here. Convert it to LAS, as laszip and PDAL do.");
        }

        (long minor, long start, long size) = (Whole(MinorVersion, 1), Whole(PointsStart, 4), Whole(PointSize, 2));
        long count = Math.Max(Whole(PointCount, 4), minor >= 4 ? Whole(LongPointCount, 8) : 0);
        long late = minor >= 4 && Whole(LateRecordCount, 4) > 0 ? Whole(LateRecordsStart, 8) : 0;
        map.Expect(count);
        long end = new[] { late, minor >= 3 ? Whole(WaveformsStart, 8) : 0 }.Where(at => at > start).Append(bytes.Count).Min();
        if (size < 12 || start > end || (end - start) / size != count)
        {
            throw map.Error($"the file does not hold the {count} points that its header states, so it is cut short or damaged.");
        }

        RequireMetres([
            .. Records(Whole(HeaderSize, 2), Whole(RecordCount, 4), lengthSize: 2),
            .. Records(late, late > 0 ? Whole(LateRecordCount, 4) : 0, lengthSize: 8)]);
        (Scalar real, Scalar integer) = (new('f', 8), new('i', 4));
        (Vec3 scale, Vec3 offset) = (real.ReadPoint(At(Scales, 24)), real.ReadPoint(At(Offsets, 24)));
        if (!(scale + offset).IsFinite || scale.X * scale.Y * scale.Z == 0)
        {
            throw map.Error("the header's scales and offsets are damaged.");
        }

        map.Reserve(count, bytes.Count);
        for (long i = 0; i < count; i++)
        {
            Vec3 steps = integer.ReadPoint(At(start + (i * size), 12));
            map.AddPoint(offset + new Vec3(steps.X * scale.X, steps.Y * scale.Y, steps.Z * scale.Z));
        }
    }

    /// <summary>Where the file states its coordinate system, it must not be read in another.</summary>
    private void RequireMetres((long Id, long Start, long Length)[] records)
    {
        const int ModelType = 1024, LinearUnits = 3076, VerticalUnits = 4099, Projected = 1, Foot = 9002, SurveyFoot = 9003;
        (long Key, long Value)[] keys =
        [
            .. from record in records
               where record.Id == GeoKeys
               from i in Enumerable.Range(0, (int)(record.Length / 8)).Skip(1)
               select (Whole(record.Start + (8 * i), 2), Whole(record.Start + (8 * i) + 6, 2)),
        ];
        string wkt = string.Concat(
            records.Where(each => each.Id == Wkt).Select(each => Encoding.Latin1.GetString(At(each.Start, each.Length))));
        bool isProjected = keys.Contains((ModelType, Projected)) || wkt.Contains("PROJ", StringComparison.Ordinal);
        if (!isProjected && (keys.Any(each => each is (ModelType, 2 or 3)) || wkt.Contains("GEOG", StringComparison.Ordinal)))
        {
            throw map.Error("its points are in degrees, or measured from the Earth's centre. Project them, such as to UTM.");
        }

        if (map.Placement.Scale is null
            && (keys.Any(each => each is (LinearUnits or VerticalUnits, Foot or SurveyFoot)) || FeetInWkt().IsMatch(wkt)))
        {
            throw map.Error("it says that it is in feet. Name it in a scene's [[map]], with 'scale = 0.3048', or with a scale "
                + "for each of x, y and z if only some are.");
        }

        if (isProjected && map.Placement is { FileFrame: null, Frame: not WorldFrame.Enu })
        {
            throw map.Error("it is a map projection, in which x is east. Name it in a scene's [[map]], with 'frame = \"enu\"' "
                + "and with the take-off point in the file's coordinates as 'anchor'.");
        }
    }

    /// <summary>The variable-length records of a coordinate system. Those after the points have a longer length.</summary>
    private IEnumerable<(long Id, long Start, long Length)> Records(long at, long count, int lengthSize)
    {
        const int Owner = 2, Id = 18, Length = 20, Description = 32;
        for (long i = 0; i < count; i++)
        {
            (long start, long length) = (at + Length + lengthSize + Description, Whole(at + Length, lengthSize));
            if (At(at + Owner, 16).AsSpan().StartsWith("LASF_Projection"u8))
            {
                yield return (Whole(at + Id, 2), start, At(start, length).Count);
            }

            at = start + length;
        }
    }

    private ArraySegment<byte> At(long start, long length) => start + length <= bytes.Count
        ? bytes.Slice((int)start, (int)length)
        : throw map.Error("the header is cut short or damaged.");

    private long Whole(long start, int size) => (long)Math.Min(new Scalar('u', size).Read(At(start, size)), 1e15);

    [GeneratedRegex(@"UNIT\[""[^""]{0,30}(foot|feet)", RegexOptions.IgnoreCase)]
    private static partial Regex FeetInWkt();
}
