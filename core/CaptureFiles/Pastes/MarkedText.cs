using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Text in which the unprintable bytes are spelled out: \x1b, &lt;ESC&gt;, %1B or ^[.</summary>
internal static partial class MarkedText
{
    private delegate int? Decoder(ReadOnlySpan<char> mark);

    public static Reading? ReadEscapes(Paste paste)
    {
        if (!Applies(paste, FormNames.Escapes, EscapedCommand()))
            return null;
        var reading = new Reading(FormNames.Escapes, "text with backslash escapes");
        Escapes.Add(paste.Text.AsSpan().Trim("\r\n"), reading, paste.IsLatin1);
        if (paste.Asked is null)
            reading.Warn("Read as text with backslash escapes. Use --binary to print it as it stands.");

        // Quotes round the escapes mean code that could not be read. Its own text is not the job.
        if (paste.Asked is null && QuotedEscape().IsMatch(paste.Text))
            return null;
        return Judged(reading, paste);
    }

    public static Reading? ReadNames(Paste paste)
    {
        if (!Applies(paste, FormNames.Names, NamedCommand()))
            return null;
        var reading = new Reading(FormNames.Names, "text with named control codes");
        var radix = HexMark().IsMatch(paste.Text) ? 16 : 10;
        var opening = NamedCommand().Match(paste.Text).Value is [var bracket, ..] ? bracket : '<';
        int? Decode(ReadOnlySpan<char> mark)
        {
            var name = mark[1..^1];
            if (mark[0] != opening)
                return null;
            if (!(radix == 16 && name is "FF" or "ff") && ControlNames.TryFind(name, out var code))
                return code;
            var isBare = Digits.TryParse(name, radix, out var value);
            if (isBare && radix == 10 && value > 9)
                reading.Warn("Numbers in brackets were taken as decimal. Write 0x before those that are hex.");
            return (isBare || Digits.TryParseLiteral(name, out value)) && value <= byte.MaxValue ? (int)value : null;
        }

        // Where line feeds are spelled out, the paste's own line breaks are only layout.
        var text = NamedLineFeed().IsMatch(paste.Text) ? paste.Text.ReplaceLineEndings("") : paste.Text;
        Replace(text, Name(), Decode, reading, paste);
        if (reading.Span.IndexOf("\e "u8) >= 0)
            reading.Warn("The space after ESC was taken as a byte.");
        return Judged(reading, paste);
    }

    public static Reading? ReadUrl(Paste paste)
    {
        if (!Applies(paste, FormNames.Url, PercentCommand()))
            return null;
        var reading = new Reading(FormNames.Url, "text with percent escapes");
        var text = paste.Text.Trim('\r', '\n');
        if (text.Contains('+') && !text.Contains(' ') && !text.Contains("%20", StringComparison.Ordinal))
        {
            text = text.Replace('+', ' ');
            reading.Warn("Each + was taken as a space. Write %2B for a plus sign.");
        }

        Replace(text, Percent(), mark => Digits.TryParse(mark[1..], 16, out var value) ? (int)value : null, reading, paste);
        if (text is [.., '%'] or [.., '%', _])
            reading.WarnCutShort("it ends within an escape");
        return Judged(reading, paste);
    }

    public static Reading? ReadCarets(Paste paste)
    {
        if (!Applies(paste, FormNames.Caret, CaretCommand()))
            return null;
        var reading = new Reading(FormNames.Caret, "text with caret escapes");
        Replace(paste.Text, Caret(), DecodeCaret, reading, paste);
        reading.Warn("Read as caret escapes, which cannot tell a control code from a ^ or M- that was really sent.");
        return Judged(reading, paste);
    }

    private static int? DecodeCaret(ReadOnlySpan<char> mark) =>
        mark switch
        {
            ['M', '-', .. var rest] => DecodeCaret(rest) | 0x80,
            ['^', var letter] => letter ^ 0x40,
            _ => mark[0],
        };

    private static bool Applies(Paste paste, string form, Regex sign) =>
        paste.Asked is null ? sign.IsMatch(paste.Text) : paste.Asked == form;

    private static Reading Judged(Reading reading, Paste paste)
    {
        reading.IsConvincing = paste.Commands.AreIn(reading.Span) || CommandPrefixes.IsPoll(reading.Span);
        return reading;
    }

    private static void Replace(ReadOnlySpan<char> text, Regex marks, Decoder decode, Reading reading, Paste paste)
    {
        var done = 0;
        foreach (var match in marks.EnumerateMatches(text))
        {
            if (decode(text.Slice(match.Index, match.Length)) is not { } value)
                continue;
            reading.Add(text[done..match.Index], paste.IsLatin1);
            reading.Bytes.Add((byte)value);
            done = match.Index + match.Length;
        }

        reading.Add(text[done..], paste.IsLatin1);
    }

    [GeneratedRegex(@"\\(?:x1[bcdBCD0]|u001[bcdBCD0]|0?3[345]|e[@!])")]
    private static partial Regex EscapedCommand();

    [GeneratedRegex("""^(?>[^\\"']*)(?:"|(?<![A-Za-z]{2})')""")]
    private static partial Regex QuotedEscape();

    [GeneratedRegex(@"[<\[{](?:ESC|GS|FS|DLE|(?:0x|\$)1[BD]|1[BD]h?)[>\]}]|<2[79]>", RegexOptions.IgnoreCase)]
    private static partial Regex NamedCommand();

    [GeneratedRegex(@"[<\[{](?:[0-9][A-F]|[A-E][0-9A-F]|F[0-9A-E])[>\]}]", RegexOptions.IgnoreCase)]
    private static partial Regex HexMark();

    [GeneratedRegex(@"[<\[{](?:LF|(?:0x)?0A)[>\]}]", RegexOptions.IgnoreCase)]
    private static partial Regex NamedLineFeed();

    [GeneratedRegex(@"<[\w$]{1,4}>|\[[\w$]{1,4}\]|\{[\w$]{1,4}\}")]
    private static partial Regex Name();

    [GeneratedRegex("%1[BDbd]|%10%04")]
    private static partial Regex PercentCommand();

    [GeneratedRegex("%[0-9A-Fa-f]{2}")]
    private static partial Regex Percent();

    [GeneratedRegex(@"\^[\[\]]")]
    private static partial Regex CaretCommand();

    [GeneratedRegex(@"(?:M-)?\^[?-_]|M-[ -~]")]
    private static partial Regex Caret();
}
