using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>Queries that wait their turn in the stream.</summary>
internal static class QueryCommands
{
    /// <summary>Where the function and its parameters begin in a command of the form GS ( x pL pH.</summary>
    private const int BodyAt = 5;
    private const int PartBytes = 80;

    /// <summary>Added to a counter's number, it asks for the total that no reset clears.</summary>
    private const int LifetimeBit = 128;

    /// <summary>The n of GS I n.</summary>
    private enum IdentityItem
    {
        ModelId = 1,
        TypeId = 2,
        VersionId = 3,
        Firmware = 65,
        Maker = 66,
        Model = 67,
        SerialNumber = 68,
        ExtraFont = 69,
    }

    /// <summary>DLE EOT n. It was answered on arrival.</summary>
    public static void RealTimeStatus(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var query = (StatusQuery)command[2];
        printer.Explain($"Send at once: {NameOf(query)}");
        if (printer.Answers() && query is < StatusQuery.Printer or > StatusQuery.Paper)
            Unknown(printer, $"DLE EOT {command[2]}");
    }

    /// <summary>GS r n.</summary>
    public static void Status(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const int OfPaper = 1;
        const int OfDrawer = 2;
        var subject = command.Choice(2);
        printer.Explain($"When printing is done, send {(subject == OfPaper ? "paper" : "drawer")} status");
        if (!printer.Answers())
            return;
        if (subject == OfPaper)
            SendPaper(printer);
        else if (subject == OfDrawer)
            SendDrawer(printer);
        else
            Unknown(printer, $"GS r {command[2]}");
    }

    /// <summary>ESC v.</summary>
    public static void Paper(EscPosInterpreter printer, ReadOnlySpan<byte> _)
    {
        if (printer.Answers())
            SendPaper(printer);
    }

