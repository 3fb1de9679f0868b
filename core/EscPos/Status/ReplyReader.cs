namespace VirtualPrinter.EscPos;

/// <summary>Follows what a printer sends, a byte at a time, so that a letter in a block is never taken for status.</summary>
internal sealed class ReplyReader : IReplyReader
{
    private int automaticBytesLeft;
    private bool isInBlock;

    public bool IsBetweenReplies => !isInBlock && automaticBytesLeft == 0;

    /// <summary>The kind of reply that the next byte belongs to.</summary>
    public ReplyKind Read(byte next)
    {
        if (next is ControlCodes.Xon or ControlCodes.Xoff)
            return ReplyKind.FlowControl;
        if (isInBlock)
        {
            isInBlock = next != 0;
            return ReplyKind.Queued;
        }

        automaticBytesLeft =
            StatusBytes.BeginsAutomatic(next) ? 4
            : (next & 0x90) == 0 ? automaticBytesLeft
            : 0;
        if (automaticBytesLeft > 0)
        {
            automaticBytesLeft--;
            return ReplyKind.Automatic;
        }

        isInBlock = next is 0x35 or 0x37 or 0x39 or 0x3B or 0x3D or 0x5F;
        return StatusBytes.IsRealTime(next) ? ReplyKind.RealTime : ReplyKind.Queued;
    }
}
