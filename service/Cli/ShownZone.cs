namespace VirtualPrinter.Service;

/// <summary>The zone that a viewer shows times and reads dates in.</summary>
/// <param name="Zone">The zone.</param>
/// <param name="Note">Why it is that one, in a few words.</param>
internal sealed record ShownZone(TimeZoneInfo Zone, string Note)
{
    /// <summary>The one that was asked for, or else the shop's as far as the store tells it.</summary>
    public static ShownZone Of(IJobStore? store, string? asked)
    {
        if (store is Bundle bundle)
            return OfBundle(bundle.Manifest, asked);
        if (!string.IsNullOrEmpty(asked))
            return new(Dates.Zone(asked), "as configured");
        if (store is LocalArchive archive && RunSettings.LastTimeZone(archive) is { } name)
        {
            return TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)
                ? new(zone, ViewerContext.ShopsZone)
                : new(TimeZoneInfo.Utc, $"the shop's zone, {name}, is unknown to this machine");
        }

        return new(TimeZoneInfo.Local, "this machine's zone");
    }

    private static ShownZone OfBundle(BundleManifest manifest, string? asked)
    {
        var shops = manifest.TimeZone is null ? "the shop's zone is unknown" : $"the shop's zone is {manifest.TimeZone}";
        if (!string.IsNullOrEmpty(asked))
            return new(Dates.Zone(asked), $"as configured; {shops}");
        if (manifest.FindZone() is { } zone)
            return new(zone, ViewerContext.ShopsZone);
        return new(TimeZoneInfo.Utc, manifest.TimeZone is null ? shops : $"{shops}, which is unknown to this machine");
    }
}
