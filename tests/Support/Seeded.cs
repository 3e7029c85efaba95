using CsCheck;

namespace Rccm.Testing;

/// <summary>Property tests that try the same cases on every run.</summary>
internal static class Seeded
{
    /// <summary>CsCheck's own seed fixes only the first case, so the cases are drawn here from one generator.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> check, ulong seed = 1)
    {
        var random = new PCG(1, seed);
        for (int i = 0; i < count; i++)
        {
            T value = cases.Generate(random, null, out _);
            if (Record.Exception(() => check(value)) is { } failure)
            {
                Assert.Fail($"Case {i} of seed {seed} failed:\n{Check.Print(value)}\n{failure}");
            }
        }
    }
}
