using System.Runtime.InteropServices;

namespace VirtualPrinter.CaptureFiles.Pastes;

internal enum RowKind
{
    NotARow,
    Bare,

    /// <summary>Its text column shows the same bytes.</summary>
    Confirmed,

    /// <summary>What follows its cells is not their text.</summary>
    Contradicted,
}

/// <summary>Reads a row's cells, and tells them from a text column, which may look like more cells.</summary>
internal static class DumpRow
{
    private const int WidestWithText = 256;
    private const int CharacterCellWidth = 4;

    /// <summary>A text column's two bars, and a space or two within it.</summary>
    private const int TextColumnExtra = 4;

    public static RowKind Read(ReadOnlySpan<char> row, Cells cells, List<byte> bytes)
    {
        if (cells.Radix == 0)
            return ReadCharacters(row, bytes);
        var start = bytes.Count;
        var widestGap = 2;
        int? beforeWidestGap = null;
        var rest = row.Trim();
        while (!rest.IsEmpty)
        {
            var length = rest.IndexOfAny(' ', '\t', '\u00A0') is >= 0 and var space ? space : rest.Length;
            var isDivider = rest[..length] is "-" or "|" or ":" or ";" && bytes.Count > start;
            if (!isDivider && !cells.TryAdd(rest[..length], bytes))
                break;
            var gap = rest.Length - length - rest[length..].TrimStart().Length;
            rest = rest[(length + gap)..];
            var read = CollectionsMarshal.AsSpan(bytes)[start..];
            if (rest.IsEmpty)
                return RowKind.Bare;
            var isApart = gap > 1 || read.Length > 3 || Digits.Count(rest, 16, 1) == 0;
            if (isApart && read.Length <= WidestWithText && IsTextOf(read, rest))
                return RowKind.Confirmed;
            if (gap >= widestGap && (gap > 2 || read.Length != 8 || Digits.Count(rest, 16, 2) < 2))
            {
                widestGap = gap;
                beforeWidestGap = bytes.Count;
            }
        }

        if (bytes.Count == start)
            return RowKind.NotARow;
        CollectionsMarshal.SetCount(bytes, beforeWidestGap ?? bytes.Count);
        return RowKind.Contradicted;
    }

    /// <summary>A space is a cell here, so the cells are found by their columns.</summary>
    private static RowKind ReadCharacters(ReadOnlySpan<char> row, List<byte> bytes)
    {
        var start = bytes.Count;
        for (; row is [' ', _, _, _, ..]; row = row[CharacterCellWidth..])
        {
            if (!Cells.Characters.TryAdd(row[..CharacterCellWidth].TrimStart(), bytes))
                break;
        }

        if (row.IsWhiteSpace() && bytes.Count > start)
            return RowKind.Bare;
        CollectionsMarshal.SetCount(bytes, start);
        return RowKind.NotARow;
    }

    private static bool IsTextOf(ReadOnlySpan<byte> bytes, ReadOnlySpan<char> text)
    {
        if (text.Length > bytes.Length + TextColumnExtra)
            return false;
        return Shows(bytes, text)
            || (text is ['|' or '>', .., '|' or '<'] && Shows(bytes, text[1..^1]))
            || (text is [.., '|'] && Shows(bytes, text[..^1]));
    }

    /// <summary>Tools differ in what they show for a space or an unprintable byte, so only the other characters are compared.</summary>
    private static bool Shows(ReadOnlySpan<byte> bytes, ReadOnlySpan<char> text)
    {
        var at = 0;
        foreach (var character in text)
        {
            if (!IsTelling(character))
                continue;
            while (at < bytes.Length && !IsTelling(bytes[at]))
                at++;
            if (at == bytes.Length || bytes[at++] != character)
                return false;
        }

        while (at < bytes.Length && !IsTelling(bytes[at]))
            at++;
        return at == bytes.Length;
    }

    private static bool IsTelling(int character) => character is > ' ' and < 0x7F and not ('.' or '?');
}
