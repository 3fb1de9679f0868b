using System.Text;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>The backslash escapes that languages share.</summary>
internal static class Escapes
{
    public static int? OfLetter(char letter) =>
        letter switch
        {
            'a' => 0x07,
            'b' => 0x08,
            't' => 0x09,
            'n' => 0x0A,
            'v' => 0x0B,
            'f' => 0x0C,
            'r' => 0x0D,
            'e' or 'E' => 0x1B,
            '\\' or '\'' or '"' or '`' or '/' or '$' or '?' or '@' => letter,
            _ => null,
        };

    /// <param name="text">What stands between the quotes.</param>
    /// <param name="reading">Takes the bytes.</param>
    /// <param name="isLatin1">As <see cref="Paste.IsLatin1"/>.</param>
    /// <param name="zeroLeadsOctal">As for echo, which takes three digits after \0.</param>
    public static void Add(ReadOnlySpan<char> text, Reading reading, bool isLatin1, bool zeroLeadsOctal = false)
    {
        while (text.IndexOf('\\') is >= 0 and var at)
        {
            reading.Add(text[..at], isLatin1);
            text = text[(at + 1)..];
            text = text[AddOne(text, reading, zeroLeadsOctal)..];
        }

        reading.Add(text, isLatin1);
    }

    /// <summary>Gives the number of characters used after the backslash.</summary>
    private static int AddOne(ReadOnlySpan<char> text, Reading reading, bool zeroLeadsOctal)
    {
        switch (text)
        {
            case ['\n', ..]:
                return 1;
            case ['\r', '\n', ..]:
                return 2;
            case ['x' or 'u', '{', ..] when Digits.Count(text[2..], 16, 6) is > 0 and var count && text[(2 + count)..] is ['}', ..]:
                AddCode(text.Slice(2, count), 16, reading);
                return count + 3;
            case ['x', ..] when Digits.Count(text[1..], 16, 2) is > 0 and var count:
                // C# writes \x001B, where the others would mean NUL, "1" and "B".
                if (text is ['x', '0', '0', '1', 'b' or 'B' or 'd' or 'D', ..])
                    reading.Warn(@"\x takes two digits here. If \x001B is C# for one byte, write \u001B.");
                AddCode(text.Slice(1, count), 16, reading);
                return count + 1;
            case ['u', ..] when Digits.Count(text[1..], 16, 4) == 4:
                AddCode(text[1..5], 16, reading);
                return 5;
            case ['U', ..] when Digits.Count(text[1..], 16, 8) == 8:
                AddCode(text[1..9], 16, reading);
                return 9;
            case [>= '0' and <= '7', ..]:
                var digits = Digits.Count(text, 8, zeroLeadsOctal && text[0] == '0' ? 4 : 3);
                AddCode(text[..digits], 8, reading);
                return digits;
            case ['c', >= '@' and <= '_', ..]:
                reading.Bytes.Add((byte)(text[1] - '@'));
                return 2;
            case [var letter, ..] when OfLetter(letter) is { } code:
                reading.Bytes.Add((byte)code);
                return 1;
            default:
                reading.Warn("A backslash that begins no escape was kept.");
                reading.Bytes.Add((byte)'\\');
                return 0;
        }
    }

    private static void AddCode(ReadOnlySpan<char> digits, int radix, Reading reading)
    {
        if (!Digits.TryParse(digits, radix, out var code) || code > int.MaxValue || !Rune.TryCreate((int)code, out var character))
        {
            reading.Warn("An escape that is no whole character was left out.");
            return;
        }

        if (radix == 16 && digits.Length >= 4 && code is > 0x7F and <= 0xFF)
            reading.Warn(@"Each of \u0080 to \u00FF was taken as one byte. The till may send it in another encoding.");
        reading.Add(character, isLatin1: true);
    }
}
