using System.Text.Json;

namespace VirtualPrinter.Central;

/// <summary>The calls that a shop's role may make.</summary>
internal sealed class SiteLink(Centre centre, string site)
{
    public string Site => site;

    public (Head Head, long OcrThrough) ReadHead() =>
        centre.Query(
            "SELECT sequence, hash, ocr_through FROM vprinter.site_head($1)",
            row => (new Head(row.GetInt64(0), row.GetString(1)), row.GetInt64(2)),
            site
        )[0];

    /// <returns>Null if the centre does not hold the job.</returns>
    public string? ReadHash(long sequence) =>
        centre.Query("SELECT vprinter.job_hash($1, $2)", row => row.GetString(0), site, sequence).FirstOrDefault();

    /// <returns>For each of the jobs that has an OCR result at the centre, whether it holds any text.</returns>
    public Dictionary<long, bool> ReadOcrHeld(long[] sequences) =>
        centre
            .Query("SELECT job, has_text FROM vprinter.ocr_held($1, $2)", row => (row.GetInt64(0), row.GetBoolean(1)), site, sequences)
            .ToDictionary();

    /// <summary>Adds all of the jobs or none.</summary>
    /// <param name="parcels">Jobs that follow each other.</param>
    /// <param name="blobs">What they use that the centre may lack.</param>
    /// <param name="afterLoss">The centre's head, if lost jobs part the first job from it. Otherwise that job must follow the head.</param>
    public void Append(IReadOnlyList<Parcel> parcels, byte[][] blobs, Head? afterLoss = null)
    {
        var keys = new List<int>();
        var own = new HashSet<int>();
        var ends = new List<int> { 0 };
        foreach (var parcel in parcels)
        {
            own.Clear();
            SearchKeys.Collect(parcel.Job with { Ocr = null, Revision = null }, own);
            keys.AddRange(own);
            ends.Add(keys.Count);
        }

        T[] Column<T>(Func<StoredJob, T> pick) => [.. parcels.Select(parcel => pick(parcel.Job))];
        object[] values =
        [
            site,
            parcels[0].Job.Sequence,
            parcels[0].Job.Previous,
            Column(job => job.Facts.Time),
            Column(job => job.Entry),
            Column(job => job.Text),
            Column(job => job.Joined),
            Column(job => job.Findings),
            Column(job => job.Hash),
            Column(job => job.Unforwarded),
            parcels.Select(parcel => parcel.Raw).ToArray(),
            keys.ToArray(),
            ends.ToArray(),
            blobs,
        ];
        const string Batch = "$1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14";
        if (afterLoss is null)
            centre.Execute($"SELECT vprinter.ship({Batch})", values);
        else
            centre.Execute($"SELECT vprinter.ship_after_loss({Batch}, $15, $16)", [.. values, afterLoss.Sequence, afterLoss.Hash]);
    }

    /// <summary>The newest entry of the site's journal, or the newest up to a number.</summary>
    public Head ReadJournalHead(long through = long.MaxValue) =>
        centre
            .Query("SELECT * FROM vprinter.journal_head($1, $2)", row => new Head(row.GetInt64(0), row.GetString(1)), site, through)
            .FirstOrDefault(Head.Genesis);

    /// <summary>Adds all of the entries after the centre's head, or none.</summary>
    public void AppendJournal(Head held, List<JournalEntry> entries) =>
        centre.Execute(
            "SELECT vprinter.ship_journal($1, $2, $3, $4, $5, $6)",
            site,
            held.Hash,
            entries.Select(entry => entry.Sequence).ToArray(),
            entries.Select(entry => entry.Entry).ToArray(),
            entries.Select(entry => entry.Previous).ToArray(),
            entries.Select(entry => entry.Hash).ToArray()
        );

    /// <returns>The jobs that are not indexed under today's rules, oldest first.</returns>
    public List<JobRun> ReadUnindexed() =>
        centre.Query(
            "SELECT * FROM vprinter.site_unindexed($1, $2)",
            row => new JobRun(row.GetInt64(0), row.GetInt64(1)),
            site,
            SearchKeys.Rules
        );

    /// <param name="latestReread">The journal entry of the newest reread that the readings followed; 0 if there was none.</param>
    /// <param name="rows">Readings by today's rules.</param>
    /// <returns>False if that reread is not the centre's newest, so that nothing was taken.</returns>
    public bool Index(long latestReread, List<ReadingRow> rows) =>
        rows.Count == 0
        || centre.Query(
            "SELECT vprinter.index_jobs($1, $2, $3, $4::jsonb)",
            row => row.GetBoolean(0),
            site,
            SearchKeys.Rules,
            latestReread,
            JsonSerializer.Serialize(rows, JsonSerializerOptions.Web)
        )[0];

    /// <summary>From the site's first job at the centre to its head.</summary>
    public JobRun ReadRun() =>
        centre.Query("SELECT first, sequence FROM vprinter.site_head($1)", row => new JobRun(row.GetInt64(0), row.GetInt64(1)), site)[0];

    /// <summary>The site's ledgers that a program with today's rules made, oldest first.</summary>
    public List<HeldLedger> ReadLedgers() =>
        centre.Query(
            "SELECT * FROM vprinter.site_ledgers($1, $2)",
            row => new HeldLedger(row.GetInt64(0), new(row.GetInt64(1), row.GetInt64(2)), row.GetString(3)),
            site,
            Ledgers.Version
        );

    /// <summary>The centre passes over a ledger of other jobs or OCR text than it holds.</summary>
    /// <param name="ledger">Made by today's rules.</param>
    /// <param name="seen">What <see cref="JobsSeen"/> gave for its jobs.</param>
    public void StoreLedger(LedgerBlock ledger, byte[] seen) =>
        centre.Execute(
            "SELECT vprinter.store_ledger($1, $2, $3, $4, $5, $6, $7)",
            site,
            Ledgers.Version,
            ledger.First,
            ledger.Last,
            ledger.Rules,
            PackedLedger.Pack(ledger),
            seen
        );

    public void AppendOcr(StoredJob job) =>
        centre.Execute("SELECT vprinter.ship_ocr($1, $2, $3, $4, $5)", site, job.Sequence, job.Facts.Time, job.Ocr!, SearchKeys.Of(job));
}
