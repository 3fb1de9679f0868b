namespace VirtualPrinter.Central;

/// <summary>
/// Sends a shop's jobs to the centre in order. The centre's head is the only record of what has arrived, so after any
/// failure the shipper asks again and goes on from there: each job arrives once. Lost and damaged jobs are passed over.
/// The journal goes ahead of the jobs, and OCR text and newer search keys follow them.
/// </summary>
internal sealed class Shipper
{
    private const int BatchJobs = 500;
    private const int BatchBytes = 8 << 20;
    private const int MostKnownBlobs = 10_000;

    /// <summary>The centre keeps a job's unforwarded mark for good, so the real printer gets this long to clear it.</summary>
    private static readonly TimeSpan DeliveryTime = TimeSpan.FromMinutes(1);

    /// <summary>How often a centre that cannot take the journal is asked whether it has been upgraded.</summary>
    private static readonly TimeSpan UpgradeCheckTime = TimeSpan.FromSeconds(10);

    private const string JournalWaits =
        "The centre's schema is too old for this shop's journal and rereads, which wait here. Jobs are shipped. "
        + "Run `vprinter central init` as its owner.";

    private readonly LocalArchive archive;
    private readonly Centre centre;
    private readonly SiteLink link;
    private readonly HashSet<string> sentBlobs = [];
    private Head held = Head.Genesis;
    private int schema;
    private long schemaCheckedAt;

    /// <summary>Null if the centre does not take this journal.</summary>
    private JournalShipper? journal;

    /// <summary>Null without the journal, whose rereads the keys follow.</summary>
    private Indexer? indexer;

    /// <summary>Null while the shipper is not in step with the centre.</summary>
    private OcrShipper? ocr;

    public Shipper(LocalArchive archive, Centre centre, string site)
    {
        this.archive = archive;
        this.centre = centre;
        link = new(centre, site);
        Site = site;

        // From here on, pruning waits for the centre.
        if (archive.GetNumber(Pruner.ShippedKey) is { } shipped)
            Shipped = shipped;
        else
            archive.SetNumber(Pruner.ShippedKey, 0);
    }

    public string Site { get; }

    public long Shipped { get; private set; }

    public long Backlog => Math.Max(0, archive.Head.Sequence - Math.Max(Shipped, archive.First - 1));

    public ArchiveException? Fault { get; private set; }

    /// <summary>The latest thing that the centre did not get because it is lost here or cannot be taken there. Shipping goes on.</summary>
    public string? Warning { get; private set; }

    /// <summary>Raised with each new <see cref="Warning"/>.</summary>
    public event Action<string>? Warned;

    /// <summary>Ships one batch.</summary>
    /// <returns>Whether more may be waiting.</returns>
    public bool ShipOnce()
    {
        try
        {
            if (ocr is null || HasBeenUpgraded())
                ocr = Resume();
            var shipped = ShipJournal() || (ShipJobs() | (ocr?.ShipOnce(Shipped) == true) | (indexer?.IndexOnce() == true));
            Fault = null;
            return shipped;
        }
        catch (ArchiveException e)
        {
            ocr = null;
            Fault = e;
            return false;
        }
    }

    private static string Name(long first, long last) => first == last ? $"job {first}" : $"jobs {first} to {last}";

    private OcrShipper Resume()
    {
        schema = centre.MigrateIfAllowed();
        schemaCheckedAt = archive.Clock.GetTimestamp();
        var (head, ocrThrough) = link.ReadHead();
        RequireSameChain(head);
        journal = schema < Schema.TakesJournal ? null : ResumeJournal();
        indexer = journal is null ? null : new(archive, null, link);
        if (journal is not null && Warning == JournalWaits)
            Warning = null;
        sentBlobs.Clear();
        Record(head);
        var next = new OcrShipper(archive, link, schema < Schema.TakesGaps ? ocrThrough : null);
        next.Sent += () => indexer?.Restart();
        return next;
    }

    private bool HasBeenUpgraded()
    {
        if (schema >= Schema.TakesJournal || archive.Clock.GetElapsedTime(schemaCheckedAt) < UpgradeCheckTime)
            return false;
        schemaCheckedAt = archive.Clock.GetTimestamp();
        return centre.RequireSchema() > schema;
    }

    private JournalShipper? ResumeJournal()
    {
        var resumed = new JournalShipper(archive, link);
        try
        {
            resumed.Resume();
            return resumed;
        }
        catch (ForkException) when (archive.Find(new() { Kind = JobKinds.Salvage }).Any())
        {
            // The record of salvage owns up to a loss, and the jobs are held to the centre's all the same.
            Warn("Since the salvage, the journal differs from the centre's. Only jobs are shipped, until the shop has a new --site.");
            return null;
        }
    }

    private bool ShipJournal()
    {
        if (schema < Schema.TakesJournal && archive.Journal.Head.Sequence > 0)
            Warn(JournalWaits);
        var entries = journal?.ShipOnce() ?? [];
        if (entries.Exists(entry => entry.Facts.Kind == JournalKinds.Reread))
            indexer?.Restart();
        return entries.Count == JournalShipper.BatchEntries;
    }

