namespace VirtualPrinter.Archive;

/// <summary>
/// A job's figures: those of its text, under the layout that was taught for its printer. A change in this folder that can
/// change a figure needs a new <see cref="FigureReader.Version"/>.
/// </summary>
internal static class JobFigures
{
    /// <param name="store">Where the job is from.</param>
    /// <param name="job">With today's reading.</param>
    /// <returns>With their places in the job's text, or in its OCR text.</returns>
    public static Figures FiguresOf(this IJobStore store, StoredJob job)
    {
        var text = FigureText.Of(store, job);
        var figures = TaughtFigures.Read(job, text, store.LayoutOf(job)).Figures;
        if (text is null)
            return figures;
        Place? OnRows(Place? place) => place is { } known ? text.OnRows(known) : null;
        return figures with
        {
            TypePlace = OnRows(figures.TypePlace),
            TotalPlace = OnRows(figures.TotalPlace),
            NumberPlace = OnRows(figures.NumberPlace),
            DatePlace = OnRows(figures.DatePlace),
        };
    }

    public static PrinterLayout LayoutOf(this IJobStore store, StoredJob job) => store.Layouts(job.Site).For(job.Facts.Printer);

    /// <summary>The journal entry that last taught or forgot a layout for any printer of the chain; 0 if none did.</summary>
    public static long LatestLesson(this IJobStore store, string? site) =>
        store.Layouts(site, refresh: true).Entries is [.., var last] ? last : 0;
}
