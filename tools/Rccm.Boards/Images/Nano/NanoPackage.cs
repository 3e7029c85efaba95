namespace Rccm.Boards.Images.Nano;

/// <summary>A NuGet package of nanoFramework's, with the one assembly that it holds.</summary>
internal sealed record NanoPackage(string Id, string Version, string Assembly)
{
    public static NanoPackage Core { get; } = new("nanoFramework.CoreLibrary", "1.17.11", "mscorlib");

    /// <summary>The UART and all that it depends on, since this kind of project lists each package itself.</summary>
    public static IReadOnlyList<NanoPackage> Uart { get; } =
    [
        new("nanoFramework.Runtime.Events", "1.11.37", "nanoFramework.Runtime.Events"),
        new("nanoFramework.System.Text", "1.3.42", "nanoFramework.System.Text"),
        new("nanoFramework.System.IO.Streams", "1.1.96", "System.IO.Streams"),
        new("nanoFramework.System.IO.Ports", "1.1.139", "System.IO.Ports"),
    ];
}
