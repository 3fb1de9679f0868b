namespace VirtualPrinter.Service;

/// <summary>The pictures that a working Tesseract could not read, and when each is tried again.</summary>
internal sealed class FailedPictures(TimeProvider clock)
{
    private const int MostNamed = 5;

    /// <summary>The waits after a picture's first failures. The centre's OCR text is held back for these.</summary>
    private static readonly TimeSpan[] QuickRetries = [TimeSpan.FromSeconds(10), TimeSpan.FromMinutes(1)];
    private static readonly TimeSpan SlowRetry = TimeSpan.FromHours(1);

    private readonly SortedDictionary<long, Failure> failures = [];

    /// <summary>Names them. Any thread may read it.</summary>
    public string? Warning { get; private set; }

    public long? First => FirstThat(_ => true);

    public long? FirstAwaitingQuickRetry => FirstThat(failure => failure.AwaitsQuickRetry);

    public long? FirstDue => FirstThat(failure => clock.GetElapsedTime(failure.Timestamp) >= failure.Wait);

    /// <returns>Whether this is the picture's first failure.</returns>
    public bool Add(long sequence, string reason)
    {
        var count = (failures.GetValueOrDefault(sequence)?.Count ?? 0) + 1;
        failures[sequence] = new(count, clock.GetTimestamp(), reason);
        Describe();
        return count == 1;
    }

    public void Remove(long sequence)
    {
        if (failures.Remove(sequence))
            Describe();
    }

    private long? FirstThat(Func<Failure, bool> holds) =>
        failures.Where(entry => holds(entry.Value)).Select(entry => (long?)entry.Key).FirstOrDefault();

    private void Describe()
    {
        var named = string.Join(", ", failures.Take(MostNamed).Select(entry => $"job {entry.Key} ({entry.Value.Reason})"));
        var more = failures.Count > MostNamed ? $" and {failures.Count - MostNamed:N0} more" : "";
        Warning = failures.Count == 0 ? null : $"OCR failed on {named}{more}, and will try again.";
    }

    private sealed record Failure(int Count, long Timestamp, string Reason)
    {
        public bool AwaitsQuickRetry => Count <= QuickRetries.Length;

        public TimeSpan Wait => AwaitsQuickRetry ? QuickRetries[Count - 1] : SlowRetry;
    }
}
