namespace VirtualPrinter.Viewer;

/// <summary>The query parameter that asks for a job as it was captured, in place of today's reading.</summary>
internal sealed class WhichReading
{
    [Description("true for the text that was read at capture, and for pictures under the stored profile, without any reread")]
    public bool? AsCaptured { get; init; }

    /// <summary>The job to draw. It keeps its later reading, which may be what found a card number in it.</summary>
    public StoredJob ToDraw(StoredJob job) => AsCaptured == true ? job.AsCaptured() : job;

    public JobSummary Summary(Call call, StoredJob job) => AsCaptured == true ? JobSummary.Captured(call.Reader, job) : call.Summary(job);
}
