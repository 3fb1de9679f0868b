using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>GS ( E. Changed values are kept and read back; they do not alter how the profile prints.</summary>
internal static class SetupCommands
{
    private const string SetupMode = "kept/setup-mode";

    // The functions
    private const byte EnterUserSettingMode = 1;
    private const byte EndUserSettingMode = 2;
    private const byte ChangeMemorySwitches = 3;
    private const byte TransmitMemorySwitch = 4;
    private const byte SetCustomizedValues = 5;
    private const byte TransmitCustomizedValue = 6;
    private const byte TransmitSerialItem = 12;
    private const byte TransmitBluetoothItem = 14;
    private const byte TransmitUsbItem = 16;

    // What tells the replies apart
    private const byte ModeIdentifier = 0x20;
    private const byte SwitchIdentifier = 0x21;
    private const byte ValueIdentifier = 0x27;
    private const byte SerialIdentifier = 0x33;
    private const byte UsbIdentifier = 0x52;

    /// <summary>Epson's functions for user pages, for setting up interfaces, for paper layout and for the buzzer.</summary>
    private static ReadOnlySpan<byte> OtherFunctions => [7, 8, 9, 10, 11, 13, 15, 48, 49, 50, 51, 52, 99, 100];

    public static void Run(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var body = command.Body();
        printer.Explain($"Set-up function {body.FirstOrZero()}");
        if (!MayRun(printer, body.FirstOrZero()))
            return;
        switch (body)
        {
            case [EnterUserSettingMode, (byte)'I', (byte)'N']:
                printer.Remember(SetupMode, new([]));
                printer.Reply(StatusBytes.Block(ModeIdentifier), "set-up mode entered");
                break;
            case [EndUserSettingMode, (byte)'O', (byte)'U', (byte)'T']:
                ControlCommands.Restart(printer);
                break;
            case [ChangeMemorySwitches, .. var switches]:
                ChangeSwitches(printer, switches);
                break;
            case [SetCustomizedValues, .. var values]:
                SetValues(printer, values);
                break;
            case [TransmitMemorySwitch, var number]:
                Send(printer, SwitchIdentifier, $"switches/{number}", "", $"GS ( E 4 for switch {number}");
                break;
            case [TransmitCustomizedValue, var number]:
                Send(printer, ValueIdentifier, $"value/{number}", $"{number}\u001F", $"GS ( E 6 for value {number}");
                break;
            case [TransmitSerialItem, var number]:
                Send(printer, SerialIdentifier, $"serial/{number}", $"{number}\u001F", $"GS ( E 12 for item {number}");
                break;
            case [TransmitUsbItem, var number]:
                Send(printer, UsbIdentifier, $"usb/{number}", $"{number}\u001F", $"GS ( E 16 for item {number}");
                break;
            case [TransmitBluetoothItem, ..]:
                QueryCommands.Unknown(printer, "GS ( E 14");
                break;
            case [var function, ..] when OtherFunctions.Contains(function):
                printer.Report(Problem.NotDrawn, $"GS ( E function {function} is not carried out here, and brings no reply.");
                break;
            default:
                printer.Report(Problem.BadParameter, $"GS ( E has no function {body.FirstOrZero()} with these parameters.");
                break;
        }
    }

    /// <summary>A query needs a model that answers it, and a change needs set-up mode.</summary>
    private static bool MayRun(EscPosInterpreter printer, byte function)
    {
        switch (function)
        {
            case EnterUserSettingMode or TransmitMemorySwitch or TransmitCustomizedValue:
            case TransmitSerialItem or TransmitBluetoothItem or TransmitUsbItem:
                return printer.Answers();
            case EndUserSettingMode or ChangeMemorySwitches or SetCustomizedValues when printer.Recall(SetupMode) is null:
                printer.Report(Problem.BadParameter, $"GS ( E function {function} works only in set-up mode, which function 1 enters.");
                return false;
            default:
                return true;
        }
    }

    private static string? Read(EscPosInterpreter printer, string item) =>
        printer.Recall(Slots.NvSetup + item) is { } changed
            ? Encoding.ASCII.GetString(changed.Bytes)
            : printer.Profile.Setup.GetValueOrDefault(item);

    private static void Write(EscPosInterpreter printer, string item, string value)
    {
        if (printer.Profile.Setup.ContainsKey(item))
            printer.Remember(Slots.NvSetup + item, new(Encoding.ASCII.GetBytes(value)));
    }

    // [a b8 ... b1] for each switch. "0" and "1" set a bit; "2" leaves it.
    private static void ChangeSwitches(EscPosInterpreter printer, ReadOnlySpan<byte> entries)
    {
        const int EntryBytes = 9;
        for (; entries.Length >= EntryBytes; entries = entries[EntryBytes..])
        {
            var item = $"switches/{entries[0]}";
            var bits = Encoding.Latin1.GetString(entries[1..EntryBytes]);
            if (Read(printer, item) is { } old)
                Write(printer, item, string.Concat(bits.Zip(old, (bit, was) => bit is '0' or '1' ? bit : was)));
        }
    }

    // [a nL nH] for each value
    private static void SetValues(EscPosInterpreter printer, ReadOnlySpan<byte> entries)
    {
        const int EntryBytes = 3;
        for (; entries.Length >= EntryBytes; entries = entries[EntryBytes..])
            Write(printer, $"value/{entries[0]}", entries.Word(1).ToString());
    }

    private static void Send(EscPosInterpreter printer, byte identifier, string item, string head, string query)
    {
        if (Read(printer, item) is { } value)
            printer.Reply(StatusBytes.Block(identifier, head + value), $"set-up {item}: {value}");
        else
            QueryCommands.Unknown(printer, query, other => other.Setup.ContainsKey(item));
    }
}
