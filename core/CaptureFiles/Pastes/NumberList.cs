using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Nothing but numbers of one base, with separators and comments. Which base is told by the commands that they spell.</summary>
internal static partial class NumberList
{
    public static Reading? Read(Paste paste)
    {
        string[] forms = [FormNames.Hex, FormNames.Decimal, FormNames.Octal, FormNames.Bits, FormNames.Words];
        var readings = forms.Where(paste.Allows).Select(form => ReadAs(paste, form)).ToList();
        var ranked = readings
            .Where(reading => reading.Fault is null && reading.Bytes.Count > 0)
            .Select(reading => (Reading: reading, Likeness: Judge(reading, paste)))
            .OrderByDescending(entry => entry.Likeness)
            .ToList();
        if (ranked.Count == 0)
            return readings.Count > 0 ? Unreadable(readings[0], paste) : null;

        var (best, likeness) = ranked[0];
        var isHex = best.Form == FormNames.Hex;
        var isMarked = isHex && (paste.Text.AsSpan().Count("0x") > 1 || paste.Text.AsSpan().Count(@"\x") > 1);
        best.OtherForms.AddRange(ranked.Skip(1).Select(entry => entry.Reading.Form));
        best.IsConvincing = isMarked || likeness > Likeness.None;
        if (isHex || best.Bytes.Count > 2)
        {
            var flag = isHex ? "--hex" : $"--as {best.Form}";
            best.Doubt = $"Read as plain text, though it could be {best.Form}. Use {flag} to read it as {best.Form}.";
        }

        if (Heading.StampedLine().IsMatch(paste.Text))
        {
            best.IsConvincing = false;
            best.Warn("What looks like a time or a date was read as bytes.");
        }

        Excerpts.WarnOfOffsets(best, paste);
        if (isHex && NumberColumn().IsMatch(paste.Text))
            best.Warn("The first column was read as bytes too. If it counts packets or bytes, leave it out.");
        if (paste.Asked is not null || isMarked)
            return best;
        if (likeness == Likeness.LineOrPoll || (!isHex && likeness == Likeness.HoldsCommand))
            best.Warn($"Read as {best.Form}. Use --binary to print it as plain text.");
        if (best.Form == FormNames.Words)
            best.Warn("Read as words with the low byte first, whose last byte may be padding. Use --as hex for the order written.");
        else if (ranked.Count > 1 && ranked[1].Likeness == likeness && ranked[1].Reading.Form != FormNames.Words)
            best.Warn($"Read as {best.Form}, though it could be {ranked[1].Reading.Form}. Use --as to choose.");
        if (isHex && TabbedLine().IsMatch(paste.Text) && paste.Text[0] != '\t' && !paste.Text.Contains(' '))
            best.Warn("The indented lines were read as part of the job, though they may be the printer's replies.");
        return best;
    }

    /// <summary>Small decimal numbers are common on receipts, so more is asked of them than of hex.</summary>
    private static Likeness Judge(Reading reading, Paste paste)
    {
        var likeness = paste.Commands.Judge(reading.Span);
        if (reading.Form == FormNames.Words)
            return likeness == Likeness.OpensWithCommand ? likeness : Likeness.None;
        if (reading.Form == FormNames.Hex || likeness == Likeness.OpensWithCommand || CommandPrefixes.IsPoll(reading.Span))
            return likeness;
        return reading.Span.ContainsAnyInRange((byte)'d', byte.MaxValue) || paste.Text.Contains(',') ? likeness : Likeness.None;
    }

    private static Reading Unreadable(Reading reading, Paste paste)
    {
        if (reading.Fault is not null && NearlyHex().IsMatch(paste.Text))
            reading.Doubt = $"Read as plain text, because it is not valid hex: {reading.Fault}. Use --hex to insist on hex.";
        return reading;
    }

