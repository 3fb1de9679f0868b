using System.Text.Json.Serialization;

namespace VirtualPrinter.Archive;

/// <summary>What the tills took and what is amiss, as the API gives it. Programs are written against these names.</summary>
internal sealed record Report
{
    /// <summary>The most entries in a list of findings. <see cref="Found"/> says how many there were.</summary>
    public const int MostListed = 1000;

    /// <summary>The most entries in <see cref="Takings"/>.</summary>
    public const int MostTakings = 20_000;

    /// <summary>UTC, included.</summary>
    public DateTime? From { get; init; }

    /// <summary>UTC, not included.</summary>
    public DateTime? To { get; init; }

    public required string TimeZone { get; init; }
    public string? Site { get; init; }
    public string? Printer { get; init; }

    /// <summary>The whole range.</summary>
    public required Sum Overall { get; init; }

    /// <summary>Each day of capture that has jobs, oldest first.</summary>
    public required IReadOnlyList<Sum> Days { get; init; }

    /// <summary>Each printer of each site, over the whole range.</summary>
    public required IReadOnlyList<Sum> Printers { get; init; }

    /// <summary>Each printer on each day.</summary>
    public required IReadOnlyList<Sum> Takings { get; init; }

    public required IReadOnlyList<ListedJob> Refunds { get; init; }
    public required IReadOnlyList<ListedJob> Voids { get; init; }
    public required IReadOnlyList<ListedJob> NoSales { get; init; }
    public required IReadOnlyList<MissingNumbers> Missing { get; init; }
    public required IReadOnlyList<RepeatedNumber> Repeated { get; init; }
    public required IReadOnlyList<CounterRestart> Restarts { get; init; }
    public required IReadOnlyList<SiteOutage> Outages { get; init; }
    public required IReadOnlyList<Skipped> Damaged { get; init; }
    public required FoundCounts Found { get; init; }
    public int ListLimit { get; } = MostListed;

    /// <summary>Why the report may not be the whole truth.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>How it counts, in sentences.</summary>
    public IReadOnlyList<string> Rules { get; } = ReportWords.Rules;
}

/// <summary>The takings of a day, of a printer, of both or of all. Amounts are decimal strings with a point.</summary>
internal sealed record Sum
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Date { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Site { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Printer { get; init; }

    /// <summary>Sales, refunds and the unread, which may be either.</summary>
    public long Receipts { get; init; }

    /// <summary>Sales less refunds.</summary>
    public required string Total { get; init; }

    /// <summary>The receipts that are in no amount, since their type or total could not be read.</summary>
    public long Unread { get; init; }

    /// <summary>Those of the unread that are in another printer's language.</summary>
    public long Foreign { get; init; }

    /// <summary>The receipts in <see cref="Total"/> that were read from a picture.</summary>
    public long Ocr { get; init; }

    public required Subtotal Sales { get; init; }
    public required Subtotal Refunds { get; init; }
    public required Subtotal Voids { get; init; }
    public long NoSales { get; init; }

    /// <summary>Drawer openings that came with a job whose type could not be read.</summary>
    public long UnreadOpenings { get; init; }

    /// <summary>Sales, refunds and voids that were printed again unmarked, and are counted once.</summary>
    public long Duplicates { get; init; }

    /// <summary>Copies, orders, reports, other slips, and what the viewer printed.</summary>
    public long NotSales { get; init; }
}

/// <summary>The jobs of one type. Of their count, the unread are not in the total, and those from OCR are.</summary>
internal sealed record Subtotal(long Count, string Total, long Unread, long Ocr);

internal sealed record ListedJob(string Id, DateTime Time, string? Site, string Printer, string Sender)
{
    /// <summary>Null for a drawer pulse without paper.</summary>
    public JobType? Type { get; init; }
    public string? Number { get; init; }
    public string? Total { get; init; }
    public bool Ocr { get; init; }

    public static ListedJob Of(LedgerRow row) =>
        new(StoredJob.IdOf(row.Site, row.Sequence), row.Time, row.Site, row.Printer, row.Sender)
        {
            Type = row.Type,
            Number = row.Number,
            Total = row.Total is { } total ? ReportWords.Amount(total) : null,
            Ocr = row.FromOcr,
        };
}

/// <summary>A run of numbers that no job has, written as the till prints them, and the two jobs that it lies between.</summary>
internal sealed record MissingNumbers(string? Site, string Printer, string Sender, string First, string Last, long Count)
{
    public required ListedJob Before { get; init; }
    public required ListedJob After { get; init; }

    /// <summary>The printer's receipts between the two whose number could not be read.</summary>
    public long Unread { get; init; }

    /// <summary>The site's jobs between the two that the report did not get: damaged, or left out of a bundle.</summary>
    public long Absent { get; init; }

    /// <summary>Whether the service or the printer had an outage between the two.</summary>
    public bool Outage { get; init; }

    public string Note => ReportWords.Doubts(this);
}

/// <summary>A number on two receipts. A duplicate has the same figures too, and is counted once.</summary>
internal sealed record RepeatedNumber(string? Site, string Printer, string Number, ListedJob First, ListedJob Again, bool Duplicate);

/// <summary>A till's numbers begin again, or leap so far that they are taken for another counter's.</summary>
internal sealed record CounterRestart(string? Site, string Printer, ListedJob Before, ListedJob After);

internal sealed record SiteOutage(DateTime From, DateTime? To, string Cause, string? Site, string? Printer, bool Uncertain);

/// <summary>How long each list would be without its limit, and how many numbers are missing in all.</summary>
internal sealed record FoundCounts
{
    public long Refunds { get; init; }
    public long Voids { get; init; }
    public long NoSales { get; init; }
    public long Missing { get; init; }
    public long MissingNumbers { get; init; }
    public long Repeated { get; init; }
    public long Restarts { get; init; }
    public long Outages { get; init; }
    public long Damaged { get; init; }
}
