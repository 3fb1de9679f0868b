using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>GS ( E. Changed values are kept and read back; they do not alter how the profile prints.</summary>
internal static class SetupCommands
{
    private const string SetupMode = "kept/setup-mode";

    public static void Run(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var body = c[5..];
        p.Explain($"Set-up function {(body.IsEmpty ? 0 : body[0])}");
        switch (body)
        {
            case [1, (byte)'I', (byte)'N'] when p.Answers():
                p.Remember(SetupMode, new([]));
                p.Reply(StatusBytes.Block(0x20), "set-up mode entered");
                break;
            case [2, (byte)'O', (byte)'U', (byte)'T'] when p.Recall(SetupMode) is not null:
                ControlCommands.Restart(p);
                break;
            case [3, ..] when p.Recall(SetupMode) is not null:
                for (var at = 1; at + 9 <= body.Length; at += 9)
                    SetSwitches(p, body[at], body.Slice(at + 1, 8));
                break;
            case [5, ..] when p.Recall(SetupMode) is not null:
                for (var at = 1; at + 3 <= body.Length; at += 3)
                    Write(p, $"value/{body[at]}", body.Word(at + 1).ToString());
                break;
            case [4, var a] when p.Answers():
                Send(p, 0x21, $"switches/{a}", "", $"GS ( E 4 for switch {a}");
                break;
            case [6, var a] when p.Answers():
                Send(p, 0x27, $"value/{a}", $"{a}\u001F", $"GS ( E 6 for value {a}");
                break;
            case [12, var a] when p.Answers():
                Send(p, 0x33, $"serial/{a}", $"{a}\u001F", $"GS ( E 12 for item {a}");
                break;
            case [16, var a] when p.Answers():
                Send(p, 0x52, $"usb/{a}", $"{a}\u001F", $"GS ( E 16 for item {a}");
                break;
            case [14, ..] when p.Answers():
                QueryCommands.Unknown(p, "GS ( E 14");
                break;
        }
    }

    private static string? Read(EscPosInterpreter p, string item) =>
        p.Recall(Slots.NvSetup + item) is { } changed ? Encoding.ASCII.GetString(changed.Bytes) : p.Profile.Setup.GetValueOrDefault(item);

    private static void Write(EscPosInterpreter p, string item, string value)
    {
        if (p.Profile.Setup.ContainsKey(item))
            p.Remember(Slots.NvSetup + item, new(Encoding.ASCII.GetBytes(value)));
    }

    // "0" and "1" set a bit; "2" leaves it.
    private static void SetSwitches(EscPosInterpreter p, int number, ReadOnlySpan<byte> bits)
    {
        if (Read(p, $"switches/{number}") is { } old)
            Write(p, $"switches/{number}", string.Concat(bits.ToArray().Zip(old, (bit, was) => bit is 48 or 49 ? (char)bit : was)));
    }

    private static void Send(EscPosInterpreter p, byte identifier, string item, string head, string query)
    {
        if (Read(p, item) is { } value)
            p.Reply(StatusBytes.Block(identifier, head + value), $"set-up {item}: {value}");
        else
            QueryCommands.Unknown(p, query, other => other.Setup.ContainsKey(item));
    }
}
