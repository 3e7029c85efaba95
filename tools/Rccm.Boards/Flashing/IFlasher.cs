namespace Rccm.Boards.Flashing;

/// <summary>Puts an image on a board by calling another program.</summary>
internal interface IFlasher
{
    ExternalTool Tool { get; }

    string[] Arguments();

    /// <summary>What is missing on this computer, a sentence each, with the cure.</summary>
    IEnumerable<string> Obstacles();

    /// <summary>Reports what the program prints, and returns a sentence on what was done.</summary>
    string Flash(Action<string> report, CancellationToken cancel);
}
