namespace System.Runtime.InteropServices;

/// <summary>The compiler marks the <c>in</c> parameters of virtual methods with this, and nanoFramework lacks it.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class InAttribute : Attribute;
