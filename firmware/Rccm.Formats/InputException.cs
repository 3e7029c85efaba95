namespace Rccm.Formats;

/// <summary>
/// A file or an argument cannot be used. The message names the file, the line where there is one, and the cause.
/// </summary>
public sealed class InputException : Exception
{
    internal InputException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }

    internal InputException(string source, string cause, Exception? inner = null)
        : base($"{source}: {cause}", inner)
    {
    }

    internal InputException(string source, int line, string cause, Exception? inner = null)
        : base($"{source}, line {line}: {cause}", inner)
    {
    }
}
