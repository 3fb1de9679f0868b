namespace VirtualPrinter.Archive;

/// <summary>A job's figures: those of its text, under the layout that was taught for its printer.</summary>
internal static class JobFigures
{
    /// <param name="store">Where the job is from.</param>
    /// <param name="job">With today's reading.</param>
    public static Figures FiguresOf(this IJobStore store, StoredJob job)
    {
        if (job.Reading.Kind != JobKinds.Receipt)
            return Figures.Unknown;
        var isOcr = !string.IsNullOrWhiteSpace(job.Ocr);
        return FigureReader.Read(isOcr ? job.Ocr! : job.Reading.Text, job.Facts.CapturedAt ?? job.Facts.Time) with { FromOcr = isOcr };
    }

    /// <summary>The journal entry that last taught or forgot a layout for any printer of the chain; 0 if none did.</summary>
    public static long LatestLesson(this IJobStore store, string? site) =>
        store.Layouts(site, refresh: true).Entries is [.., var last] ? last : 0;
}
