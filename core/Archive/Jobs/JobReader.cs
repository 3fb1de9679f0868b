namespace VirtualPrinter.Archive;

/// <summary>Jobs as people get to see them. Every way out of a store passes here, so card masking has one place.</summary>
internal sealed class JobReader(IJobStore store, bool masksCards)
{
    public IJobStore Store => store;

    public bool MasksCards => masksCards;

    public bool Withholds(StoredJob job) => masksCards && job.HasCard;

    public IEnumerable<StoredJob> Find(JobQuery query, CancellationToken cancel = default) =>
        store.Find(query, cancel).Where(job => !Withholds(job) || query.Text?.Matches(Shown(job)) != false);

    /// <summary>The job with its text as it may be shown.</summary>
    public StoredJob Shown(StoredJob job)
    {
        if (!Withholds(job) || store.Raw(job) is null)
            return job;
        var receipt = Render(job);
        return job with
        {
            Text = receipt.Text,
            Joined = JobDraft.Joined(receipt),
            Ocr = job.Ocr is null ? null : CardNumbers.Mask(job.Ocr),
        };
    }

    public byte[] Raw(StoredJob job) => Withholds(job) ? throw new WithheldException(job.Id) : Bytes(job);

    public JobStart Start(StoredJob job) => JobStart.Unpack(job.Facts.Start, hash => store.Blob(job.Site, hash) ?? throw Missing(job));

    /// <summary>Lays the job out from its bytes, under its own profile unless another is given.</summary>
    public Receipt Render(StoredJob job, Profile? profile = null, CommandListing? listing = null)
    {
        // Another profile or a listing could show the number in a form that is not recognised.
        var bytes = profile is null && listing is null ? Bytes(job) : Raw(job);
        var receipt = new Receipt(
            job.Facts.Kind == JobKinds.Prune ? [.. bytes, (byte)'\n'] : bytes,
            profile is null ? Start(job) : Start(job).Under(profile),
            listing
        );
        if (!Withholds(job))
            return receipt;
        CardMask.Apply(receipt);

        // OCR does not say where on the picture the number is.
        if (job.Ocr is not null && CardNumbers.Any(job.Ocr))
            foreach (var picture in receipt.List.Items.OfType<Picture>().Where(picture => picture.Dots is { Width: > 0, Height: > 0 }))
                picture.Dots = Encoded.Placeholder(picture.Dots!.Width, picture.Dots.Height);
        return receipt;
    }

    private static ArchiveException Missing(StoredJob job) =>
        new($"Part of job {job.Id} is missing from the archive. Run `vprinter verify`.");

    private byte[] Bytes(StoredJob job) =>
        store.Raw(job) ?? throw (store is Bundle { Manifest.CardsMasked: true } ? new WithheldException(job.Id) : Missing(job));
}
