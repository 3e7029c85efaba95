namespace Rccm.Companion.ArduPilot;

/// <summary>The Lua script that stops an ArduCopter whose companion has died. It travels inside the program.</summary>
internal static class WatchdogScript
{
    public const string FileName = "rccm-watchdog.lua";

    public static string Text()
    {
        using var reader = new StreamReader(typeof(WatchdogScript).Assembly.GetManifestResourceStream(FileName)!);
        return reader.ReadToEnd();
    }
}
