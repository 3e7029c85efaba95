using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Logs;

namespace Rccm.Companion.Hosting;

/// <summary>The files of a command line, made into a flight loop.</summary>
internal sealed record LoadedFlight(FlightLoop Loop, Trajectory Plan, bool Certifiable, ControllerLogHeading Heading)
{
    /// <summary>Files that cannot be certified are refused before a link is opened, unless the operator insists.</summary>
    public static LoadedFlight From(Invocation call)
    {
        (Trajectory plan, OnboardCertificate certificate, VehicleProfile vehicle) =
            (call.LoadPlan(), call.LoadCertificate(), call.LoadVehicle());
        ChooseDisturbanceBound(call, plan);
        var checks = new FileChecks(certificate, plan, vehicle, call.Settings.DisturbanceBound);
        string? objection = checks.Findings == Findings.None ? null : $"{checks.WhyUnproved} {checks.WhyOpen}".Trim();
        if (objection is not null && !call.Settings.FlyUncertified)
        {
            throw new RefusalException(objection);
        }

        call.Printer.Warn(objection);
        FlightOptions options = call.Options;
        return new LoadedFlight(
            new FlightLoop(call.Settings, vehicle, certificate, plan),
            plan,
            Certifiable: objection is null,
            ControllerLogHeading.Of(
                certificate, call.Get(options.Certificate)!, call.Get(options.Vehicle)!, call.Get(options.Plan)!));
    }

    /// <summary>The plan keeps clear of obstacles by the tube of its own bound, and by no wider one.</summary>
    private static void ChooseDisturbanceBound(Invocation call, Trajectory plan)
    {
        if (!call.Has(call.Options.DisturbanceBound))
        {
            call.Settings.DisturbanceBound = plan.DisturbanceBound;
        }
        else if (call.Settings.DisturbanceBound > plan.DisturbanceBound)
        {
            call.Printer.Warn($"the plan was made for a disturbance of {plan.DisturbanceBound} m/s², so the wider tube of "
                + $"{call.Settings.DisturbanceBound} m/s² may reach its obstacles.");
        }
    }
}
