namespace VirtualPrinter.Archive;

/// <summary>The search that chose a bundle's jobs.</summary>
/// <param name="Typed">The filters that were given, by their names in the API, with any card number masked.</param>
internal sealed record BundleQuery(IReadOnlyDictionary<string, string> Typed)
{
    /// <summary>What the typed "from" came to. It is included.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Where the typed "to" ends. It is not included.</summary>
    public DateTimeOffset? Before { get; init; }

    public static BundleQuery Of(IEnumerable<(string Name, string? Value)> filters, JobQuery resolved, TimeZoneInfo zone)
    {
        DateTimeOffset? InZone(DateTime? utc) =>
            utc is { } time ? TimeZoneInfo.ConvertTime(new DateTimeOffset(time.Ticks, TimeSpan.Zero), zone) : null;
        var given = filters.Where(filter => !string.IsNullOrEmpty(filter.Value));
        return new(given.ToDictionary(filter => filter.Name, filter => CardNumbers.Mask(filter.Value!)))
        {
            From = InZone(resolved.From),
            Before = InZone(resolved.To),
        };
    }
}
