namespace VirtualPrinter.Service;

/// <summary>What may still change about a job that has just been stored.</summary>
internal sealed class JobWaits(OcrWorker ocr, TimeProvider clock)
{
    private static readonly TimeSpan OcrTime = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan DeliveryTime = TimeSpan.FromSeconds(10);

    public string NoOcrReason => ocr.Reason;

    /// <summary>Whether it is a picture that OCR has yet to read, however long that takes.</summary>
    public bool IsUnread(StoredJob job) => ocr.IsInUse && job is { Ocr: null, Facts.ImageOnly: true, Reading.ImageOnly: true };

    public bool AwaitsOcr(StoredJob job) => IsUnread(job) && AgeOf(job) < OcrTime;

    /// <summary>A job is marked unforwarded until the real printer has it.</summary>
    public bool AwaitsRealPrinter(StoredJob job) => job.Unforwarded && AgeOf(job) < DeliveryTime;

    private TimeSpan AgeOf(StoredJob job) => (clock.GetUtcNow().UtcDateTime - job.Facts.Time).Duration();
}
