using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Companion.Timing;

/// <summary>
/// Under the JIT, the first tick of each phase would stop for tens of milliseconds to compile. This does that first.
/// </summary>
internal static class Precompiler
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Only what is present needs compiling.")]
    [UnconditionalSuppressMessage("Trimming", "IL2059", Justification = "Only what is present needs compiling.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Only what is present needs compiling.")]
    public static void CompileFlightCode()
    {
        // Native AOT has nothing to compile, but it too makes these tables on first use.
        RuntimeHelpers.RunClassConstructor(typeof(Checksum).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(MessageCatalog).TypeHandle);
        if (!RuntimeFeature.IsDynamicCodeCompiled)
        {
            return;
        }

        Type[] portable = [typeof(FlightLoop), typeof(QuadrotorController), typeof(MavlinkParser)];
        foreach (Type type in portable.SelectMany(each => each.Assembly.GetTypes())
            .Where(type => !type.ContainsGenericParameters))
        {
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
            foreach (MethodInfo method in type.GetMethods(Declared)
                .Where(each => !each.IsAbstract && !each.ContainsGenericParameters))
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
