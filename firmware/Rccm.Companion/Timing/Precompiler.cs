using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Companion.Timing;

/// <summary>Under the JIT, the first tick of each phase would stop for tens of milliseconds to compile. This does that first.</summary>
internal static class Precompiler
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Only what is present needs compiling.")]
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Only what is present needs compiling.")]
    public static void CompileFlightCode()
    {
        if (!RuntimeFeature.IsDynamicCodeCompiled)
        {
            return;
        }

        IEnumerable<MethodInfo> methods = new[] { typeof(FlightLoop), typeof(QuadrotorController), typeof(MavlinkParser) }
            .SelectMany(type => type.Assembly.GetTypes())
            .SelectMany(type => type.GetMethods(Declared))
            .Where(method => !method.IsAbstract && !method.ContainsGenericParameters);
        foreach (MethodInfo method in methods)
        {
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
        }
    }
}
