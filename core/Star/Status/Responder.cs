namespace VirtualPrinter.Star;

/// <summary>One connection's replies, and whether its till has asked for automatic status.</summary>
internal sealed class Responder(StatusBoard board, Action<HostRequest> mechanism, bool isOnNetwork) : IResponder
{
    /// <summary>The counts as they will be when the steps that are planned have been taken.</summary>
    private Counts foreseen;

    public bool SendsUnasked { get; private set; }

    /// <summary>ENQ and EOT abound in images, so Star's real-time commands are left to the interpreter.</summary>
    public int Scan(ReadOnlySpan<byte> input, out RealTimeRequest? request)
    {
        request = null;
        return input.Length;
    }

    public Reply? Answer(RealTimeRequest request, DeviceState state, PrintSettings settings)
    {
        var counts = board.Announce();
        var reply = ((Poll)request).Kind switch
        {
            PollKind.Enquiry => Wrapped(state, counts, NetworkReply.Enquiry, [ShortReplies.Enquiry(state, !request.Overtakes)]),
            PollKind.Paper => Wrapped(state, counts, NetworkReply.Paper, [ShortReplies.Paper(board.Habits, state)]),
            _ => Frame(state, counts),
        };
        return reply with { IsStatus = true };
    }

    public Reply? Handle(HostRequest request)
    {
        switch (request)
        {
            case Reply reply:
                return reply;
            case ChooseAutomaticStatus choice:
                SendsUnasked = choice.OnChange;
                board.GreetsOnRequest = choice.OnConnecting;
                return null;
            default:
                mechanism(request);
                return null;
        }
    }

    public CountStep? Plan(HostRequest request, DeviceState state, bool isFirstInLine)
    {
        if (isFirstInLine)
            foreseen = board.Counts;
        return request switch
        {
            CountBlock => Step(state, WithOneMoreBlock, SendsUnasked ? Automatic : null) with { Confirms = true, IsNews = true },
            ClearBlocks => Step(state, counts => counts with { Blocks = 0, HasNewBlock = false }, null),
            ReadPrintEnds read => PrintEndStep(state, read),
            ClearPrintEnds => Step(state, counts => counts with { PrintEnds = 0 }, null),
            SendFrame => Step(state, counts => counts, Automatic),
            SendModel => Step(state, counts => counts, Model),
            _ => null,
        };
    }

    public IEnumerable<Reply> Notices(DeviceState before, DeviceState after)
    {
        var isSame = StatusFrame.Of(board.Habits, before, default).SequenceEqual(StatusFrame.Of(board.Habits, after, default));
        return SendsUnasked && !isSame ? [Automatic(after, board.Announce())] : [];
    }

    public Reply? NoticeOfCount(DeviceState state) => SendsUnasked ? Automatic(state, board.Announce() with { HasNewBlock = true }) : null;

    private static Counts WithOneMoreBlock(Counts counts) =>
        counts with
        {
            Blocks = (counts.Blocks + 1) % StatusFrame.BlockCounts,
            HasNewBlock = true,
        };

    private static Reply InWords(byte[] reply) => new(reply, ReplyListing.Meaning(reply));

    private CountStep Step(DeviceState state, Func<Counts, Counts> change, Func<DeviceState, Counts, Reply>? reply)
    {
        Reply? Take(DeviceState now)
        {
            board.Counts = change(board.Counts);
            return reply?.Invoke(now, board.Announce());
        }

        foreseen = change(foreseen);
        var expected = reply?.Invoke(state, foreseen);
        if (expected is not null)
            foreseen = foreseen with { HasNewBlock = false };
        return new(Take, expected, Confirms: false);
    }

    private CountStep PrintEndStep(DeviceState state, ReadPrintEnds read)
    {
        Counts Change(Counts counts) => read.AddsOne ? counts with { PrintEnds = unchecked((byte)(counts.PrintEnds + 1)) } : counts;
        Reply Say(DeviceState now, Counts counts) =>
            Wrapped(now, counts, NetworkReply.PrintEnd, ShortReplies.PrintEnd(read.Command, counts.PrintEnds)) with { Confirms = true };
        return Step(state, Change, Say) with { Confirms = true };
    }

    private Reply Model(DeviceState state, Counts counts) => Wrapped(state, counts, NetworkReply.Model, ShortReplies.Model(board.Habits));

    private Reply Automatic(DeviceState state, Counts counts) =>
        Frame(state, counts) with
        {
            IsAutomatic = true,
            IsStatus = true,
            Confirms = counts.HasNewBlock,
        };

    private Reply Frame(DeviceState state, Counts counts)
    {
        var frame = StatusFrame.Of(board.Habits, state, counts);
        return InWords(isOnNetwork ? NetworkReply.Of(frame) : frame);
    }

    private Reply Wrapped(DeviceState state, Counts counts, string type, byte[] payload) =>
        InWords(isOnNetwork ? NetworkReply.Of(StatusFrame.Of(board.Habits, state, counts), type, payload) : payload);
}
