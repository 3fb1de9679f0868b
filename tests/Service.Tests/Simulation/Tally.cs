using System.Collections.Concurrent;

namespace VirtualPrinter.Tests;

internal enum Happening
{
    FailedWrite,
    FailedSync,
    PowerCut,
    Kill,
    Stop,
    TillReset,
    PrinterStall,
    PrinterReset,
    ConfirmedSale,
    StoredJob,
    ForwardedJob,
    Shop,
}

/// <summary>How often each thing happened in a simulation.</summary>
internal sealed class Tally
{
    private readonly ConcurrentDictionary<Happening, int> counts = new();

    public int DiskFaults => Count(Happening.FailedWrite) + Count(Happening.FailedSync) + Count(Happening.PowerCut);

    public int Count(Happening what) => counts.GetValueOrDefault(what);

    public void Add(Happening what, int times = 1) => counts.AddOrUpdate(what, times, (_, count) => count + times);

    public override string ToString() => string.Join(", ", Enum.GetValues<Happening>().Select(what => $"{what} {Count(what)}"));
}
