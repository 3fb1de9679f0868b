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
            isInBlock = next != ControlCodes.Nul;
            return ReplyKind.Queued;
        }

        if (StatusBytes.BeginsAutomatic(next))
            automaticBytesLeft = StatusBytes.AutomaticLength;
        else if (!StatusBytes.MayContinueAutomatic(next))
            automaticBytesLeft = 0;
        if (automaticBytesLeft > 0)
        {
            automaticBytesLeft--;
            return ReplyKind.Automatic;
        }

        isInBlock = BlockHeader.Includes(next);
        return StatusBytes.IsRealTime(next) ? ReplyKind.RealTime : ReplyKind.Queued;
    }
}
