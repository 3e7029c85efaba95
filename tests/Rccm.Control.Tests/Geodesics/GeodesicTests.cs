namespace Rccm.Control.Tests;

public class GeodesicTests
{
    private static readonly double[] Hover = [0, 0, 0, 0, 0, 0, 9.8, 0, 0];

    [Fact]
    public void The_rate_scheduled_law_agrees_with_shooting()
    {
        MetricData data = Fixtures.ModelOnly.Metric!;
        Assert.Equal(4, data.Y.Length);

        AssertAgreesWithShooting(
            data, [0, 0, 0, 1, 2, 0, 11, 0.2, -0.3], [0.1, 0.1, 0.1, 0.2, 0.2, 0.2, 1, 0.15, 0.15], [5, 0.6, -0.4]);
    }

    [Theory]
    [InlineData("rccm")]
    [InlineData("rccm-p")]
    public void The_same_code_serves_the_planar_VTOL(string method) =>
        AssertAgreesWithShooting(
            Fixtures.Pvtol(method).Metric, [1, 2, 0.3, -0.5, 0.2, 0.1], [0.2, 0.2, 0.15, 0.3, 0.3, 0.3], [2.4, 2.3]);

    [Fact]
    public void A_metric_that_depends_on_every_state_gives_the_distance_of_the_hyperbolic_plane()
    {
        // W = y²·I on the half plane, where cosh d = 1 + |Δ|² / (2·y₀·y₁).
        var geodesic = new Geodesic(HalfPlane(highest: 9), degree: 6, maxEvaluations: 30);

        LawResult result = geodesic.Solve([1, 1.5], [0, 1]);

        Assert.Equal(GuaranteeFaults.None, result.Faults);
        Assert.Equal(Math.Pow(Math.Acosh(1 + (1.25 / 3)), 2), result.Energy, 1e-6);
    }

    [Fact]
    public void A_geodesic_that_bulges_out_of_the_envelope_is_reported_though_both_ends_are_inside()
    {
        // The geodesic is an arc about (0, 0), which rises to y = √1.25 = 1.118.
        GuaranteeFaults Faults(double highest) => new Geodesic(HalfPlane(highest), 3, 30).Solve([0.5, 1], [-0.5, 1]).Faults;

        Assert.True(Faults(1.05).HasFlag(GuaranteeFaults.PathOutsideEnvelope));
        Assert.Equal(GuaranteeFaults.None, Faults(1.2));
    }

    [Fact]
    public void A_constant_metric_gives_its_quadratic_form()
    {
        MetricData data = HalfPlane(9);
        (data.Variables, data.Center, data.HalfWidth, data.Exponents, data.W) = ([], [], [], [[]], [[2, 1, 1, 1]]);

        // W⁻¹ = [1, −1; −1, 2]
        Assert.Equal(9 - 6 + 2, new Geodesic(data, 3, 6).Solve([3, 2], [0, 1]).Energy, 1e-12);
    }

    [Fact]
    public void The_envelope_is_checked_on_states_that_the_metric_does_not_depend_on()
    {
        var geodesic = new Geodesic(Fixtures.Pvtol("rccm").Metric, 3, 6);

        Assert.Equal(GuaranteeFaults.None, geodesic.Solve([0, 0, 0, 0, 0.95, 0], [0, 0, 0, 0, 0.8, 0]).Faults);
        Assert.Equal(GuaranteeFaults.PathOutsideEnvelope, geodesic.Solve([0, 0, 0, 0, 1.05, 0], [0, 0, 0, 0, 0.8, 0]).Faults);
    }

    [Fact]
    public void At_the_cap_the_path_is_reported_as_unconverged_and_the_next_call_goes_on_from_it()
    {
        double[] state = [0.1, -0.1, 0.1, 0.3, 0.3, -0.3, 11, 0.3, -0.3];
        double least = new Geodesic(Fixtures.Polynomial.Metric!, 3, 50).Solve(state, Hover).Energy;
        var capped = new Geodesic(Fixtures.Polynomial.Metric!, 3, maxEvaluations: 1);

        LawResult[] calls = [.. Enumerable.Range(0, 8).Select(_ => capped.Solve(state, Hover))];

        Assert.Equal(GuaranteeFaults.NotConverged, calls[0].Faults);
        Assert.True(calls[0].Energy > calls[1].Energy && calls[1].Energy > least * (1 - 1e-7));
        Assert.Equal(GuaranteeFaults.None, calls[^1].Faults);
        Assert.All(calls, call => Assert.Equal(1, call.Evaluations));
    }

