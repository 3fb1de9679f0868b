using System.Collections.Concurrent;
using System.Security.Cryptography.X509Certificates;

namespace VirtualPrinter.Viewer;

internal sealed record Verification(bool Intact, IReadOnlyList<Verdict> Chains)
{
    /// <summary>With timestamps trusted by these roots, or by the machine's if there are none.</summary>
    public Verification Under(X509Certificate2Collection? roots) =>
        new(Intact, [.. Chains.Select(chain => chain with { Witnesses = [.. chain.Witnesses.Select(witness => witness.Under(roots))] })]);
}

internal sealed record PruneResult(long Jobs, long? Through, bool Done, long KeptForCentre);

[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class ExportFormatWordsAttribute() : OneOfAttribute([.. Exporter.MediaTypes.Keys]);

/// <summary>Whole-archive work: export, verification, import, backup and pruning.</summary>
internal static class ArchiveRoutes
{
    private const int LongestTicket = 64;
    private const int MostTickets = 1000;
    private const int LongestSender = 200;
    private static readonly ConcurrentDictionary<string, ExportProgress> Tickets = new();

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/export", Export).Gives(MediaTypes.Bytes).Needs(Role.Auditor, "Export the matching jobs, oldest first");
        api.MapGet("/api/export/progress", Progress).Needs(Role.Auditor, "How many jobs an export has written, and which it left out");
        api.MapGet("/api/verify", Verify).Needs(Role.Auditor, "Check the hash chain and every job in it");
        api.MapPost("/api/import", Import).TakesBytes().Needs(Role.Operator, "Store an uploaded stream or capture as jobs");
        api.MapGet("/api/backup", Backup).Gives(MediaTypes.Tar).Needs(Role.Owner, "A consistent copy of the archive's files");
        api.MapPost("/api/prune", Prune).Needs(Role.Owner, "Remove the jobs from before a date");
    }

    private static async Task Export(
        Call call,
        [Description("The kind of file, which must be given"), ExportFormatWords] string? format,
        [Description("Any word, to ask /api/export/progress about this export")] string? ticket,
        [AsParameters] JobFilters filters
    )
    {
        var query = filters.ToQuery(call.Viewer);
        var zone = call.Viewer.ZoneOr(filters.Tz);
        if (format is null)
            throw QueryValues.NotOneOf(nameof(format), Exporter.MediaTypes.Keys);
        if (ticket is not { Length: <= LongestTicket })
            ticket = "";
        if (Tickets.Count > MostTickets)
            Tickets.Clear();
        using var turn = await call.TakeTurn();

        // On record first, so that a download which is broken off is too.
        var filterNames = typeof(JobFilters).GetProperties().Select(filter => QueryValues.Spelled(filter.Name));
        var asked = filterNames.Select(name => (name, call.Http.Request.Query[name].FirstOrDefault())).ToList();
        await call.Record(JournalKinds.Export, ExportDetails.Of(format, asked));
        await call.Download(Exporter.MediaTypes[format], $"receipts.{format}", output =>
            Exporter.Write(call.Reader, query, format, zone, output, progress => Tickets[ticket] = progress, asked, call.Cancel)
        );
    }

    private static Ok<ExportProgress> Progress([Description("The word given to the export")] string? ticket) =>
        TypedResults.Ok(Tickets.GetValueOrDefault(ticket ?? "", ExportProgress.None));

    private static async Task<Ok<Verification>> Verify(
        Call call,
        [Description("A head written down earlier, which the chain must pass through")] string? head,
        [Description("At the centre, one site alone")] string? site
    )
    {
        using var turn = await call.TakeTurn();
        var known = head is null ? null : Head.Parse(head);
        var onlySite = call.Viewer.Local is null ? site : null;
        var chains = await OwnThread.Run(() => Verifier.Check(call.Reader.Store, onlySite, known, call.Cancel));
        return TypedResults.Ok(new Verification(chains.All(chain => chain.Intact), chains).Under(call.Viewer.TimestampRoots));
    }

    private static async Task Backup(Call call)
    {
        using var turn = await call.TakeTurn();
        var archive = call.Viewer.Local ?? throw new InputException("Only a shop's own archive is backed up this way.");
        await call.Download(MediaTypes.Tar, "archive.tar", output => ArchiveFolder.Backup(archive, output));
    }

    private static async Task<Ok<Printed>> Import(
        Call call,
        [Description("Recorded as the sender")] string? name,
        [Description("Whose profile and logos to use; the first if absent")] string? printer,
        [AsParameters] Upload body,
        [AsParameters] DrawAs drawAs
    )
    {
        _ = call.Viewer.Writable;
        var target = printer is null && call.Viewer.Printers is [var first, ..] ? first : call.Viewer.Printer(printer);
        var start = JobStart.PowerOn(drawAs.Choose(call.Viewer, target.Profile));
        var upload = await body.Read(call, call.Role == Role.Owner ? StreamFile.LargestBytes : Call.LargestUpload);
        var sender = string.Concat((name ?? call.User).Take(LongestSender).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c));
        if (upload.Conversation is not { } conversation)
            return await call.Printed(await target.Print(upload.Bytes, "import", sender, start), upload.Note);

        // A pcapng file must give some time, so one that was written without knowing it begins at zero.
        if (conversation.Began == DateTime.UnixEpoch)
            conversation = conversation with { Began = null };
        return await call.Printed(await target.Import(conversation, sender, start), upload.Note);
    }

    private static async Task<Ok<PruneResult>> Prune(
        Call call,
        [Description("The first date to keep, which must be given")] string? before,
        [Description("Its time zone")] string? tz,
        [Description("true to only count")] bool dryRun = false,
        [Description("true to remove even what the centre lacks")] bool unshipped = false
    )
    {
        using var turn = await call.TakeTurn();
        var archive = call.Viewer.Writable;
        if (before is null)
            throw new InputException("\"before\" must give the first date to keep.");
        var keepFrom = Dates.Parse(before, call.Viewer.ZoneOr(tz), call.Viewer.UtcNow).Start;
        var old = await OwnThread.Run(() => Pruner.Plan(archive, keepFrom, evenUnshipped: true, call.Cancel));
        var goneAlready = archive.First - 1;
        var pruned = dryRun
            ? await OwnThread.Run(() => Pruner.Plan(archive, keepFrom, unshipped, call.Cancel))
            : await Pruner.Run(archive, keepFrom, call.User, unshipped, call.Cancel);
        var count = pruned is null ? 0 : pruned.Through - pruned.From + 1;
        var keptForCentre = (old?.Through ?? goneAlready) - (pruned?.Through ?? goneAlready);
        return TypedResults.Ok(new PruneResult(count, pruned?.Through, Done: !dryRun, keptForCentre));
    }
}
