using System.Security.Cryptography;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;

namespace Rccm.Boards.Images.Debian;

/// <summary>The .deb of the flight service with one mission. The same input gives the same bytes.</summary>
internal sealed record ServicePackage(string FileName, string Version, byte[] Content)
{
    public const string Name = "rccm-flight";

    private static readonly string[] Scripts = ["postinst", "prerm", "postrm"];

    public static ServicePackage Of(Payload payload, FlightBinary binary)
    {
        ArchivedFile[] data =
        [
            new("usr/bin/rccm-flight", binary.Content, IsExecutable: true),
            new("usr/bin/rccm-service", Launcher(payload), isExecutable: true),
            new("usr/lib/systemd/system/rccm-flight.service", EmbeddedText.Read("debian/rccm-flight.service")),
            new("usr/share/rccm/certificate.rccm.json", CertificateFile.Serialize(payload.Certificate)),
            new("usr/share/rccm/plan.csv", PlanFile.Serialize(payload.Plan)),
            new("usr/share/rccm/vehicle.toml", VehicleFile.Serialize(payload.Vehicle)),
        ];

        // The version tells one mission from another.
        string release = typeof(ServicePackage).Assembly.GetName().Version!.ToString(3);
        string version = $"{release}+{Convert.ToHexStringLower(SHA256.HashData(TarFiles.Pack(data)), 0, 4)}";
        ArchivedFile[] control =
        [
            new("control", Control(version, binary, data.Sum(file => file.Content.LongLength))),
            new("md5sums", string.Concat(data.Select(Checksum))),
            .. Scripts.Select(script => new ArchivedFile(script, EmbeddedText.Read($"debian/{script}"), isExecutable: true)),
        ];
        return new ServicePackage($"{Name}_{release}_{binary.Board.Architecture}.deb", version, DebArchive.Pack(control, data));
    }

#pragma warning disable CA5351 // dpkg --verify knows only MD5, and looks for damage, not for forgery.
    private static string Checksum(ArchivedFile file) => $"{Convert.ToHexStringLower(MD5.HashData(file.Content))}  {file.Path}\n";
#pragma warning restore CA5351

    private static string Control(string version, FlightBinary binary, long bytes) => $"""
        Package: {Name}
        Version: {version}
        Architecture: {binary.Board.Architecture}
        Maintainer: The rccm maintainers
        Installed-Size: {(bytes / 1024) + 1}
        Depends: libc6{(binary.Glibc is { } glibc ? $" (>= {glibc})" : "")}, passwd
        Section: embedded
        Priority: optional
        Description: tube-certified trajectory tracking for PX4 and ArduPilot
         The rccm flight service, with one certificate, vehicle and plan.

        """;

    private static string Launcher(Payload payload) => $"""
        #!/bin/sh
        # rccm-flight with this image's files and options. It also runs from a package that is only unpacked.
        usr=$(dirname "$(readlink -f "$0")")/..
        exec "$usr/bin/rccm-flight" \
            --cert "$usr/share/rccm/certificate.rccm.json" --vehicle "$usr/share/rccm/vehicle.toml" \
            --plan "$usr/share/rccm/plan.csv" \
            --connect {string.Join(' ', payload.Options.Prepend(payload.Link.ToString()).Select(ShellText.Quote))} "$@"

        """;
}
