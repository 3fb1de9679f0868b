namespace VirtualPrinter.Central;

/// <summary>
/// Sends the text of pictures that have been shipped. It goes once through all of them and asks the centre what it
/// lacks. Those with no text yet are looked at again in turn, since a picture that OCR failed on is read later.
/// </summary>
/// <param name="archive">The shop's archive.</param>
/// <param name="link">Its site at the centre.</param>
/// <param name="inOrderAfter">Set for a centre of schema 1, which takes only text that comes in order after this job.</param>
internal sealed class OcrShipper(LocalArchive archive, SiteLink link, long? inOrderAfter)
{
    private const int StepJobs = 5000;
    private const int RevisitedJobs = 64;

    private readonly Queue<Unread> unread = [];
    private long seenThrough = inOrderAfter ?? 0;

    /// <summary>Raised when text has been sent.</summary>
    public event Action? Sent;

    /// <returns>Whether more may be waiting.</returns>
    public bool ShipOnce(long shipped) => ShipNext(shipped) | Revisit();

    private static bool HasText(StoredJob job) => !string.IsNullOrWhiteSpace(job.Ocr);

    private bool ShipNext(long shipped)
    {
        var from = Math.Max(seenThrough + 1, archive.First);
        var through = Math.Min(shipped, from + StepJobs);
        if (inOrderAfter is not null)
            through = Math.Min(through, archive.OcrThrough);
        if (through < from)
            return false;

        var pictures = archive
            .Index.Candidates(new() { ImageOnly = true }, from, through)
            .SelectMany(span => archive.Walk(null, span.Low).TakeWhile(job => job.Sequence <= span.High))
            .Where(job => Parcel.HasSoundEntry(job) && job.Facts.ImageOnly)
            .OrderBy(job => job.Sequence)
            .ToList();
        if (inOrderAfter is null)
            ShipLacking(pictures);
        else
            pictures.FindAll(job => job.Ocr is not null).ForEach(link.AppendOcr);
        seenThrough = through;
        return true;
    }

    private void ShipLacking(List<StoredJob> pictures)
    {
        if (pictures.Count == 0)
            return;
        var held = link.ReadOcrHeld([.. pictures.Select(job => job.Sequence)]);
        foreach (var job in pictures)
        {
            var isHeld = held.TryGetValue(job.Sequence, out var heldWithText);
            if (!heldWithText)
                Offer(job, isHeld);
        }
    }

    private bool Revisit()
    {
        var before = unread.Count;
        for (var i = 0; i < Math.Min(before, RevisitedJobs); i++)
        {
            var picture = unread.Dequeue();
            if (archive.Get($"{picture.Sequence}") is { } job)
                Offer(job, picture.IsHeldEmpty);
        }

        return unread.Count < before;
    }

    private void Offer(StoredJob job, bool isHeldEmpty)
    {
        if (HasText(job) || (job.Ocr is not null && !isHeldEmpty))
            link.AppendOcr(job);
        if (HasText(job))
            Sent?.Invoke();
        else
            unread.Enqueue(new(job.Sequence, isHeldEmpty || job.Ocr is not null));
    }

    private readonly record struct Unread(long Sequence, bool IsHeldEmpty);
}
