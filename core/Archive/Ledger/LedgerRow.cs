namespace VirtualPrinter.Archive;

/// <summary>All that a report needs of one job. A store keeps these so that a report need not read the jobs.</summary>
/// <param name="Site">Its chain.</param>
/// <param name="Sequence">Its number there.</param>
/// <param name="Time">Of capture, in UTC.</param>
/// <param name="Printer">The printer's name.</param>
/// <param name="Sender">The till, as the job names it.</param>
/// <param name="Kind">One of <see cref="JobKinds"/>, by today's reading.</param>
internal readonly record struct LedgerRow(string? Site, long Sequence, DateTime Time, string Printer, string Sender, string Kind)
{
    public int Pulses { get; init; }
    public JobType? Type { get; init; }
    public decimal? Total { get; init; }
    public string? Number { get; init; }
    public DateOnly? Date { get; init; }
    public bool FromOcr { get; init; }

    /// <param name="job">With today's reading.</param>
    /// <param name="figures">Its figures.</param>
    public static LedgerRow Of(StoredJob job, Figures figures) =>
        new(job.Site, job.Sequence, job.Facts.Time, job.Facts.Printer, job.Facts.Sender, job.Reading.Kind)
        {
            Pulses = job.Reading.Pulses,
            Type = figures.Type,
            Total = figures.Total,
            Number = figures.Number,
            Date = figures.Date,
            FromOcr = figures.FromOcr,
        };
}
