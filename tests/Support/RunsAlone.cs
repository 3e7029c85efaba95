namespace Rccm.Testing;

/// <summary>
/// Tests that fly by the wall clock run with no other beside them: a loop that is starved of time rightly gives up.
/// </summary>
[CollectionDefinition(Name, DisableParallelization = true)]
public sealed class RunsAlone
{
    public const string Name = "Runs alone";
}
