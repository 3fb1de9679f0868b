namespace VirtualPrinter.Viewer;

/// <summary>Printing a stored job again.</summary>
internal static class ReprintRoute
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/api/jobs/{id}/reprint", Reprint)
            .Needs(Role.Operator, "Print a job again: on the real printer if there is one, or else as a new job");
        api.MapGet("/api/jobs/{id}/unlinked-copies", Unlinked)
            .Needs(Role.Auditor, "For a job from version 1.0, the originals or reprints that match it by their bytes");
    }

    /// <summary>Sends a job to the real printer, puts that on record, and takes its unforwarded mark off if it arrives.</summary>
    /// <exception cref="ApiException">It is not known to have arrived.</exception>
    public static async Task SendToRealPrinter(Call call, IPrinter printer, StoredJob job, ReprintDetails order)
    {
        // A reread does not change the real printer, so the drawer pulses are those that it saw the first time.
        var (copy, start) = await OwnThread.Run(() => CopyOf(call, job with { Reread = null }, order.Marked));
        var bytes = await OwnThread.Run(() =>
            start.Document is null ? StandaloneJob.For(printer.Profile, copy, start) : AsPicture(printer, copy, start)
        );

        // Paper may come out even if the delivery is never confirmed.
        await call.Record(JournalKinds.Reprint, order);
        if (printer.Forward(bytes) is not { } forwarding || !await forwarding)
            throw new ApiException(
                StatusCodes.Status502BadGateway,
                $"The real printer is not known to have got the job. {printer.View().Forward?.Fault}".TrimEnd()
            );
        if (job.Unforwarded)
            await call.Viewer.Writable.MarkForwarded(job);
    }

    private static async Task<Ok<Printed>> Reprint(
        Call call,
        string id,
        [AsParameters] JobFilters filters,
        [Description("true to print COPY at the top")] bool mark = false
    )
    {
        var archive = call.Viewer.Writable;
        var job = await call.Job(id, filters);
        var printer = call.Viewer.Printers.FirstOrDefault(candidate => PrinterName.Same(candidate.Name, job.Facts.Printer))
            ?? (call.Viewer.Printers is [var only] ? only : null)
            ?? throw new ApiException(StatusCodes.Status409Conflict, $"The printer \"{job.Facts.Printer}\" is not running here.");
        var order = new ReprintDetails(job.Id, printer.Name, Forwarded: printer.View().Forward is not null) { Marked = mark };
        if (order.Forwarded)
        {
            await SendToRealPrinter(call, printer, job, order);
            return TypedResults.Ok(new Printed([], Forwarded: true));
        }

        if (archive.Writer.Fault is { } fault)
            throw new ArchiveException(fault);
        var origin = new Origin(call.Viewer.UtcNow, printer.Name, JobFacts.ReprintTransport, call.User) { CopyOf = job.Sequence };
        var drafts = await OwnThread.Run(() => Drafts(call, job, origin, mark));
        var copies = await Task.WhenAll(drafts.Select(archive.Add));
        await call.Record(JournalKinds.Reprint, order with { Copies = [.. copies.Select(copy => copy.Sequence)] });
        return await call.Printed(copies);
    }

    private static async Task<Ok<UnlinkedCopies>> Unlinked(Call call, string id, [AsParameters] JobFilters filters)
    {
        var job = await call.Job(id, filters);
        return TypedResults.Ok(await call.Render(() => UnlinkedCopies.Of(call.Reader, job, call.Cancel)));
    }

    /// <summary>A copy keeps its original's start, and so prints with the logos of that day.</summary>
    private static List<JobDraft> Drafts(Call call, StoredJob job, Origin origin, bool mark)
    {
        if (call.Reader.RereadObscuresCard(job))
            throw new ApiException(
                StatusCodes.Status409Conflict,
                $"As job {job.Id} is reread, its card number might not be recognised in a copy. Undo the reread first."
            );
        var (bytes, start) = CopyOf(call, job, mark);

        // A document is one job, however often it cuts.
        if (start.Document is not null)
            return [new(origin, bytes, start, JobEnd.Close.Name())];
        List<JobDraft> drafts = [];
        var splitter = new JobSplitter(start, null, part => drafts.Add(new(origin, part)));
        splitter.Write(bytes);
        splitter.End(JobEnd.Close);
        return drafts;
    }

    private static (byte[] Bytes, JobStart Start) CopyOf(Call call, StoredJob job, bool mark)
    {
        var raw = call.Reader.Parts.Bytes(job);
        var start = call.Reader.Start(job);
        var bytes = Reprints.WithoutPulses(raw, start);
        if (!mark)
            return (bytes, start);
        var marked = CopyMark.AddTo(bytes, start)
            ?? throw new ApiException(
                StatusCodes.Status409Conflict,
                $"Job {job.Id} cannot be marked: a line added to it would not reach the paper. Reprint it without the mark."
            );
        return (marked, start);
    }

    /// <summary>A real printer would print a document's XML as text, so it gets the picture.</summary>
    private static byte[] AsPicture(IPrinter printer, byte[] document, JobStart start) =>
        PaperCopy.For(printer.Profile, document, start, opensDrawer: false)
        ?? throw new ApiException(
            StatusCodes.Status409Conflict,
            $"A job in {start.Document!.Name} is reprinted as a picture, and this one cannot be sent to a {printer.Profile.Name}."
        );
}
