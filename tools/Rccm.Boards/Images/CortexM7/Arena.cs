using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace Rccm.Boards.Images.CortexM7;

/// <summary>
/// Sizes a library's arena without a Cortex-M7. The assembly that is compiled for it also runs on .NET, where it makes the same
/// objects, and none is smaller: each has a longer header, and on a 64-bit computer wider references.
/// </summary>
internal static class Arena
{
    /// <summary>For the classes' static fields, and for a small object that .NET has kept on its stack.</summary>
    private const int Spare = 1024;

    /// <summary>Room is always left for signing.</summary>
    private const int KeyBytes = 32;

    public static int BytesFor(string assemblyPath)
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        try
        {
            using FileStream file = File.OpenRead(assemblyPath);
            Assembly assembly = context.LoadFromStream(file);
            RuntimeTypeHandle[] types = [.. assembly.GetTypes().Select(type => type.TypeHandle)];
            var create = assembly.GetType("Rccm.CortexM7.Exports", throwOnError: true)!
                .GetMethod("Create")!.CreateDelegate<Action<byte[], long>>();
            long statics = Allocated(() => Array.ForEach(types, RuntimeHelpers.RunClassConstructor));

            // The first run also pays for .NET's own loading, and a collection on another thread can only add to a count.
            long flight = Enumerable.Range(0, 3).Min(_ => Allocated(() => create(new byte[KeyBytes], 0)));
            return (int)((((statics + flight) / Spare) + 2) * Spare);
        }
        finally
        {
            context.Unload();
        }
    }

    private static long Allocated(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
