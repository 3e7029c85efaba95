namespace Rccm.Companion.Peripherals;

/// <summary>An optional device. Its methods are called from one thread of its own, and may block or throw.</summary>
internal abstract class Peripheral
{
    /// <summary>What a warning calls it.</summary>
    public abstract string Name { get; }

    /// <summary>What has been opened, so that all of it is closed however far opening got.</summary>
    private Stack<IDisposable> Opened { get; } = [];

    public abstract void Open();

    /// <summary>Should not allocate, since a collection would also stop the control thread.</summary>
    /// <param name="now">Seconds, from any origin.</param>
    public abstract void Poll(double now);

    /// <summary>Leaves the device dark and silent, if it still answers.</summary>
    public void Close()
    {
        Try(Rest);
        while (Opened.TryPop(out IDisposable? resource))
        {
            Try(resource.Dispose);
        }
    }

    protected abstract void Rest();

    protected T Keep<T>(T resource)
        where T : IDisposable
    {
        Opened.Push(resource);
        return resource;
    }

    private static void Try(Action step)
    {
        try
        {
            step();
        }
        catch (Exception)
        {
            // The device has failed already, and that has been reported.
        }
    }
}
