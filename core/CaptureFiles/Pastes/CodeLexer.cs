using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

internal enum TokenKind
{
    End,
    LineBreak,
    Word,
    Number,

    /// <summary>Pascal's #27 and #$1B.</summary>
    CharacterCode,
    Text,
    UnclosedText,
    Symbol,
}

internal readonly record struct CodeToken(TokenKind Kind, int Start, int Length)
{
    public int End => Start + Length;
}

/// <summary>Cuts source code of any common language into tokens, and drops comments, casts and the sizes in types.</summary>
internal sealed partial class CodeLexer(string text)
{
    private int at;

    /// <summary>Basic and Pascal double a quote, and have no backslash escapes.</summary>
    public bool DoublesQuotes { get; } = BasicOrPascal().IsMatch(text);

    private bool IsBasic { get; } = Basic().IsMatch(text);

    public CodeToken Next()
    {
        while (at < text.Length)
        {
            var start = at;
            var kind = Scan(text.AsSpan(at), out var length);
            at += length;
            if (kind is not null)
                return new(kind.Value, start, length);
        }

        return new(TokenKind.End, text.Length, 0);
    }

    private static int LengthTo(ReadOnlySpan<char> rest, string end) => rest.IndexOf(end) is >= 0 and var index ? index : rest.Length;

    private static int WordLength(ReadOnlySpan<char> rest)
    {
        var length = 1;
        while (length < rest.Length && (char.IsLetterOrDigit(rest[length]) || rest[length] is '_' or '$'))
            length++;
        return length;
    }

    /// <summary>Null for what is passed over.</summary>
    private TokenKind? Scan(ReadOnlySpan<char> rest, out int length)
    {
        length = 1;
        if (rest[0] == '\n')
            return TokenKind.LineBreak;
        if (char.IsWhiteSpace(rest[0]))
            return null;
        if (rest is ['\\', '\n', ..] or ['\\', '\r', '\n', ..])
        {
            length = rest.IndexOf('\n') + 1;
            return null;
        }

        if (rest[0] is '(' or '[' or '.' or 'a')
        {
            foreach (var match in Noise().EnumerateMatches(text, at))
            {
                length = match.Length;
                return null;
            }
        }

        switch (rest)
        {
            case ['#', '$' or (>= '0' and <= '9'), ..] when DoublesQuotes:
                length = 2 + Digits.Count(rest[2..], rest[1] == '$' ? 16 : 10);
                return TokenKind.CharacterCode;
            case ['#', ..] or ['/', '/', ..] or ['-', '-', ' ', ..]:
            case ['\'', ..] when IsBasic:
                length = LengthTo(rest, "\n");
                return null;
            case ['/', '*', ..]:
                length = Math.Min(rest.Length, LengthTo(rest, "*/") + 2);
                return null;
            case ['"' or '\'' or '`', ..]:
                return ScanText(rest, out length);
            case [>= '0' and <= '9', ..] or ['&', 'H' or 'h' or 'O', _, ..]:
            case ['$', ..] when Digits.Count(rest[1..], 16, 3) == 2 && WordLength(rest) == 3:
                length = WordLength(rest);
                return TokenKind.Number;
            case ['_' or '$', ..]:
            case [var letter, ..] when char.IsLetter(letter):
                length = WordLength(rest);
                return rest[..length] is "_" ? null : TokenKind.Word;
            case ['.', '.', '.', ..]:
                length = 3;
                return TokenKind.Symbol;
            case ['+' or '.' or '&' or ':', '=', ..] or ['<', '<', ..] or [':', ':', ..] or ['-' or '=', '>', ..] or ['.', '.', ..]:
                length = 2;
                return TokenKind.Symbol;
            default:
                return TokenKind.Symbol;
        }
    }

    private TokenKind ScanText(ReadOnlySpan<char> rest, out int length)
    {
        var quote = rest[..QuoteLength(rest)];
        for (length = quote.Length; length < rest.Length; length++)
        {
            var isDoubled = DoublesQuotes && rest[length] == quote[0] && rest[(length + 1)..].StartsWith(quote);
            if (isDoubled || (!DoublesQuotes && rest[length] == '\\'))
                length++;
            else if (rest[length..].StartsWith(quote))
            {
                length += quote.Length;
                return TokenKind.Text;
            }
        }

        length = rest.Length;
        return TokenKind.UnclosedText;
    }

    public int QuoteLength(ReadOnlySpan<char> literal) =>
        !DoublesQuotes && literal is ['"', '"', '"', ..] or ['\'', '\'', '\'', ..] ? 3 : 1;

    [GeneratedRegex(
        @"\G(?:\((?:unsigned |const )?(?i:s?byte|char|u?int(?:8_t)?)\)|\[(?i:byte|char|u?int8)(?:\[\])?\]|\[[ui]8(?:; ?\w{1,20})?\]"
            + @"|(?<=[\w\]])\[\w{0,20}\]|\[(?:[0-9]{0,9}|\.\.\.)\](?=byte|uint8)|\.to(?:U?Byte|Char)\(\)|\.code\b|as [ui]8\b"
            + @"|(?<=Array|Buffer)\([0-9]{1,9}\)(?= \[))"
    )]
    private static partial Regex Noise();

    [GeneratedRegex(@"&H[0-9A-F]|#\$?[0-9A-F]{1,3} ?[#'+]|'#[$0-9]|\bChr[W$]?\([0-9]{1,3}\) ?&|\bvb(?:Cr|Lf)")]
    private static partial Regex BasicOrPascal();

    [GeneratedRegex(@"&H[0-9A-F]|\bChr[W$]?\([0-9]{1,3}\) ?&|\bvb(?:Cr|Lf)")]
    private static partial Regex Basic();
}
