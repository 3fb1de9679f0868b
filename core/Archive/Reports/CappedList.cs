namespace VirtualPrinter.Archive;

/// <summary>Keeps the first <see cref="Report.MostListed"/> items, and counts them all.</summary>
internal sealed class CappedList<T>
{
    private readonly List<T> items = [];

    public IReadOnlyList<T> Items => items;

    public long Found { get; private set; }

    public void Add(T item)
    {
        Found++;
        if (items.Count < Report.MostListed)
            items.Add(item);
    }

    /// <summary>Takes back an item that was added, whether or not it was kept.</summary>
    public void Remove(T item)
    {
        Found--;
        items.Remove(item);
    }
}
