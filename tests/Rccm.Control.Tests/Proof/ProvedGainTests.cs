using Rccm.Formats.Certificates;
using static Rccm.Control.Tests.Fixtures;

namespace Rccm.Control.Tests;

/// <summary>
/// Holds the proof's figures against the controller that flies, for every input and output. The two share no equation, so the
/// figures must agree from above on every vehicle of the set, and from below on its worst.
/// </summary>
public class ProvedGainTests
{
    private static readonly LoopInput[] Inputs = [.. Enum.GetValues<LoopInput>().Where(input => input != LoopInput.Start)];

    /// <summary>With quick observers, as a quiet vehicle is given.</summary>
    private static readonly OnboardCertificate Quick = Flat.With(new LoopGains([220, 126, 27, 350, 18, 50, 20, 200, 60, 0, 1.3]));

    [Theory]
    [InlineData(0.055, 0.03, 0.048, 0.02, false)]
    [InlineData(0.055, 0.03, 0.048, 0.09, true)]
    [InlineData(0.02, 0.01, 0.06, 0.0, true)]
    [InlineData(0.12, 0.062, 0.03, 0.02, false)]
    public void No_vehicle_within_the_tolerances_passes_any_proved_gain_and_the_worst_comes_near_each(
        double lag, double delay, double motorLag, double ohms, bool quick)
    {
        (OnboardCertificate certificate, ControllerSettings settings) = (quick ? Quick : Flat, Told(lag, delay, motorLag, ohms));

        double[,] shares = LargestShares(certificate, ProofCache.Of(certificate, settings), settings, vehicles: 16);

        foreach ((LoopOutput output, LoopInput input) in Cells())
        {
            double share = shares[(int)output, (int)input];

            // Turning has both axes at once, which no flight along one reaches. Noise is the roughest input, and has the largest
            // allowance for the vehicles between the grid's nodes.
            double least =
                input is LoopInput.VelocityNoise or LoopInput.PositionNoise ? 0.4 : output == LoopOutput.Turning ? 0.6 : 0.65;
            Assert.True(double.IsNaN(share) || (share > least && share <= 1), $"{output} from {input}: {share}");
        }

        // An input of the observer of position alone reaches neither the other observer nor its own through the vehicle.
        Assert.InRange(Cells().Count(cell => double.IsNaN(shares[(int)cell.Output, (int)cell.Input])), 0, 3);
    }

    [Fact]
    public void An_observer_that_differs_from_the_proved_one_is_caught() => Assert.True(
        LargestShares(
            Flat, ProofCache.Of(Quick, Told()), Told(), vehicles: 2)[(int)LoopOutput.Position, (int)LoopInput.Drift] > 1);

    [Fact]
    public void A_proof_that_leaves_out_the_loops_own_errors_is_caught()
    {
        ControllerSettings exact = Told(ohms: 0);
        (exact.Tolerances, exact.DisturbanceBound) = (new Tolerances { Lag = 0, Thrust = 0, Drag = 0 }, 1e-3);

        double[,] shares = LargestShares(Flat, ProofCache.Of(Flat, exact), Told(), vehicles: 4);

        Assert.All(
            [LoopOutput.Position, LoopOutput.Acceleration, LoopOutput.Jerk, LoopOutput.TiltResidual],
            output => Assert.True(shares[(int)output, (int)LoopInput.Fast] > 1.05));
    }

