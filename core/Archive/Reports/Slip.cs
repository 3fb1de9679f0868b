namespace VirtualPrinter.Archive;

/// <summary>One sender on one printer of a site.</summary>
/// <param name="Printer">The printer's name.</param>
/// <param name="Sender">Without a port, which changes with each connection.</param>
internal sealed record TillName(string Printer, string Sender);

/// <summary>A job on its way through a report.</summary>
/// <param name="Row">Its figures.</param>
/// <param name="Day">Of capture, in the shop's time zone.</param>
/// <param name="Till">Who sent it.</param>
internal sealed record Slip(LedgerRow Row, DateOnly Day, TillName Till)
{
    /// <summary>How many of its printer's receipts so far had no number that could be read.</summary>
    public long UnnumberedSoFar { get; init; }

    /// <summary>How many of its site's jobs so far the report did not get.</summary>
    public long AbsentSoFar { get; init; }

    /// <summary>False for a job that is outside the filters, and only helps to judge those inside.</summary>
    public bool IsWanted { get; init; }

    /// <summary>Whether its number has come again on another sale. It may then be a till's or a table's, and proves no duplicate.</summary>
    public bool HasReusedNumber { get; set; }

    public SerialNumber? Number { get; } = SerialNumber.Parse(Row.Number, (Row.Date ?? Day).Year);

    /// <summary>The counting part of its number, for a slip that has one.</summary>
    public long Value => Number!.Value.Value;

    /// <summary>Whether money may have changed hands.</summary>
    public bool MayBePayment => Row.Kind != JobKinds.Event && Row.Type is JobType.Sale or JobType.Refund or null;

    /// <summary>Whether it is a sale, or has a total and may be one. Other slips may be numbered by counters of their own.</summary>
    public bool LeadsCounter => Row.Type == JobType.Sale || Row is { Type: null, Total: not null };

    /// <summary>Whether it says all that an earlier slip of the same number said.</summary>
    public bool Duplicates(Slip earlier) =>
        !earlier.HasReusedNumber
        && Till == earlier.Till
        && Row is { Type: not null, Total: not null }
        && Row.Type == earlier.Row.Type
        && Row.Total == earlier.Row.Total
        && Row.Date == earlier.Row.Date
        && (Row.Date is not null || Day == earlier.Day);
}
