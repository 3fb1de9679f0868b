using System.Globalization;
using System.IO.Pipelines;

namespace VirtualPrinter.Capture;

/// <summary>Who sent a request, and its parameters.</summary>
/// <param name="Sender">The till's address.</param>
/// <param name="Device">The parameter devid.</param>
/// <param name="Timeout">The parameter timeout, in milliseconds.</param>
internal sealed record EposCall(string Sender, string? Device, string? Timeout)
{
    public TimeSpan Patience =>
        long.TryParse(Timeout, NumberStyles.None, CultureInfo.InvariantCulture, out var milliseconds)
            ? TimeSpan.FromMilliseconds(
                Math.Clamp(milliseconds, EposLimits.ShortestTimeoutMilliseconds, EposLimits.LongestTimeoutMilliseconds)
            )
            : EposLimits.UsualTimeout;
}

/// <summary>A printer's ePOS-Print service, apart from HTTP: tells jobs from questions, and notes each request in Traffic.</summary>
internal sealed class EposService(Printer printer) : IDisposable
{
    public const string Transport = "epos";
    private const string UsualDevice = "local_printer";

    private readonly DocumentPrinter documents = new(printer);
    private readonly JobResults results = new();
    private readonly Lanes checks = new();

    public async Task<EposAnswer> Answer(EposCall call, PipeReader input, long? declaredBytes, CancellationToken stopping)
    {
        using var body = new RequestBody(printer.Budget, printer.Clock);
        var arrival = await body.Read(input, declaredBytes);
        if (!arrival.IsSuccess)
            return Refuse(call, arrival, jobId: null);
        lock (printer.Gate)
            printer.Counts.ReceivedBytes += body.Bytes.Length;

        var check = await Check(body.Bytes);
        call = call with { Device = check.Device ?? call.Device, Timeout = check.Timeout ?? call.Timeout };
        var jobId = check.JobId is { Length: <= EposLimits.JobIdCharacters } ? check.JobId : null;
        if (WhyRefused(call, check) is { } refusal)
        {
            // A question about this id must not find an earlier job's success.
            if (jobId is not null && !check.IsEmpty)
                results.Add(call.Sender, jobId, Task.FromResult(refusal));
            NoteBody(call, body.Bytes);
            return Refuse(call, refusal, jobId);
        }

        if (!check.IsEmpty)
            return await Print(call, body.Bytes, check, stopping);
        printer.Traffic.Add(Transport, call.Sender, TrafficKind.Note, jobId is null ? "Status poll" : "Question about an earlier job");
        return Reply(call, jobId is null ? documents.Fault() ?? EposResult.Success : results.Find(call.Sender, jobId), jobId);
    }

    public void Dispose()
    {
        documents.Dispose();
        checks.Dispose();
    }

    private async Task<DocumentCheck> Check(byte[] body)
    {
        if (body.Length <= Capacity.TinyJobBytes)
            return BuiltIn.Epos.Check(body);
        var lane = checks.For(body);
        await lane.WaitAsync();
        try
        {
            return await OwnThread.Run(() => BuiltIn.Epos.Check(body));
        }
        finally
        {
            lane.Release();
        }
    }

    private EposResult? WhyRefused(EposCall call, DocumentCheck check)
    {
        if (check.Fault is { } fault)
            return new(fault.Code, fault.Reason);
        if (check.JobId is { Length: > EposLimits.JobIdCharacters })
            return EposResult.SchemaError($"Its printjobid has over {EposLimits.JobIdCharacters} characters.");
        var isOurs = call.Device is null or UsualDevice || PrinterName.Same(call.Device, printer.Name);
        return isOurs ? null : EposResult.DeviceNotFound(printer.Name);
    }

    /// <summary>A request with content always prints, even under a known id: some tills give every receipt the same one.</summary>
    private async Task<EposAnswer> Print(EposCall call, byte[] body, DocumentCheck check, CancellationToken stopping)
    {
        var jobs = NoteBody(call, body);
        var outcome = new TaskCompletionSource<EposResult>();
        if (check.JobId is not null)
            results.Add(call.Sender, check.JobId, outcome.Task);
        try
        {
            using var timeout = new CancellationTokenSource(call.Patience, printer.Clock);
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, stopping);
            var (result, stored) = await documents.Print(call.Sender, body, check, patience.Token);
            outcome.SetResult(result);
            if (stored is null)
                return Refuse(call, result, check.JobId);
            jobs.Add(0, body.Length, stored.Sequence);
            return Reply(call, result, check.JobId);
        }
        finally
        {
            outcome.TrySetResult(EposResult.JobNotFound);
        }
    }

    private StreamJobs NoteBody(EposCall call, byte[] body)
    {
        var jobs = new StreamJobs();
        if (body.Length > 0)
            printer.Traffic.Add(Transport, call.Sender, TrafficKind.In, "", body, isData: true, part: new(jobs, 0, body.Length));
        return jobs;
    }

    private EposAnswer Reply(EposCall call, EposResult result, string? jobId)
    {
        var answer = new EposAnswer(result, documents.State(), jobId);
        printer.Traffic.Add(Transport, call.Sender, TrafficKind.Out, answer.InWords);
        return answer;
    }

    private EposAnswer Refuse(EposCall call, EposResult result, string? jobId)
    {
        var answer = new EposAnswer(result, documents.State(), jobId);
        printer.Traffic.Add(Transport, call.Sender, TrafficKind.Refused, $"Not printed. {answer.InWords}");
        return answer;
    }
}
