namespace VirtualPrinter.Capture;

internal sealed class PrinterCounts
{
    public long Jobs { get; set; }

    public long ReceivedBytes { get; set; }

    public long Accepted { get; set; }

    public long Refused { get; set; }

    public long Unanswered { get; set; }
}
