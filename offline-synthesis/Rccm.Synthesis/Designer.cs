using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Synthesis.Design;

namespace Rccm.Synthesis;

/// <summary>Turns design files into proved certificates.</summary>
public static class Designer
{
    /// <summary>Finds a metric, proves its tubes and saves the certificate, as <c>rccm synth</c> does.</summary>
    /// <param name="designPathOrName">A design file, or a built-in design such as "flight".</param>
    /// <param name="certificatePath">The file to write. It is left as it was unless the proof succeeds.</param>
    /// <param name="cancel">Stops the work.</param>
    /// <returns>The proved gain of each tube per m/s² of disturbance, by name.</returns>
    /// <exception cref="InputException">The design cannot be read, or the certificate cannot be written.</exception>
    /// <exception cref="RefusalException">The design is infeasible, the solver stalled, or the proof failed.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public static IReadOnlyDictionary<string, double> Synthesize(
        string designPathOrName, string certificatePath, CancellationToken cancel = default)
    {
        MetricDesign design = DesignFile.Load(designPathOrName);
        CheckOutputs(design, certificatePath);
        Certificate certificate = Synthesizer.Proved(design, null, cancel).Certificate;
        CertificateFile.Save(certificate, certificatePath);
        return certificate.Tubes;
    }

    /// <summary>Fails before the work if an output cannot be written, or would replace the design or another output.</summary>
    internal static void CheckOutputs(MetricDesign design, params string[] outputs)
    {
        Array.ForEach(outputs, AtomicFile.EnsureWritable);
        string[] files = [.. outputs.Concat(File.Exists(design.Source) ? [design.Source] : []).Select(Path.GetFullPath)];
        if (files.Distinct().Count() < files.Length)
        {
            throw new InputException(outputs[0], "the design and each output need a file of their own.");
        }
    }
}
