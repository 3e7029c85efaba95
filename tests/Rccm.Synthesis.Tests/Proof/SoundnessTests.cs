using Rccm.Formats.Certificates;
using Rccm.Synthesis.Proof;

namespace Rccm.Synthesis.Tests.Proof;

/// <summary>The built-in certificates are tight, so a small random change leaves some true and makes others false.</summary>
public class SoundnessTests
{
    [Theory]
    [InlineData("pvtol-rccm-p", 16, 250)]
    [InlineData("pvtol-ccm", 16, 250)]
    [InlineData("flat", 3, 150)]
    [InlineData("flight", 3, 250)]
    public void Nothing_that_sampling_refutes_is_proved(string name, int cases, int points) => Perturb(name, cases, points);

    [Theory]
    [InlineData("pvtol-rccm-p", 40)]
    [InlineData("pvtol-rccm", 40)]
    [InlineData("pvtol-ccm", 40)]
    [InlineData("flat", 10)]
    [InlineData("flight", 12)]
    [InlineData("quadrotor-rccm-p", 12)]
    [InlineData("quadrotor-ccm", 12)]
    public void Nothing_that_dense_sampling_refutes_is_proved(string name, int cases)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        Perturb(name, cases, points: 2000);
    }

    private static void Perturb(string name, int cases, int points)
    {
        Certificate original = CertificateFile.Load(name);
        List<Verdict> verdicts = [];
        for (int seed = 0; seed < cases; seed++)
        {
            // From well inside the proof's slack to well past it.
            Certificate changed =
                Changed(original, size: Math.Pow(10, double.Lerp(-6, -1.5, seed / (cases - 1.0))), new Random(seed));
            ProofResult result = Prover.Verify(changed, cancel: TestContext.Current.CancellationToken);
            var sampler = new Sampler(changed);
            Dictionary<string, double>[] sampled = [.. sampler.Points(points, seed).Select(sampler.Margins)];
            foreach (Finding finding in result.Findings.Where(finding => sampled[0].ContainsKey(finding.Inequality)))
            {
                verdicts.Add(finding.Verdict);
                Judge(finding, sampler, sampled, $"{name}, seed {seed}, {finding}");
            }
        }

        Assert.Contains(Verdict.Proved, verdicts);
        Assert.Contains(Verdict.Refuted, verdicts);
    }

    private static void Judge(Finding finding, Sampler sampler, Dictionary<string, double>[] sampled, string context)
    {
        if (finding.Verdict == Verdict.Proved)
        {
            double least = sampled.Min(margins => margins[finding.Inequality]);
            Assert.True(least > -Sampler.Noise, $"{context}, but a sample has the margin {least}.");
        }

        foreach (double[] point in finding.Points.Where(_ => finding.Verdict == Verdict.Refuted))
        {
            double margin = sampler.Margins(point)[finding.Inequality];
            Assert.True(margin < Sampler.Noise, $"{context}, but there it has the margin {margin}.");
        }
    }

    /// <summary>Moves every claim, limit and coefficient, the zero ones too, so that no symmetry is left.</summary>
    private static Certificate Changed(Certificate certificate, double size, Random random)
    {
        double Noise() => size * (2 * random.NextDouble() - 1);
        double[][] w = certificate.W[0];
        double[][][] Moved(double[][][] terms, Func<int, double> rowScale) =>
            [.. terms.Select(matrix => matrix.Select((row, i) =>
                row.Select((x, j) => x + 0.01 * Noise() * rowScale(i) * Math.Sqrt(w[j][j])).ToArray()).ToArray())];
        double[][][] metric = Moved(certificate.W, i => Math.Sqrt(w[i][i]));
        return certificate with
        {
            Lambda = certificate.Lambda * (1 + Noise()),
            Mu = certificate.Mu * (1 + Noise()),
            Tubes = certificate.Tubes.ToDictionary(tube => tube.Key, tube => tube.Value * (1 + Noise())),
            Envelope = certificate.Envelope.ToDictionary(
                range => range.Key, range => new Bounds(range.Value.Low * (1 + Noise()), range.Value.High * (1 + Noise()))),
            PlantParameters =
                certificate.PlantParameters.ToDictionary(constant => constant.Key, constant => constant.Value * (1 + Noise())),

            // A CCM's block of undriven states may not depend on the driven ones, so its zeros stay.
            W = [.. metric.Select((matrix, k) => matrix.Select((row, i) => row.Select((_, j) =>
                certificate.Y is null && certificate.W[k][i][j] == 0 && k > 0 ? 0 : matrix[Math.Max(i, j)][Math.Min(i, j)])
                    .ToArray()).ToArray())],
            Y = certificate.Y is { } y ? Moved(y, _ => 1) : null,
            YU = certificate.YU?.Select(terms => Moved(terms, _ => 0.1)).ToArray(),
        };
    }
}
