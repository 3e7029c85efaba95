using System.Text.RegularExpressions;
using Rccm.Boards.Images.Nano;
using Rccm.Formats;

namespace Rccm.Boards.Flashing;

/// <summary>Deploys a built program with nanoff, to a board that already has nanoFramework's firmware.</summary>
internal sealed partial record NanoFlasher(string Port, string Deployment) : IFlasher
{
    public ExternalTool Tool { get; init; } = new("nanoff", "Install it with 'dotnet tool install -g nanoff'.");

    /// <summary>Null once the solution has been built.</summary>
    private string? Unbuilt => File.Exists(Deployment)
        ? null
        : $"{Deployment} does not exist. Build the {NanoSolution.FileName} that 'rccm image' writes, with nanoFramework's tools.";

    public static bool IsSerialPort(string target) => PortForm().IsMatch(target);

    public string[] Arguments() => ["--nanodevice", "--deploy", "--serialport", Port, "--image", Path.GetFullPath(Deployment)];

    public IEnumerable<string> Obstacles() => new[] { Tool.Missing, Unbuilt }.OfType<string>();

    public string Flash(Action<string> report, CancellationToken cancel)
    {
        if (Obstacles().Any())
        {
            throw new InputException(string.Join(' ', Obstacles()));
        }

        // A deployment is assemblies end to end, each of which begins with this marker.
        ImageFile.Read(Deployment, "NFMRK"u8);
        int status = Tool.Run(Arguments(), report, cancel);
        return status == 0 ? $"Deployed to {Port}." : throw new RefusalException($"nanoff failed with status {status}.");
    }

    [GeneratedRegex(@"\A(/.+|COM\d+)\z", RegexOptions.IgnoreCase)]
    private static partial Regex PortForm();
}
