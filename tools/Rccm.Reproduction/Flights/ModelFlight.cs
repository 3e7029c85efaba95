using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Synthesis.Plants;

namespace Rccm.Reproduction.Flights;

/// <summary>What turns the geodesic into an input.</summary>
internal enum Feedback
{
    /// <summary>The certificate's own law: the integral of Y·W⁻¹·γ_s, or min-norm where there is no Y.</summary>
    Certified,

    /// <summary>The least change to u* that meets the energy condition.</summary>
    MinNorm,

    /// <summary>u = u*.</summary>
    None,
}

/// <summary>
/// Flies any plant on its own model with the onboard geodesic and laws, from a start on the nominal trajectory.
/// The feedback u − u* is held for a tick of 250 Hz, as in the paper.
/// </summary>
/// <param name="Certificate">A polynomial metric.</param>
/// <param name="Nominal">What to track.</param>
/// <param name="Wind">w(t).</param>
internal sealed record ModelFlight(Certificate Certificate, NominalTrajectory Nominal, Func<double, double[]> Wind)
{
    private const double Period = 0.004;

    public Feedback Feedback { get; init; }

    /// <summary>The paper's wind along a direction, whose length is the wind's peak.</summary>
    public static Func<double, double[]> PaperWind(params double[] peak) =>
        seconds => [.. peak.Select(component => (0.8 + 0.2 * Math.Sin(0.2 * Math.PI * seconds)) * component)];

    public Track Fly(CancellationToken cancel = default)
    {
        Plant plant = PlantCatalog.Find(Certificate.PlantName, Certificate.PlantParameters)!;
        var model = new PlantModel(plant);
        GeodesicLaw law = CreateLaw(plant, model);
        double[] state = Nominal.At(0).State, knownWind = Nominal.Disturbance ?? new double[plant.Disturbances.Count];
        List<Tick> ticks = [];
        for (int tick = 0; tick * Period <= Nominal.Duration; tick++)
        {
            cancel.ThrowIfCancellationRequested();
            double seconds = tick * Period;
            (double[] reference, double[] planned) = Nominal.At(seconds);
            double[] input = new double[planned.Length];
            LawResult result = law.Control(state, reference, planned, knownWind, input);
            input = Feedback == Feedback.None ? planned : input;
            ticks.Add(new Tick(seconds, [.. state, .. input], [.. reference, .. planned], result));

            double[] Applied(double time) =>
                [.. Nominal.At(Math.Min(time, Nominal.Duration)).Input.Select((u, i) => u + input[i] - planned[i])];
            state = model.Step(state, seconds, Period, Applied, Wind);
        }

        return new Track(plant, ticks);
    }

    private GeodesicLaw CreateLaw(Plant plant, PlantModel model)
    {
        MetricData metric = OnboardCertificates.Metric(
            Certificate, [.. plant.States.Select(state => state.Name)], [.. plant.Inputs.Select(input => input.Name)]);
        return Feedback == Feedback.MinNorm || Certificate.Y is null
            ? new MinNormLaw(
                metric, model, Certificate.Lambda, Certificate.Method == CertificateMethod.Ccm ? 0 : Certificate.Mu!.Value)
            : new IntegralLaw(metric);
    }
}
