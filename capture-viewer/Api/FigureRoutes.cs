namespace VirtualPrinter.Viewer;

/// <param name="Value">Null where it is unknown.</param>
/// <param name="Rule">What came of the rule taught for it.</param>
/// <param name="Place">In the job's text.</param>
/// <param name="Boxes">On the paper. OCR text has none.</param>
internal sealed record FigureView(string? Value, RuleOutcome Rule, Place? Place, IReadOnlyList<Box> Boxes);

/// <summary>A value that can be taught as a figure, by sending its rule.</summary>
internal sealed record CandidateView(TaughtFigure Figure, string Text, LayoutRule Rule, Place Place, IReadOnlyList<Box> Boxes);

/// <param name="Rules">Those in force for the job's printer.</param>
internal sealed record FiguresView(
    FigureView Type,
    FigureView Total,
    FigureView Number,
    FigureView Date,
    bool FromOcr,
    IReadOnlyList<CandidateView> Candidates,
    IReadOnlyList<TaughtRule> Rules
);

/// <summary>A job's figures, traced to the paper.</summary>
internal static class FigureRoutes
{
    /// <summary>Of each figure. A longer receipt offers its first and last ones, since that is where figures are.</summary>
    private const int MostCandidates = 400;

    public static void Map(IEndpointRouteBuilder api) =>
        api.MapGet("/api/jobs/{id}/figures", One).Needs(Role.Auditor, "Where each figure is on the paper, and what else could be taught");

    private static async Task<Ok<FiguresView>> One(Call call, string id, [AsParameters] JobFilters filters)
    {
        var job = await call.Job(id, filters);
        return TypedResults.Ok(await call.Render(() => Describe(call.Reader, job)));
    }

    private static FiguresView Describe(JobReader reader, StoredJob job)
    {
        var text = FigureText.Of(reader.Store, job);
        var read = TaughtFigures.Read(job, text, reader.Store.LayoutOf(job));
        var paper = text is null ? null : PaperOf(reader, job, text);
        IReadOnlyList<Box> Boxes(Place place) => paper?.BoxesOf(place) ?? [];
        FigureView View(string? value, Place? place, RuleOutcome rule = RuleOutcome.None) =>
            place is { } known ? new(value, rule, text!.OnRows(known), Boxes(known)) : new(value, rule, null, []);
        IEnumerable<CandidateView> Offered(TaughtFigure figure) =>
            Ends([.. Candidates.In(text?.Lines ?? [], figure)])
                .Select(found => new CandidateView(figure, found.Text, found.Rule, text!.OnRows(found.Place), Boxes(found.Place)));

        var figures = read.Figures;
        var shown = FigureSummary.Of(figures);
        return new(
            View(shown.Type, figures.TypePlace),
            View(shown.Total, figures.TotalPlace, read.TotalRule),
            View(shown.Number, figures.NumberPlace, read.NumberRule),
            View(shown.Date, figures.DatePlace),
            figures.FromOcr,
            [.. Offered(TaughtFigure.Total), .. Offered(TaughtFigure.Number)],
            [.. reader.Store.Layouts(job.Site).RulesOf(job.Facts.Printer)]
        );
    }

    private static List<Candidate> Ends(List<Candidate> all) =>
        all.Count <= MostCandidates ? all : [.. all.Take(MostCandidates / 2), .. all.TakeLast(MostCandidates / 2)];

    /// <returns>Null if the text is not that of a paper that can be drawn.</returns>
    private static PaperPlaces? PaperOf(JobReader reader, StoredJob job, WholeLines text)
    {
        if (job.IsWithheld || FigureText.IsOcr(job))
            return null;
        try
        {
            return new(text, reader.Render(job));
        }
        catch (DamagedJobException)
        {
            return null;
        }
    }
}
