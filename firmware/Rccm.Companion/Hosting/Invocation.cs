using System.CommandLine;
using Rccm.Companion.Links;
using Rccm.Companion.Peripherals;
using Rccm.Companion.Service;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Telemetry;
using Rccm.Formats.Vehicles;

namespace Rccm.Companion.Hosting;

/// <summary>One parsed command line, and what it names.</summary>
internal sealed class Invocation(FlightOptions options, ParseResult parsed, Printer printer)
{
    public FlightOptions Options => options;

    public Printer Printer => printer;

    public FlightSettings Settings { get; } = options.SettingsFrom(parsed);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    public OnboardCertificate LoadCertificate() =>
        OnboardCertificates.Load(Get(options.Certificate) ?? CertificateFile.DefaultName);

    public FlightConditions ConditionsFor(Trajectory plan) => options.ConditionsFrom(parsed, plan);

    public VehicleProfile LoadVehicle() => VehicleFile.Load(Required(options.Vehicle)).ToProfile();

    public Trajectory LoadPlan() =>
        PlanFile.Load(Required(options.Plan), Has(options.Frame) ? Get(options.Frame) : null, printer.Warn);

    public List<Peripheral> Peripherals(FlightPanel panel) => options.Peripherals.Devices(parsed, panel, Drivers.OfThisBoard);

    public byte[]? LoadKey()
    {
        if (Get(options.SigningKey) is not { } path)
        {
            return null;
        }

        byte[] key = SigningKeyFile.Load(path);
        if (!OperatingSystem.IsWindows() && File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead))
        {
            printer.Warn($"every user of this computer can read the signing key. Run 'chmod o-r {path}'.");
        }

        return key;
    }

    public ILink OpenLink()
    {
        byte[]? key = LoadKey();
        ILink link = Link.Open(Required(options.Connect));
        return key is null ? link : new SignedLink(link, key);
    }

    private string Required(Option<string> option) =>
        Get(option) ?? throw new InputException($"{option.Name} is needed. See 'rccm-flight --help'.");
}
