using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Logs;
using Rccm.Formats.Onboard;
using Rccm.Formats.Tuning;

namespace Rccm.Companion.Hosting;

/// <summary>The files of a command line, made into a flight loop.</summary>
internal sealed record LoadedFlight(FlightLoop Loop, Trajectory Plan, bool Certifiable, ControllerLogHeading Heading)
{
    /// <summary>Files that cannot be certified are refused before a link is opened, unless the operator insists.</summary>
    public static LoadedFlight From(Invocation call)
    {
        (Trajectory plan, VehicleProfile vehicle) = (call.LoadPlan(), call.LoadVehicle());
        FlightConditions conditions = call.Settings.Conditions = call.ConditionsFor(plan);
        string? named = call.Get(call.Options.Certificate);
        double period = call.Settings.Period;
        OnboardCertificate certificate =
            new LoopChoice(named is null ? null : OnboardCertificates.Load(named), vehicle, conditions, period).For(plan);
        string name = named ?? certificate.BuiltInName;
        var checks = new FileChecks(certificate, plan, vehicle, conditions, period);
        string? objection = checks.Findings == Findings.None ? null : $"{checks.WhyUnproved} {checks.WhyOpen}".Trim();
        if (objection is not null && !call.Settings.FlyUncertified)
        {
            throw new RefusalException(objection);
        }

        call.Printer.Warn(objection);
        call.Printer.Warn(checks.WhyTooWide.Length > 0 ? checks.WhyTooWide : null);
        call.Printer.Warn(certificate.CoversLoop ? null : FileChecks.ModelOnly);
        FlightOptions options = call.Options;
        return new LoadedFlight(
            new FlightLoop(call.Settings, vehicle, certificate, plan),
            plan,
            Certifiable: objection is null,
            ControllerLogHeading.Of(certificate, name, call.Get(options.Vehicle)!, call.Get(options.Plan)!) with
            {
                Terms = FlightTerms.Of(checks.Closure.Budget, checks.Settings),
            });
    }
}
