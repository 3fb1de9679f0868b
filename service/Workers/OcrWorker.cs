using LiteDB;

namespace VirtualPrinter.Service;

/// <summary>
/// Gives text to jobs that are only pictures, one at a time and in order, well away from capture. A failure is never stored:
/// the picture stays unread and is tried again.
/// </summary>
/// <param name="findTesseract">Asked at the start, and again only while Tesseract is missing or broken.</param>
internal sealed class OcrWorker(LocalArchive archive, bool isOn, Func<Tesseract?> findTesseract, EventHub events, ILogger log)
{
    /// <summary>No picture up to this job is unread. Unlike <see cref="LocalArchive.OcrThrough"/>, it never passes a failure.</summary>
    private const string SettledKey = "ocrSettled";
    private const int JobsBetweenSaves = 1000;
    private static readonly TimeSpan WhileIdle = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan WhileBroken = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan WhileMissing = TimeSpan.FromMinutes(1);

    private readonly JobReader reader = new(archive, masksCards: false);
    private readonly FailedPictures failed = new(archive.Clock);
    private Tesseract? tesseract = isOn ? findTesseract() : null;
    private string? fault;

    /// <summary>The newest job that may be a picture. The jobs after it need not be read to know that they are not.</summary>
    private long lastPicture = archive.Head.Sequence;
    private long lastNoted = archive.Head.Sequence;

    /// <summary>Every picture up to this job is read, or is among the failed.</summary>
    private long triedThrough;
    private long? savedSettled;

    public string? Warning => fault ?? failed.Warning;

    /// <summary>Whether OCR is on and Tesseract is installed, working or not.</summary>
    public bool IsInUse => tesseract is not null;

    /// <summary>Why a picture has no text yet.</summary>
    public string Reason
    {
        get
        {
            if (!isOn)
                return "OCR is switched off.";
            if (fault is { } broken)
                return broken;
            if (tesseract is null)
                return "Tesseract is not installed, so OCR cannot read it.";
            return $"OCR has not read it yet. {failed.Warning}".TrimEnd();
        }
    }

    public void Note(StoredJob job)
    {
        if (job.Facts.ImageOnly)
            Volatile.Write(ref lastPicture, job.Sequence);
        Volatile.Write(ref lastNoted, job.Sequence);
    }

    public async Task<TimeSpan> Step(CancellationToken stopping)
    {
        if (!isOn)
            return WhileMissing;
        if (savedSettled is null)
        {
            triedThrough = archive.GetNumber(SettledKey) ?? await ForgetEmptyResults(stopping);
            savedSettled = triedThrough;
        }

        if (tesseract is null || fault is not null)
            tesseract = findTesseract();
        if (tesseract is null)
            return WhileMissing;
        try
        {
            if (fault is not null)
                await tesseract.ReadSample(stopping);
            SetFault(null);
            await ReadNewPictures(tesseract, stopping);
            await RetryOnePicture(tesseract, stopping);
            return failed.FirstDue is null ? WhileIdle : TimeSpan.Zero;
        }
        catch (OcrException e)
        {
            SetFault($"OCR is not working: {e.Message}. Pictures are read once it works again.");
            return WhileBroken;
        }
    }

    /// <summary>An archive without the key may hold Tesseract's failures as empty results, so those are read once more.</summary>
    private async Task<long> ForgetEmptyResults(CancellationToken stopping)
    {
        var empty = await OwnThread.Run(() =>
            PicturesAfter(0, stopping).Where(job => job.Ocr?.Trim() is "").Select(job => job.Sequence).ToList()
        );
        foreach (var sequence in empty)
            await archive.Annotate(sequence, "ocr", BsonValue.Null);
        await archive.SetNumber(SettledKey, 0);
        return 0;
    }

    private IEnumerable<StoredJob> PicturesAfter(long sequence, CancellationToken stopping) =>
        archive.Find(new() { ImageOnly = true, OldestFirst = true, Cursor = $"{sequence}" }, stopping);

    private async Task ReadNewPictures(Tesseract program, CancellationToken stopping)
    {
        var head = Volatile.Read(ref lastNoted);
        while (
            Volatile.Read(ref lastPicture) > triedThrough
            && await OwnThread.Run(() => PicturesAfter(triedThrough, stopping).FirstOrDefault(job => job.Ocr is null)) is { } job
        )
        {
            await Read(job, program, stopping);
            await Advance(job.Sequence);
        }

        await Advance(head);
    }

    private async Task RetryOnePicture(Tesseract program, CancellationToken stopping)
    {
        if (failed.FirstDue is not { } sequence)
            return;
        if (PicturesAfter(sequence - 1, stopping).FirstOrDefault() is { } job && job.Sequence == sequence)
            await Read(job, program, stopping);
        else
            failed.Remove(sequence);
        await Advance(triedThrough);
    }

    /// <exception cref="OcrException">Tesseract is at fault, and not this picture.</exception>
    private async Task Read(StoredJob job, Tesseract program, CancellationToken stopping)
    {
        string text;
        try
        {
            // The text is kept through rereads and their undoing, so it is that of the picture as captured.
            text = await program.Read(reader.Render(job with { Reread = null }).List, stopping);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            if (e is OcrException)
                await program.ReadSample(stopping);
            if (failed.Add(job.Sequence, e.Message.TrimEnd('.')))
                log.Warning("OCR failed on job {Id}, and will try again: {Reason:l}", job.Sequence, e.Message);
            return;
        }

        // A broken Tesseract can also end well and say nothing.
        if (string.IsNullOrWhiteSpace(text))
            await program.ReadSample(stopping);
        try
        {
            await archive.Index.SetOcr(job, text);
        }
        catch (UnstorableException e)
        {
            if (failed.Add(job.Sequence, e.Message.TrimEnd('.')))
                log.Warning("The OCR text of job {Id} cannot be stored: {Reason:l}", job.Sequence, e.Message);
            return;
        }

        failed.Remove(job.Sequence);
        events.Publish("ocr", reader.Examined(job with { Ocr = text }));
    }

    private async Task Advance(long sequence)
    {
        triedThrough = Math.Max(triedThrough, sequence);

        // The centre takes text only in order, so it waits for a failed picture, but only for its quick retries.
        var shippable = (failed.FirstAwaitingQuickRetry - 1) ?? triedThrough;
        archive.AdvanceOcr(Math.Max(shippable, archive.OcrThrough));

        var settled = (failed.First - 1) ?? triedThrough;
        if (settled - savedSettled < JobsBetweenSaves)
            return;
        await archive.SetNumber(SettledKey, settled);
        savedSettled = settled;
    }

    private void SetFault(string? now)
    {
        if (now is not null && now != fault)
            log.Warning("{Fault:l}", now);
        if (now is null && fault is not null)
            log.Information("OCR is working again");
        fault = now;
    }
}
