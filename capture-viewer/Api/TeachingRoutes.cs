namespace VirtualPrinter.Viewer;

internal sealed record LayoutList(IReadOnlyList<TaughtRule> Rules);

/// <summary>The figure that is being taught, and the type that may change with it. Each is null where it is unknown.</summary>
internal sealed record PreviewedFigure(string? Value, string? Type);

/// <param name="Rule">What came of the new rule on this receipt.</param>
internal sealed record PreviewedJob(string Id, DateTime Time, PreviewedFigure Before, PreviewedFigure After, RuleOutcome Rule)
{
    public bool Changes => Before != After;

    public bool BecomesUnknown => Before.Value is not null && After.Value is null;
}

/// <param name="Jobs">The printer's latest receipts: those that become unknown, those that change, then the rest.</param>
internal sealed record LessonPreview(IReadOnlyList<PreviewedJob> Jobs);

/// <summary>Teaching where a printer's receipts have their total or their number.</summary>
internal static class TeachingRoutes
{
    private const int PreviewedJobs = 50;
    private const string OnlyInShop =
        "Layouts are taught in the shop's own archive. Its centre and the bundles that it exports then follow.";

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/layouts", List).Needs(Role.Auditor, "The rules that are taught for each printer");
        api.MapPost("/api/layouts/preview", Preview)
            .TakesJson<Lesson>()
            .Needs(Role.Operator, "What a rule, or with none forgetting one, would change on the printer's latest receipts");
        api.MapPost("/api/layouts", Teach)
            .TakesJson<Lesson>()
            .Needs(Role.Operator, "Teach a rule for all of a printer's jobs, old and new");
        api.MapDelete("/api/layouts", Forget).Needs(Role.Operator, "Forget a printer's rule");
    }

    private static Task<Ok<LayoutList>> List(Call call, [Description("At the centre, the shop")] string? site) =>
        OwnThread.Run(() => TypedResults.Ok(new LayoutList(call.Reader.Store.Layouts(site, refresh: true).Rules)));

    private static async Task<Ok<LessonPreview>> Preview(Call call)
    {
        var archive = Shop(call);
        var lesson = await LessonOf(call);
        var before = archive.Journal.Layouts.For(lesson.Printer);
        PreviewedJob Compare(StoredJob job)
        {
            var text = FigureText.Of(archive, job);
            var old = TaughtFigures.Read(job, text, before);
            var taught = TaughtFigures.Read(job, text, before.After(lesson));
            var outcome = lesson.Figure == TaughtFigure.Total ? taught.TotalRule : taught.NumberRule;
            return new(job.Id, job.Facts.Time, Show(old.Figures, lesson.Figure), Show(taught.Figures, lesson.Figure), outcome);
        }

        return await call.Render(() =>
        {
            var receipts = call.Reader.Find(new() { Printer = lesson.Printer, Kind = JobKinds.Receipt }, call.Cancel);
            var compared = receipts.Take(PreviewedJobs).Select(Compare);
            var ordered = compared.OrderByDescending(job => job.BecomesUnknown).ThenByDescending(job => job.Changes);
            return TypedResults.Ok(new LessonPreview([.. ordered]));
        });
    }

    private static async Task<Ok<LayoutList>> Teach(Call call)
    {
        var archive = Shop(call);
        var lesson = await LessonOf(call);
        if (lesson.Rule is null)
            throw new InputException("Give the \"rule\" to teach. To forget one, use DELETE.");
        return await Record(call, archive, lesson);
    }

    private static Task<Ok<LayoutList>> Forget(
        Call call,
        [Description("The printer's name")] string? printer,
        [Description("total or number")] string? figure
    )
    {
        var archive = Shop(call);
        if (printer is null || figure is not ("total" or "number"))
            throw new InputException("Name the \"printer\", and as the \"figure\" total or number.");
        var which = Enum.Parse<TaughtFigure>(figure, ignoreCase: true);
        var taught =
            archive.Journal.Layouts.RulesOf(printer).FirstOrDefault(rule => rule.Figure == which)
            ?? throw new ApiException(StatusCodes.Status404NotFound, $"No rule for the {figure} is taught for printer \"{printer}\".");
        return Record(call, archive, new(taught.Printer, which));
    }

    private static LocalArchive Shop(Call call) =>
        call.Viewer.Local is null ? throw new ApiException(StatusCodes.Status409Conflict, OnlyInShop) : call.Viewer.Writable;

    /// <summary>The lesson in the request's body. Its printer is running, or has left jobs.</summary>
    private static async Task<Lesson> LessonOf(Call call)
    {
        var sent = await call.JsonBody<LessonBody>();
        if (sent.Figure is not { } figure)
            throw new InputException("Name the \"figure\": total or number.");
        var lesson = new Lesson(PrinterName.Normal(sent.Printer ?? ""), figure, sent.Rule);
        if (lesson.Fault() is { } fault)
            throw new InputException(fault);
        var isKnown =
            call.Viewer.Printers.Any(printer => PrinterName.Same(printer.Name, lesson.Printer))
            || await OwnThread.Run(() => call.Reader.Store.Find(new() { Printer = lesson.Printer }, call.Cancel).Any());
        return isKnown ? lesson : throw new ApiException(StatusCodes.Status404NotFound, $"There is no printer named \"{lesson.Printer}\".");
    }

    private static async Task<Ok<LayoutList>> Record(Call call, LocalArchive archive, Lesson lesson)
    {
        // The journal would wait for the disk, and the caller with it.
        if (archive.Writer.Fault is { } fault)
            throw new ArchiveException(fault);
        await archive.Journal.Teach(lesson, call.User);
        call.Viewer.Events.Publish("layout", lesson);
        return TypedResults.Ok(new LayoutList(archive.Journal.Layouts.Rules));
    }

    private static PreviewedFigure Show(Figures figures, TaughtFigure figure)
    {
        var shown = FigureSummary.Of(figures);
        return new(figure == TaughtFigure.Total ? shown.Total : shown.Number, shown.Type);
    }

    /// <summary>A lesson as it was sent, so that a figure that is left out is not taken for the total.</summary>
    private sealed record LessonBody(string? Printer, TaughtFigure? Figure, LayoutRule? Rule);
}
