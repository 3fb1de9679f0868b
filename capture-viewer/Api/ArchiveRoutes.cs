using System.Collections.Concurrent;

namespace VirtualPrinter.Viewer;

internal sealed record Verification(bool Intact, IReadOnlyList<Verdict> Chains);

internal sealed record PruneResult(long Jobs, long? Through, bool Done, long KeptForCentre);

/// <summary>Whole-archive work: export, verification, import, backup and pruning.</summary>
internal static class ArchiveRoutes
{
    private const int MostLongTasks = 4;
    private static readonly SemaphoreSlim LongTasks = new(MostLongTasks);
    private static readonly ConcurrentDictionary<string, ExportProgress> Progress = new();

    public static IEnumerable<Route> All =>
        [
            new("GET", "/api/export", Role.Auditor, "Export the matching jobs, oldest first", Export)
            {
                Returns = "application/octet-stream",
                Parameters =
                [
                    ("format", "pdf, csv, jsonl or zip"),
                    ("ticket", "Any word, to ask /api/export/progress about this export"),
                    .. JobFilters.Parameters,
                ],
            },
            Route.Json("GET", "/api/export/progress", Role.Auditor, "How many jobs an export has written, and which it left out", call =>
                Task.FromResult(Progress.GetValueOrDefault(call["ticket"] ?? "", ExportProgress.None))
            ) with
            {
                Parameters = [("ticket", "The word given to the export")],
            },
            Route.Json("GET", "/api/verify", Role.Auditor, "Check the hash chain and every job in it", Verify) with
            {
                Parameters =
                [
                    ("head", "A head written down earlier, which the chain must pass through"),
                    ("site", "At the centre, one site alone"),
                ],
            },
            Route.Json("POST", "/api/import", Role.Operator, "Store an uploaded stream as jobs", Import) with
            {
                Takes = "application/octet-stream",
                Parameters =
                [
                    ("name", "Recorded as the sender"),
                    ("printer", "Whose profile and logos to use; the first if absent"),
                    ("format", "hex or binary; worked out if absent"),
                    .. JobRoutes.Reread,
                ],
            },
            new("GET", "/api/backup", Role.Owner, "A consistent copy of the archive's files", Backup) { Returns = "application/x-tar" },
            Route.Json("POST", "/api/prune", Role.Owner, "Remove the jobs from before a date", Prune) with
            {
                Parameters =
                [
                    ("before", "The first date to keep"),
                    ("tz", "Its time zone"),
                    ("dryRun", "true to only count"),
                    ("unshipped", "true to remove even what the centre lacks"),
                ],
            },
        ];

    private static async Task<Turn> TakeTurn(Call call)
    {
        if (!await LongTasks.WaitAsync(TimeSpan.FromSeconds(2), call.Cancel))
            throw new ApiException(
                StatusCodes.Status429TooManyRequests,
                $"{MostLongTasks} exports or checks are running already. Try again when one has finished."
            );
        await call.Settle();
        return new();
    }

    private static async Task Export(Call call)
    {
        var (format, query, zone, ticket) = (
            call["format"] ?? "",
            call.Query(),
            call.Zone,
            call["ticket"] is { Length: <= 64 } word ? word : ""
        );
        if (!Exporter.MediaTypes.TryGetValue(format, out var mediaType))
            throw new InputException($"\"format\" must be one of {string.Join(", ", Exporter.MediaTypes.Keys)}.");
        if (Progress.Count > 1000)
            Progress.Clear();
        using var turn = await TakeTurn(call);
        await call.Download(mediaType, $"receipts.{format}", output =>
            Exporter.Write(call.Reader, query, format, zone, output, progress => Progress[ticket] = progress, call.Cancel)
        );
    }

    private static async Task<Verification> Verify(Call call)
    {
        using var turn = await TakeTurn(call);
        var head = call["head"] is { } typed ? Head.Parse(typed) : null;
        var chains = await OwnThread.Run(() =>
            Verifier.Check(call.Reader.Store, call.Viewer.Local is null ? call["site"] : null, head, call.Cancel)
        );
        return new Verification(chains.All(chain => chain.Intact), chains);
    }

    private static async Task Backup(Call call)
    {
        using var turn = await TakeTurn(call);
        var archive = call.Viewer.Local ?? throw new InputException("Only a shop's own archive is backed up this way.");
        await call.Download("application/x-tar", "archive.tar", output => ArchiveFolder.Backup(archive, output));
    }

    private static async Task<Printed> Import(Call call)
    {
        _ = call.Viewer.Writable;
        var printer = call.Viewer.Printers.FirstOrDefault(candidate => call["printer"] is null || candidate.Name == call["printer"])
            ?? throw new ApiException(StatusCodes.Status404NotFound, $"There is no printer named \"{call["printer"]}\".");
        var start = JobStart.PowerOn(call.Profile(printer.Profile));
        var upload = await call.Upload(call.Role == Role.Owner ? StreamFile.LargestBytes : Call.LargestUpload);
        var name = string.Concat((call["name"] ?? call.User).Take(200).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c));
        return await call.Printed(await printer.Print(upload.Bytes, "import", name, start), upload.Note);
    }

    private static async Task<PruneResult> Prune(Call call)
    {
        using var turn = await TakeTurn(call);
        var (archive, unshipped, dryRun) = (call.Viewer.Writable, call.Flag("unshipped") == true, call.Flag("dryRun") == true);
        var before = Dates
            .Parse(
                call["before"] ?? throw new InputException("\"before\" must give the first date to keep."),
                call.Zone,
                call.Viewer.Clock.GetUtcNow().UtcDateTime
            )
            .Start;
        var (old, first) = (await OwnThread.Run(() => Pruner.Plan(archive, before, evenUnshipped: true, call.Cancel)), archive.First);
        var pruned = dryRun
            ? await OwnThread.Run(() => Pruner.Plan(archive, before, unshipped, call.Cancel))
            : await Pruner.Run(archive, before, call.User, unshipped, call.Cancel);
        return new PruneResult(
            pruned is null ? 0 : pruned.Through - pruned.From + 1,
            pruned?.Through,
            !dryRun,
            (old?.Through ?? first - 1) - (pruned?.Through ?? first - 1)
        );
    }

    /// <summary>One of the places for long work, given back when the work ends.</summary>
    private sealed class Turn : IDisposable
    {
        public void Dispose() => LongTasks.Release();
    }
}
