namespace VirtualPrinter.Service;

/// <summary>Puts replies into words. A status byte says much more once it is known which poll it answers.</summary>
internal sealed class ReplyWords(Profile model)
{
    private static readonly bool[] NoAndYes = [false, true];

    private static readonly DeviceState[] States =
    [
        .. from paper in Enum.GetValues<PaperState>()
        from error in Enum.GetValues<ErrorState>()
        from cover in NoAndYes
        from drawer in NoAndYes
        from feeding in NoAndYes
        from stops in NoAndYes
        select new DeviceState
        {
            Paper = paper,
            Error = error,
            CoverOpen = cover,
            DrawerOpen = drawer,
            Feeding = feeding,
            StopsAtNearEnd = stops,
        },
    ];

    private readonly Dictionary<(string Poll, byte Status), string> known = [];

    public string Of(byte[] reply, Question? question)
    {
        if (reply is not [var status] || question is not { Kind: ReplyKind.RealTime, Request: { } poll })
            return model.Language.Describe(reply);
        var key = (poll.ToString(), status);
        if (!known.TryGetValue(key, out var words))
            known[key] = words = OfStatus(status, poll);
        return words;
    }

    private static string[] Facts(DeviceState state) =>
        [
            state.Offline ? "offline" : "online",
            $"paper {EnumWords.Word(state.Paper)}",
            state.CoverOpen ? "cover open" : "cover closed",
            state.DrawerOpen ? "drawer open" : "drawer closed",
            state.Error == ErrorState.None ? "no error" : "an error",
            .. state.Error == ErrorState.None ? (string[])[] : [EnumWords.Word(state.Error)],
            .. state.Feeding ? (string[])["feeding"] : [],
        ];

    /// <summary>Says what is true of every state in which the model would give this answer.</summary>
    private string OfStatus(byte status, RealTimeRequest poll)
    {
        var responder = model.Language.NewResponder(model, _ => { });
        var settings = JobStart.PowerOn(model).Settings;
        int? StatusIn(DeviceState state) => responder.Answer(poll, state, settings)?.Bytes is [var own] ? own : null;
        var possible = States.Where(state => StatusIn(state) == status).ToList();

        // Some printers raise fewer bits than the model, such as "paper out" without "near its end". Those raised still tell.
        if (possible.Count == 0 && (StatusIn(new()) ^ status) is { } raised)
            possible = [.. States.Where(state => ((StatusIn(state) ^ status) & raised) == 0)];
        var certain = possible.Take(1).SelectMany(Facts).Where(fact => possible.TrueForAll(state => Facts(state).Contains(fact))).ToList();
        return certain.Count > 0 ? $"real-time status: {string.Join(", ", certain)}" : model.Language.Describe([status]);
    }
}
