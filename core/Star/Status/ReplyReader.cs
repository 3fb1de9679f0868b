using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace VirtualPrinter.Star;

/// <summary>Follows a Star printer's replies, with or without a network card's wrapping. A frame alone counts as real-time.</summary>
internal sealed class ReplyReader : IReplyReader
{
    /// <summary>Far above any model's name. What is no Star printer may never end one.</summary>
    private const int LongestModelBytes = 256;

    private readonly List<byte> begun = [];

    public bool IsBetweenReplies => begun.Count == 0;

    public ReplyKind Read(byte next)
    {
        if (next is ControlCodes.Xon or ControlCodes.Xoff && !MayHoldAnyByte())
            return ReplyKind.FlowControl;
        begun.Add(next);
        var kind = KindOf(CollectionsMarshal.AsSpan(begun));
        if (kind != ReplyKind.Undecided)
            begun.Clear();
        return kind;
    }

    private static ReplyKind KindOf(ReadOnlySpan<byte> reply)
    {
        if (StatusFrame.Begins(reply[0]))
            return KindOfFramed(reply);
        if (reply[0] != ControlCodes.Esc)
            return (reply[0] & 1) == 0 ? ReplyKind.RealTime : ReplyKind.Queued;
        return IsWholeAnswer(reply) ? ReplyKind.Queued : ReplyKind.Undecided;
    }

    private static bool IsWholeAnswer(ReadOnlySpan<byte> reply)
    {
        if (reply.StartsWith(ShortReplies.PrintEndStart))
            return reply.Length == ShortReplies.PrintEndBytes;
        if (reply.StartsWith(ShortReplies.ModelStart))
            return reply.EndsWith(ShortReplies.ModelEnd) || reply.Length == LongestModelBytes;
        return !ShortReplies.PrintEndStart.StartsWith(reply) && !ShortReplies.ModelStart.StartsWith(reply);
    }

    private static ReplyKind KindOfFramed(ReadOnlySpan<byte> reply)
    {
        if (!StatusFrame.IsAtStartOf(reply))
            return ReplyKind.Undecided;
        if ((reply[StatusFrame.VersionAt] & StatusFrame.NetworkBit) == 0)
            return ReplyKind.RealTime;
        var rest = reply[StatusFrame.LengthOf(reply[0])..];
        if (rest.Length < NetworkReply.LengthBytes || rest.Length < NetworkReply.LengthBytes + BinaryPrimitives.ReadUInt16BigEndian(rest))
            return ReplyKind.Undecided;
        var isStatus = NetworkReply.Content(reply)?.Type is null or NetworkReply.Enquiry or NetworkReply.Paper;
        return isStatus ? ReplyKind.RealTime : ReplyKind.Queued;
    }

    /// <summary>A frame's fixed bits rule out XON and XOFF, but lengths and counters may have their values.</summary>
    private bool MayHoldAnyByte()
    {
        var reply = CollectionsMarshal.AsSpan(begun);
        return StatusFrame.IsAtStartOf(reply) || reply.StartsWith(ShortReplies.PrintEndStart);
    }
}
