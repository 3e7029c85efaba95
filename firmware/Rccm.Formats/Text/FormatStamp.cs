namespace Rccm.Formats.Text;

/// <summary>Checks the <c>format</c> and <c>version</c> keys that our files carry.</summary>
internal static class FormatStamp
{
    /// <summary>Returns the file's version. A file that people type may leave both keys out, and is then version 1.</summary>
    public static int Check(Section root, string format, int newestVersion, bool required = false)
    {
        (required ? root["format"] : root.Find("format"))?.Choice(format);
        Entry? entry = required ? root["version"] : root.Find("version");
        int version = entry?.Integer(1, int.MaxValue) ?? 1;
        return version <= newestVersion
            ? version
            : throw entry!.Error($"is {version}, but this rccm reads {format} only up to version {newestVersion}. Update rccm.");
    }
}
