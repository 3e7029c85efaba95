namespace Rccm.Companion.Tests;

/// <summary>Runs the script that the program prints, on ArduPilot's version of Lua, with stand-ins for its bindings.</summary>
public class WatchdogScriptTests
{
    /// <summary>Messages of one number come for the first second. It prints each change of mode, with its time.</summary>
    private const string ArduCopter = """
        local mode, id, flying, can_brake = tonumber(arg[2]), tonumber(arg[3]), arg[4] == "True", arg[5] == "True"
        local now, queued, signs = 0, 0, 0
        function millis() return now end
        arming = { is_armed = function() return true end }
        gcs = {
            send_text = function() end,
            send_named_float = function(_, name) signs = signs + (name == "rccm_wdog" and 1 or 0) end,
        }
        mavlink = {
            init = function() end,
            register_rx_msgid = function() end,
            receive_chan = function()
                if queued == 0 then return end
                queued = queued - 1
                return string.rep("x", 9) .. string.pack("<I3", id)
            end,
        }
        vehicle = {
            get_mode = function() return mode end,
            get_likely_flying = function() return flying end,
            set_mode = function(_, wanted)
                if wanted == 17 and not can_brake then return false end
                mode = wanted
                io.write(mode, " at ", now)
                return true
            end,
        }

        local update, wait = dofile(arg[1])
        while now < 3000 do
            now = now + wait
            queued = now <= 1000 and 5 or 0
            update, wait = update()
        end
        assert(signs == 6)
        """;

    [Theory]
    [InlineData(4, 82, true, true, "17 at 1300")]
    [InlineData(4, 82, true, false, "9 at 1300")]
    [InlineData(4, 82, false, true, "9 at 1300")]
    [InlineData(4, 84, true, true, "")]
    [InlineData(5, 82, true, true, "")]
    public void It_stops_the_vehicle_only_when_attitude_setpoints_stop_in_guided(
        int mode, int message, bool flying, bool canBrake, string changes)
    {
        using var scratch = new Scratch();
        string script = scratch.Write("watchdog.lua", CommandLineTests.Run("--print-watchdog").Output);
        string[] arguments =
            [scratch.Write("copter.lua", ArduCopter), script, $"{mode}", $"{message}", $"{flying}", $"{canBrake}"];

        Assert.Equal(changes, ProcessRun.Of(Needs.Program("lua5.3"), arguments).Expect(0).Output);
    }
}
