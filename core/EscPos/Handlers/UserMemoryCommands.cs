using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>The kilobyte of lasting memory that tills may use: by address with FS g, by key with GS ( C.</summary>
internal static class UserMemoryCommands
{
    private const int Capacity = 1024;
    private const int KeyBytes = 2;

    // What tells the replies apart
    private const byte MemoryHeader = 0x5F;
    private const byte UsedIdentifier = 0x28;
    private const byte FreeIdentifier = 0x29;
    private const byte RecordIdentifier = 0x70;
    private const byte KeysIdentifier = 0x71;

    private enum RecordFunction
    {
        Delete = 0,
        Store = 1,
        Transmit = 2,
        TransmitUsedCapacity = 3,
        TransmitRemainingCapacity = 4,
        TransmitKeyCodes = 5,
        DeleteAll = 6,
    }

    // FS g 1 m a1 a2 a3 a4 nL nH d1 ... dk
    public static void Write(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!TryRange(printer, command, out var address, out _))
            return;
        var memory = Contents(printer);
        command[10..].CopyTo(memory.AsSpan(address));
        printer.Remember(Slots.NvUserMemory, new(memory));
    }

    // FS g 2 m a1 a2 a3 a4 nL nH
    public static void Read(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (printer.Answers() && TryRange(printer, command, out var address, out var count))
            printer.Reply([MemoryHeader, .. Contents(printer).AsSpan(address, count), ControlCodes.Nul], "user memory");
    }

    // GS ( C pL pH m fn b [c1 c2] [d1 ... dk]
    public static void Records(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var body = command.Body();
        if (!printer.Require(body is [0, _, 0, ..], body.FirstOrZero()))
            return;
        var function = (RecordFunction)body.Choice(1);
        var data = body[3..];
        if (function is >= RecordFunction.Transmit and <= RecordFunction.TransmitKeyCodes && !printer.Answers())
            return;
        var slots = printer.NonVolatile.SlotsUnder(Slots.NvRecords).ToList();
        var used = slots.Sum(name => SizeOf(printer.Recall(name)!));
        switch (function)
        {
            case RecordFunction.Delete when data.Length == KeyBytes:
                printer.Forget(Slots.Keyed(Slots.NvRecords, data));
                break;
            case RecordFunction.Store when data.Length > KeyBytes:
                var slot = Slots.Keyed(Slots.NvRecords, data);
                var freed = printer.Recall(slot) is { } replaced ? SizeOf(replaced) : 0;
                if (printer.Require(used - freed + data.Length < Capacity, data.Length))
                    printer.Remember(slot, new(data[KeyBytes..].ToArray()));
                break;
            case RecordFunction.Transmit when data.Length == KeyBytes:
                var record = printer.Recall(Slots.Keyed(Slots.NvRecords, data));
                QueryCommands.ReplyWithList(printer, RecordIdentifier, record?.Bytes ?? [], "user record");
                break;
            case RecordFunction.TransmitUsedCapacity:
                printer.Reply(StatusBytes.Block(UsedIdentifier, $"{used}"), $"user memory: {used} bytes used");
                break;
            case RecordFunction.TransmitRemainingCapacity:
                printer.Reply(StatusBytes.Block(FreeIdentifier, $"{Capacity - used}"), $"user memory: {Capacity - used} bytes free");
                break;
            case RecordFunction.TransmitKeyCodes:
                var keys = string.Concat(slots.Select(name => name[Slots.NvRecords.Length..]));
                QueryCommands.ReplyWithList(printer, KeysIdentifier, Encoding.Latin1.GetBytes(keys), "user record keys");
                break;
            case RecordFunction.DeleteAll when data.SequenceEqual("CLR"u8):
                printer.Forget(Slots.NvRecords);
                break;
            default:
                printer.Report(Problem.BadParameter, $"GS ( C has no function {body[1]} with these parameters.");
                break;
        }
    }

    /// <summary>Each record takes its key and a terminator as well.</summary>
    private static int SizeOf(Blob record) => record.Bytes.Length + KeyBytes + 1;

    private static byte[] Contents(EscPosInterpreter printer) =>
        printer.Recall(Slots.NvUserMemory)?.Bytes.ToArray() ?? [.. Enumerable.Repeat((byte)' ', Capacity)];

    private static bool TryRange(EscPosInterpreter printer, ReadOnlySpan<byte> command, out int address, out int count)
    {
        address = command.Word(4);
        var addressHigh = command.Word(6);
        count = command.Word(8);
        return printer.Require(addressHigh == 0 && count > 0 && address + count <= Capacity, address);
    }
}
