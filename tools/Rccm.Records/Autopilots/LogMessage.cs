using System.Text;
using Rccm.Control;

namespace Rccm.Records.Autopilots;

/// <summary>A kind of message, as the log itself describes it.</summary>
/// <param name="Name">Such as vehicle_attitude, or ATT.</param>
/// <param name="Length">Of its payload.</param>
/// <param name="Fields">By name.</param>
internal sealed record MessageLayout(string Name, int Length, IReadOnlyDictionary<string, Field> Fields);

/// <summary>
/// One logged message. Fields come and go between releases, so they are read by name, and a missing one is NaN.
/// </summary>
internal readonly ref struct LogMessage(MessageLayout layout, ReadOnlySpan<byte> payload)
{
    private readonly ReadOnlySpan<byte> payload = payload;

    public string Name => layout.Name;

    public double this[string name, int index = 0] =>
        layout.Fields.TryGetValue(name, out Field field) ? field.Read(payload, index) : double.NaN;

    /// <summary>Up to the first zero byte, and with nothing that a terminal would obey.</summary>
    public static string TextOf(ReadOnlySpan<byte> bytes) => string.Concat(
        Encoding.UTF8.GetString(bytes.Contains((byte)0) ? bytes[..bytes.IndexOf((byte)0)] : bytes)
            .Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();

    public bool Has(string name) => layout.Fields.ContainsKey(name);

    public Vec3 Vector(string array) => new(this[array, 0], this[array, 1], this[array, 2]);

    public Vec3 Vector(string x, string y, string z) => new(this[x], this[y], this[z]);

    public string Text(string name) =>
        layout.Fields.TryGetValue(name, out Field field) && field.Offset + field.Length <= payload.Length
            ? TextOf(payload.Slice(field.Offset, field.Length))
            : "";
}
