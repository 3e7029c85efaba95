using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Formats;
using Rccm.Formats.Vehicles;
using Rccm.Records.Autopilots;

namespace Rccm.Calibration;

/// <summary>Finds the pack: how many cells it has, how far it sags, and what a hover draws from it.</summary>
internal sealed class BatteryCalibration
{
    /// <summary>Of a lithium cell at rest, in volts: full, empty, and the limits of what one can be found at.</summary>
    private const double FullCell = 4.2, EmptyCell = 3.5, HighestCell = 4.4, LowestCell = 3;

    /// <summary>The most that a vehicle file may state, in V and A.</summary>
    private const double HighestVoltage = 65, HighestCurrent = 300;

    /// <summary>In hours: how long the pack of a multirotor lasts in a hover.</summary>
    private const double ShortestHover = 5 / 60.0, LongestHover = 60 / 60.0;

    /// <summary>As a share of the full voltage.</summary>
    private static readonly Quantity Sag = new(Usual: new(0.01, 0.09), Possible: new(0, 0.25), Negligible: 0.005);

    private static readonly Quantity Current = new(Usual: new(1, 100), Possible: new(0.5, HighestCurrent), Negligible: 0);

    private readonly Dictionary<FlightRecord, PackFit> fits = [];
    private bool sags, underEmpty;

    public BatteryCalibration(IEnumerable<FlightRecord> records, Vehicle start, FindingList findings)
    {
        foreach (FlightRecord record in records)
        {
            if (PackFit.Of(record) is { HighestResting: >= LowestCell and <= HighestVoltage } fit)
            {
                fits[record] = fit;
            }
        }

        Battery = fits.Count > 0 ? Fit(start.Battery, findings) : start.Battery;
    }

    /// <summary>What to write.</summary>
    public Battery? Battery { get; }

    /// <summary>The verdicts on its keys, with what would show each. There are none if the logs have no voltage.</summary>
    public List<(string Key, Verdict Verdict, string Advice)> Verdicts { get; } = [];

    /// <summary>The voltage that a hover takes, over the voltage that was left in these flights.</summary>
    public double SagShare
    {
        get
        {
            double resting = fits.Values.Select(fit => (fit.HighestResting + fit.LowestResting) / 2)
                .DefaultIfEmpty(Battery?.FullVoltage ?? 1).Average();
            double sag = Battery?.Resistance * Battery?.HoverCurrent ?? 0;
            return sag / Math.Max(resting - sag, resting / 2);
        }
    }

    /// <summary>
    /// A flight's voltage over that of a hover on a full pack. It is 1 unless thrust is known to follow the voltage: the pack is
    /// a real one that sags and gives current, it was within its range, and the autopilot does not make up for the voltage.
    /// </summary>
    public double VoltageShare(LoggedFlight flight)
    {
        LogFacts facts = flight.Record.Facts;
        bool follows = sags && !underEmpty && fits.GetValueOrDefault(flight.Record)?.HoverCurrent is not null
            && facts.Parameters.GetValueOrDefault(facts.IsArduPilot ? "MOT_BAT_VOLT_MAX" : "MC_BAT_SCALE_EN", double.NaN) == 0;
        double[] volts =
        [
            .. flight.Stretches.SelectMany(each => flight.Record.Voltage.Within(each.Start, each.Start + each.Seconds))
                .Select(reading => reading.Value),
        ];
        return follows && volts.Length > 0 ? volts.Average() / Battery!.ReferenceVoltage : 1;
    }

    /// <summary>The autopilot's own count if the voltage allows it, or the starting pack's, or the fewest that fit.</summary>
    private static int Cells(LogFacts facts, PackFit fit, Battery? kept)
    {
        double stated = facts.Parameters.GetValueOrDefault("BAT1_N_CELLS", facts.Parameters.GetValueOrDefault("BAT_N_CELLS"));
        bool keptFits = kept is not null
            && fit.LowestResting >= 0.95 * kept.EmptyVoltage && fit.HighestResting <= 1.05 * kept.FullVoltage;
        return stated >= 1 && fit.HighestResting / stated is >= LowestCell and <= HighestCell ? (int)stated
            : keptFits ? CellsOf(kept!)
            : (int)Math.Ceiling(fit.HighestResting / HighestCell);
    }

