// Attributes and interfaces that the C# compiler or ILCompiler asks for. None has any behaviour.
namespace System
{
    public class Attribute;

    public enum AttributeTargets
    {
        All = 0x7FFF,
    }

    public sealed class AttributeUsageAttribute(AttributeTargets targets) : Attribute
    {
        public bool AllowMultiple { get; set; }

        public bool Inherited { get; set; }
    }

    public sealed class FlagsAttribute : Attribute;

    public sealed class ObsoleteAttribute(string message) : Attribute;

    public sealed class ParamArrayAttribute : Attribute;
}

namespace System.Collections
{
    public interface IEnumerable
    {
        IEnumerator GetEnumerator();
    }

    public interface IEnumerator
    {
        object Current { get; }

        bool MoveNext();
    }
}

namespace System.Reflection
{
    public sealed class DefaultMemberAttribute(string name) : Attribute;
}

namespace System.Runtime
{
    /// <summary>Gives a static method a symbol by which C can call it.</summary>
    public sealed class RuntimeExportAttribute(string symbol) : Attribute;

    /// <summary>Binds an extern method to a function in C.</summary>
    public sealed class RuntimeImportAttribute(string library, string symbol) : Attribute;
}

namespace System.Runtime.CompilerServices
{
    public enum MethodImplOptions
    {
        NoInlining = 0x8,
        AggressiveInlining = 0x100,
        InternalCall = 0x1000,
    }

    public sealed class MethodImplAttribute(MethodImplOptions options) : Attribute;

    public sealed class ExtensionAttribute : Attribute;

    public sealed class IndexerNameAttribute(string name) : Attribute;

    internal sealed class IntrinsicAttribute : Attribute;
}

namespace System.Runtime.InteropServices
{
    public sealed class InAttribute : Attribute;

    internal interface IDynamicInterfaceCastable
    {
        void GetDynamicInterfaceImplementation();
    }
}
