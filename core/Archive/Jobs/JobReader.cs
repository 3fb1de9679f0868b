namespace VirtualPrinter.Archive;

/// <summary>
/// Jobs as people get to see them. Every way out of a store passes here, so checking a job against the chain and
/// masking its card numbers each have one place.
/// </summary>
internal sealed class JobReader(IJobStore store, bool masksCards)
{
    /// <summary>Larger bytes are checked when they are drawn or fetched, and not each time that their job is listed.</summary>
    private const int LargestCheckedInLists = 1 << 20;

    public IJobStore Store => store;

    public Readings Readings { get; } = new(store);

    public JobParts Parts => Readings.Parts;

    public bool MasksCards => masksCards;

    public bool Withholds(StoredJob job) => job.IsWithheld || (masksCards && job.HasCard);

    /// <summary>The matching jobs. One whose record is damaged goes to the query's <see cref="JobQuery.OnSkipped"/> instead.</summary>
    public IEnumerable<StoredJob> Find(JobQuery query, CancellationToken cancel = default)
    {
        // A job that went missing for its hidden digits would give them away, so words that rule one out are judged here.
        // Figures never hold such digits, and are left to the store.
        var judgesHere = masksCards && query.Text is { RulesOutByWords: true };
        var wider = judgesHere ? query with { Text = query.Text!.Widened() } : query;
        foreach (var stored in query.Ids is null ? store.Find(wider, cancel) : JobIds.Find(Readings, wider))
        {
            if (!store.IsInPlace(stored, query.OnSkipped, out var fault))
                continue;

            // The store matched words that may not be shown.
            var job = Examined(stored, fault);
            var showsOther = Withholds(job) || job.Ocr != stored.Ocr || job.Revision != stored.Revision;
            if (!(showsOther || judgesHere) || (query with { Card = null }).MatchesReading(Shown(job), store))
                yield return job;
        }
    }

    /// <exception cref="DamagedJobException">Its record is not the one that the chain holds.</exception>
    public StoredJob? Get(string id)
    {
        if (store.Get(id) is not { } job)
            return null;
        var fault = RecordCheck.Fault(job) ?? store.PlaceFault(job);
        return fault is null or RecordCheck.Untied ? Examined(job, fault) : throw new DamagedJobException(job.Id, fault);
    }

    /// <summary>What is wrong with a job whose record is sound, as a sentence; null if nothing is.</summary>
    public string? Fault(StoredJob job)
    {
        try
        {
            if (!job.IsWithheld)
                Parts.Start(job);
            if (!job.IsWithheld && job.Facts.Length <= LargestCheckedInLists)
                Parts.Bytes(job);
            var fault = job.IsUntied ? RecordCheck.Untied : job.OcrFault;
            return fault is null ? null : new Skipped(job.Id, fault).Message;
        }
        catch (DamagedJobException e)
        {
            return e.Job.Message;
        }
    }

    /// <summary>The job with its text, today's and that from capture, as it may be shown.</summary>
    public StoredJob Shown(StoredJob job)
    {
        if (!masksCards || !job.HasCard)
            return job;
        var shown = job with { Ocr = job.Ocr is null ? null : CardNumbers.Mask(job.Ocr) };
        if (job.IsWithheld)
            return shown;
        var today = Masked(job, job.Reading);
        var captured = job is { Revision: null, Reread: null } ? today : Masked(job.AsCaptured(), job.Captured);
        return shown with { Text = captured.Text, Joined = captured.Joined, Revision = job.Revision is null ? null : today };
    }

    public byte[] Raw(StoredJob job) => Withholds(job) ? throw new WithheldException(job.Id) : Parts.Bytes(job);

    public JobStart Start(StoredJob job) => job.IsWithheld ? throw new WithheldException(job.Id) : Readings.StartOf(job, job.Reread);

    /// <summary>Lays the job out from its bytes, under its own profile unless another is given.</summary>
    public Receipt Render(StoredJob job, Profile? profile = null, CommandListing? listing = null)
    {
        var start = profile is null ? Start(job) : Start(job).Under(profile);

        // Another profile or a listing could show the number in a form that is not recognised.
        var bytes = profile is null && listing is null ? Parts.Bytes(job) : Raw(job);
        var receipt = new Receipt(JobKinds.IsOwnRecord(job.Facts.Kind) ? [.. bytes, (byte)'\n'] : bytes, start, listing);
        if (!Withholds(job))
            return receipt;
        CardMask.Apply(receipt, bytes, start);
        if (RereadObscuresCard(job) || OnlyLaterReadingFindsCard(job))
            CardMask.HideEveryDigit(receipt);

        // OCR does not say where on the picture the number is.
        if (job.Ocr is not null && CardNumbers.Any(job.Ocr))
            foreach (var picture in receipt.List.Items.OfType<Picture>().Where(picture => picture.Dots is { Width: > 0, Height: > 0 }))
                picture.Dots = Encoded.Placeholder(picture.Dots!.Width, picture.Dots.Height);
        return receipt;
    }

    /// <summary>
    /// Whether masking leaves other digits to see under a card job's reread than without it. A multi-byte page can swallow a
    /// number's first digit, and the rest would then pass for no number.
    /// </summary>
    public bool RereadObscuresCard(StoredJob job)
    {
        if (job.Reread is null || !job.Facts.Card)
            return false;
        var bytes = Parts.Bytes(job);
        return CardMask.DigitsLeft(bytes, Start(job)) != CardMask.DigitsLeft(bytes, Parts.Start(job));
    }

    /// <summary>The same fault the other way round: the job is drawn as captured, and only its reread shows the number.</summary>
    private bool OnlyLaterReadingFindsCard(StoredJob job) =>
        job is { Reread: null, Facts.Card: false, Revision.Card: true }
        && !Reading.Derive(Parts.Bytes(job), Start(job), job.Facts.Truncated).Reading.Card;

    private static string WithoutDigits(string text) => string.Concat(text.Select(c => char.IsDigit(c) ? '*' : c));

    /// <summary>Without the layout that gave a text, a number that wraps or was struck twice cannot be told from other digits.</summary>
    private Reading Masked(StoredJob job, Reading reading)
    {
        try
        {
            if (reading.WithTextOf(new(Parts.Bytes(job), Start(job))) == reading)
                return reading.WithTextOf(Render(job));
        }
        catch (DamagedJobException)
        {
            // Then there is no layout at all.
        }

        return reading with { Text = WithoutDigits(reading.Text), Joined = WithoutDigits(reading.Joined) };
    }

    /// <summary>A job whose record is sound, with today's reading and without what may not be shown.</summary>
    public StoredJob Examined(StoredJob job, string? placeFault = null)
    {
        if (placeFault == RecordCheck.Untied)
            job = job with { IsUntied = true };
        if (RecordCheck.OcrFault(job) is { } fault)
            job = job with { Ocr = null, OcrFault = fault };
        job = Readings.Checked(job);

        // Today's rules may find text where there seemed to be only a picture.
        if (job.Revision is { ImageOnly: false })
            job = job with { Ocr = null };

        // A job whose bytes are lost has only the reading from capture, when fewer forms of number were known.
        var mayHideCard = masksCards && !job.HasCard && job.ReadAs is null && job.Facts.Reader != Reading.CurrentReader;
        return mayHideCard && (CardNumbers.Any(job.Text) || CardNumbers.Any(job.Joined))
            ? job with { Revision = job.Captured with { Card = true } }
            : job;
    }
}
