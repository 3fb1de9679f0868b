namespace VirtualPrinter.EscPos;

/// <summary>What one till has asked to be told, and the replies to its real-time commands.</summary>
internal sealed class Responder(Profile model, Action<HostRequest> mechanism) : IResponder
{
    private readonly RealTimeScanner scanner = new();
    private int automaticStatus;
    private bool extendedStatus;
    private bool offlineResponse;
    private bool realTimePulse = true;
    private bool realTimePowerOff;
    private IReadOnlyList<Reply> parts = [];
    private int part;

    /// <summary>Whether the till has asked to be told of changes.</summary>
    public bool SendsUnasked => automaticStatus != 0 || extendedStatus || offlineResponse;

    /// <summary>Carries out a queued command's request, and returns its reply if it has one.</summary>
    public Reply? Handle(HostRequest request)
    {
        switch (request)
        {
            case Reply reply:
                return reply;
            case ReplyInParts list:
                (parts, part) = (list.Parts, 0);
                return parts[0];
            case Acknowledge answer:
                part = answer.Code switch
                {
                    0x06 => part + 1,
                    0x15 => part,
                    _ => parts.Count,
                };
                return part < parts.Count ? parts[part] : null;
            case SetOption { Option: DeviceOption.AutomaticStatus } set:
                automaticStatus = set.Value;
                break;
            case SetOption { Option: DeviceOption.ExtendedStatus } set:
                extendedStatus = set.Value != 0;
                break;
            case SetOption { Option: DeviceOption.OfflineResponse } set:
                offlineResponse = set.Value != 0;
                break;
            case SetOption { Option: DeviceOption.RealTimePulse } set:
                realTimePulse = set.Value != 0;
                break;
            case SetOption { Option: DeviceOption.RealTimePowerOff } set:
                realTimePowerOff = set.Value != 0;
                break;
            case ResetOptions:
                (automaticStatus, extendedStatus, realTimePulse, realTimePowerOff) = (0, false, true, false);
                mechanism(request);
                break;
            default:
                mechanism(request);
                break;
        }

        return null;
    }

    /// <summary>What the till hears, unasked, of a change of state.</summary>
    public IEnumerable<Reply> Notices(DeviceState before, DeviceState after)
    {
        if (StatusBytes.Triggers(automaticStatus, before, after))
            yield return new(StatusBytes.Automatic(after), $"automatic status: {after}");
        if (extendedStatus && before.Offline != after.Offline)
            yield return new(StatusBytes.Extended(after), $"extended status: {after}");
        if (offlineResponse && !before.Offline && after.Offline)
            yield return new(StatusBytes.Block(0x23), "gone offline");
    }

    public int Scan(ReadOnlySpan<byte> input, out RealTimeRequest? request)
    {
        var length = scanner.Scan(input, out var command);
        request = command is not null && model.Has(command.Spec) ? command : null;
        return length;
    }

    public Reply? Answer(RealTimeRequest request, DeviceState state)
    {
        var command = (RealTimeCommand)request;
        if (command.Kind == RealTimeKind.Pulse && realTimePulse)
            mechanism(new Actuate(MarkKind.Pulse));
        if (command.Kind == RealTimeKind.Buzzer && command.Argument != 0)
            mechanism(new Actuate(MarkKind.Beep));
        return (command.Kind, command.Argument) switch
        {
            (RealTimeKind.Status, var n) => new([StatusBytes.RealTime(n, state)], $"DLE EOT {n}: {state}"),
            (RealTimeKind.PowerOff, _) when realTimePowerOff => new([0x3B, 0x30, 0x00], "ready for power-off"),
            (RealTimeKind.Buzzer, _) => new(StatusBytes.Block(0x54, "@"), "buzzer done"),
            (RealTimeKind.Handshake, _) => new(StatusBytes.Block(0x5C, "0"), "SDK handshake"),
            (RealTimeKind.Report, 1) => new(StatusBytes.Automatic(state), $"status report: {state}"),
            (RealTimeKind.Report, 2) => new(StatusBytes.Extended(state), $"extended status: {state}"),
            (RealTimeKind.Report, 4) when state.Offline => new(StatusBytes.Block(0x23), "offline"),
            (RealTimeKind.Clear, _) => new(StatusBytes.Block(0x25), "buffers cleared"),
            _ => null,
        };
    }
}
