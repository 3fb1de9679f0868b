namespace VirtualPrinter.Printing;

/// <summary>Finds the jobs in a stretch of a stream that is in another language than its printer's.</summary>
internal static class OtherLanguageJobs
{
    /// <summary>Stands for such bytes while they arrive. The printer does not run them.</summary>
    public static CommandKind Unread { get; } = new UnreadBytes();

    /// <summary>
    /// Splits where a printer of that language would. Each job is later read alone, so one that does not show its language
    /// stays with the job before.
    /// </summary>
    public static List<SplitJob> In(SplitJob whole, JobStart meantFor)
    {
        if (meantFor.Document is not null)
            return [whole];
        List<SplitJob> parts = [];
        var splitter = new JobSplitter(meantFor, null, parts.Add) { FollowsOtherLanguages = false };
        splitter.Write(whole.Bytes);
        splitter.End(whole.End);

        var origin = whole.StreamEnd - whole.Bytes.Length;
        var start = whole.Start with { Prelude = [], SkipBytes = 0 };
        List<SplitJob> jobs = [];
        var from = 0;
        foreach (var (before, part) in parts.Zip(parts.Skip(1)))
        {
            if (before.End != JobEnd.Cut || !ShowsLanguage(part.Bytes, start, meantFor))
                continue;
            var to = (int)before.StreamEnd;
            jobs.Add(new(whole.Bytes[from..to], start, JobEnd.Cut, Truncated: false, origin + to));
            from = to;
        }

        var last = parts.LastOrDefault();
        jobs.Add(new(whole.Bytes[from..], start, last?.End ?? whole.End, whole.Truncated || last is { Truncated: true }, whole.StreamEnd));
        return jobs;
    }

    private static bool ShowsLanguage(byte[] bytes, JobStart own, JobStart meantFor) =>
        OtherLanguage.Of(bytes, own) is not null || meantFor.Profile.Language.DetectForeign(bytes) is not null;

    private sealed record UnreadBytes : CommandKind
    {
        public UnreadBytes()
            : base("another language", Effect.Print) => IsRun = true;

        public override bool IsRealTime => false;

        public override bool HoldsText => true;

        public override bool HoldsNoData => false;

        public override bool OpensDrawer => false;
    }
}
