using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>
/// Spells a text with the bytes that its job used, so that the two compress as one: in UTF-8, Cyrillic or Greek text shares
/// nothing with its bytes. The text's letters beyond ASCII are paired with the job's bytes beyond ASCII, both in order of first use.
/// A wrong pairing costs only room.
/// </summary>
internal static class Alphabet
{
    private const int FirstBeyondAscii = 0x80;

    /// <returns>Null unless the job looks as if it were in a code page of single bytes.</returns>
    public static (byte[] Spelled, byte[] Letters)? Spell(string text, byte[] raw)
    {
        if (Ascii.IsValid(text))
            return null;
        var used = text.Where(letter => letter >= FirstBeyondAscii).ToList();
        var letters = used.Distinct().ToArray();
        var codes = CodesOf(raw);
        var isMultiByte = raw.Count(code => code >= FirstBeyondAscii) >= 2 * used.Count;
        if (isMultiByte || letters.Length > codes.Length || letters.Any(char.IsSurrogate))
            return null;
        var codeOf = letters.Zip(codes).ToDictionary();
        return ([.. text.Select(letter => codeOf.GetValueOrDefault(letter, (byte)letter))], Encoding.UTF8.GetBytes(letters));
    }

    public static string Read(ArraySegment<byte> spelled, ArraySegment<byte> letters, ArraySegment<byte> raw)
    {
        var letterOf = CodesOf(raw).Zip(Encoding.UTF8.GetString(letters)).ToDictionary();
        return new([.. spelled.Select(code => letterOf.GetValueOrDefault(code, (char)code))]);
    }

    private static byte[] CodesOf(IEnumerable<byte> raw) => [.. raw.Where(code => code >= FirstBeyondAscii).Distinct()];
}
