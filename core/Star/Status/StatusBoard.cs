namespace VirtualPrinter.Star;

/// <summary>One Star printer's counters, which all its connections and its status port share.</summary>
internal sealed class StatusBoard(Profile model) : IStatusBoard
{
    private const int StatusPortNumber = 9101;
    private const int RequestPadding = 50;

    /// <summary>For a profile that has no "status".</summary>
    private static readonly StatusHabits Usual = new()
    {
        FrameBytes = 9,
        FrameVersion = 3,
        LastByte = 0,
        NearEndSensor = true,
        Greeting = Greeting.Never,
        PortFrames = 1,
        Model = "",
    };

    public StatusPortRules Port { get; } =
        new(StatusPortNumber, [(byte)'2', .. new byte[RequestPadding]], [.. "20"u8], [ControlCodes.Esc, ControlCodes.Ack, 0x01]);

    public StatusHabits Habits { get; } = model.Status ?? Usual;

    public Counts Counts { get; set; }

    /// <summary>Whether a till has switched NSB on. Switching it off leaves the model's own greeting, which its hosts rely on.</summary>
    public bool GreetsOnRequest { get; set; }

    public Greeting Greeting => GreetsOnRequest ? Greeting.Always : Habits.Greeting;

    public DeviceState? RealState { get; private set; }

    public IResponder NewResponder(Action<HostRequest> mechanism, bool isOnNetwork) => new Responder(this, mechanism, isOnNetwork);

    /// <summary>The counts for a frame that is being sent, which is the only one to say that an ETB has run.</summary>
    public Counts Announce()
    {
        var announced = Counts;
        Counts = announced with { HasNewBlock = false };
        return announced;
    }

    public Reply Report(DeviceState state) => InWords(NetworkReply.Of(StatusFrame.Of(Habits, state, Announce())));

    public Reply? Report(byte[] realReply) =>
        StatusFrame.IsAtStartOf(realReply) ? InWords(NetworkReply.Of(realReply.AsSpan(0, StatusFrame.LengthOf(realReply[0])))) : null;

    public bool Confirms(byte[] realReply) =>
        StatusFrame.IsAtStartOf(realReply) && (StatusFrame.HasNewBlock(realReply) || StatusFrame.BlocksIn(realReply) != Counts.Blocks);

    public void Adopt(byte[] realReply)
    {
        if (!StatusFrame.IsAtStartOf(realReply))
            return;
        Counts = Counts with { Blocks = StatusFrame.BlocksIn(realReply) };
        RealState = StatusFrame.StateIn(realReply);
    }

    public void Reset()
    {
        Counts = default;
        GreetsOnRequest = false;
    }

    private static Reply InWords(byte[] reply) => new(reply, ReplyListing.Meaning(reply)) { IsStatus = true };
}