    private static int CellsOf(Battery pack) => Math.Max((int)Math.Round(pack.FullVoltage / FullCell), 1);

    private static Verdict Derived(double value) => new(value, Evidence.Derived, new(value, value));

    private Battery? Fit(Battery? kept, FindingList findings)
    {
        int[] counts = [.. fits.Select(each => Cells(each.Key.Facts, each.Value, kept))];
        int cells = counts.Max();
        (double highest, double lowest) = (fits.Values.Max(fit => fit.HighestResting), fits.Values.Min(fit => fit.LowestResting));
        if (counts.Min() < cells && fits.Values.Min(fit => fit.HighestResting) < LowestCell * cells)
        {
            throw new InputException($"These logs are of packs of {counts.Min()} and {cells} cells. Give logs of one vehicle.");
        }

        string named = cells == 1 ? "one cell" : $"{cells} cells";
        bool samePack = kept is not null && CellsOf(kept) == cells;
        double full = Math.Min(samePack ? kept!.FullVoltage : FullCell * cells, HighestVoltage);
        double empty = samePack ? kept!.EmptyVoltage : EmptyCell * cells;
        Estimate share = fits.Values.Select(fit => fit.Sag).MinBy(sag => sag.Uncertainty).Times(1 / full);
        double keptShare = kept is null ? 0 : kept.Resistance * kept.HoverCurrent / kept.FullVoltage;
        Verdict sag = Sag.Judge(share, keptShare, samePack ? findings.IfMeasured(vehicle => vehicle.Battery, 0) : null);
        sags = share.Value - share.Uncertainty > Sag.Negligible;
        if (kept is null && !sags)
        {
            return null;
        }

        if (!samePack)
        {
            findings.Warn($"At {highest:F1} V this is a pack of {named}, so [battery] is rewritten.");
        }

        underEmpty = lowest < empty;
        if (underEmpty)
        {
            findings.Warn($"The pack rested at {lowest:F1} V, which is under {empty:F1} V, where a pack of {named} is empty. "
                + "Check the voltage sensor and battery.empty_voltage.");
            empty = Math.Max(lowest, full / 2);
        }

        Battery like = kept ?? BuiltInVehicles.Default.Battery!;
        Estimate? drawn = fits.Values.Select(fit => fit.HoverCurrent).MaxBy(each => each?.Value);
        Verdict current = Current.Judge(drawn, like.HoverCurrent, 0);
        double ohms = full / current.Value;
        Verdict resistance = sag with { Value = sag.Value * ohms, Uncertainty = sag.Uncertainty * ohms };
        Verdicts.AddRange(
            ("battery.full_voltage", Derived(full), $"it is that of {named}"),
            ("battery.empty_voltage", Derived(empty), $"it is that of {named}"),
            ("battery.capacity_ah", Capacity(like.CapacityAh, current.Value), "check it against the pack's label"),
            ("battery.resistance", resistance, "log some seconds on the ground too"),
            ("battery.hover_current", current, "fit a current sensor"));
        double[] values = [.. Verdicts.Select(each => FindingList.Rounded(each.Verdict.Value))];
        return new Battery(values[0], values[1], values[2], values[3], values[4]);
    }

    /// <summary>The autopilot's own figure, by which it counts the charge. A log is too short to measure one.</summary>
    private Verdict Capacity(double kept, double current)
    {
        double stated = fits.Keys.Select(record => record.Facts).Max(
            facts => facts.Parameters.GetValueOrDefault(facts.IsArduPilot ? "BATT_CAPACITY" : "BAT1_CAPACITY")) / 1000;
        var possible = new Interval(ShortestHover * current, LongestHover * current);
        return possible.Contains(stated) ? Derived(stated)
            : possible.Contains(kept) ? Derived(kept) with { Evidence = Evidence.Kept }
            : Derived(Math.Clamp(kept, possible.Low, possible.High)) with { Evidence = Evidence.Typical };
    }
}
