namespace Rccm.Calibration.Logs;

/// <summary>Values in order of time. One that does not come after the last is left out.</summary>
internal sealed class Series<T>
{
    private readonly List<double> _times = [];
    private readonly List<T> _values = [];

    public IReadOnlyList<double> Times => _times;

    public IReadOnlyList<T> Values => _values;

    public int Count => _times.Count;

    public void Add(double time, T value)
    {
        if (_times.Count == 0 || time > _times[^1])
        {
            _times.Add(time);
            _values.Add(value);
        }
    }

    /// <summary>The newest value at this time, or else the first.</summary>
    public T Held(double time) => _values[IndexAt(time)];

    /// <summary>Blends the values on either side, and holds the first and the last.</summary>
    public T Between(double time, Func<T, T, double, T> blend)
    {
        int before = IndexAt(time);
        return before == Count - 1 || time <= _times[before]
            ? _values[before]
            : blend(_values[before], _values[before + 1], (time - _times[before]) / (_times[before + 1] - _times[before]));
    }

    /// <summary>The interval between the values on either side of this time; infinite outside the series.</summary>
    public double GapAt(double time)
    {
        int before = IndexAt(time);
        return before + 1 < Count && time >= _times[before] ? _times[before + 1] - _times[before] : double.PositiveInfinity;
    }

    private int IndexAt(double time)
    {
        int found = _times.BinarySearch(time);
        return found >= 0 ? found : Math.Max(~found - 1, 0);
    }
}
