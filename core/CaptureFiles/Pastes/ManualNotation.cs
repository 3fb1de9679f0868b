using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Commands as manuals write them: ESC "a" 1, GS V 0, ESC ! 30h.</summary>
internal static partial class ManualNotation
{
    private const int LongestPrefix = 4;

    public static Reading? Read(Paste paste)
    {
        if (paste.Asked is null ? !Opening().IsMatch(paste.Text) : paste.Asked != FormNames.Manual)
            return null;
        var reading = new Reading(FormNames.Manual, "commands in the manuals' notation");
        var radix = BareHex().IsMatch(Quoted().Replace(paste.Text, "")) ? 16 : 10;
        var commandStart = 0;
        foreach (var match in Token().EnumerateMatches(paste.Text))
        {
            var token = paste.Text.AsSpan(match.Index, match.Length);
            if (token is ['/', '/', ..])
                continue;
            if (token is ['"', .., '"'] or ['\'', .., '\''] or ['“', .., '”'])
                Escapes.Add(token[1..^1], reading, paste.IsLatin1);
            else if (!(radix == 16 && token is "FF") && ControlNames.TryFind(token, out var code))
            {
                commandStart = reading.Bytes.Count;
                reading.Bytes.Add(code);
            }
            else if (token is [var single] && IsCharacter(single, reading.Span[commandStart..], paste.Commands))
                reading.Add(token, paste.IsLatin1);
            else if (!TryAddNumber(token, radix, reading))
            {
                reading.Fault = $"{paste.Quote(match.Index, match.Length)} is not a byte, a name or quoted text";
                break;
            }
        }

        reading.IsConvincing = paste.Commands.AreIn(reading.Span) || CommandPrefixes.IsPoll(reading.Span);
        if (reading is { IsConvincing: true, Fault: not null })
            reading.Doubt = $"Read as plain text, though it looks like commands: {reading.Fault}.";
        return reading;
    }

    /// <summary>A digit is a character where it is part of a command's name, as in ESC 2 and GS v 0.</summary>
    private static bool IsCharacter(char single, ReadOnlySpan<byte> command, CommandPrefixes commands) =>
        !char.IsAsciiDigit(single) || (command.Length is > 0 and < LongestPrefix && commands.CanBeginWith([.. command, (byte)single]));

    private static bool TryAddNumber(ReadOnlySpan<char> token, int radix, Reading reading)
    {
        var isBare = Digits.TryParse(token, radix, out var value);
        if ((!isBare && !Digits.TryParseLiteral(token, out value)) || value > byte.MaxValue)
            return false;
        if (isBare && value > 9)
            reading.Warn(radix == 16 ? "Numbers were taken as hex." : "Numbers were taken as decimal. Write 0x before those that are hex.");
        reading.Bytes.Add((byte)value);
        return true;
    }

    [GeneratedRegex("""^(?>\s*)(?:"(?>[^"\n]*)"(?>\s+))?(?:(?:LF|CR)(?>\s+)){0,9}(?:ESC|GS|FS|DLE)[ ,"']""")]
    private static partial Regex Opening();

    [GeneratedRegex(""" "(?>[^"\n]{0,4096})"|'(?>[^'\n]{0,4096})'|//.*""", RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\b(?:[0-9][A-F]|[A-F][0-9])\b")]
    private static partial Regex BareHex();

    [GeneratedRegex(""" "(?>[^"\n]*)"|'(?>[^'\n]*)'|“(?>[^“”\n]*)”|//.*|[^\s,]+""", RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}
