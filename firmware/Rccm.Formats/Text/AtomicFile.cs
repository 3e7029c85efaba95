using System.Text;

namespace Rccm.Formats.Text;

/// <summary>Writes beside the target and renames, so that a failure or an interruption leaves the old file whole.</summary>
internal static class AtomicFile
{
    private static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public static void WriteAllText(string path, string text) => WriteText(path, writer => writer.Write(text));

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, Utf8, 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>Writes a file, and makes its folder if need be.</summary>
    public static void Write(string path, Action<Stream> write) => Stage(path, (draft, target) =>
    {
        using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
        {
            write(stream);
            stream.Flush(flushToDisk: true);
        }

        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
        }

        File.Move(draft, target, overwrite: true);
    });

    /// <summary>Fails now, and not after minutes of work, if the file could not be written.</summary>
    public static void EnsureWritable(string path) => Stage(path, (draft, _) => File.Create(draft).Dispose());

    /// <summary>The same, and also if writing it would replace one of the files that it is made from.</summary>
    public static void EnsureWritable(string path, IEnumerable<string?> inputs)
    {
        EnsureWritable(path);
        StringComparer names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (inputs.Any(input => File.Exists(input) && names.Equals(Followed(input), Followed(path))))
        {
            throw new InputException(path, "the output would replace a file that it is made from. Give it another name.");
        }
    }

    private static string Followed(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
    }

    private static void Stage(string path, Action<string, string> work)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InputException("The name of the output file is empty.");
        }

        string? draft = null;
        try
        {
            string target = Resolve(path);
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
            draft = Path.Combine(folder, $".rccm-{Guid.NewGuid():N}.tmp");
            work(draft, target);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be written: {error.Message.Replace(draft ?? path, path)}", error);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>A rename would replace a link or a device, so links are followed and devices refused.</summary>
    private static string Resolve(string path)
    {
        string target = Followed(path);
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
        {
            throw new InputException(path, "this is a folder, where the name of an output file is needed.");
        }

        return Path.GetDirectoryName(Path.GetFullPath(path)) == "/dev" || Path.GetDirectoryName(target) == "/dev"
            ? throw new InputException(path, "this is a device, where the name of an output file is needed.")
            : target;
    }
}
