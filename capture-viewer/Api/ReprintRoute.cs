namespace VirtualPrinter.Viewer;

/// <summary>Printing a stored job again.</summary>
internal static class ReprintRoute
{
    private const string Transport = "reprint";

    public static void Map(IEndpointRouteBuilder api) =>
        api.MapPost("/api/jobs/{id}/reprint", Reprint)
            .Needs(Role.Operator, "Print a job again: on the real printer if there is one, or else as a new job");

    private static async Task<Ok<Printed>> Reprint(Call call, string id, [AsParameters] JobFilters filters)
    {
        var archive = call.Viewer.Writable;
        var job = await call.Job(id, filters);
        var printer = call.Viewer.Printers.FirstOrDefault(candidate => PrinterName.Same(candidate.Name, job.Facts.Printer))
            ?? (call.Viewer.Printers is [var only] ? only : null)
            ?? throw new ApiException(StatusCodes.Status409Conflict, $"The printer \"{job.Facts.Printer}\" is not running here.");
        if (printer.View().Forward is not null)
        {
            // A reread does not change the real printer, so the drawer pulses are those that it saw the first time.
            job = job with { Reread = null };
        }
        else if (await OwnThread.Run(() => call.Reader.RereadObscuresCard(job)))
        {
            throw new ApiException(
                StatusCodes.Status409Conflict,
                $"As job {job.Id} is reread, its card number might not be recognised in a copy. Undo the reread first."
            );
        }

        var raw = await OwnThread.Run(() => call.Reader.Parts.Bytes(job));
        var start = await OwnThread.Run(() => call.Reader.Start(job));
        var bytes = await OwnThread.Run(() => BytesOfCopy(printer, raw, start));
        if (printer.Forward(bytes) is not { } forwarding)
        {
            var jobs = start.Document is null
                ? await printer.Print(bytes, Transport, call.User, start)
                : [await StoreWhole(archive, new(archive.Clock.GetUtcNow().UtcDateTime, printer.Name, Transport, call.User), bytes, start)];
            await call.Record(JournalKinds.Reprint, new ReprintDetails(job.Id, printer.Name, Forwarded: false));
            return await call.Printed(jobs);
        }

        // Paper may come out even if the delivery is never confirmed.
        await call.Record(JournalKinds.Reprint, new ReprintDetails(job.Id, printer.Name, Forwarded: true));
        if (!await forwarding)
            throw new ApiException(
                StatusCodes.Status502BadGateway,
                $"The real printer is not known to have got the job. {printer.View().Forward?.Fault}".TrimEnd()
            );
        if (job.Unforwarded)
            await archive.MarkUnforwarded(job.Sequence, false);
        return TypedResults.Ok(new Printed([], Forwarded: true));
    }

    /// <summary>A real printer would print a document's XML as text, so it gets the picture.</summary>
    private static byte[] BytesOfCopy(IPrinter printer, byte[] raw, JobStart start)
    {
        if (start.Document is null || printer.View().Forward is null)
            return Reprints.WithoutPulses(raw, start);
        return PaperCopy.For(printer.Profile, raw, start, opensDrawer: false)
            ?? throw new ApiException(
                StatusCodes.Status409Conflict,
                $"A job in {start.Document.Name} is reprinted as a picture, and this one cannot be sent to a {printer.Profile.Name}."
            );
    }

    /// <summary>A document is one job, however often it cuts.</summary>
    private static Task<StoredJob> StoreWhole(LocalArchive archive, Origin origin, byte[] document, JobStart start) =>
        archive.Writer.Fault is { } fault
            ? throw new ArchiveException(fault)
            : archive.Add(new(origin, document, start, JobEnd.Close.Name()));
}