    [Fact]
    public void Within_the_tube_a_cold_start_converges_well_below_the_cap()
    {
        OnboardCertificate certificate = Fixtures.Polynomial;
        var limits = new PlanLimits(certificate, 1);
        var geodesic = new Geodesic(certificate.Metric!, ChebyshevGrid.DefaultDegree, Geodesic.DefaultMaxEvaluations);
        var random = new Random(11);
        double[] spread = [0.1, 0.1, 0.1, 0.3, 0.3, 0.3, 1.5, 0.25, 0.25];
        int inside = 0;
        for (int i = 0; i < 20_000; i++)
        {
            double[] reference = [0, 0, 0, 0, 0, 0, random.Between(8, 13), random.Between(-0.3, 0.3), random.Between(-0.3, 0.3)];
            double[] state = [.. reference.Zip(spread, (x, size) => x + random.Between(-size, size))];
            geodesic.Reset();

            LawResult result = geodesic.Solve(state, reference);

            if (result.Energy <= limits.EnergyBound)
            {
                inside++;
                Assert.Equal(GuaranteeFaults.None, result.Faults);
                Assert.InRange(result.Evaluations, 1, 4);
            }
        }

        Assert.InRange(inside, 200, 9000);
    }

    [Fact]
    public void Far_outside_the_envelope_the_law_stays_finite_keeps_its_best_path_and_withdraws_the_guarantee()
    {
        var random = new Random(3);
        var law = new IntegralLaw(Fixtures.Polynomial.Metric!);
        var straight = new Geodesic(Fixtures.Polynomial.Metric!, 1, 1);
        var u = new double[3];
        for (int i = 0; i < 2000; i++)
        {
            double[] attitude = [random.Between(0, 40), random.Between(1, 3), random.Between(-1.5, 1.5)];
            double[] state = [.. Enumerable.Range(0, 6).Select(_ => random.Between(-20, 20)), .. attitude];
            law.Geodesic.Reset();

            LawResult result = law.Control(state, Hover, new double[3], new double[3], u);

            Assert.True(Arrays.AreFinite(u));
            Assert.True(result.Faults.HasFlag(GuaranteeFaults.PathOutsideEnvelope));
            Assert.InRange(result.Energy, 0, straight.Solve(state, Hover).Energy * (1 + 1e-12));
            Assert.InRange(result.Evaluations, 1, Geodesic.DefaultMaxEvaluations);
        }
    }

    [Fact]
    public void An_indefinite_metric_gives_no_feedback_and_no_guarantee()
    {
        MetricData data = HalfPlane(9);
        (data.W, data.Y) = ([[1, 0, 0, -1]], [[[1, 1]]]);
        var u = new double[1];

        LawResult result = new IntegralLaw(data).Control([1, 2], [0, 1], [0.7], [], u);

        Assert.False(result.HasPath);
        Assert.NotEqual(GuaranteeFaults.None, result.Faults);
        Assert.Equal(0.7, u[0]);
    }

    private static MetricData HalfPlane(double highest) => new()
    {
        States = [Extent.Unlimited, new Extent(0.1, highest)],
        Inputs = [Extent.Unlimited],
        Variables = [1, 0],
        Center = [0, 0],
        HalfWidth = [1, 1],
        Exponents = [[2, 0]],
        W = [[1, 0, 0, 1]],
        Y = [],
    };

    private static void AssertAgreesWithShooting(MetricData data, double[] reference, double[] spread, double[] referenceInput)
    {
        static double Distance(IEnumerable<double> a, IEnumerable<double> b) =>
            Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum());

        var random = new Random(4);
        var law = new IntegralLaw(data);
        double[] input = new double[referenceInput.Length], gradient = new double[reference.Length];
        for (int i = 0; i < 6; i++)
        {
            double[] state = [.. reference.Zip(spread, (center, size) => center + random.Between(-size, size))];
            (double energy, double[] expected, double[] momentum) = new DenseMetric(data).Shoot(state, reference, referenceInput);

            LawResult result = law.Control(state, reference, referenceInput, [], input);
            law.Gradient(state, reference, gradient);

            Assert.Equal(1, result.Energy / energy, 1e-5);
            Assert.InRange(Distance(input, expected) / Distance(expected, referenceInput), 0, 1e-3);
            Assert.InRange(
                Distance(gradient.Select(slope => slope / 2), momentum) / Distance(momentum, new double[state.Length]), 0, 1e-3);
        }
    }
}
