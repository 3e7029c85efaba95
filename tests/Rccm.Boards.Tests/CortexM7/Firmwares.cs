using System.Collections.Concurrent;
using Rccm.Boards.Export;
using Rccm.Boards.Images;
using Rccm.Boards.Images.CortexM7;
using Rccm.Control;

namespace Rccm.Boards.Tests.CortexM7;

/// <summary>The firmwares that the tests share, since each takes many seconds to compile.</summary>
public sealed class Firmwares : IDisposable
{
    /// <summary>A byte that follows eight of these, at the end of what a tick reads, chooses the fault that is planted.</summary>
    public const byte Mark = 0xAA;

    /// <summary>The choice that also makes every later tick fail, rescue and all.</summary>
    public const byte Lasting = 100;

    private const string FirstLine = "    public int Tick(int received, long nowMicros)\n    {\n";

    private static readonly string Planted = $$"""
            private int[]? nothing;
            private bool lasting;
            private static byte[]? kept;

            private void Strike(int received)
            {
                bool marked = received > 8;
                for (int i = 2; marked && i <= 9; i++) marked = Inbox[received - i] == {{Mark}};
                int choice = lasting ? {{Lasting}} : marked ? Inbox[received - 1] : 0;
                lasting = choice == {{Lasting}};
                if (choice == {{(int)Failure.BadIndex}} || lasting) Inbox[Inbox.Length + received] = 1;
                if (choice == {{(int)Failure.BadAccess}}) nothing![received] = 1;
                if (choice == {{(int)Failure.Exception}}) ControllerSettings.Require(-1, 0, 1, "x");
                while (choice == {{(int)Failure.ArenaFull}}) kept = new byte[100];
                while (choice == {{(int)Failure.Hung}}) Inbox[0]++;
                nothing = choice == 200 ? new int[1] : null;
            }

        {{FirstLine}}        Strike(received);

        """;

    private readonly ConcurrentDictionary<string, Lazy<Firmware>> built = [];

    /// <summary>With <c>flat</c>, and faults planted in its tick.</summary>
    internal Firmware Faulty => Get("faulty", () => new(Mission("flat"), FlightLibrary.Sources(Mission("flat")).Select(Plant)));

    /// <summary>With <c>flight</c>, and taking new plans.</summary>
    internal Firmware Guided => Get("guided", () =>
    {
        Trajectory capped = new([Payloads.Hop.Piece(0)], null, new(FlightConditions.Usual) { Cap = new Vigour(3, 2, 3) });
        Payload usual = Payloads.Nano("flight");
        return new(new Payload(
            usual.Certificate, usual.Vehicle, capped, usual.Link, ImageOptions.Settings(["--guided"], capped, Runner.Native)));
    });

    public void Dispose()
    {
        foreach (Lazy<Firmware> firmware in built.Values.Where(each => each.IsValueCreated))
        {
            firmware.Value.Dispose();
        }
    }

    internal Firmware With(string certificate) => Get(certificate, () => new(Mission(certificate)));

    private static Payload Mission(string certificate) =>
        Payloads.Nano(certificate, ImageOptions.Settings([], Payloads.Hop, Runner.Native));

    private static ExportedFile Plant(ExportedFile file) => file with { Text = file.Text.Replace(FirstLine, Planted) };

    private Firmware Get(string name, Func<Firmware> build)
    {
        Firmware.Require();
        return built.GetOrAdd(name, _ => new(build)).Value;
    }
}
