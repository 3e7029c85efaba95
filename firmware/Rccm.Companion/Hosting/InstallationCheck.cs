using System.Text.Json.Nodes;
using Rccm.Companion.Links;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;

namespace Rccm.Companion.Hosting;

/// <summary><c>--check-files</c>: all of a start that needs no autopilot. It opens no link, so it can run beside a service.</summary>
internal static class InstallationCheck
{
    public static ExitStatus Run(Invocation call)
    {
        if (call.Get(call.Options.Connect) is { } url)
        {
            LinkAddress.Parse(url);
        }

        call.LoadKey();
        (OnboardCertificate certificate, VehicleProfile vehicle, Trajectory plan) =
            (call.LoadCertificate(), call.LoadVehicle(), call.LoadPlan());
        var loop = new FlightLoop(call.Settings, vehicle, certificate, plan);
        loop.Tick(0);

        var checks = new FileChecks(certificate, plan, vehicle, call.Settings.DisturbanceBound);
        string? objection = checks.Findings == Findings.None ? null : $"{checks.WhyUnproved} {checks.WhyOpen}".Trim();
        if (objection is not null && !call.Settings.FlyUncertified)
        {
            throw new RefusalException(objection);
        }

        call.Printer.Warn(objection);
        call.Printer.Result(
            new JsonObject { ["certifiable"] = objection is null, ["plan_s"] = plan.Duration, ["tube_m"] = loop.Status.Tube },
            $"The files are in order: a plan of {plan.Duration:F1} s, "
                + (objection is null ? $"with a tube of {loop.Status.Tube:F2} m." : "to be flown uncertified."));
        return ExitStatus.Yes;
    }
}
