namespace VirtualPrinter.Central;

/// <summary>The calls that a shop's role may make.</summary>
internal sealed class SiteLink(Centre centre, string site)
{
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
            SearchKeys.Collect(parcel.Job with { Ocr = null }, own);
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

    public void AppendOcr(StoredJob job) =>
        centre.Execute("SELECT vprinter.ship_ocr($1, $2, $3, $4, $5)", site, job.Sequence, job.Facts.Time, job.Ocr!, SearchKeys.Of(job));
}
