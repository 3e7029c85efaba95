using System.Text.Json.Nodes;
using Rccm.Companion.Links;
using Rccm.Control;
using Rccm.Flight;

namespace Rccm.Companion.Hosting;

/// <summary>
/// <c>--check-files</c>: all of a start that needs no autopilot. It opens no link, so it can run beside a service.
/// </summary>
internal static class InstallationCheck
{
    public static ExitCode Run(Invocation call)
    {
        if (call.Get(call.Options.Connect) is { } url)
        {
            LinkAddress.Parse(url);
        }

        call.LoadKey();
        call.Peripherals(new());
        (FlightLoop loop, Trajectory plan, bool certifiable, _) = LoadedFlight.From(call);
        loop.Tick(0);
        call.Printer.Result(
            new JsonObject { ["certifiable"] = certifiable, ["plan_s"] = plan.Duration, ["tube_m"] = loop.Status.Tube },
            $"The files are in order: a plan of {plan.Duration:F1} s, "
                + (certifiable ? $"with a tube of {loop.Status.Tube:F2} m." : "to be flown uncertified."));
        return ExitCode.Yes;
    }
}
