using Rccm.Planning.Geometry;

namespace Rccm.Planning.Maps;

/// <summary>What a map file became. A scene has these obstacles among its own, and keeps this for its warnings.</summary>
/// <param name="Source">The file.</param>
/// <param name="Name">How a message calls it.</param>
/// <param name="Standing">What reaches above the ground.</param>
/// <param name="Ground">What does not. A vehicle stands on it, so taking off and landing may touch it.</param>
/// <param name="Notes">What its reader wants the user to know.</param>
internal sealed record Map(
    string Source, string Name, IReadOnlyList<Obstacle> Standing, IReadOnlyList<Obstacle> Ground, IReadOnlyList<string> Notes);
