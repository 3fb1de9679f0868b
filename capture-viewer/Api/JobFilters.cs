namespace VirtualPrinter.Viewer;

/// <summary>The query parameters that choose jobs, the same on every route that takes them. They also narrow "latest".</summary>
internal sealed class JobFilters
{
    /// <summary>In place of a job's id: the newest job that matches the filters.</summary>
    public const string Latest = "latest";

    public const string SearchHelp = "Words, \"phrases\" and figures such as total>50 or type:refund, with OR and -word";

    /// <summary>The filters that are checked before a handler runs, and that do nothing but choose jobs.</summary>
    private static readonly string[] CheckedEarly = [nameof(Kind), nameof(Pulse), nameof(Card), nameof(Unforwarded), nameof(Unread)];

    [Description(SearchHelp)]
    public string? Q { get; init; }

    [Description("Only these jobs: their ids, with commas between")]
    public string? Ids { get; init; }

    [Description("true for jobs that a search such as total>50 leaves out because their total is unknown")]
    public bool? Unread { get; init; }

    [Description("The printer's name")]
    public string? Printer { get; init; }

    [Description("The shop's name at the centre")]
    public string? Site { get; init; }

    [Description("The till's address or port")]
    public string? Sender { get; init; }

    [Description("receipt, event, foreign, prune or salvage"), JobKindWords]
    public string? Kind { get; init; }

    [Description("The first date or time, such as 2026-12-01 or yesterday")]
    public string? From { get; init; }

    [Description("The last date or time, all of which is included")]
    public string? To { get; init; }

    [Description("The time zone of from and to, if not the service's")]
    public string? Tz { get; init; }

    [Description("true for jobs that pulse the drawer")]
    public bool? Pulse { get; init; }

    [Description("true for jobs with diagnostics, or one diagnostic's code")]
    public string? Diagnostics { get; init; }

    [Description("true for jobs that seem to hold a card number")]
    public bool? Card { get; init; }

    [Description("true for jobs that the real printer is not known to have got")]
    public bool? Unforwarded { get; init; }

    [Description("true to mask card numbers even if the service does not")]
    public bool? Mask { get; init; }

    [Description("The \"next\" value of the page before")]
    public string? Cursor { get; init; }

    /// <summary>A path that names its jobs by id leaves these nothing to choose, so their values are not looked at.</summary>
    public static IEnumerable<string> IgnoredOn(RouteValueDictionary path) =>
        path.ContainsKey("id") && !path.Values.Contains(Latest) ? CheckedEarly : [];

    public JobQuery ToQuery(ViewerContext viewer)
    {
        var hasDiagnostics = QueryValues.AsFlag(Diagnostics);
        var query = new JobQuery
        {
            Text = Search(viewer),
            Ids = Ids is null ? null : JobIds.Parse(Ids),
            Site = Site,
            Printer = Printer,
            Sender = Sender,
            Kind = Kind,
            From = From is null ? null : Dates.Parse(From, viewer.ZoneOr(Tz), viewer.UtcNow).Start,
            To = To is null ? null : Dates.Parse(To, viewer.ZoneOr(Tz), viewer.UtcNow).End,
            Pulse = Pulse,
            Card = Card,
            Unforwarded = Unforwarded,
            HasDiagnostics = hasDiagnostics,
            DiagnosticCode = hasDiagnostics is null ? Diagnostics : null,
            Cursor = Cursor,
        };
        if (query.From >= query.To)
            throw new InputException("\"from\" is after \"to\".");

        // A shop's own archive holds one site.
        var isOtherSite = viewer.Local is not null && Site is not null && Site != viewer.Site;
        return isOtherSite ? query with { To = DateTime.MinValue } : query;
    }

    private SearchText? Search(ViewerContext viewer)
    {
        DateOnly Today() => DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(viewer.UtcNow, viewer.ZoneOr(Tz)));
        var text = string.IsNullOrWhiteSpace(Q) ? null : new SearchText(Q, Today());
        if (Unread != true)
            return text;
        return text is { ComparesTotal: true }
            ? text.Unread()
            : throw new InputException("\"unread\" needs a search such as total>50. For all unknown totals, search for total:unknown.");
    }
}

[AttributeUsage(AttributeTargets.Property)]
internal sealed class JobKindWordsAttribute() : OneOfAttribute([.. JobKinds.All]);
