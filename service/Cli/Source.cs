using VirtualPrinter.Central;

namespace VirtualPrinter.Service;

/// <summary>Where a command's jobs are: a data folder, a bundle, or the centre.</summary>
internal sealed record Source(string? Folder, string? BundleFile, Centre? Centre)
{
    public static Source Of(ServiceConfig config, string? central = null, string? bundle = null)
    {
        if (bundle is not null && central is not null)
            throw new InputException("Name a bundle or --central, not both.");
        if (central is not null)
            return new(null, null, new(ServiceConfig.Secret(central, "--central")!));
        var path = bundle ?? config.Data;
        if (
            path is not null
            && !Directory.Exists(path)
            && (bundle is not null || path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
        )
            return new(null, path, null);
        var useInstalled =
            !ArchiveFolder.Exists(ServiceConfig.UserFolder)
            && Directory.Exists(ServiceConfig.SystemFolder)
            && Environment.GetEnvironmentVariable("VPRINTER_DATA") is null;
        return new(Path.GetFullPath(path ?? (useInstalled ? ServiceConfig.SystemFolder : ServiceConfig.UserFolder)), null, null);
    }

    public static ViewerContext Viewer(IJobStore? store, ServiceConfig config, ApiClient? service = null)
    {
        var shown = ShownZone.Of(store, config.TimeZone);
        return new(store is null ? null : new(store, config.MaskCards))
        {
            Access = config.Web.Access(TimeProvider.System),
            Zone = shown.Zone,
            ZoneNote = shown.Note,
            TimestampRoots = TimestampRoots.Load(config.TimestampCa),
            Site = config.Site,
            Relay = service is null ? null : new ServiceRelay(service, config.MaskCards).Answer,
        };
    }

    public IJobStore OpenToRead(Terminal terminal)
    {
        if (Centre is not null)
            return new CentralStore(Centre);
        return BundleFile is null ? OpenFolder(terminal) : new Bundle(BundleFile);
    }

    public override string ToString() => Folder ?? BundleFile ?? $"the centre at {Centre!.Description}";

    private LocalArchive OpenFolder(Terminal terminal)
    {
        var archive = ArchiveFolder.Open(Folder!, readOnly: true);
        if (Spool.HoldsAny(archive))
            terminal.Error.WriteLine(
                "note: Some receipts were still open when this archive was last written. "
                    + "They become jobs when `vprinter serve` next opens it."
            );
        return archive;
    }
}
