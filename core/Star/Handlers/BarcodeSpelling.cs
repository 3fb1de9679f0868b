using System.Text;

namespace VirtualPrinter.Star;

/// <summary>Turns a barcode's data as Star spells it into the spelling that <see cref="PrintBarcode"/> takes.</summary>
internal static class BarcodeSpelling
{
    // An escape that is no character is read as one of these, which no byte can be.
    private const char Fnc1 = '\u0101';
    private const char Fnc4 = '\u0104';
    private const char SetA = '\u0106';
    private const char SetC = '\u0108';

    /// <summary>Code 128 starts in set C if its data begins with more digits than this.</summary>
    private const int FewDigits = 4;

    /// <returns>Null if the symbology does not take the data.</returns>
    public static string? Respell(Symbology type, string data) =>
        type switch
        {
            Symbology.UpcA or Symbology.UpcE => WithoutCheckDigit(data, digits: 11),
            Symbology.Ean8 => WithoutCheckDigit(data, digits: 7),
            Symbology.Ean13 => WithoutCheckDigit(data, digits: 12),
            Symbology.DataBar or Symbology.DataBarTruncated or Symbology.DataBarLimited => WithoutCheckDigit(data, digits: 13),
            Symbology.Itf => data.Length % 2 == 1 ? "0" + data : data,
            Symbology.Code93 => Unescape(data) is { } text && Ascii.IsValid(text) ? text : null,
            Symbology.Code128 => Unescape(data) is { Length: > 0 } text ? Code128(text) : null,
            Symbology.Gs1128 => Unescape(data) is { } text ? Gs1(text) : null,
            _ => data,
        };

    /// <summary>The printer works the check digit out, whatever was sent.</summary>
    private static string? WithoutCheckDigit(string data, int digits) =>
        data.Length == digits || data.Length == digits + 1 ? data[..digits] : null;

    private static string? Unescape(string data)
    {
        var text = new StringBuilder();
        for (var at = 0; at < data.Length; at++)
        {
            var character = data[at] == '%' ? Escaped(data.ElementAtOrDefault(++at)) : data[at];
            if (character is null || !char.IsAscii(data[at]))
                return null;
            text.Append(character.Value);
        }

        return text.ToString();
    }

    private static char? Escaped(char code) =>
        code switch
        {
            '0' => '%',
            '5' => '\x7F',
            >= '1' and <= '8' => (char)(Fnc1 + code - '1'),
            >= '@' and <= '_' => (char)(code - '@'),
            _ => null,
        };

    private static string Gs1(string text) =>
        string.Concat(text.Where(character => character < SetA)).Replace("{", "{{").Replace($"{Fnc1}", "{1");

    /// <summary>The set changes where the till says, or where the one in force lacks a character.</summary>
    private static string Code128(string text)
    {
        var set = StartingSet(text);
        var spelt = new StringBuilder("{").Append(set);
        for (var at = 0; at < text.Length; at++)
        {
            var character = text[at];
            var needed = SetFor(text.AsSpan(at), set);
            if (needed != set)
                spelt.Append('{').Append(needed);
            set = needed;
            if (character >= SetA)
                continue;
            if (character >= Fnc1)
                spelt.Append('{').Append((char)('1' + character - Fnc1));
            else if (set == 'C')
                spelt.Append((char)(((character - '0') * 10) + text[++at] - '0'));
            else
                spelt.Append(character, character == '{' ? 2 : 1);
        }

        return spelt.ToString();
    }

    private static char StartingSet(string text) =>
        text.TakeWhile(char.IsAsciiDigit).Count() > FewDigits ? 'C' : SetFor(text, inForce: 'B');

    private static char SetFor(ReadOnlySpan<char> rest, char inForce) =>
        rest switch
        {
            [>= SetA and <= SetC and var chosen, ..] => (char)('A' + chosen - SetA),
            [Fnc1, ..] => inForce,
            [>= '0' and <= '9', >= '0' and <= '9', ..] when inForce == 'C' => inForce,
            [< ' ', ..] => 'A',
            [<= '_' or (>= Fnc1 and <= Fnc4), ..] when inForce == 'A' => inForce,
            _ => 'B',
        };
}
