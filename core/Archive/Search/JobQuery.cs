namespace VirtualPrinter.Archive;

/// <summary>Which jobs are wanted. <see cref="JobMatching.Matching"/> is the one rule that every store answers by.</summary>
internal sealed record JobQuery
{
    public SearchText? Text { get; init; }
    public string? Site { get; init; }

    public string? Printer
    {
        get;
        init => field = PrinterName.Normal(value);
    }

    public string? Sender { get; init; }
    public string? Kind { get; init; }
    public bool? Pulse { get; init; }
    public bool? Card { get; init; }
    public bool? Unforwarded { get; init; }
    public bool ImageOnly { get; init; }
    public bool? HasDiagnostics { get; init; }
    public string? DiagnosticCode { get; init; }

    /// <summary>Only the jobs with these ids.</summary>
    public IReadOnlySet<string>? Ids { get; init; }

    /// <summary>UTC, included.</summary>
    public DateTime? From { get; init; }

    /// <summary>UTC, not included.</summary>
    public DateTime? To { get; init; }

    /// <summary>The id of a job to go on after, in the direction of listing.</summary>
    public string? Cursor { get; init; }

    public bool OldestFirst { get; init; }

    /// <summary>Told of each job that might match, but whose record is damaged.</summary>
    public Action<Skipped>? OnSkipped { get; init; }

    /// <summary>Whether <see cref="MatchesRow"/> is the whole answer, so that no job need be read.</summary>
    public bool IsAnsweredByLedger =>
        this is { Card: null, Unforwarded: null, ImageOnly: false, HasDiagnostics: null, DiagnosticCode: null, Cursor: null }
        && Text is not { HasWords: true };

    /// <summary>All that a job is searched by.</summary>
    public static string TextOf(StoredJob job)
    {
        var reading = job.Reading;
        var text = reading.Joined.Length == 0 && job.Ocr is null ? reading.Text : $"{reading.Text}\n{reading.Joined}\n{job.Ocr}";
        return RightToLeft.IsIn(text) ? $"{text}\n{RightToLeft.AsRead(text).Text}" : text;
    }

    public static InputException BadCursor(string cursor) =>
        new($"\"{cursor}\" is not a cursor. Pass the \"next\" value of the page before.");

    public int[] Keys()
    {
        (string Name, string? Value)[] facets =
        [
            ("printer", Printer is null ? null : PrinterName.Key(Printer)),
            ("sender", Sender),
            ("kind", Kind),
            ("pulse", Pulse == true ? "" : null),
            ("card", Card == true ? "" : null),
            ("image", ImageOnly ? "" : null),
            ("diagnostics", DiagnosticCode ?? (HasDiagnostics == true ? "" : null)),
        ];
        return
        [
            .. Text?.Keys ?? [],
            .. facets.Where(facet => facet.Value is not null).Select(facet => SearchKeys.Facet(facet.Name, facet.Value!)),
        ];
    }

    public bool Overlaps(DateTime earliest, DateTime latest) => !(latest < From) && !(earliest >= To);

    /// <summary>A shop's own jobs name no site.</summary>
    public bool MatchesSite(string? site) => Site is null || site is null || site == Site;

    /// <summary>Whether a job matches in all that its row can tell. A job whose row does not match never does.</summary>
    public bool MatchesRow(LedgerRow row) =>
        Overlaps(row.Time, row.Time)
        && MatchesSite(row.Site)
        && Is(Printer, row.Printer)
        && Is(Sender, row.Sender)
        && Is(Kind, row.Kind)
        && (Pulse is null || Pulse == row.Pulses > 0)
        && Ids?.Contains(StoredJob.IdOf(row.Site, row.Sequence)) != false
        && Text?.MayMatch(row) != false;

    /// <summary>Whether the job's record is sound, and matches in all that no reading can change.</summary>
    public bool MatchesRecord(StoredJob job) =>
        Ids?.Contains(job.Id) != false
        && IsSound(job, RecordCheck.EntryFault(job))
        && MatchesEntry(job.Facts)
        && IsSound(job, RecordCheck.TextFault(job));

    public bool MatchesReading(StoredJob job, IJobStore store) =>
        job.Reading is var reading
        && Is(Kind, reading.Kind)
        && (Pulse is null || Pulse == reading.Pulses > 0)
        && (Card is null || Card == job.HasCard)
        && (Unforwarded is null || Unforwarded == job.Unforwarded)
        && (HasDiagnostics is null || HasDiagnostics == reading.Diagnostics.Count > 0)
        && (DiagnosticCode is null || reading.Diagnostics.Any(diagnostic => Is(DiagnosticCode, diagnostic.Code)))
        && Text?.Matches(job, store) != false;

    private bool IsSound(StoredJob job, string? fault)
    {
        if (fault is not null)
            OnSkipped?.Invoke(new(job.Id, fault));
        return fault is null;
    }

    private bool MatchesEntry(JobFacts facts) =>
        Overlaps(facts.Time, facts.Time) && Is(Printer, facts.Printer) && Is(Sender, facts.Sender) && (!ImageOnly || facts.ImageOnly);

    private static bool Is(string? wanted, string actual) => wanted is null || wanted.Equals(actual, StringComparison.OrdinalIgnoreCase);
}

internal static class JobMatching
{
    /// <summary>The candidates that match, with today's reading.</summary>
    public static IEnumerable<StoredJob> Matching(this IEnumerable<StoredJob> candidates, JobQuery query, Readings readings) =>
        candidates.Where(query.MatchesRecord).Select(readings.Current).Where(job => query.MatchesReading(job, readings.Store));
}
