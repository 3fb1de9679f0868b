namespace VirtualPrinter.Capture;

/// <summary>Splits someone else's recording into jobs, each with its own part of the conversation and its own time.</summary>
internal sealed class CaptureImport(ImportedCapture recording, Origin origin, Action<JobDraft> store)
{
    private readonly Tape tape = new();

    /// <returns>The printer's lasting memory after the last byte.</returns>
    public Store Split(JobStart start)
    {
        var splitter = new JobSplitter(start, null, Add);
        foreach (var part in recording.Parts)
        {
            if (part.IsReply)
            {
                tape.Say(new(StepKind.Real, part.At, 0, part.Bytes), tape.Received);
                continue;
            }

            tape.Hear(part.Bytes, part.At, mayBeginJob: splitter.Waiting == Waiting.BytesAfterCut);
            splitter.Write(part.Bytes);
            tape.PassOver(splitter.OpenPosition);
        }

        splitter.End(JobEnd.Close);
        return splitter.Printer.NonVolatile;
    }

    private void Add(SplitJob job)
    {
        var conversation = tape.Take(job);
        var first = conversation.Steps.First(step => step.IsOfJob).At;
        var zero = first ?? conversation.Steps.Select(step => step.At).FirstOrDefault(at => at is not null) ?? TimeSpan.Zero;
        store(new(origin with { CapturedAt = TimeOf(first), Conversation = conversation.TimedFrom(zero) }, job));
    }

    /// <returns>Null if the capture has no such time, or gives one that no calendar has.</returns>
    private DateTime? TimeOf(TimeSpan? at) =>
        recording.Began is { } began && at <= DateTime.MaxValue - began && at >= DateTime.MinValue - began ? began + at : null;
}
