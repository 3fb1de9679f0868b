namespace VirtualPrinter.Archive;

/// <summary>
/// Checks one chain's journal. Each entry names the jobs' head of its time and each job names the journal's, so neither
/// chain can be cut short or rewritten without the other, and one head pins both.
/// </summary>
internal sealed class JournalCheck(IJobStore store, Tally tally)
{
    /// <summary>Each entry's hash, by its number.</summary>
    private readonly Dictionary<long, string> hashes = [];

    /// <summary>The jobs' heads that entries name, each with the first entry that does.</summary>
    private readonly Dictionary<long, List<(string Hash, long Entry)>> namedJobs = [];
    private Head head = Head.Genesis;
    private long lastNamedByJobs;
    private long vouchedThrough;
    private bool hasMismatch;

    public long Entries => hashes.Count;

    /// <summary>The sound entries that hold timestamps.</summary>
    public List<JournalEntry> Timestamps { get; } = [];

    /// <summary>Follows the journal. For a live archive, call it after the jobs' head has been read.</summary>
    public void Follow(CancellationToken cancel)
    {
        var applied = store.Rereads(tally.Chain.Site).Entries.ToList();
        List<long> rereads = [];
        List<long> lessons = [];
        try
        {
            foreach (var entry in store.Journal(tally.Chain.Site))
            {
                cancel.ThrowIfCancellationRequested();
                var kind = Check(entry) ? entry.Facts.Kind : null;
                if (kind == JournalKinds.Reread)
                    rereads.Add(entry.Sequence);
                else if (kind == JournalKinds.Layout)
                    lessons.Add(entry.Sequence);
                hashes[entry.Sequence] = entry.Hash;
                head = entry.Head;
            }
        }
        catch (ArchiveException e)
        {
            tally.Fault($"The journal cannot be read from entry {head.Sequence + 1} on. {e.Message}");
        }

        // One may have been added meanwhile.
        applied.AddRange(store.Rereads(tally.Chain.Site).Entries);
        foreach (var lost in rereads.Except(applied))
            tally.Fault($"The reread in journal entry {lost} is not applied.");
        foreach (var lost in lessons.Except(store.Layouts(tally.Chain.Site, refresh: true).Entries))
            tally.Fault($"The layout in journal entry {lost} is not applied.");
    }

    /// <summary>Notes a link of the jobs' chain.</summary>
    public void Pass(Head job)
    {
        if (namedJobs.Remove(job.Sequence, out var named))
            foreach (var (_, entry) in named.Where(name => name.Hash != job.Hash))
                tally.Fault($"Journal entry {entry} saw another job {job.Sequence}: the jobs were rewritten at or before it.");
    }

    /// <summary>Notes a sound job.</summary>
    /// <param name="job">It may name the journal's head.</param>
    /// <param name="isPinned">Whether the earlier head vouches for it.</param>
    public void Pass(StoredJob job, bool isPinned)
    {
        if (job.Facts.Journal is not { } text || Head.TryParse(text) is not { } named)
            return;
        lastNamedByJobs = Math.Max(lastNamedByJobs, named.Sequence);
        if (hashes.TryGetValue(named.Sequence, out var hash) && hash != named.Hash && !hasMismatch)
        {
            hasMismatch = true;
            tally.Fault($"Job {job.Id} saw another journal entry {named.Sequence}: the journal was rewritten at or before it.");
        }

        if (isPinned)
            vouchedThrough = Math.Max(vouchedThrough, named.Sequence);
    }

    /// <param name="hasEarlierHead">Whether the check was given a head from before.</param>
    public void Finish(bool hasEarlierHead)
    {
        // The centre gets a shop's jobs and its journal apart, and a bundle's proof may end before the journal does.
        if (store is LocalArchive archive && namedJobs.Keys.DefaultIfEmpty().Max() is var last && last > archive.Head.Sequence)
            tally.Fault($"The journal saw job {last}, and the chain ends at job {archive.Head.Sequence}: later jobs are missing.");
        if (lastNamedByJobs > head.Sequence && tally.Chain.Site is null)
            tally.Fault($"The journal ends at entry {head.Sequence}, and the jobs saw entry {lastNamedByJobs}: later entries are missing.");
        else if (lastNamedByJobs > head.Sequence)
            tally.Unproved($"Journal entries {head.Sequence + 1} to {lastNamedByJobs} are not here: not shipped yet, or removed.");
        if (hasEarlierHead && vouchedThrough < head.Sequence)
            tally.Unproved($"Journal entries after {vouchedThrough} are newer than the jobs checked against the earlier head.");
    }

    /// <returns>Whether the entry is sound by itself.</returns>
    private bool Check(JournalEntry entry)
    {
        var followsGap = entry.Sequence > head.Sequence + 1;
        if (followsGap)
            tally.Fault($"Journal entries {head.Sequence + 1} to {entry.Sequence - 1} are missing.");
        var jobs = entry.Fault is null ? Head.TryParse(entry.Facts.Jobs) : null;
        if (jobs is null)
        {
            tally.Fault($"Journal entry {entry.Sequence} {entry.Fault ?? RecordCheck.Unreadable}.");
            return false;
        }

        if (!followsGap && (entry.Previous != head.Hash || entry.Sequence <= head.Sequence))
            tally.Fault($"Journal entry {entry.Sequence} does not follow the entry before it: one of the two was replaced.");
        var named = namedJobs.GetValueOrDefault(jobs.Sequence) ?? (namedJobs[jobs.Sequence] = []);
        if (!named.Exists(name => name.Hash == jobs.Hash))
            named.Add((jobs.Hash, entry.Sequence));
        if (entry.Facts.Kind == JournalKinds.Timestamp)
            Timestamps.Add(entry);
        return true;
    }
}
