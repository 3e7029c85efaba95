using Rccm.Formats.Certificates;
using Rccm.Sdp;

namespace Rccm.Synthesis.Design;

/// <summary>How the search for a metric at one λ ended.</summary>
/// <param name="Lambda">The λ that was asked for.</param>
/// <param name="Status">How the last solve ended.</param>
/// <param name="Objective">The peak gain α of the weighted output, or for a CCM the condition number of W, at the points.</param>
/// <param name="Certificate">The metric, or null if there is none.</param>
/// <param name="Effort">The size of the work.</param>
internal sealed record Attempt(double Lambda, SdpStatus Status, double Objective, Certificate? Certificate, Effort Effort);

/// <summary>The size of the last semidefinite program, and the solves and iterations that were needed in all.</summary>
internal readonly record struct Effort(int Unknowns, int Inequalities, int Rounds, int Iterations);

/// <summary>
/// A certificate, the attempt that gave it, and what happened at each λ. The closed-form metric needs no attempts.
/// </summary>
internal sealed record SynthesisResult(Certificate Certificate, Attempt? Best, IReadOnlyList<Attempt> Attempts);
