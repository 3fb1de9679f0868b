namespace VirtualPrinter.Archive;

/// <summary>The outcome of checking one chain.</summary>
/// <param name="Site">The shop, at the centre or in a bundle from it.</param>
/// <param name="Jobs">How many jobs were checked.</param>
/// <param name="First">The first sequence number held.</param>
/// <param name="Head">The chain's end, as <c>sequence:hash</c>.</param>
/// <param name="Faults">What is wrong, earliest first; the first twenty at most.</param>
public sealed record Verdict(string? Site, long Jobs, long First, string Head, IReadOnlyList<string> Faults)
{
    /// <summary>Whether nothing is wrong.</summary>
    public bool Intact => Faults.Count == 0;

    /// <summary>What a reader is shown that the check could neither prove nor fault.</summary>
    public IReadOnlyList<string> Unproved { get; init; } = [];

    /// <summary>How many entries of the journal were checked.</summary>
    public long JournalEntries { get; init; }

    /// <summary>The timestamp authorities that vouch for an intact chain, the one that reaches furthest first.</summary>
    public IReadOnlyList<Witness> Witnesses { get; init; } = [];
}
