using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;
using Rccm.Synthesis.Plants;

namespace Rccm.Synthesis.Analysis;

/// <summary>
/// The latency, in seconds, that the loop bears beyond the vehicle's own dead time. It is negative if the loop is unstable.
/// </summary>
/// <param name="Hover">At a hover.</param>
/// <param name="Least">The least on a grid over the envelope.</param>
/// <param name="LeastAt">The (τ, φ, θ) where it is least.</param>
internal sealed record DelayMargins(double Hover, double Least, double[] LeastAt);

/// <summary>
/// How a quadrotor's certificate suits a vehicle. The delay margins are a linear analysis of the bare law, and no proof.
/// </summary>
/// <param name="Lead">The rate loop's lag and dead time together, in seconds.</param>
/// <param name="WithoutLead">Null for the min-norm law, which has no linear gain.</param>
/// <param name="WithLead">Likewise.</param>
/// <param name="PreflightLatency">The most latency that the flight service accepts, in seconds.</param>
/// <param name="HoverDisturbance">The largest w̄ at which a hover is certified, in m/s².</param>
internal sealed record VehicleMargins(
    double Lead, DelayMargins? WithoutLead, DelayMargins? WithLead, double PreflightLatency, double HoverDisturbance)
{
    private const int GridPoints = 5, Halvings = 14;
    private const double Nudge = 1e-5, LargestDisturbance = 16;

    /// <exception cref="Formats.InputException">The certificate is not a quadrotor's.</exception>
    public static VehicleMargins Of(Certificate certificate, Vehicle vehicle, string source)
    {
        OnboardCertificate onboard = OnboardCertificates.From(certificate, source);
        double lead = vehicle.RateLoop.Lag + vehicle.RateLoop.Delay;
        var margins = new VehicleMargins(
            lead,
            null,
            null,
            Hovering(onboard, vehicle, FlightConditions.Usual).Budget.Proof.LatencyLimit,
            LargestHoverDisturbance(onboard, vehicle));
        if (certificate.Y is null)
        {
            return margins;
        }

        Plant plant = PlantCatalog.Find(certificate.PlantName, certificate.PlantParameters)!;
        (double[] At, RateLoopModel Loop)[] loops =
            [.. Attitudes(onboard).Select(at => (at, Linearised(plant, onboard.CreateLaw(), at, vehicle)))];
        DelayMargins Margins(double withLead)
        {
            (double Margin, double[] At)[] all =
                [.. loops.Select(each => (each.Loop.CriticalDelay(withLead) - vehicle.RateLoop.Delay, each.At))];
            (double least, double[] at) = all.MinBy(each => each.Margin);
            return new DelayMargins(all[0].Margin, least, at);
        }

        return margins with { WithoutLead = Margins(0), WithLead = Margins(lead) };
    }

    /// <summary>By the test that preflight puts to a plan, and with the thrust that the controller may use.</summary>
    private static double LargestHoverDisturbance(OnboardCertificate certificate, Vehicle vehicle)
    {
        var hover = new TrajectoryPiece(1, [0], [0], [0], []);
        double low = 0, high = LargestDisturbance;
        for (int i = 0; i < Halvings; i++)
        {
            double bound = (low + high) / 2;
            bool closes = Hovering(certificate, vehicle, new FlightConditions(bound)).Judge(hover, vehicle.SpeedLimit).Closes;
            (low, high) = closes ? (bound, high) : (low, bound);
        }

        return low;
    }

    private static PlanClosure Hovering(OnboardCertificate certificate, Vehicle vehicle, FlightConditions conditions) =>
        new(certificate, vehicle.ToProfile().Settings(certificate.Gravity, conditions, new Vigour(0, 0, 0)));

    /// <summary>A hover, and then the grid.</summary>
    private static IEnumerable<double[]> Attitudes(OnboardCertificate certificate)
    {
        static double[] Along(Extent range) => Generate.LinearSpaced(GridPoints, range.Low + 2 * Nudge, range.High - 2 * Nudge);
        OperatingBox box = certificate.Envelope;
        IEnumerable<double[]> grid =
            from tau in Along(box.Tau) from phi in Along(box.Phi) from theta in Along(box.Theta) select new[] { tau, phi, theta };
        return grid.Prepend([certificate.Gravity, 0, 0]);
    }

    /// <summary>
    /// About a steady thrust and attitude. Thrust is taken to follow its command at once, so its loop is closed here.
    /// </summary>
    private static RateLoopModel Linearised(Plant plant, QuadrotorLaw law, double[] attitude, Vehicle vehicle)
    {
        double[] point = new double[plant.Variables.Count];
        attitude.CopyTo(point, ModelState.AttitudeIndex);
        var nominal = new NominalPoint { State = ModelState.From(point) };
        Vector<double> Response(int state, double nudge)
        {
            double[] moved = [.. point];
            moved[state] += nudge;
            law.Control(ModelState.From(moved), nominal, 0, out Vec3 input);
            return Vector<double>.Build.Dense([input.X, input.Y, input.Z]);
        }

        MatrixBuilder<double> build = Matrix<double>.Build;
        Matrix<double> k = build.DenseOfColumnVectors(
            plant.States.Select(state => (Response(state.Index, Nudge) - Response(state.Index, -Nudge)) / (2 * Nudge)));
        Matrix<double> a = build.DenseOfRows(plant.A.Select(row => row.Select(entry => entry.Evaluate(point))));
        Matrix<double> b = build.DenseOfRows(plant.B.Select(row => row.Select(entry => entry.Evaluate(point))));
        return new RateLoopModel(a + b.Column(0).OuterProduct(k.Row(0)), b.RemoveColumn(0), k.RemoveRow(0), vehicle.RateLoop.Lag);
    }
}
