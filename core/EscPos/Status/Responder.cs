namespace VirtualPrinter.EscPos;

/// <summary>What one till has asked to be told, and the replies to its real-time commands.</summary>
internal sealed class Responder(Profile model, Action<HostRequest> mechanism) : IResponder
{
    private const ResponderFeature SurvivesReset = ResponderFeature.OfflineResponse;

    private readonly RealTimeScanner scanner = new();
    private StatusChanges watched;
    private ResponderFeature features;
    private IReadOnlyList<Reply> parts = [];
    private int part;

    /// <summary>The m of DLE DC4 7 m.</summary>
    private enum Report
    {
        Status = 1,
        ExtendedStatus = 2,
        Offline = 4,
    }

    public bool SendsUnasked =>
        watched != StatusChanges.None || IsOn(ResponderFeature.ExtendedStatus) || IsOn(ResponderFeature.OfflineResponse);

    public Reply? Handle(HostRequest request)
    {
        switch (request)
        {
            case Reply reply:
                return reply;
            case ReplyInParts list:
                parts = list.Parts;
                part = 0;
                return parts[0];
            case Acknowledge answer:
                part = answer.Code switch
                {
                    ControlCodes.Ack => part + 1,
                    ControlCodes.Nak => part,
                    _ => parts.Count,
                };
                return part < parts.Count ? parts[part] : null;
            case WatchStatus watch:
                watched = watch.Changes;
                break;
            case SwitchFeature change:
                features = change.IsOn ? features | change.Feature : features & ~change.Feature;
                break;
            case ResetOptions:
                watched = StatusChanges.None;
                features &= SurvivesReset;
                mechanism(request);
                break;
            default:
                mechanism(request);
                break;
        }

        return null;
    }

    public IEnumerable<Reply> Notices(DeviceState before, DeviceState after)
    {
        if ((watched & StatusBytes.Changes(before, after)) != StatusChanges.None)
            yield return new(StatusBytes.Automatic(after), $"automatic status: {after}");
        if (IsOn(ResponderFeature.ExtendedStatus) && before.Offline != after.Offline)
            yield return new(StatusBytes.Extended(after), $"extended status: {after}");
        if (IsOn(ResponderFeature.OfflineResponse) && !before.Offline && after.Offline)
            yield return new(StatusBytes.Block(BlockId.Offline), "gone offline");
    }

    public int Scan(ReadOnlySpan<byte> input, out RealTimeRequest? request)
    {
        var length = scanner.Scan(input, out var command);
        request = command is not null && model.Has(command.Spec) ? command : null;
        return length;
    }

    public Reply? Answer(RealTimeRequest request, DeviceState state, PrintSettings settings)
    {
        var command = (RealTimeCommand)request;
        var (kind, argument, _) = command;
        if (RealTimeSignals.Of(command, model, settings) is { } signal)
            mechanism(new Actuate(signal));
        var mayPowerOff = IsOn(ResponderFeature.RealTimePowerOff);
        return kind switch
        {
            RealTimeKind.Status => Status(argument, state),
            RealTimeKind.PowerOff when mayPowerOff => new(StatusBytes.ReadyForPowerOff(), "ready for power-off"),
            RealTimeKind.Buzzer => new(StatusBytes.Block(BlockId.BuzzerDone, "@"), "buzzer done"),
            RealTimeKind.Handshake => new(StatusBytes.Block(BlockId.Handshake, "0"), "SDK handshake"),
            RealTimeKind.Report => Make((Report)argument, state),
            RealTimeKind.Clear => new(StatusBytes.Block(BlockId.BuffersCleared), "buffers cleared"),
            _ => null,
        };
    }

    private static Reply Status(int query, DeviceState state) =>
        new([StatusBytes.RealTime((StatusQuery)query, state)], $"DLE EOT {query}: {state}") { Topic = query };

    private static Reply? Make(Report report, DeviceState state) =>
        report switch
        {
            Report.Status => new(StatusBytes.Automatic(state), $"status report: {state}"),
            Report.ExtendedStatus => new(StatusBytes.Extended(state), $"extended status: {state}"),
            Report.Offline when state.Offline => new(StatusBytes.Block(BlockId.Offline), "offline"),
            _ => null,
        };

    private bool IsOn(ResponderFeature feature) => (features & feature) != ResponderFeature.None;
}
