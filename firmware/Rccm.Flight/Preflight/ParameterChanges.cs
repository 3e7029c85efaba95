namespace Rccm.Flight;

/// <summary>One parameter that is set by us.</summary>
internal struct ParameterChange
{
    public string Name;
    public double Old;
    public double New;
}

/// <summary>The parameters that are set by us, in order, so that the host can keep their old values first.</summary>
internal sealed class ParameterChanges
{
    private readonly ParameterChange[] changes;

    public ParameterChanges(int most) => changes = new ParameterChange[most];

    public int Count { get; private set; }

    /// <summary>How many the host has saved. The others are held back. A host that saves none leaves this alone.</summary>
    public int Saved { get; set; } = int.MaxValue;

    /// <summary>The names that an earlier run has set. If one is wrong again, the pilot wants it so.</summary>
    public string[] Earlier { get; set; } = new string[0];

    public ParameterChange this[int index] => changes[index];

    public void Add(string name, double old, double value) =>
        changes[Count++] = new ParameterChange { Name = name, Old = old, New = value };
}
