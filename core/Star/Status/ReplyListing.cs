namespace VirtualPrinter.Star;

/// <summary>Puts a whole reply into words.</summary>
internal static class ReplyListing
{
    public static string Meaning(byte[] reply)
    {
        if (reply is [ControlCodes.Xon])
            return "XON: ready";
        if (reply is [ControlCodes.Xoff])
            return "XOFF: busy";
        if (!StatusFrame.IsAtStartOf(reply))
            return ShortReplies.Meaning(reply);
        var status = $"status: {StatusFrame.StateIn(reply)}, ETB counter {StatusFrame.BlocksIn(reply)}";
        if (NetworkReply.Content(reply) is not var (type, payload))
            return status;
        var isKnown = type is NetworkReply.Enquiry or NetworkReply.Paper or NetworkReply.Model or NetworkReply.PrintEnd;
        return $"{(isKnown ? ShortReplies.Meaning(payload) : "a reply of unknown type")}; {status}";
    }
}
