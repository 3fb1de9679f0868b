namespace VirtualPrinter.Capture.Controls;

/// <summary>What someone else recorded of a till and its printer.</summary>
/// <param name="Parts">Both sides, in order.</param>
/// <param name="Began">UTC, by their clock; null if the recording does not say.</param>
internal sealed record ImportedCapture(IReadOnlyList<RecordedPart> Parts, DateTime? Began)
{
    /// <summary>The transport of the jobs that are made of one.</summary>
    public const string Transport = "import";
}

/// <param name="At">Since the recording began; null if it has no times.</param>
/// <param name="IsReply">Whether the printer sent it.</param>
/// <param name="Bytes">What was sent.</param>
internal sealed record RecordedPart(TimeSpan? At, bool IsReply, byte[] Bytes);
