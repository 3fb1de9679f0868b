using System.Security.Cryptography;
using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>A block's ledger as it is stored, in a shop and at the centre: a SHA-256 of the rest, then one packed part.</summary>
internal static class PackedLedger
{
    /// <summary>Which of a row's figures follow.</summary>
    [Flags]
    private enum Has : byte
    {
        None = 0,
        Type = 1,
        Total = 2,
        Number = 4,
        Date = 8,
        Ocr = 16,
    }

    public static byte[] Pack(LedgerBlock ledger)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        writer.Write(ledger.Rules);
        writer.Write7BitEncodedInt64(ledger.First);
        writer.Write7BitEncodedInt64(ledger.Last);
        List<string> names = [];
        var ticks = 0L;
        foreach (var row in ledger.Rows)
        {
            writer.Write((byte)(row.Sequence - ledger.First));
            writer.Write7BitEncodedInt64(row.Time.Ticks - ticks);
            ticks = row.Time.Ticks;
            WriteName(writer, row.Printer, names);
            WriteName(writer, row.Sender, names);
            WriteName(writer, row.Kind, names);
            writer.Write7BitEncodedInt(row.Pulses);
            WriteFigures(writer, row);
        }

        var packed = Packing.Pack([stream.ToArray()]);
        return [.. SHA256.HashData(packed), .. packed];
    }

    /// <returns>Null if the bytes are damaged, or are not of that block and those rules.</returns>
    public static LedgerBlock? Unpack(ReadOnlySpan<byte> bytes, string? site, long block, string rules)
    {
        if (bytes.Length < SHA256.HashSizeInBytes)
            return null;
        var packed = bytes[SHA256.HashSizeInBytes..];
        if (!bytes.StartsWith(SHA256.HashData(packed)) || Packing.Unpack(packed) is not [var part])
            return null;
        using var reader = new BinaryReader(new MemoryStream(part.Array!, part.Offset, part.Count), Encoding.UTF8);
        try
        {
            return reader.ReadString() == rules ? Read(reader, site, block, rules) : null;
        }
        catch (Exception e) when (e is IOException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    private static LedgerBlock? Read(BinaryReader reader, string? site, long block, string rules)
    {
        var first = reader.Read7BitEncodedInt64();
        var last = reader.Read7BitEncodedInt64();
        var bounds = BlockIndex.JobsOf(block);
        if (first < bounds.First || first > last || last > bounds.Last)
            return null;
        var rows = new List<LedgerRow>(BlockIndex.BlockJobs);
        List<string> names = [];
        var ticks = 0L;
        var before = 0L;
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            var sequence = first + reader.ReadByte();
            if (sequence <= before || sequence > last)
                return null;
            before = sequence;
            ticks += reader.Read7BitEncodedInt64();
            var printer = ReadName(reader, names);
            var sender = ReadName(reader, names);
            var kind = ReadName(reader, names);
            var row = new LedgerRow(site, sequence, new(ticks, DateTimeKind.Utc), printer, sender, kind)
            {
                Pulses = reader.Read7BitEncodedInt(),
            };
            rows.Add(WithFigures(reader, row));
        }

        return new(first, last, rules, rows);
    }

    /// <summary>A name is spelled out at its first use, and numbered from then on.</summary>
    private static void WriteName(BinaryWriter writer, string name, List<string> names)
    {
        var index = names.IndexOf(name);
        writer.Write7BitEncodedInt(index < 0 ? names.Count : index);
        if (index >= 0)
            return;
        writer.Write(name);
        names.Add(name);
    }

    private static string ReadName(BinaryReader reader, List<string> names)
    {
        var index = reader.Read7BitEncodedInt();
        if (index == names.Count)
            names.Add(reader.ReadString());
        return names[index];
    }

    private static void WriteFigures(BinaryWriter writer, LedgerRow row)
    {
        var has = row.FromOcr ? Has.Ocr : Has.None;
        has |= row.Type is null ? Has.None : Has.Type;
        has |= row.Total is null ? Has.None : Has.Total;
        has |= row.Number is null ? Has.None : Has.Number;
        has |= row.Date is null ? Has.None : Has.Date;
        writer.Write((byte)has);
        if (row.Type is { } type)
            writer.Write((byte)type);
        if (row.Total is { } total)
            writer.Write(total);
        if (row.Number is { } number)
            writer.Write(number);
        if (row.Date is { } date)
            writer.Write7BitEncodedInt(date.DayNumber);
    }

    private static LedgerRow WithFigures(BinaryReader reader, LedgerRow row)
    {
        var has = (Has)reader.ReadByte();
        return row with
        {
            Type = has.HasFlag(Has.Type) ? ReadType(reader) : null,
            Total = has.HasFlag(Has.Total) ? reader.ReadDecimal() : null,
            Number = has.HasFlag(Has.Number) ? reader.ReadString() : null,
            Date = has.HasFlag(Has.Date) ? DateOnly.FromDayNumber(reader.Read7BitEncodedInt()) : null,
            FromOcr = has.HasFlag(Has.Ocr),
        };
    }

    private static JobType ReadType(BinaryReader reader)
    {
        var type = (JobType)reader.ReadByte();
        return Enum.IsDefined(type) ? type : throw new FormatException();
    }
}
