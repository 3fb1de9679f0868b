using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>
/// Text as search sees it: lower-case words, numbers and single CJK characters, with one space around each. Stored
/// indexes depend on these rules, so a change to them raises <see cref="Reading.CurrentReader"/>.
/// </summary>
internal static class Words
{
    private enum Kind
    {
        None,
        Letter,
        Digit,
        Single,
    }

    /// <summary>Folds the text. If asked, also gives for each token the stretch of the text that it came from.</summary>
    public static string Of(string text, List<Range>? sources = null)
    {
        var words = new StringBuilder(" ", text.Length + 2);
        for (var at = 0; at < text.Length;)
        {
            // Most of a receipt is the spaces and rules between its columns.
            at += Math.Max(0, text.AsSpan(at).IndexOfAnyExcept(' ', '-', '\n'));
            var start = at;
            var kind = KindOf(text[at]);
            if (kind == Kind.None)
            {
                at++;
                continue;
            }

            if (kind == Kind.Digit)
                at = AppendNumber(words, text, at);
            else if (kind == Kind.Single)
                at = Folding.AppendSingle(words, text, at);
            else
                while (at < text.Length && (KindOf(text[at]) == Kind.Letter || Folding.IsAccent(text[at])))
                    Folding.Append(words, text[at++]);
            words.Append(' ');
            sources?.Add(start..at);
        }

        return words.ToString();
    }

    public static bool IsWord(ReadOnlySpan<char> token) => KindOf(token[0]) == Kind.Letter;

    /// <summary>A whole number without the zeros before it, so that 1035 finds receipt 001035. Any other token stays as it is.</summary>
    public static ReadOnlySpan<char> Unpadded(ReadOnlySpan<char> token)
    {
        if (token is not ['0', _, ..] || token.Contains('.'))
            return token;
        return token.TrimStart('0') is { IsEmpty: false } digits ? digits : "0";
    }

    private static Kind KindOf(char c) =>
        c switch
        {
            (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') => Kind.Letter,
            >= '0' and <= '9' => Kind.Digit,
            < '\u0080' => Kind.None,
            _ when char.IsDigit(c) => Kind.Digit,

            // Scripts that put no spaces between words.
            (>= '\u0E01' and <= '\u0E4E' and not '฿')
            or (>= '\u3041' and <= '\uD7A3')
            or (>= '\uF900' and <= '\uFAFF')
            or (>= '\uFF66' and <= '\uFF9D') => Kind.Single,
            _ => char.IsLetter(c) && !Folding.IsAccent(c) ? Kind.Letter : Kind.None,
        };

    // 12,50 is 12.50, and 1,234.50 is 1234.50.
    private static int AppendNumber(StringBuilder words, string text, int at)
    {
        var start = words.Length;
        var groupStart = words.Length;
        var isThousands = text[at] != '0';
        for (; at < text.Length; at++)
        {
            if (char.IsDigit(text[at]))
                words.Append((char)('0' + (int)char.GetNumericValue(text[at])));
            else if (text[at] is '.' or ',' or '\'' && DigitsAt(text, at + 1) is > 0 and var next)
            {
                isThousands &= next == 3 && words.Length - groupStart <= 3;
                if (!isThousands)
                    words.Append('.');
                groupStart = words.Length;
            }
            else
                break;
        }

        return words.Length > start ? at : at + 1;
    }

    private static int DigitsAt(string text, int at)
    {
        var end = at;
        while (end < text.Length && char.IsDigit(text[end]))
            end++;
        return end - at;
    }
}
