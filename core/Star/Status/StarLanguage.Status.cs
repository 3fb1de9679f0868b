namespace VirtualPrinter.Star;

// The members that concern status.
internal sealed partial class StarLanguage
{
    /// <summary>As ESC ACK SOH has.</summary>
    public int PollBytes => 3;

    /// <summary>As ESC GS ETX has.</summary>
    public int LongestQueryBytes => 6;

    public string FeedButtonCommand => "a memory switch";

    public IStatusBoard NewStatusBoard(Profile model) => new StatusBoard(model);

    public IResponder NewResponder(Profile model, Action<HostRequest> mechanism) =>
        NewStatusBoard(model).NewResponder(mechanism, isOnNetwork: true);

    public IReplyReader NewReplyReader() => new ReplyReader();

    public string Describe(byte[] reply) => ReplyListing.Meaning(reply);

    public StatusNews NewsIn(byte[] reply, int? topic) =>
        StatusFrame.IsAtStartOf(reply) ? StatusNews.Of(Trouble.All, StatusFrame.StateIn(reply)) : default;

    public bool BeginsRealTime(ReadOnlySpan<byte> bytes) =>
        bytes is [ControlCodes.Enq or ControlCodes.Eot] or [ControlCodes.Esc, ControlCodes.Ack, ..];

    public bool IsPartOfPoll(ReadOnlySpan<byte> bytes) => bytes is [ControlCodes.Esc, ControlCodes.Ack];
}