    private static Reading ReadAs(Paste paste, string form)
    {
        var reading = new Reading(form, form == FormNames.Words ? "hex words with the low byte first" : $"a list of bytes in {form}");
        var text = paste.Text.AsSpan();
        var marked = 0;
        var bare = 0;
        var loneDigits = 0;
        var widest = 0;
        var lastLength = 0;
        foreach (var match in Token().EnumerateMatches(text))
        {
            var token = text.Slice(match.Index, match.Length);
            var isPrefix = token is "b" && text[(match.Index + 1)..] is ['\'' or '"', ..];
            if (isPrefix || token is ['#', ..] or ['/', '/', ..] or "<Buffer" or ">")
                continue;
            if (token is ['.', '.', '.', ..] or "…" && reading.Bytes.Count > 0 && text.Length - match.Index < 40)
            {
                reading.WarnCutShort("it ends in an ellipsis");
                break;
            }

            var isNegative = match.Index > 0 && text[match.Index - 1] == '-' && (match.Index == 1 || !char.IsDigit(text[match.Index - 2]));
            var after = text[(match.Index + match.Length)..];
            var isKey = after is ['"', ':', ..] || (after is [':', ..] && form != FormNames.Hex);
            if (isKey || !TryAdd(token, form, isNegative, reading.Bytes))
            {
                reading.Fault = $"{paste.Quote(match.Index, match.Length)} is not whole bytes";
                return reading;
            }

            if (token is ['0' or '\\', 'x' or 'X', ..])
                marked++;
            else
                bare++;
            loneDigits += token.Length == 1 ? 1 : 0;
            widest = Math.Max(widest, token.Length);
            lastLength = token.Length;
        }

        if (marked > 0 && bare > 0)
            reading.Warn("Numbers without 0x were taken as hex too.");
        if (IsCode(text, form, isMixed: marked > 0 && bare > 0))
            reading.Fault = "it is code, whose numbers and strings each have their own base";
        else if (form == FormNames.Hex && loneDigits > 0 && widest > 2)
            reading.Fault = "it has single digits among longer numbers";
        else if (form == FormNames.Hex && loneDigits == 1 && lastLength == 1 && text.TrimEnd() is not [.., 'a' or 'A'])
            reading.Warn("The last byte has one digit, so the paste may be cut short.");
        if (text.TrimStart() is ['[' or '{' or '<', ..] && !text.ContainsAny("]}>"))
            reading.WarnCutShort("a bracket is not closed");
        if (Hash().IsMatch(text))
            reading.Fault ??= "a number follows #";
        return reading;
    }

    /// <summary>In code, the 10 of {0x1B, 0x64, 10} is ten, 033 is octal, and what stands in quotes is text.</summary>
    private static bool IsCode(ReadOnlySpan<char> text, string form, bool isMixed)
    {
        var hasQuotes = QuoteOutsideComment().IsMatch(text);
        var hasEscapes = text.Contains(@"\x", StringComparison.Ordinal);
        if (form == FormNames.Hex)
            return (hasEscapes && hasQuotes) || (isMixed && (hasEscapes || hasQuotes || text.ContainsAny(",{[")));
        return hasQuotes || (text.ContainsAny('{', '[') && LeadingZero().IsMatch(text));
    }

    private static bool TryAdd(ReadOnlySpan<char> token, string form, bool isNegative, List<byte> bytes)
    {
        if (form == FormNames.Words)
            return token.Length is 4 or 8 && Cells.HexWords.TryAdd(token, bytes);
        if (form == FormNames.Bits)
            return Cells.Bits.TryAdd(token, bytes);
        if (form == FormNames.Hex)
        {
            var isMarked = token is ['0' or '\\', 'x' or 'X', ..];
            var digits = isMarked ? token[2..] : token;
            if (isMarked && (isNegative || (token[0] == '\\' && digits.Length > 2)))
                return false;
            return Digits.TryAddHex(digits.Length == 1 ? ['0', digits[0]] : digits, bytes);
        }

        var radix = form == FormNames.Octal ? 8 : 10;
        if (token.Length > 4 || !Digits.TryParse(token, radix, out var value) || value > (isNegative ? 128 : 255))
            return false;
        bytes.Add((byte)(isNegative ? -value : value));
        return true;
    }

    [GeneratedRegex("""(?:#|//)[^\n]*|[0\\][xX][0-9a-fA-F]{1,2}(?=[0\\][xX])|>|[^\s,;:{}\[\]'">-]+""")]
    private static partial Regex Token();

    [GeneratedRegex(@"^(?>\s*)(?:0x)?1[bcd](?>[ ,]*)(?:0x)?[0-9a-f]{2}", RegexOptions.IgnoreCase)]
    private static partial Regex NearlyHex();

    [GeneratedRegex("""^(?>[^#/"'\n]*)["']""", RegexOptions.Multiline)]
    private static partial Regex QuoteOutsideComment();

    [GeneratedRegex(@"\b0[0-9]")]
    private static partial Regex LeadingZero();

    [GeneratedRegex(@"\n\t[0-9a-f]{2}")]
    private static partial Regex TabbedLine();

    /// <summary>A field before the data, as in tshark's tables.</summary>
    [GeneratedRegex(@"^[0-9]{1,9}[\t,](?:[0-9a-f]{4}|[0-9a-f]{2}:)", RegexOptions.Multiline)]
    private static partial Regex NumberColumn();

    /// <summary>Pascal's #27#64, which is no comment.</summary>
    [GeneratedRegex(@"#\$?[0-9A-F]{1,3}[#']")]
    private static partial Regex Hash();
}
