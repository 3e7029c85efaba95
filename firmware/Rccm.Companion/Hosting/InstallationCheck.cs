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
        (FlightLoop loop, Trajectory plan, bool certifiable) = Prepare(call);
        loop.Tick(0);
        call.Printer.Result(
            new JsonObject { ["certifiable"] = certifiable, ["plan_s"] = plan.Duration, ["tube_m"] = loop.Status.Tube },
            $"The files are in order: a plan of {plan.Duration:F1} s, "
                + (certifiable ? $"with a tube of {loop.Status.Tube:F2} m." : "to be flown uncertified."));
        return ExitStatus.Yes;
    }

    /// <summary>Reads the files into a flight loop. Files that cannot be certified are refused, unless the operator insists.</summary>
    public static (FlightLoop Loop, Trajectory Plan, bool Certifiable) Prepare(Invocation call)
    {
        (Trajectory plan, OnboardCertificate certificate, VehicleProfile vehicle) =
            (call.LoadPlan(), call.LoadCertificate(), call.LoadVehicle());
        var checks = new FileChecks(certificate, plan, vehicle, call.Settings.DisturbanceBound);
        string? objection = checks.Findings == Findings.None ? null : $"{checks.WhyUnproved} {checks.WhyOpen}".Trim();
        if (objection is not null && !call.Settings.FlyUncertified)
        {
            throw new RefusalException(objection);
        }

        call.Printer.Warn(objection);
        return (new FlightLoop(call.Settings, vehicle, certificate, plan), plan, objection is null);
    }
}
