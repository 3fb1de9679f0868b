using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>The kilobyte of lasting memory that tills may use: by address with FS g, by key with GS ( C.</summary>
internal static class UserMemoryCommands
{
    private const int Capacity = 1024;

    public static void Write(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!TryRange(p, c, out var address))
            return;
        var memory = Contents(p);
        c[10..].CopyTo(memory.AsSpan(address));
        p.Remember(Slots.NvUserMemory, new(memory));
    }

    public static void Read(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Answers() && TryRange(p, c, out var address))
            p.Reply([0x5F, .. Contents(p).AsSpan(address, c.Word(8)), 0], "user memory");
    }

    public static void Records(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c[5..] is [0, _, 0, ..], c.Length > 5 ? c[5] : 0))
            return;
        var data = c[8..];
        var slots = p.NonVolatile.SlotsUnder(Slots.NvRecords).ToList();

        // Each record takes its key and a terminator as well.
        var used = slots.Sum(slot => p.Recall(slot)!.Bytes.Length + 3);
        switch (c.Choice(6))
        {
            case 0 when data.Length == 2:
                p.Forget(Slots.Keyed(Slots.NvRecords, data));
                break;
            case 1 when data.Length > 2 && p.Require(used + data.Length < Capacity, data.Length):
                p.Remember(Slots.Keyed(Slots.NvRecords, data), new(data[2..].ToArray()));
                break;
            case 2 when data.Length == 2 && p.Answers():
                QueryCommands.ReplyWithList(p, 0x70, p.Recall(Slots.Keyed(Slots.NvRecords, data))?.Bytes ?? [], "user record");
                break;
            case 3 when p.Answers():
                p.Reply(StatusBytes.Block(0x28, $"{used}"), $"user memory: {used} bytes used");
                break;
            case 4 when p.Answers():
                p.Reply(StatusBytes.Block(0x29, $"{Capacity - used}"), $"user memory: {Capacity - used} bytes free");
                break;
            case 5 when p.Answers():
                QueryCommands.ReplyWithList(
                    p,
                    0x71,
                    Encoding.Latin1.GetBytes(string.Concat(slots.Select(slot => slot[Slots.NvRecords.Length..]))),
                    "user record keys"
                );
                break;
            case 6 when data.SequenceEqual("CLR"u8):
                p.Forget(Slots.NvRecords);
                break;
        }
    }

    private static byte[] Contents(EscPosInterpreter p) =>
        p.Recall(Slots.NvUserMemory)?.Bytes.ToArray() ?? [.. Enumerable.Repeat((byte)' ', Capacity)];

    private static bool TryRange(EscPosInterpreter p, ReadOnlySpan<byte> c, out int address)
    {
        address = c.Word(4);
        return p.Require(c.Word(6) == 0 && c.Word(8) > 0 && address + c.Word(8) <= Capacity, address);
    }
}