    /// <summary>Compares the newest job that both sides hold, whose hash pins all before it.</summary>
    private void RequireSameChain(Head head)
    {
        if (head.Sequence > archive.Head.Sequence)
            throw new ForkException($"the centre holds {head.Sequence} jobs of site {Site}, and this archive only {archive.Head.Sequence}");
        if (head.Sequence > 0 && head.Sequence + 1 < archive.First && head.Sequence != Shipped)
            throw new ForkException($"the centre's jobs of site {Site} end at {head.Sequence}, and this archive begins at {archive.First}");

        foreach (var own in archive.Read(archive.First, head.Sequence, descending: true).Where(Parcel.HasSoundEntry))
        {
            if (own.Sequence != head.Sequence && schema < Schema.TakesGaps)
                return;
            var hash = own.Sequence == head.Sequence ? head.Hash : link.ReadHash(own.Sequence);
            if (hash == own.Hash)
                return;
            if (hash is not null)
                throw new ForkException($"job {own.Sequence} of site {Site} differs");
        }
    }

    private bool ShipJobs()
    {
        var (parcels, blobs) = NextBatch();
        if (parcels.Count == 0)
            return false;
        var first = parcels[0].Job;
        try
        {
            link.Append(parcels, [.. blobs], afterLoss: FollowsLoss(first) ? held : null);
        }
        catch (ForkException)
            when (link.ReadHead().Head is var now && now.Sequence != Shipped && archive.Get($"{now.Sequence}")?.Hash == now.Hash)
        {
            // The centre's head moved along this very chain: a batch whose answer was lost has landed after all.
            ocr = null;
            return true;
        }

        var expected = held.Sequence == 0 ? archive.First : held.Sequence + 1;
        if (first.Sequence > expected)
            WarnOfLoss($"The centre will never get {Name(expected, first.Sequence - 1)}, lost or damaged here. Later jobs are shipped.");
        Record(new(parcels[^1].Job.Sequence, parcels[^1].Job.Hash));
        indexer?.NoteShipped(parcels.ConvertAll(parcel => parcel.Job));
        return true;
    }

    /// <summary>Whether the job is parted from the centre's head by jobs that this archive has lost.</summary>
    private bool FollowsLoss(StoredJob job)
    {
        var skipsNumbers = job.Sequence > held.Sequence + 1;
        var followsEarlierJob = job.Facts.Kind == JobKinds.Salvage && job.Previous != held.Hash;
        if (held.Sequence == 0 || !(skipsNumbers || followsEarlierJob))
            return false;
        if (schema < Schema.TakesGaps)
            throw new ArchiveException(
                $"Jobs before {job.Id} are lost or damaged here, and the centre's schema is too old to take those after them. "
                    + "Run `vprinter central init` as its owner."
            );
        return true;
    }

    /// <summary>The next sound jobs that follow each other, and the logos, profiles and settings that they use.</summary>
    private (List<Parcel> Parcels, List<byte[]> Blobs) NextBatch()
    {
        var parcels = new List<Parcel>();
        var blobs = new List<byte[]>();
        var bytes = 0L;
        if (sentBlobs.Count > MostKnownBlobs)
            sentBlobs.Clear();
        foreach (var job in archive.Walk(null, Shipped + 1))
        {
            if (Parcel.Of(archive, job) is not { } parcel)
                continue;
            if (AwaitsDelivery(job))
                break;
            if (parcels is [.., { Job: var last }] && (job.Sequence != last.Sequence + 1 || job.Previous != last.Hash))
                break;
            var own = UnsentBlobs(job);
            parcels.Add(parcel);
            blobs.AddRange(own);
            bytes += parcel.Raw.Length + job.Text.Length + own.Sum(blob => (long)blob.Length);
            if (parcels.Count == BatchJobs || bytes >= BatchBytes)
                break;
        }

        return (parcels, blobs);
    }

    private bool AwaitsDelivery(StoredJob job) =>
        job.Unforwarded && (archive.Clock.GetUtcNow().UtcDateTime - job.Facts.Time).Duration() < DeliveryTime;

    /// <summary>A job that has lost one is shipped all the same: its bytes are whole, and the centre may hold the rest.</summary>
    private List<byte[]> UnsentBlobs(StoredJob job)
    {
        List<byte[]> blobs = [];
        bool Take(string hash)
        {
            if (sentBlobs.Contains(hash))
                return true;
            if (archive.Blob(null, hash) is not { } bytes || Blob.HashOf(bytes) != hash)
            {
                WarnOfLoss(
                    $"Jobs are shipped to the centre without a logo, profile or setting that is lost or damaged here ({hash[..12]})."
                );
                return false;
            }

            sentBlobs.Add(hash);
            blobs.Add(bytes);
            return true;
        }

        if (sentBlobs.Contains(job.Facts.Start) || !Take(job.Facts.Start))
            return blobs;

        // A later job may store the lost part again, so an incomplete start is looked at afresh.
        var lost = Manifest.Parse(blobs[0]).References().Count(hash => !Take(hash));
        if (lost > 0)
            sentBlobs.Remove(job.Facts.Start);
        return blobs;
    }

    private void WarnOfLoss(string loss) => Warn($"{loss} Run `vprinter verify`.");

    private void Warn(string warning)
    {
        if (warning == Warning)
            return;
        Warning = warning;
        Warned?.Invoke(warning);
    }

    private void Record(Head head)
    {
        if (head.Sequence != Shipped)
            archive.SetNumber(Pruner.ShippedKey, head.Sequence);
        held = head;
        Shipped = head.Sequence;
    }
}
