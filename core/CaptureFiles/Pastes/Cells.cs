using System.Runtime.InteropServices;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>How a dump writes each of its cells.</summary>
/// <param name="Form">Its name for <c>--as</c>.</param>
/// <param name="Description">The same in words.</param>
/// <param name="Radix">Of the digits; 0 for characters.</param>
/// <param name="Size">Bytes in a cell, the low one first; 0 where the number of digits says.</param>
internal sealed record Cells(string Form, string Description, int Radix, int Size)
{
    public static Cells Hex { get; } = new(FormNames.Hex, "hex", 16, 0);

    public static Cells HexWords { get; } = new(FormNames.Words, "hex words with the low byte first", 16, 0);

    public static Cells Bits { get; } = new(FormNames.Bits, "bits", 2, 0);

    public static Cells Characters { get; } = new(FormNames.Characters, "characters", 0, 1);

    /// <summary>The commonest first.</summary>
    public static IReadOnlyList<Cells> All { get; } =
    [
        Bits,
        Hex,
        HexWords,
        new(FormNames.Octal, "octal bytes", 8, 1),
        new(FormNames.Octal, "octal 16-bit words with the low byte first", 8, 2),
        new(FormNames.Octal, "octal 32-bit words with the low byte first", 8, 4),
        new(FormNames.Decimal, "decimal bytes", 10, 1),
        new(FormNames.Decimal, "decimal 16-bit words with the low byte first", 10, 2),
        new(FormNames.Decimal, "decimal 32-bit words with the low byte first", 10, 4),
        Characters,
    ];

    public bool HasWords => Size > 1 || Form == FormNames.Words;

    /// <summary>Adds nothing unless the whole token is a cell.</summary>
    public bool TryAdd(ReadOnlySpan<char> token, List<byte> bytes)
    {
        var before = bytes.Count;
        var isCell = Radix switch
        {
            16 => TryAddHex(token, bytes),
            2 => TryAddBits(token, bytes),
            0 => TryAddCharacter(token, bytes),
            _ => TryAddNumber(token, bytes),
        };
        if (!isCell)
            CollectionsMarshal.SetCount(bytes, before);
        else if (Form == FormNames.Words)
            bytes.Reverse(before, bytes.Count - before);
        return isCell;
    }

    private static bool TryAddHex(ReadOnlySpan<char> token, List<byte> bytes)
    {
        token = token.TrimEnd(',');
        foreach (var range in token.SplitAny("-:,"))
        {
            var digits = token[range];
            if (!Digits.TryAddHex(digits is ['0', 'x' or 'X', ..] ? digits[2..] : digits, bytes))
                return false;
        }

        return true;
    }

    private static bool TryAddBits(ReadOnlySpan<char> token, List<byte> bytes)
    {
        for (; token.Length >= 8 && Digits.TryParse(token[..8], 2, out var value); token = token[8..])
            bytes.Add((byte)value);
        return token.IsEmpty;
    }

    private static bool TryAddCharacter(ReadOnlySpan<char> token, List<byte> bytes)
    {
        int? value = token switch
        {
            [] => ' ',
            [< '\u007F' and var character] => character,
            ['\\', '0'] => 0,
            ['\\', var letter] => Escapes.OfLetter(letter),
            [<= '3', _, _] when Digits.TryParse(token, 8, out var octal) => (int)octal,
            _ => ControlNames.TryFind(token, out var code) ? code : null,
        };
        if (value is not null)
            bytes.Add((byte)value);
        return value is not null;
    }

    private bool TryAddNumber(ReadOnlySpan<char> token, List<byte> bytes)
    {
        var bits = Size * 8;
        var isNegative = Radix == 10 && token is ['-', ..];
        var digits = token[(isNegative ? 1 : 0)..].TrimEnd(',');

        // Octal is padded to its full width, and decimal bytes are not padded.
        if (Radix == 8 ? digits.Length != (bits + 2) / 3 : Size == 1 && digits is ['0', _, ..])
            return false;
        if (!Digits.TryParse(digits, Radix, out var value) || value >> bits != 0)
            return false;
        for (var shift = 0; shift < bits; shift += 8)
            bytes.Add((byte)((isNegative ? -value : value) >> shift));
        return true;
    }
}