    [Fact]
    public void What_a_start_in_the_box_leaves_is_within_what_is_proved_and_not_far_from_it()
    {
        ControllerSettings settings = Told();
        LoopProof proof = ProofCache.Of(Flat, settings);
        var flight =
            new PulsedFlight(Flat, settings, Vehicle(settings, _ => 0.01) with { Drag = Allowed(settings).DragSlope.High });

        double[] left = flight.FromStart(-LoopProof.StartPosition, 0, LoopProof.StartWind, LoopProof.SettlingTime);

        Assert.All(Enum.GetValues<LoopOutput>(), output => Assert.True(left[(int)output] <= proof.Peak(output, LoopInput.Start)));
        Assert.InRange(left[(int)LoopOutput.Position] / proof.Peak(LoopOutput.Position, LoopInput.Start), 0.1, 1);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(0, 6)]
    [InlineData(1, 2)]
    [InlineData(1, 5)]
    [InlineData(2, 4)]
    [InlineData(2, 7)]
    public void Noise_in_one_band_gives_each_output_the_root_mean_square_that_is_predicted(int source, int band)
    {
        const int Tones = 6;
        double[][] spectra = [new double[NoiseSpectra.Bands], new double[NoiseSpectra.Bands], new double[NoiseSpectra.Bands]];
        spectra[source][band] = 1;
        ControllerSettings settings = Told(ohms: 0);
        PulsedFlight.Truth truth = Vehicle(settings, _ => 1) with { Latency = 0.026 };
        var axis = new TrueAxis(true, 14, truth.RateLag, truth.RateDelay - settings.RateDelay, truth.Gain, truth.Drag);
        double spacing = (NoiseSpectra.Edge(band + 1) - NoiseSpectra.Edge(band)) / Tones;
        double Noise(double t) =>
            Enumerable.Range(0, Tones).Sum(i => Math.Sin(((NoiseSpectra.Edge(band) + ((i + 0.5) * spacing)) * t) + (i * i)))
            * Math.Sqrt(2.0 / Tones);

        double[] predicted = new NoiseResponse(Quick.Gains, new VehicleSet(settings, Flat.Gravity), axis)
            .RootMeanSquares(new NoiseSpectra(spectra[0], spectra[1], spectra[2], 60, 1, 1), Flat.Gravity).Whole;
        double[] flown = new PulsedFlight(Quick, settings, truth).MeanSquares(
            t => source == 0 ? new() { Fast = Noise(t) } : source == 1 ? new() { Offset = Noise(t) }
                : new() { Turn = Flat.Gravity * Noise(t) },
            seconds: 2 * Math.PI / spacing);

        Assert.All(Enum.GetValues<LoopOutput>(), output => Assert.InRange(
            Math.Sqrt(flown[(int)output]), (0.88 * predicted[(int)output]) - 1e-3, (1.06 * predicted[(int)output]) + 1e-3));
    }

    [Fact]
    public void Noise_along_the_thrust_axis_shakes_nothing_and_noise_on_both_axes_adds_in_squares()
    {
        double[] none = new double[NoiseSpectra.Bands];
        double[] Everywhere(double rms) => [.. none.Select(_ => rms)];
        TubeBudget With(double across, double along)
        {
            ControllerSettings settings = Told();
            settings.Noise = new NoiseSpectra(Everywhere(double.Hypot(across, along)), none, none, 60, 1, 1, Everywhere(along));
            return new TubeBudget(Quick, settings);
        }

        (TubeBudget level, TubeBudget axial, TubeBudget both) = (With(0.1, 0), With(0, 0.2), With(0.1, 0.2));

        Assert.True(level.Shaking > 0.05 && axial.Noise > level.Noise);
        Assert.Equal(0, axial.Shaking);
        Assert.Equal(level.Shaking, both.Shaking, 1e-9);
        Assert.Equal(double.Hypot(level.Noise, axial.Noise), both.Noise, 1e-9);
    }

    [Fact]
    public void On_a_vehicle_that_is_exactly_its_model_the_gains_are_those_that_the_certificate_proves_in_continuous_time()
    {
        // A pure lag, at one of the certificate's own leads.
        LoopClaim claim = CertificateFile.Load("flat").Loop!;
        var settings = new ControllerSettings
        {
            Lead = claim.Leads[1] - Dt,
            ThrustLag = 0.03,
            DisturbanceBound = 1e-6,
            Tolerances = new() { Lag = 0, Thrust = 0, Latency = 0 },
        };

        LoopProof proof = ProofCache.Of(Flat, settings);

        foreach (LoopInput input in new[] { LoopInput.Fast, LoopInput.Drift, LoopInput.Offset, LoopInput.Departure })
        {
            Assert.Equal(
                1, proof.Peak(LoopOutput.Position, input) / claim.Peaks[(int)ClaimedOutput.Position][1][(int)input], 0.08);
            Assert.Equal(
                1, proof.Peak(LoopOutput.Acceleration, input) / claim.Peaks[(int)ClaimedOutput.Acceleration][1][(int)input],
                0.08);
        }
    }

    [Fact]
    public void A_loop_that_is_stable_on_its_file_and_not_at_a_corner_is_not_proved_and_has_no_margin()
    {
        ControllerSettings settings = Told(delay: 0.09);
        settings.Tolerances = new Tolerances { Lag = 1 };
        double Swing(double share) =>
            new PulsedFlight(Quick, settings, Vehicle(settings, _ => share)).FromStart(0, 1, 0, 7)[(int)LoopOutput.Position];

        var budget = new TubeBudget(Quick, settings);

        Assert.True(Swing(0.5) < 0.01 && Swing(1) > 1);
        Assert.Equal((PlanLimit.Stability, 0), (budget.Unfit, budget.Proof.LatencyLimit));
    }

