using Rccm.Companion.Hosting;
using Rccm.Companion.Logging;
using Rccm.Companion.Service;
using Rccm.Flight;
using Rccm.Formats;

namespace Rccm.Companion.Parameters;

/// <summary>Prints and saves each old value, off the control thread, and only then lets the new one be set.</summary>
internal sealed class OldValueKeeper : ITickObserver
{
    /// <summary>More than any dialect has rules.</summary>
    private const int Capacity = 64;

    private readonly Ring<ParameterChange> unsaved = new(Capacity);
    private readonly ParameterChanges changes;
    private readonly string path;
    private readonly Printer printer;
    private int queued;
    private int saved;

    public OldValueKeeper(ParameterChanges changes, string folder, Printer printer)
    {
        (this.changes, this.printer) = (changes, printer);
        path = Path.GetFullPath(Path.Combine(folder, OldValuesFile.Name));
        changes.Saved = 0;
    }

    /// <summary>For a service that restarts by itself: its flag is no fresh wish to undo what a pilot has put back.</summary>
    public void LeaveEarlierOnesAlone() =>
        changes.Earlier = [.. OldValuesFile.Load(path, mayLack: true).Select(change => change.Name)];

    public void OnTick(in FlightStatus status)
    {
        while (queued < changes.Count)
        {
            unsaved.TryWrite(changes[queued++]);
        }

        changes.Saved = Volatile.Read(ref saved);
    }

    /// <summary>A disk that cannot take a value does not keep the vehicle down, since the value is printed as well.</summary>
    public void CatchUp()
    {
        while (unsaved.TryRead(out ParameterChange change))
        {
            printer.Note($"{change.Name} was {(float)change.Old}. To put it back, use --restore-parameters {path}");
            try
            {
                OldValuesFile.Append(path, change);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
            {
                printer.Warn($"that value could not be saved, so note it down: {error.Message}");
            }

            Interlocked.Increment(ref saved);
        }
    }
}
