using Rccm.Calibration.Logs;
using Rccm.Calibration.Truth;
using Rccm.Control;

namespace Rccm.Fuzz.Logs;

/// <summary>Small logs and true paths, and what is done with each.</summary>
internal static class LogSamples
{
    private const string Source = "input";

    private static readonly Lazy<Moment[]> Flight = new(() => [.. HandFlight.Fly(6)]);
    private static readonly Lazy<FlightRecord> Record = new(() => ReadRecord(LogWriter.DataFlash(Flight.Value)));

    public static byte[] ULog() => LogWriter.ULog(HandFlight.Fly(0.12));

    public static byte[] DataFlash() => LogWriter.DataFlash(HandFlight.Fly(0.45));

    public static string MotionCapture() =>
        "t [ms],x,y,z\n" + Rows(m => $"{m.Millis},{m.Position.X:F3},{m.Position.Y:F3},{m.Position.Z:F3}");

    public static string Rtklib() => "% program : RTKLIB\n%  GPST  latitude(deg) longitude(deg)  height(m)   Q  ns\n" + Rows(m =>
        $"2024/05/17 09:30:{m.Millis / 1e3:F3}  {LatitudeOf(m.Position):F9}  {LongitudeOf(m.Position):F9}  "
        + $"{47 - m.Position.Z:F3}  1  14");

    // A degree of each is this long at that latitude.
    public static double LatitudeOf(Vec3 ned) => LogWriter.LatitudeDeg + (ned.X / 111_269.3);

    public static double LongitudeOf(Vec3 ned) => LogWriter.LongitudeDeg + (ned.Y / 68_524.9);

    public static void ReadLog(byte[] log) => Stretch.Cut(ReadRecord(log));

    public static void ReadTruth(string text) =>
        EstimatorError.Measure(Record.Value, TruePath.Parse(text, Source, null, Record.Value.Facts.Origin), null);

    private static FlightRecord ReadRecord(byte[] log) => OnboardRecorder.Read(new MemoryStream(log), Source);

    private static string Rows(Func<Moment, string> row) =>
        string.Concat(Flight.Value.Where(m => m.Millis % 200 == 0).Select(m => row(m) + "\n"));
}
