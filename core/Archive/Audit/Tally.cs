namespace VirtualPrinter.Archive;

/// <summary>What the check of one chain has found so far.</summary>
internal sealed class Tally(IJobStore store, ChainSpan chain, Head? earlier)
{
    private const int MostFaults = 20;
    private const int MostNamed = 10;

    private readonly List<string> faults = [];
    private readonly OrderedDictionary<string, (long Count, List<string> Ids)> unprovedJobs = [];
    private readonly List<string> unproved = [];
    private readonly LedgerCheck ledger = new(store);
    private long jobs;
    private long? pinnedAt;

    public ChainSpan Chain => chain;

    public JournalCheck Journal => field ??= new(store, this);

    public WitnessCheck Timestamps => field ??= new(store, this);

    public bool HasFaults => faults.Count > 0;

    public string Name(long sequence) => $"Job {StoredJob.IdOf(chain.Site, sequence)}";

    public void Fault(string sentence)
    {
        if (faults.Count < MostFaults)
            faults.Add(sentence);
    }

    public void FaultFirst(string sentence) => faults.Insert(0, sentence);

    public void Unproved(string sentence) => unproved.Add(sentence);

    /// <summary>Jobs with the same reason are named in one sentence.</summary>
    public void Unproved(string reason, string id)
    {
        var (count, ids) = unprovedJobs.GetValueOrDefault(reason, (0, []));
        if (ids.Count < MostNamed)
            ids.Add(id);
        unprovedJobs[reason] = (count + 1, ids);
    }

    /// <summary>Checks all that a job says of itself.</summary>
    /// <returns>Whether it is sound.</returns>
    public bool Check(StoredJob job, JobReader reader)
    {
        jobs++;
        if ((RecordCheck.Fault(job) ?? RecordCheck.OcrFault(job) ?? PartFault(job, reader)) is { } fault)
        {
            Fault($"Job {job.Id} {fault}.");
            return false;
        }

        Journal.Pass(job, isPinned: earlier?.Sequence < 0 ? pinnedAt is null : job.Sequence <= earlier?.Sequence);
        Timestamps.Pass(job);
        if (RecordCheck.HasUnprovedText(job))
            Unproved("The masked text is unproved, since the version that stored it put no hash of it in the chain", job.Id);
        if (!string.IsNullOrWhiteSpace(job.Ocr))
            Unproved("Text read by OCR is outside the chain", job.Id);
        if (job.Unforwarded || job.Facts.PassesThrough)
            Unproved("Whether the real printer got the job is outside the chain", job.Id);
        if (job.Facts.Kind == JobKinds.Salvage)
            Fault($"Job {job.Id} records a salvage that did not save everything: jobs from before it are missing, or may be.");
        return true;
    }

    /// <summary>Notes a link of the chain, which may be the earlier head.</summary>
    public void Pass(Head link)
    {
        Journal.Pass(link);
        Timestamps.Pass(link);
        if (earlier is not null && earlier.Hash == link.Hash && (earlier.Sequence < 0 || earlier.Sequence == link.Sequence))
            pinnedAt = link.Sequence;
    }

    /// <param name="last">The last link that was passed.</param>
    public Verdict Finish(long last)
    {
        Journal.Finish(hasEarlierHead: earlier is not null);
        if (earlier is not null && pinnedAt is null)
            faults.Add(Unpinned(earlier, last));
        var witnesses = Timestamps.Finish(last);
        if (pinnedAt < last)
            unproved.Add($"Jobs after {pinnedAt} are newer than the earlier head, so it does not vouch for them.");
        if (chain.Site is not null)
            unproved.Add("The site's name is outside the chain; the head tells one shop from another.");
        return new(chain.Site, jobs, chain.First, chain.Head.ToString(), faults)
        {
            Unproved = [.. unprovedJobs.Select(group => $"{group.Key}: {List(group.Value.Count, group.Value.Ids)}."), .. unproved],
            JournalEntries = Journal.Entries,
            Witnesses = witnesses,
        };
    }

    private static string List(long count, List<string> ids) =>
        $"{(count == 1 ? "job" : "jobs")} {string.Join(", ", ids)}{(count > ids.Count ? $" and {count - ids.Count:N0} more" : "")}";

    /// <summary>Derives the job's reading from its bytes, and holds against it all that is stored as that reading.</summary>
    private string? PartFault(StoredJob job, JobReader reader)
    {
        if (job.IsWithheld)
            return null;
        try
        {
            var bytes = reader.Parts.Bytes(job);
            var start = reader.Parts.Start(job);
            var derived = reader.Readings.Derived(job);
            var today = derived.Reread is null ? derived.Reading : Reading.Derive(bytes, start, job.Facts.Truncated).Reading;
            if (today.Text != job.Text && job.Facts.Reader == Reading.CurrentReader)
                return "has text that its bytes do not give";
            if (today.Text != job.Text)
                Unproved("The text from capture is as it was stored, but not what today's rules give, which is shown instead", job.Id);
            var isRevised = job.ReadAs is not null || job.Revision is not null;
            if (isRevised && (job.ReadAs ?? new(job.Facts.Reader)) == derived.ReadAs && job.Reading != derived.Reading)
                return "is searched by a reading that its bytes do not give";
            if (!reader.Store.IsFindable(derived))
                return "is hidden from search: the index does not match it";
            return ledger.Agrees(derived) ? null : "is misreported: the ledger does not have the row that its bytes give";
        }
        catch (DamagedJobException e)
        {
            return e.Job.Fault;
        }
    }

    private string Unpinned(Head wanted, long last) =>
        wanted.Sequence switch
        {
            < 0 => "The earlier head is nowhere in the chain: the chain was cut short or rewritten.",
            var n when n > last => $"The chain ends at job {last}, before the earlier head at job {n}: later jobs are missing.",
            var n when n < chain.First - 1 =>
                $"The earlier head at job {n} cannot be checked: the chain here begins at job {chain.First}. Use a later head.",
            var n => $"Job {n} does not have the earlier head's hash: the chain was rewritten at or before it.",
        };
}
