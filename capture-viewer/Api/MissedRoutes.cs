using System.ComponentModel.DataAnnotations;

namespace VirtualPrinter.Viewer;

/// <param name="Count">How many receipts the real printer is not known to have got.</param>
/// <param name="Since">The time of the first; null if there is none.</param>
/// <param name="Printing">Whether they are being printed now.</param>
/// <param name="Jobs">Oldest first.</param>
internal sealed record MissedList(int Count, DateTime? Since, bool Printing, IReadOnlyList<MissedJob> Jobs);

/// <summary>The jobs that a request has printed or left out.</summary>
internal sealed record MissedResult(IReadOnlyList<long> Jobs);

/// <summary>Printing what the real printer missed.</summary>
internal static class MissedRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/api/printers/{name}/missed", List).Needs(Role.Auditor, "The receipts that the real printer is not known to have got");
        api.MapPost("/api/printers/{name}/missed/print", Print).Needs(Role.Operator, "Print them in order, as far as the first failure");
        api.MapPost("/api/printers/{name}/missed/leave-out", LeaveOut).Needs(Role.Operator, "Stop listing older ones; they stay marked");
    }

    private static async Task<Ok<MissedList>> List(Call call, string name)
    {
        var missed = MissedAt(call, name);
        await call.Settle();
        var jobs = await Between(call, missed, null, null);
        return TypedResults.Ok(new MissedList(jobs.Count, jobs.FirstOrDefault()?.Time, missed.IsTaken, jobs));
    }

    /// <summary>It goes on if the caller goes away, since half of a job cannot be taken back.</summary>
    private static async Task<Ok<MissedResult>> Print(
        Call call,
        string name,
        [Description("The oldest job to print"), Range(1, int.MaxValue)] long? first,
        [Description("The newest job to print"), Range(1, int.MaxValue)] long? last
    )
    {
        if (first > last)
            throw new InputException("\"first\" is after \"last\".");
        var printer = call.Viewer.Printer(name);
        if (printer.View().Forward is null)
            throw new ApiException(StatusCodes.Status409Conflict, $"The printer \"{name}\" passes nothing on to a real printer.");
        var missed = Take(call, name);
        try
        {
            await call.Settle();
            var jobs = await Between(call, missed, first, last);
            return TypedResults.Ok(new MissedResult(jobs.Count == 0 ? [] : await PrintInOrder(call, printer, jobs)));
        }
        finally
        {
            missed.Release();
        }
    }

    private static async Task<List<long>> PrintInOrder(Call call, IPrinter printer, List<MissedJob> jobs)
    {
        await WaitForJobsUnderWay(call, printer);
        List<long> printed = [];
        foreach (var sequence in jobs.Select(job => job.Sequence))
        {
            try
            {
                if (await PrintIfStillMissed(call, printer, sequence))
                    printed.Add(sequence);
            }
            catch (Exception e) when (e is ApiException or ArchiveException)
            {
                var status = (e as ApiException)?.Status ?? StatusCodes.Status503ServiceUnavailable;
                var progress = $"Stopped at job {sequence}, with {printed.Count} of {jobs.Count} printed; it and the rest stay marked.";
                throw new ApiException(status, $"{progress} {e.Message}");
            }
        }

        return printed;
    }

    /// <summary>A marked job may still be on its way, as after a stall. An empty turn comes after all of those.</summary>
    private static async Task WaitForJobsUnderWay(Call call, IPrinter printer)
    {
        var archive = ArchiveThatStores(call);
        var hadItsTurn = printer.Forward([]) is { } turn && await turn;
        if (printer.View().Forward?.Fault is { } fault)
            throw new ApiException(StatusCodes.Status502BadGateway, $"Nothing was printed. {fault}");
        if (!hadItsTurn)
            throw new ApiException(StatusCodes.Status502BadGateway, "Nothing was printed. The real printer is still busy with other jobs.");

        // The writer keeps its order, so this follows the marks that are being taken off.
        await printer.Settled();
        await archive.Writer.Write(_ => { });
    }

    private static async Task<bool> PrintIfStillMissed(Call call, IPrinter printer, long sequence)
    {
        ArchiveThatStores(call);
        var job = await OwnThread.Run(() => call.Numbered($"{sequence}"));
        if (job.Unforwarded)
            await ReprintRoute.SendToRealPrinter(call, printer, job, new(job.Id, printer.Name, Forwarded: true) { Missed = true });
        return job.Unforwarded;
    }

    private static async Task<Ok<MissedResult>> LeaveOut(
        Call call,
        string name,
        [Description("The newest job to leave out"), Range(1, int.MaxValue)] long? last
    )
    {
        if (last is null)
            throw new InputException("Name the newest job to leave out with \"last\".");
        ArchiveThatStores(call);
        var missed = Take(call, name);
        try
        {
            var jobs = (await Between(call, missed, null, last)).ConvertAll(job => job.Sequence);
            if (jobs.Count > 0)
            {
                await call.Record(JournalKinds.LeftOut, new LeftOutDetails(name, jobs[0], jobs[^1], jobs.Count));
                await missed.LeaveOutThrough(jobs[^1]);
            }

            return TypedResults.Ok(new MissedResult(jobs));
        }
        finally
        {
            missed.Release();
        }
    }

    /// <summary>A job whose mark cannot be taken off would be printed twice.</summary>
    private static LocalArchive ArchiveThatStores(Call call) =>
        call.Viewer.Writable.Writer.Fault is { } fault ? throw new ArchiveException(fault) : call.Viewer.Writable;

    private static Task<List<MissedJob>> Between(Call call, MissedJobs missed, long? first, long? last) =>
        OwnThread.Run(() => missed.List(call.Viewer.UtcNow).FindAll(job => !(job.Sequence < first || job.Sequence > last)));

    private static MissedJobs MissedAt(Call call, string name) =>
        call.Viewer.Missed.GetOrAdd(call.Viewer.Printer(name).Name, printer => new(call.Viewer.Writable, printer));

    private static MissedJobs Take(Call call, string name)
    {
        var missed = MissedAt(call, name);
        return missed.TryTake()
            ? missed
            : throw new ApiException(StatusCodes.Status409Conflict, "The missed jobs are being printed already.");
    }
}
