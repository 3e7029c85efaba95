using System.Diagnostics;

namespace Rccm.Companion.Tests;

internal static class Eventually
{
    /// <summary>Only a guard against a hang.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static void True(
        Func<bool> condition, [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(5))
        {
            Assert.True(clock.Elapsed < Patience, $"It never came true that {what}");
        }
    }
}
