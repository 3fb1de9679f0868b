namespace VirtualPrinter.Archive;

/// <summary>What came of a rule on one receipt.</summary>
internal enum RuleOutcome
{
    /// <summary>No rule is taught.</summary>
    None,

    /// <summary>The figure is the rule's.</summary>
    Matched,

    /// <summary>The receipt has no such label with so many values. The figure is read as if there were no rule.</summary>
    NoMatch,

    /// <summary>It leads to different values. The figure is kept only if, read without the rule, it is one of them.</summary>
    Ambiguous,
}

/// <summary>A receipt's figures under a printer's rules. Their places are in its <see cref="WholeLines"/>.</summary>
internal sealed record TaughtFigures(Figures Figures, RuleOutcome TotalRule = RuleOutcome.None, RuleOutcome NumberRule = RuleOutcome.None)
{
    /// <param name="job">With today's reading.</param>
    /// <param name="text">Its <see cref="FigureText"/>.</param>
    /// <param name="layout">The rules to follow.</param>
    public static TaughtFigures Read(StoredJob job, WholeLines? text, PrinterLayout layout)
    {
        var read = ReadPaper(job, text, layout);
        if (job.Reading.Kind == JobKinds.Event || TypeByOrigin(job) is not { } type)
            return read;
        return read with { Figures = read.Figures with { Type = type, TypePlace = null } };
    }

    /// <summary>Reprints, a till's later tries, the viewer's samples and the self-test are no sales, whatever their paper says.</summary>
    private static JobType? TypeByOrigin(StoredJob job) =>
        job.Facts switch
        {
            { Transport: JobFacts.ReprintTransport } or { CopyOf: not null } => JobType.Copy,
            { Transport: "sample" or "panel" } => JobType.Other,
            _ => null,
        };

    private static TaughtFigures ReadPaper(StoredJob job, WholeLines? text, PrinterLayout layout)
    {
        if (text is null)
            return new(Figures.Unknown);
        var plain = FigureReader.Read(text.Text, job.Facts.CapturedAt ?? job.Facts.Time, FigureText.IsOcr(job));
        var read = new TaughtFigures(plain with { FromOcr = FigureText.IsOcr(job) });

        // A report has no total of its own, though it may use a sale's words.
        if (layout.Total is { } total && plain.Type != JobType.Report)
            read = read.WithTotal(Matches(text, TaughtFigure.Total, total), text);
        if (layout.Number is { } number)
            read = read.WithNumber(Matches(text, TaughtFigure.Number, number));

        // The job may end in the middle of its total, or before a later one.
        return job.Facts.Truncated ? read with { Figures = WithoutTotal(read.Figures) } : read;
    }

    private static List<Candidate> Matches(WholeLines text, TaughtFigure figure, LayoutRule rule) =>
        [.. Candidates.In(text.Lines, figure).Where(candidate => candidate.Rule.IsSameAs(rule))];

    private static Figures WithoutTotal(Figures figures) => figures with { Total = null, TotalPlace = null };

    private static bool IsCutBetween(WholeLines text, Candidate first, Candidate last) =>
        text.Lines.Take(last.Place.Line).Skip(first.Place.Line).Contains("\f");

    private TaughtFigures WithTotal(List<Candidate> matches, WholeLines text)
    {
        if (matches is not [{ Amount: { } amount } first, ..])
            return this with { TotalRule = RuleOutcome.NoMatch };

        // Two papers with one amount may be two sales, or one printed twice.
        var mayBeTwoSales = Figures.Total is null && IsCutBetween(text, first, matches[^1]);
        if (mayBeTwoSales || matches.Exists(match => match.Amount != amount))
        {
            var isAmongThem = matches.Exists(match => match.Amount == Figures.Total || match.Amount == -Figures.Total);
            return this with { Figures = isAmongThem ? Figures : WithoutTotal(Figures), TotalRule = RuleOutcome.Ambiguous };
        }

        var taught = Figures with { Total = amount, TotalPlace = first.Place };

        // A type that was told by the sign of another amount falls with that amount.
        if (Figures.TypePlace == Figures.TotalPlace && Figures.Total is { } other && Math.Abs(other) != Math.Abs(amount))
            taught = taught with { Type = null };
        if (taught.Type is (null or JobType.Sale) && amount < 0)
            taught = taught with { Type = JobType.Refund, TypePlace = first.Place };
        else if (taught.Type is null)
            taught = taught with { Type = JobType.Sale, TypePlace = first.Place };
        else if (taught.Type == JobType.Refund)
            taught = taught with { Total = -Math.Abs(amount) };
        return this with { Figures = taught, TotalRule = RuleOutcome.Matched };
    }

    private TaughtFigures WithNumber(List<Candidate> matches)
    {
        if (matches is not [var first, ..])
            return this with { NumberRule = RuleOutcome.NoMatch };
        var taught = Figures with { Number = first.Text, NumberPlace = first.Place };
        if (matches.TrueForAll(match => match.Text == first.Text))
            return this with { Figures = taught, NumberRule = RuleOutcome.Matched };
        var isAmongThem = matches.Exists(match => match.Text == Figures.Number);
        var figures = isAmongThem ? Figures : Figures with { Number = null, NumberPlace = null };
        return this with { Figures = figures, NumberRule = RuleOutcome.Ambiguous };
    }
}
