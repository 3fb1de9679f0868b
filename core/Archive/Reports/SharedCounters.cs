namespace VirtualPrinter.Archive;

/// <summary>
/// Tells tills that share a counter from those that count alike. The first print the numbers that the other passes over; the
/// second print the same numbers. A till whose address has changed shares a counter with its former self.
/// </summary>
internal sealed class SharedCounters
{
    private const int MostPairs = 10_000;

    /// <summary>Above zero for a pair that seems to share, and below for one that does not.</summary>
    private readonly Dictionary<(TillName, TillName), long> balances = [];

    public void NoteHandover(TillName one, TillName other) => Weigh(one, other, 1);

    public void NoteSameNumber(TillName one, TillName other) => Weigh(one, other, -1);

    public bool Share(TillName one, TillName other) => balances.GetValueOrDefault(Pair(one, other)) > 0;

    public bool CountApart(TillName one, TillName other) => balances.GetValueOrDefault(Pair(one, other)) < 0;

    private static (TillName, TillName) Pair(TillName one, TillName other)
    {
        var order = string.CompareOrdinal(one.Sender, other.Sender);
        if (order == 0)
            order = string.CompareOrdinal(one.Printer, other.Printer);
        return order < 0 ? (one, other) : (other, one);
    }

    private void Weigh(TillName one, TillName other, int weight)
    {
        var pair = Pair(one, other);
        if (balances.TryGetValue(pair, out var balance) || balances.Count < MostPairs)
            balances[pair] = balance + weight;
    }
}