    [Fact]
    public void The_delay_margin_is_where_the_loop_that_flies_goes_unstable_at_a_corner()
    {
        ControllerSettings settings = Told(lag: 0.02, delay: 0.002, motorLag: 0.02, ohms: 0);
        (settings.Tolerances, settings.DisturbanceBound) = (new Tolerances { Lag = 0, Thrust = 0.5, Latency = 0.01 }, 1e-3);
        OnboardCertificate stiff = Flat.With(new LoopGains([1400, 400, 45, 1500, 36, 700, 20, 200, 80, 0]));
        double Swing(double latency) => Enumerable.Range(0, 4).Max(corner =>
            new PulsedFlight(stiff, settings, Vehicle(settings, i => i == 3 ? corner % 2 : 1) with { Latency = latency })
                .FromStart(0, 1, 0, 7, level: corner < 2)[(int)LoopOutput.Position]);

        double limit = ProofCache.Of(stiff, settings).LatencyLimit;

        Assert.InRange(limit, 0.008, LoopProof.LongestLatency - Dt);
        Assert.True(Swing(limit) < 0.01 && Swing(limit + (3 * Dt)) > 0.01, $"{limit}: {Swing(limit)}, {Swing(limit + (3 * Dt))}");
    }

    private static IEnumerable<(LoopOutput Output, LoopInput Input)> Cells() =>
        Enum.GetValues<LoopOutput>().SelectMany(output => Inputs.Select(input => (output, input)));

    private static Allowances Allowed(ControllerSettings settings) => new(settings, Flat.Gravity);

    private static ControllerSettings Told(
        double lag = 0.055, double delay = 0.03, double motorLag = 0.048, double ohms = 0.02) => new()
        {
            Lead = lag,
            RateDelay = delay,
            ThrustLag = motorLag,
            Drag = new DragModel(0.2, 0.2, 0.01),
            Pack = new Pack(16.8, 14, 5, ohms, 17),
        };

    /// <summary>With each parameter at a share of its range, which is drawn by the parameter's number.</summary>
    private static PulsedFlight.Truth Vehicle(ControllerSettings told, Func<int, double> share, bool level = true)
    {
        Allowances allowed = Allowed(told);
        double off = told.Tolerances.Lag, gainError = level ? allowed.ThrustError : allowed.SlopeError;
        return new(
            told.Lead * double.Lerp(1 - off, 1 + off, share(0)), told.RateDelay * double.Lerp(1 - off, 1 + off, share(1)),
            told.ThrustLag * double.Lerp(1 - allowed.MotorLagShare, 1 + allowed.MotorLagShare, share(0)),
            double.Lerp(Dt / 2, told.Tolerances.Latency, share(2)),
            double.Lerp(1 - gainError, 1 + gainError, share(3)),
            double.Lerp(allowed.DragSlope.High, allowed.DragSlope.Low, share(4)));
    }

    /// <summary>
    /// By output and input, the largest share of the proved gain that is reached: at eight corners, at two that
    /// overshoot, and then on vehicles drawn at random.
    /// It is not a number where the proved gain is nothing.
    /// </summary>
    private static double[,] LargestShares(OnboardCertificate flown, LoopProof proof, ControllerSettings settings, int vehicles)
    {
        var random = new Random(4);
        var shares = new double[LoopProof.Outputs, Inputs.Length];
        for (int n = 0; n < vehicles; n++)
        {
            double[] at = n < 10
                ? [1 - ((n >> 1) & 1), 1 - ((n >> 1) & 1), 1, n & 1, 1 - ((n >> 2) & 1)]
                : [.. Enumerable.Range(0, 5).Select(_ => random.NextDouble())];
            foreach ((bool level, LoopInput input) in Inputs.SelectMany(input => new[] { (true, input), (false, input) }))
            {
                PulsedFlight.Truth truth = Vehicle(settings, i => at[i], level);
                truth = n is 8 or 9
                    ? truth with
                    {
                        RateLag = truth.RateLag + (truth.RateDelay / 2),
                        InnerLag = truth.RateDelay,
                        RateDelay = truth.RateDelay / 4,
                    }
                    : truth;
                double[] gains = new PulsedFlight(flown, settings, truth).PeakGains(input, level);
                for (int output = 0; output < gains.Length; output++)
                {
                    double proved = proof.Peak((LoopOutput)output, input);
                    shares[output, (int)input] =
                        proved < 1e-9 && gains[output] < 1e-3 ? double.NaN
                            : Math.Max(shares[output, (int)input], gains[output] / proved);
                }
            }
        }

        return shares;
    }
}
