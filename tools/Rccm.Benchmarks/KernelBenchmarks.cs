using BenchmarkDotNet.Attributes;
using Rccm.Control;
using Rccm.Formats.Onboard;

namespace Rccm.Benchmarks;

/// <summary>The parts of one evaluation of the geodesic of the certificate "flight", each at all eight nodes.</summary>
public class KernelBenchmarks
{
    private static readonly double[] Reference = [0, 0, 0, 1, 0, 0, 10, 0.1, -0.2];
    private static readonly double[] State = [0.1, -0.1, 0.05, 1.2, 0.1, -0.1, 10.5, 0.15, -0.1];

    private readonly PathEnergy path = new(OnboardCertificates.Load("flight").Metric!, ChebyshevGrid.DefaultDegree);
    private readonly double[] bends, gradient;
    private readonly Lanes[] points, elements;
    private readonly PositiveSystem hessian;

    public KernelBenchmarks()
    {
        bends = new double[path.BendCount];
        gradient = new double[path.BendCount];
        hessian = new PositiveSystem(path.BendCount);
        points = [.. State[ModelState.AttitudeIndex..].Select(value => new Lanes(value))];
        elements = new Lanes[path.Metric.Reduced.Length];
        path.SetEnds(Reference, State);
        path.TryEvaluate(bends, out _);
    }

    [Benchmark]
    public void MetricFromMonomials() => path.Metric.Coefficients.Multiply(path.Metric.Basis.Values, elements);

    [Benchmark]
    public bool MetricAndElimination() => path.Metric.TryEvaluate(points);

    [Benchmark]
    public bool Energy() => path.TryEvaluate(bends, out _);

    [Benchmark]
    public void Gradient() => path.Differentiate(gradient);

    [Benchmark]
    public bool FactoredHessian()
    {
        path.ApproximateHessian(hessian.Triangle);
        return hessian.Factor();
    }
}
