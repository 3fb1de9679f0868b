using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>Queries that wait their turn in the stream.</summary>
internal static class QueryCommands
{
    private const int PartBytes = 80;

    public static void RealTimeStatus(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Explain(
            $"Send at once: {c[2] switch { 1 => "printer status", 2 => "offline cause", 3 => "error cause", 4 => "paper status", _ => $"status {c[2]}" }}"
        );
        if (p.Answers() && c[2] is not (>= 1 and <= 4))
            Unknown(p, $"DLE EOT {c[2]}");
    }

    public static void Status(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Explain($"When printing is done, send {(c.Choice(2) == 1 ? "paper" : "drawer")} status");
        if (!p.Answers())
            return;
        if (c.Choice(2) == 1)
            SendPaper(p);
        else if (c.Choice(2) == 2)
            SendDrawer(p);
        else
            Unknown(p, $"GS r {c[2]}");
    }

    public static void Paper(EscPosInterpreter p, ReadOnlySpan<byte> _)
    {
        if (p.Answers())
            SendPaper(p);
    }

    public static void Drawer(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Answers() && (p.Profile.Quirks.SimpleStatus || p.Require(c.Choice(2) == 0, c[2])))
            SendDrawer(p);
    }

    public static void AutomaticStatus(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        p.Did(Effect.Handshake);
        p.Explain($"Automatic status {(c[2] != 0).OnOff()}");

        // Turning it off asks nothing, so a model without it has nothing to be blamed for.
        if ((c[2] != 0 && !p.Answers()) || p.Host is not { } host)
            return;
        host.Tell(new SetOption(DeviceOption.AutomaticStatus, c[2]));
        if (c[2] != 0)
            host.Tell(new Reply(StatusBytes.Automatic(host.State), $"automatic status: {host.State}", IsAutomatic: true));
    }

    public static void ExtendedAutomaticStatus(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c[5..] is not [51, var n] || (n != 0 && !p.Answers()) || p.Host is not { } host)
            return;
        host.Tell(new SetOption(DeviceOption.ExtendedStatus, n & 8));
        if ((n & 8) != 0)
            host.Tell(new Reply(StatusBytes.Extended(host.State), $"extended status: {host.State}", IsAutomatic: true));
    }

    public static void InkStatus(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c[2] != 0 && p.Answers())
            p.Reply([0x35, 0x40, 0x40, 0x00], "ink status: no fault");
    }

    public static void Identity(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var n = c[2] is >= 49 and <= 51 ? c[2] - 48 : c[2];
        var what = n switch
        {
            1 => "model ID",
            2 => "type ID",
            3 => "version ID",
            65 => "firmware",
            66 => "maker",
            67 => "model",
            68 => "serial number",
            69 => "extra font",
            _ => $"item {n}",
        };
        p.Explain($"Send the {what}");
        if (!p.Answers())
            return;
        if (!p.Profile.Identity.TryGetValue(n, out var value))
            Unknown(p, $"GS I {c[2]}", other => other.Identity.ContainsKey(n));
        else
            p.Reply(
                n switch
                {
                    <= 3 => Convert.FromHexString(value),
                    (>= 32 and <= 47) or (>= 96 and <= 111) => [0x3D, (byte)n, .. Encoding.Latin1.GetBytes(value), 0],
                    _ => [0x5F, .. Encoding.Latin1.GetBytes(value), 0],
                },
                $"{what}: {value}"
            );
    }

    public static void Response(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Answers())
            return;
        if (c[5..] is [48, 48, _, _, _, _] && !c[7..].ContainsAnyExceptInRange((byte)32, (byte)126))
        {
            var id = Encoding.ASCII.GetString(c[7..]);
            p.Explain($"When printing is done, send back {id}");
            p.Reply(StatusBytes.Block(0x22, id), $"done up to {id}", confirms: true);
        }
        else if (c[5..] is not [49, 48, _] || c.Choice(7) > 2)
            Unknown(p, "this form of GS ( H");
        else if (p.Profile.Quirks.OfflineResponse)
            p.Host?.Tell(new SetOption(DeviceOption.OfflineResponse, c.Choice(7)));
        else
            Unknown(p, "GS ( H 49", other => other.Quirks.OfflineResponse);
    }

    public static void Counter(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Answers())
            return;
        if (!IsCounter(c.Word(4)))
            Unknown(p, $"GS g 2 for counter {c.Word(4)}");
        else if (p.Host?.Counter(c.Word(4)) is { } value)
            p.Reply([0x5F, .. Encoding.ASCII.GetBytes(value.ToString()), 0], $"counter {c.Word(4)}: {value}");
    }

    public static void ResetCounter(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Require(c.Word(4) < 128 && IsCounter(c.Word(4)), c.Word(4)))
            p.Host?.Tell(new SetOption(DeviceOption.ResetCounter, c.Word(4)));
    }

    public static void Acknowledge(EscPosInterpreter p, ReadOnlySpan<byte> c) => p.Host?.Tell(new Acknowledge(c[0]));

    /// <summary>Sends a list 80 bytes at a time. The byte after the identifier is "A" if more follows and "@" if not.</summary>
    public static void ReplyWithList(EscPosInterpreter p, byte identifier, byte[] list, string what)
    {
        byte[][] parts =
            list.Length == 0
                ?
                [
                    [],
                ]
                : [.. list.Chunk(PartBytes)];
        p.Host?.Tell(
            new ReplyInParts([
                .. parts.Select(
                    (part, i) =>
                        new Reply(
                            [0x37, identifier, (byte)(i + 1 < parts.Length ? 'A' : '@'), .. part, 0],
                            $"{what}, part {i + 1} of {parts.Length}"
                        )
                ),
            ])
        );
    }

    /// <summary>The model has the command but not this item.</summary>
    public static void Unknown(EscPosInterpreter p, string query, Func<Profile, bool>? answers = null)
    {
        if (p.Diagnostics is null && p.Host is null)
            return;
        var other = answers is null ? null : EscPosLanguage.Models.FirstOrDefault(answers);
        p.Unanswered($"{p.Profile.Name} does not answer {query}; {(other is null ? "no built-in profile does" : $"{other.Name} would")}.");
    }

    private static bool IsCounter(int number) => number < 256 && (number & 127) is 20 or 21 or 22 or 50 or 70;

    private static void SendPaper(EscPosInterpreter p)
    {
        if (p.Host?.State is not { } state)
            return;

        // With one bit to speak with, the only way to stop a till is "no paper".
        var stopped = state.Paper == PaperState.Out || state.Error != ErrorState.None;
        p.Reply(
            [p.Profile.Quirks.SimpleStatus ? (byte)(stopped ? 4 : 0) : StatusBytes.Paper(state)],
            $"paper status: {state}",
            confirms: true
        );
    }

    private static void SendDrawer(EscPosInterpreter p)
    {
        if (p.Host?.State is { } state)
            p.Reply([StatusBytes.Drawer(state)], $"drawer {(state.DrawerOpen ? "open" : "closed")}", confirms: true);
    }
}
