namespace VirtualPrinter.Archive;

/// <summary>A job's bytes and start, and all that is slow to work out from them alone. That can be done before the job has ended.</summary>
internal sealed class JobContent(byte[] bytes, JobStart start, bool truncated = false)
{
    /// <summary>Only an ordinary receipt is read early, since every connection may hold one such reading.</summary>
    public const int MostEarlyBytes = 4096;
    private const int MostEarlyCharacters = 16 << 10;

    // Nearly every job starts as the one before it did.
    private static Tuple<JobStart, Blob[]>? lastPacked;

    private volatile Derived? derived;

    public byte[] Bytes => bytes;

    public JobStart Start => start;

    public bool Truncated => truncated;

    /// <summary>A start as the blobs that are stored for it.</summary>
    public static Blob[] Pack(JobStart start) =>
        (lastPacked is { } last && last.Item1 == start ? last : lastPacked = Tuple.Create(start, start.Pack())).Item2;

    public bool IsOf(SplitJob job) => job.Truncated == truncated && job.Start == start && job.Bytes.AsSpan().SequenceEqual(bytes);

    public Derived Read() => derived ??= Derive();

    /// <summary>May run beside <see cref="Read"/>, which then does the same work itself.</summary>
    public void ReadEarly()
    {
        if (derived is not null)
            return;
        var early = Derive();
        if (early.Reading.Text.Length + early.Reading.Joined.Length + early.Reading.Findings.Length <= MostEarlyCharacters)
            derived = early;
    }

    /// <summary>The same bytes with a reading that did not come from laying them out.</summary>
    public JobContent ReadAs(Reading reading) => new(bytes, start, truncated) { derived = Derive(reading, receipt: null) };

    private Derived Derive()
    {
        var (reading, receipt) = Reading.Derive(bytes, start, truncated);
        return Derive(reading, receipt);
    }

    private Derived Derive(Reading reading, Receipt? receipt) =>
        new(reading, Pack(receipt?.NeededStart ?? start), PackedJob.Of(reading, bytes))
        {
            Reader = receipt is null ? 0 : Reading.CurrentReader,
            Sha256 = Blob.HashOf(bytes),
            ReadingHash = StoredJob.ReadingHash(reading.Text, reading.Joined, reading.Findings),
            MaskedHash = reading.Card ? MaskedHash(reading) : null,
        };

    private string MaskedHash(Reading reading)
    {
        var receipt = new Receipt(bytes, start);
        CardMask.Apply(receipt, bytes, start);
        var masked = reading.WithTextOf(receipt);
        return StoredJob.ReadingHash(masked.Text, masked.Joined, masked.Findings);
    }

    internal sealed record Derived(Reading Reading, Blob[] Blobs, PackedJob Packed)
    {
        public required int Reader { get; init; }
        public required string Sha256 { get; init; }
        public required string ReadingHash { get; init; }
        public required string? MaskedHash { get; init; }
    }
}
