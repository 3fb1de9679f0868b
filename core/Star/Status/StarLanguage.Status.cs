namespace VirtualPrinter.Star;

// The members that concern status.
internal sealed partial class StarLanguage
{
    /// <summary>As ESC ACK SOH has.</summary>
    public int PollBytes => 3;

    /// <summary>As ESC GS ETX has.</summary>
    public int LongestQueryBytes => 6;

    public string FeedButtonCommand => "a memory switch";

    public IResponder NewResponder(Profile model, Action<HostRequest> mechanism) => throw new NotSupportedException();

    public IReplyReader NewReplyReader() => throw new NotSupportedException();

    public string Describe(byte[] reply) => Mnemonics.Hex(reply);

    public bool BeginsRealTime(ReadOnlySpan<byte> bytes) => IsPartOfPoll(bytes);

    public bool IsPartOfPoll(ReadOnlySpan<byte> bytes) => bytes is [ControlCodes.Esc, ControlCodes.Ack];
}
