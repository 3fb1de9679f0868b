namespace VirtualPrinter.Archive;

/// <summary>Gives a store's jobs today's reading. It is for jobs whose record has passed <see cref="RecordCheck"/>.</summary>
internal sealed class Readings(IJobStore store)
{
    public IJobStore Store => store;

    public JobParts Parts { get; } = new(store);

    /// <summary>For searching. It believes a stored reading that today's rules made, and derives any other.</summary>
    public StoredJob Current(StoredJob job) => Read(job, believesRevision: true);

    /// <summary>For showing. A revised reading is stored outside the chain, so it is derived again.</summary>
    public StoredJob Checked(StoredJob job) => Read(job, believesRevision: false);

    /// <summary>From the bytes, whatever is stored.</summary>
    /// <exception cref="DamagedJobException">The bytes or another part are lost or changed.</exception>
    public StoredJob Derived(StoredJob job)
    {
        if (!IsDerivable(job))
            return job;
        var reread = store.Rereads(job.Site).For(job.Sequence);
        var reading = Reading.Derive(Parts.Bytes(job), StartOf(job, reread), job.Facts.Truncated).Reading;
        return job with
        {
            Revision = reading == job.Captured ? null : reading,
            ReadAs = new(Reading.CurrentReader, reread?.Entry ?? 0),
            Reread = reread,
            IsDerived = true,
        };
    }

    /// <summary>What the printer is taken to have been when the job began.</summary>
    public JobStart StartOf(StoredJob job, Reread? reread)
    {
        var start = Parts.Start(job);
        if (job.Facts.Reader < Reading.CurrentReader && !job.KeepsStoredProfile)
            start = CorrectedStart.Of(start);
        return reread?.Apply(start) ?? start;
    }

    // The archive's own records are their text, and a bundle has no bytes for a withheld job.
    private static bool IsDerivable(StoredJob job) => !JobKinds.IsOwnRecord(job.Facts.Kind) && !job.IsWithheld;

    private StoredJob Read(StoredJob job, bool believesRevision)
    {
        if (!IsDerivable(job))
            return job.Revision is null ? job : job with { Revision = null };
        if (job.IsDerived)
            return job;
        var reread = store.Rereads(job.Site).For(job.Sequence);
        var isCurrent = (job.ReadAs ?? new(job.Facts.Reader)) == new Edition(Reading.CurrentReader, reread?.Entry ?? 0);
        if (isCurrent && (believesRevision || (job.Revision is null && reread is null)))
            return job;
        try
        {
            return Derived(job);
        }
        catch (DamagedJobException)
        {
            // The reading made at capture is still proved.
            return job with { Revision = null, ReadAs = null };
        }
    }
}
