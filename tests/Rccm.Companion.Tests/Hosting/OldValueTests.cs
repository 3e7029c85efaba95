using Rccm.Companion.Hosting;
using Rccm.Companion.Parameters;
using Rccm.Flight;
using Rccm.Mavlink;
using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Trials;

namespace Rccm.Companion.Tests;

public sealed class OldValueTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly StringWriter printed = new();

    private string Saved => scratch.PathOf(OldValuesFile.Name);

    public void Dispose()
    {
        scratch.Dispose();
        printed.Dispose();
    }

    [Theory]
    [InlineData("px4", "COM_OBL_RC_ACT", 3)]
    [InlineData("ardupilot", "ATC_ACCEL_R_MAX", 163512.34375)]
    public void What_is_set_is_printed_saved_and_put_back_to_the_last_bit(string autopilot, string name, double tuned)
    {
        Lockstep run = Check(autopilot, name, tuned);
        Parameter parameter = run.Vehicle.Autopilot.Parameters.Find(name)!;
        Assert.Equal(FlightOutcome.Checked, run.Status.Outcome);
        Assert.Contains($"{name} was {(float)tuned}", printed.ToString());
        Assert.NotEqual(tuned, parameter.Value);

        Assert.Equal([Restored.PutBack], Restore(run.Vehicle));
        Assert.Equal(tuned, parameter.Value);
        Assert.Equal([Restored.AlreadyBack], Restore(run.Vehicle));
    }

    [Fact]
    public void A_value_that_the_pilot_has_chosen_since_is_left_and_so_is_an_armed_vehicle()
    {
        SimulatedVehicle vehicle = Check("ardupilot", "ATC_ACCEL_R_MAX", 110000).Vehicle;
        Parameter parameter = vehicle.Autopilot.Parameters.Find("ATC_ACCEL_R_MAX")!;
        vehicle.Autopilot.PilotArms();
        Assert.Equal((Restored.NotYet, 0), (Restore(vehicle)[0], parameter.Value));

        vehicle.Autopilot.PilotDisarms();
        parameter.Value = 90000;
        Assert.Equal((Restored.ChangedSince, 90000), (Restore(vehicle)[0], parameter.Value));
    }

    [Fact]
    public void A_service_that_restarts_does_not_set_again_what_was_put_back_but_a_new_command_does()
    {
        Check("px4", "COM_OF_LOSS_T", 1);

        Assert.Equal(FlightOutcome.Refused, Check("px4", "COM_OF_LOSS_T", 1, restarted: true).Status.Outcome);
        Assert.Equal(FlightOutcome.Checked, Check("px4", "COM_OF_LOSS_T", 2).Status.Outcome);
        Assert.Equal((2, 3), (Assert.Single(OldValuesFile.Load(Saved)).Old, File.ReadAllLines(Saved).Length));
    }

    [Theory]
    [InlineData("parameter,old,new\nNOT A NAME,1,2\n", "not the name of a parameter")]
    [InlineData("parameter,old,new\nGUID_TIMEOUT,1e60,2\n", "too large")]
    [InlineData("parameter,new\nGUID_TIMEOUT,2\n", "old")]
    public void A_bad_file_is_refused_before_anything_is_sent(string text, string cause)
    {
        (ExitCode status, _, string error) = CommandLineTests.Run("--restore-parameters", scratch.Write("bad.csv", text));

        Assert.Equal(ExitCode.BadInput, status);
        Assert.Contains(cause, error);
    }

    private Lockstep Check(string autopilot, string name, double value, bool restarted = false)
    {
        AutopilotKind kind = Enum.Parse<AutopilotKind>(autopilot, ignoreCase: true);
        var run = new Lockstep(Plans.Scenario(Plans.Hover(1), kind) with
        {
            Autopilot = new AutopilotSettings(kind) { Parameters = new Dictionary<string, double> { [name] = value } }.Prepared(),
            Configure = settings => settings.SetParameters = settings.CheckOnly = true,
        });
        var keeper = new OldValueKeeper(run.Loop.ParameterChanges, scratch.Folder, new Printer(printed, printed, json: false));
        if (restarted)
        {
            keeper.LeaveEarlierOnesAlone();
        }

        while (!run.IsOver)
        {
            run.Step();
            keeper.OnTick(run.Status);
            keeper.CatchUp();
        }

        return run;
    }

    private Restored[] Restore(SimulatedVehicle vehicle)
    {
        // What the last listener left on the link is not for this one.
        long start = vehicle.World.NowMicros + 100_000;
        vehicle.AdvanceTo(start);
        while (vehicle.TryTransmit(out _))
        {
        }

        var restoration = new Restoration(new FlightSettings(), OldValuesFile.Load(Saved));
        for (long micros = start; micros < start + 1_000_000; micros += 4000)
        {
            vehicle.AdvanceTo(micros);
            while (vehicle.TryTransmit(out ArraySegment<byte> bytes))
            {
                restoration.Receive([.. bytes], bytes.Count, micros / 1e6);
            }

            MavlinkWriter requests = restoration.Tick(micros / 1e6);
            vehicle.Receive(requests.Buffer.AsSpan(0, requests.Length));
        }

        return restoration.Results;
    }
}