    /// <summary>ESC u n.</summary>
    public static void Drawer(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.Answers())
            return;
        if (printer.Profile.Quirks.SimpleStatus || printer.Require(command.Choice(2) == 0, command[2]))
            SendDrawer(printer);
    }

    /// <summary>GS a n.</summary>
    public static void AutomaticStatus(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var changes = (StatusChanges)command[2];
        var isOn = changes != StatusChanges.None;
        printer.Did(Effect.Handshake);
        printer.Explain($"Automatic status {isOn.OnOff()}");

        // Turning it off asks nothing, so a model without it has nothing to be blamed for.
        if ((isOn && !printer.Answers()) || printer.Host is not { } host)
            return;
        host.Tell(new WatchStatus(changes));
        if (isOn)
            host.Tell(new Reply(StatusBytes.Automatic(host.State), $"automatic status: {host.State}", IsAutomatic: true));
    }

    /// <summary>FS ( e.</summary>
    public static void ExtendedAutomaticStatus(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte Choose = 51;
        const int OfflineBit = 0x08;
        if (command[BodyAt..] is not [Choose, var items])
            return;
        if ((items != 0 && !printer.Answers()) || printer.Host is not { } host)
            return;
        var isOn = (items & OfflineBit) != 0;
        host.Tell(new SwitchFeature(ResponderFeature.ExtendedStatus, isOn));
        if (isOn)
            host.Tell(new Reply(StatusBytes.Extended(host.State), $"extended status: {host.State}", IsAutomatic: true));
    }

    /// <summary>GS j n.</summary>
    public static void InkStatus(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (command[2] != 0 && printer.Answers())
            printer.Reply(StatusBytes.InkWithoutFault(), "ink status: no fault");
    }

    /// <summary>GS I n. The three IDs may also be asked for by a digit.</summary>
    public static void Identity(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var item = (char)command[2] is >= '1' and <= '3' ? command[2] - '0' : command[2];
        var name = NameOf((IdentityItem)item);
        printer.Explain($"Send the {name}");
        if (!printer.Answers())
            return;
        if (printer.Profile.Identity.TryGetValue(item, out var value))
            printer.Reply(IdentityReply(item, value), $"{name}: {value}");
        else
            Unknown(printer, $"GS I {command[2]}", other => other.Identity.ContainsKey(item));
    }

    /// <summary>GS ( H.</summary>
    public static void Response(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        const byte Confirm = 48;
        const byte ReportOffline = 49;
        const byte OnlyMode = 48;
        const int IdLength = 4;
        const int OnWithCause = 2;
        if (!printer.Answers())
            return;
        var body = command[BodyAt..];
        if (body is [Confirm, OnlyMode, .. var id] && id.Length == IdLength && !id.ContainsAnyExceptInRange((byte)' ', (byte)'~'))
            SendBackWhenDone(printer, Encoding.ASCII.GetString(id));
        else if (body is not [ReportOffline, OnlyMode, _] || body.Choice(2) > OnWithCause)
            Unknown(printer, "this form of GS ( H");
        else if (printer.Profile.Quirks.OfflineResponse)
            printer.Host?.Tell(new SwitchFeature(ResponderFeature.OfflineResponse, IsOn: body.Choice(2) != 0));
        else
            Unknown(printer, "GS ( H 49", other => other.Quirks.OfflineResponse);
    }

    /// <summary>GS g 2 m nL nH.</summary>
    public static void Counter(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.Answers())
            return;
        var number = command.Word(4);
        if (CounterNumbered(number & ~LifetimeBit) is not { } counter)
        {
            Unknown(printer, $"GS g 2 for counter {number}");
            return;
        }

        if (printer.Host?.Counter(counter) is not { } reading)
            return;
        var value = (number & LifetimeBit) != 0 ? reading.Lifetime : reading.SinceReset;
        printer.Reply(StatusBytes.Text($"{value}"), $"counter {number}: {value}");
    }

    /// <summary>GS g 0 m nL nH.</summary>
    public static void ResetCounter(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var number = command.Word(4);
        var counter = CounterNumbered(number);
        if (printer.Require(counter is not null, number))
            printer.Host?.Tell(new ResetCounter(counter!.Value));
    }

    public static void Acknowledge(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Host?.Tell(new Acknowledge(command[0]));

    /// <summary>Sends a list 80 bytes at a time. An empty list has one part too.</summary>
    public static void ReplyWithList(EscPosInterpreter printer, byte identifier, byte[] list, string what)
    {
        const byte MoreFollows = 0x41;
        const byte Last = 0x40;
        if (printer.Host is not { } host)
            return;
        var parts = list.Chunk(PartBytes).DefaultIfEmpty([]).ToList();
        List<Reply> replies = [];
        foreach (var part in parts)
        {
            var number = replies.Count + 1;
            byte[] block = [BlockHeader.Identified, identifier, number < parts.Count ? MoreFollows : Last, .. part, ControlCodes.Nul];
            replies.Add(new(block, $"{what}, part {number} of {parts.Count}"));
        }

        host.Tell(new ReplyInParts(replies));
    }

    /// <summary>The model has the command but not this item.</summary>
    public static void Unknown(EscPosInterpreter printer, string query, Func<Profile, bool>? answers = null)
    {
        if (printer.Diagnostics is null && printer.Host is null)
            return;
        var other = answers is null ? null : EscPosLanguage.Models.FirstOrDefault(answers);
        var advice = other is null ? "no built-in profile does" : $"{other.Name} would";
        printer.Unanswered($"{printer.Profile.Name} does not answer {query}; {advice}.");
    }

    private static MaintenanceCounter? CounterNumbered(int number) =>
        number switch
        {
            20 => MaintenanceCounter.Lines,
            21 => MaintenanceCounter.HeadFirings,
            22 => MaintenanceCounter.LinesOnThisHead,
            50 => MaintenanceCounter.Cuts,
            70 => MaintenanceCounter.Hours,
            _ => null,
        };

    private static string NameOf(StatusQuery query) =>
        query switch
        {
            StatusQuery.Printer => "printer status",
            StatusQuery.OfflineCause => "offline cause",
            StatusQuery.ErrorCause => "error cause",
            StatusQuery.Paper => "paper status",
            _ => $"status {(int)query}",
        };

    private static string NameOf(IdentityItem item) =>
        item switch
        {
            IdentityItem.ModelId => "model ID",
            IdentityItem.TypeId => "type ID",
            IdentityItem.VersionId => "version ID",
            IdentityItem.Firmware => "firmware",
            IdentityItem.Maker => "maker",
            IdentityItem.Model => "model",
            IdentityItem.SerialNumber => "serial number",
            IdentityItem.ExtraFont => "extra font",
            _ => $"item {(int)item}",
        };

    /// <summary>An ID is a bare byte. What the manual calls "printer information A" repeats its item; the rest is text.</summary>
    private static byte[] IdentityReply(int item, string value)
    {
        if (item <= (int)IdentityItem.VersionId)
            return Convert.FromHexString(value);
        var isInformationA = item is (>= 32 and <= 47) or (>= 96 and <= 111);
        if (isInformationA)
            return [BlockHeader.Information, (byte)item, .. Encoding.Latin1.GetBytes(value), ControlCodes.Nul];
        return StatusBytes.Text(value);
    }

    private static void SendBackWhenDone(EscPosInterpreter printer, string id)
    {
        printer.Explain($"When printing is done, send back {id}");
        printer.Reply(StatusBytes.Block(BlockId.Done, id), $"done up to {id}", confirms: true);
    }

    private static void SendPaper(EscPosInterpreter printer)
    {
        if (printer.Host?.State is not { } state)
            return;
        var status = printer.Profile.Quirks.SimpleStatus ? StatusBytes.SimplePaper(state) : StatusBytes.Paper(state);
        printer.Reply([status], $"paper status: {state}", confirms: true);
    }

    private static void SendDrawer(EscPosInterpreter printer)
    {
        if (printer.Host?.State is { } state)
            printer.Reply([StatusBytes.Drawer(state)], $"drawer {(state.DrawerOpen ? "open" : "closed")}", confirms: true);
    }
}
