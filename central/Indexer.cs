namespace VirtualPrinter.Central;

/// <summary>What the centre keeps of a job's reading. The function index_jobs takes the properties by name.</summary>
/// <param name="Sequence">The job.</param>
/// <param name="HasOcr">Whether its OCR text was seen.</param>
/// <param name="Keys">Its search keys; null if they are those that it has just been shipped with.</param>
internal sealed record ReadingRow(long Sequence, bool HasOcr, int[]? Keys);

/// <summary>A run of a site's jobs, both ends included.</summary>
internal sealed record JobRun(long First, long Last);

/// <summary>
/// Gives the centre today's search keys for one site's jobs, and then their ledgers. The centre notes which jobs have them, so the
/// work resumes wherever it was cut short. Nothing depends on it but speed, since a job that it has not reached is read from its bytes.
/// </summary>
/// <param name="source">Where the jobs are read: the shop's own archive, or the centre.</param>
/// <param name="chain">The site's name in that store.</param>
/// <param name="link">The site at the centre.</param>
internal sealed class Indexer(IJobStore source, string? chain, SiteLink link)
{
    private const int StepJobs = 500;

    private readonly Readings readings = new(source);
    private readonly LedgerIndexer ledgers = new(source, chain, link);

    /// <summary>What is left of this pass, newest on top; null if the centre is to be asked.</summary>
    private Stack<JobRun>? due;

    /// <summary>The newest reread when this pass began.</summary>
    private long rereadOfPass;

    /// <summary>Ledgers wait while jobs are being shipped.</summary>
    private bool hasJustShipped;

    /// <summary>How many jobs it has indexed.</summary>
    public long Done { get; private set; }

    private long LatestReread => source.Rereads(chain).Entries.LastOrDefault();

    /// <summary>How many jobs of each site are not indexed under today's rules. It takes the right to read.</summary>
    public static List<(string Site, long Jobs)> Due(Centre centre) =>
        centre.Query(
            "SELECT site, sum(last - first + 1)::bigint FROM vprinter.unindexed($1) GROUP BY site ORDER BY site",
            row => (row.GetString(0), row.GetInt64(1)),
            SearchKeys.Rules
        );

    /// <summary>Begins another pass, since more jobs may be due.</summary>
    public void Restart()
    {
        due = null;
        ledgers.Restart();
    }

    /// <summary>Spares reading jobs again that have just been shipped with today's keys.</summary>
    public void NoteShipped(IReadOnlyList<StoredJob> jobs)
    {
        var rereads = source.Rereads(chain);
        var rows = jobs.Where(job => job.Facts.Reader == Reading.CurrentReader && rereads.For(job.Sequence) is null)
            .Select(job => new ReadingRow(job.Sequence, HasOcr: false, Keys: null))
            .ToList();
        if (!link.Index(rereads.Entries.LastOrDefault(), rows) || rows.Count < jobs.Count)
            due = null;
        ledgers.NoteShipped(jobs[^1].Sequence);
        hasJustShipped = true;
    }

    /// <summary>Indexes some jobs, or else stores a ledger.</summary>
    /// <returns>Whether more may be waiting.</returns>
    public bool IndexOnce()
    {
        var ledgersWait = hasJustShipped;
        hasJustShipped = false;
        return StoreKeys() || ledgersWait || ledgers.StoreOnce();
    }

    /// <summary>Jobs that are lost or damaged stay unindexed, so that every search comes upon them.</summary>
    private bool StoreKeys()
    {
        if (due is null || rereadOfPass != LatestReread)
        {
            rereadOfPass = LatestReread;
            due = new(link.ReadUnindexed());
        }

        if (!due.TryPop(out var run))
            return false;

        // A shop may have pruned what the centre still holds.
        var oldest = source is LocalArchive archive ? Math.Max(run.First, archive.First) : run.First;
        var first = Math.Max(oldest, run.Last - StepJobs + 1);
        if (first > oldest)
            due.Push(new(oldest, first - 1));
        if (first > run.Last)
            return true;

        var jobs = source.Walk(chain, first).Take((int)(run.Last - first + 1)).TakeWhile(job => job.Sequence <= run.Last).ToList();
        var rows = jobs.Select(RowOf).OfType<ReadingRow>().ToList();
        if (rereadOfPass != LatestReread)
            return true;

        // The centre refuses while it knows other rereads. A new pass begins when that changes.
        if (link.Index(rereadOfPass, rows))
            Done += rows.Count;
        else
            due.Clear();
        return true;
    }

    /// <returns>Null if damage keeps the job from having today's reading.</returns>
    private ReadingRow? RowOf(StoredJob stored)
    {
        if (RecordCheck.Fault(stored) is not null)
            return null;
        var job = readings.Current(stored);
        var today = new Edition(Reading.CurrentReader, source.Rereads(chain).For(job.Sequence)?.Entry ?? 0);
        var isCurrent = JobKinds.IsOwnRecord(job.Facts.Kind) || (job.ReadAs ?? new(job.Facts.Reader)) == today;
        return isCurrent ? new(job.Sequence, !string.IsNullOrEmpty(job.Ocr), SearchKeys.Of(job)) : null;
    }
}
