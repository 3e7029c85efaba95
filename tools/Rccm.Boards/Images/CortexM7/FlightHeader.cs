using System.Globalization;
using System.Text.Json;
using Rccm.Flight;

namespace Rccm.Boards.Images.CortexM7;

/// <summary>rccm_flight.h, with one image's constants. Its enumerations are written from the C#, so they cannot drift.</summary>
internal static class FlightHeader
{
    public const string FileName = "rccm_flight.h";

    private const string Placeholder = "/* What 'rccm image' writes here */";

    private static string Template => EmbeddedText.Read($"cortex/Library/{FileName}");

    public static string Write(Payload payload, uint fingerprint, int arenaBytes) => Template.Replace(
        Placeholder,
        $"""
        {Enumeration<FlightPhase>("PHASE")}

        {Enumeration<FlightOutcome>("OUTCOME")}

        /* Bits: why a tick is not certified. */
        {Enumeration<Doubts>("DOUBT")}

        /* Bits: why the flight code gave the vehicle back. */
        {Enumeration<Faults>("FAULT")}

        #define RCCM_FLIGHT_DIGEST "{payload.Onboard.Digest}" /* of the certificate */
        #define RCCM_FLIGHT_FINGERPRINT 0x{fingerprint:x8}u /* of all that was compiled, the mission included */
        #define RCCM_FLIGHT_PERIOD_MICROS {payload.PeriodMicros}
        #define RCCM_FLIGHT_BAUD {payload.Link.Number}
        #define RCCM_FLIGHT_ARENA_BYTES {arenaBytes} /* within the library's own .bss */
        """,
        StringComparison.Ordinal);

    private static string Enumeration<T>(string prefix)
        where T : struct, Enum
    {
        IEnumerable<string> members = Enum.GetNames<T>().Select(name =>
            $"RCCM_{prefix}_{JsonNamingPolicy.SnakeCaseUpper.ConvertName(name)} = "
            + Convert.ToInt32(Enum.Parse<T>(name), CultureInfo.InvariantCulture));
        return $"enum {{\n{string.Join(",\n", members.Chunk(3).Select(line => "    " + string.Join(", ", line)))}\n}};";
    }
}
