namespace VirtualPrinter.Viewer;

/// <summary>The query parameters that choose jobs, the same on every route that takes them.</summary>
internal static class JobFilters
{
    public static readonly (string Name, string Meaning)[] Parameters =
    [
        ("q", "Words, amounts or symbol payloads that must all occur"),
        ("printer", "The printer's name"),
        ("site", "The shop's name at the centre"),
        ("sender", "The till's address or port"),
        ("kind", "receipt, event, foreign, prune or salvage"),
        ("from", "The first date or time, such as 2026-12-01 or yesterday"),
        ("to", "The last date or time, all of which is included"),
        ("tz", "The time zone of from and to, if not the service's"),
        ("pulse", "true for jobs that pulse the drawer"),
        ("diagnostics", "true for jobs with diagnostics, or one diagnostic's code"),
        ("card", "true for jobs that seem to hold a card number"),
        ("unforwarded", "true for jobs that the real printer is not known to have got"),
        ("mask", "true to mask card numbers even if the service does not"),
    ];

    public static JobQuery Query(this Call call)
    {
        var now = call.Viewer.Clock.GetUtcNow().UtcDateTime;
        var byCode = call["diagnostics"] is { } value && value.ToLowerInvariant() is not ("true" or "false" or "1" or "0");
        var query = new JobQuery
        {
            Text = call["q"] is { } text && !string.IsNullOrWhiteSpace(text) ? new(text) : null,
            Site = call["site"],
            Printer = call["printer"],
            Sender = call["sender"],
            Kind =
                call["kind"] is not { } kind ? null
                : JobKinds.All.Contains(kind) ? kind
                : throw new InputException($"\"kind\" must be one of {string.Join(", ", JobKinds.All)}."),
            From = call["from"] is { } from ? Dates.Parse(from, call.Zone, now).Start : null,
            To = call["to"] is { } to ? Dates.Parse(to, call.Zone, now).End : null,
            Pulse = call.Flag("pulse"),
            Card = call.Flag("card"),
            Unforwarded = call.Flag("unforwarded"),
            HasDiagnostics = byCode ? null : call.Flag("diagnostics"),
            DiagnosticCode = byCode ? call["diagnostics"] : null,
            Cursor = call["cursor"],
        };
        if (query.From >= query.To)
            throw new InputException("\"from\" is after \"to\".");

        // A shop's own archive holds one site.
        return call.Viewer.Local is not null && query.Site is not null && query.Site != call.Viewer.Site
            ? query with
            {
                To = DateTime.MinValue,
            }
            : query;
    }
}
