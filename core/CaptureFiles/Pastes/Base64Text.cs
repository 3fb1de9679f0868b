using System.Buffers.Text;
using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>Base64 in either alphabet: bare, wrapped, armoured, in a data: address, or as YAML's packets.</summary>
internal static partial class Base64Text
{
    public static Reading? Read(Paste paste)
    {
        if (!paste.Allows(FormNames.Base64))
            return null;
        var reading = new Reading(FormNames.Base64, "base64");
        var body = Wrapping().Replace(paste.Text, "").Trim();
        var isLabelled = Wrapping().IsMatch(paste.Text);

        // Words run together are base64 too, but their lines are short and uneven.
        var firstLine = body.AsSpan().IndexOfAny('\r', '\n', ' ');
        if (paste.Asked is null && !isLabelled && firstLine >= 0 && firstLine < 16 && body[firstLine - 1] != '=')
            return null;
        foreach (var piece in Piece().EnumerateMatches(body))
        {
            if (!TryAdd(body.AsSpan(piece.Index, piece.Length), reading))
                return reading;
        }

        var likeness = paste.Commands.Judge(reading.Span);
        var isPadded = body.EndsWith('=');
        var isText = likeness == Likeness.LineOrPoll && (isPadded || System.Text.Ascii.IsValid(reading.Span)) && body.Length >= 8;
        var isJob = likeness == Likeness.HoldsCommand && (isPadded || body.Length >= 40) && !body.Contains(' ');
        reading.IsConvincing = isLabelled || isText || isJob || likeness == Likeness.OpensWithCommand;
        if (paste.Asked is null && !isLabelled && likeness != Likeness.OpensWithCommand)
            reading.Warn("Read as base64. Use --binary to print it as plain text.");
        if (isPadded && reading.Bytes.Count > 1)
            reading.Doubt = "Read as plain text, though it could be base64. Use --as base64 to read it so.";
        return reading;
    }

    /// <summary>Blocks of YAML's !!binary, each after the peer that sent it.</summary>
    public static Reading? ReadPackets(Paste paste)
    {
        if (!paste.Allows(FormNames.Base64) || !paste.Text.Contains("!!binary", StringComparison.Ordinal))
            return null;
        var reading = new Reading(FormNames.Base64, "packets in base64");
        var direction = Direction.In;
        TimeSpan? at = null;
        var isInBlock = false;
        foreach (var range in paste.Text.AsSpan().Split('\n'))
        {
            var line = paste.Text.AsSpan(range).Trim();
            if (line.StartsWith("peer"))
                direction = line is "peer: 1" || line.StartsWith("peer1_") ? Direction.Out : Direction.In;
            if (line.StartsWith("timestamp:") && double.TryParse(line[10..], CultureInfo.InvariantCulture, out var seconds))
                at = seconds is >= 0 and < 1e10 ? TimeSpan.FromSeconds(seconds) : null;
            if (line.ContainsAny(':', '#'))
            {
                isInBlock = line.Contains("!!binary", StringComparison.Ordinal);
                reading.BeginPart(direction, at);
            }
            else if (isInBlock && line is [not '=', ..] && !TryAdd(line, reading))
                break;
        }

        reading.IsConvincing = reading.Bytes.Count > 0;
        return reading;
    }

    private static bool TryAdd(ReadOnlySpan<char> text, Reading reading)
    {
        var digits = string.Concat(text.ToString().Split()).Replace('+', '-').Replace('/', '_');
        var body = digits.AsSpan().TrimEnd('=');
        if (!Base64Url.IsValid(body) && body.Length > 4 && Base64Url.IsValid(body[..^(body.Length % 4)]))
        {
            body = body[..^(body.Length % 4)];
            reading.WarnCutShort("it ends within a byte");
        }

        if (!Base64Url.IsValid(body))
        {
            reading.Fault = "it has characters that base64 lacks, or ends within a byte";
            return false;
        }

        reading.Bytes.AddRange(Base64Url.DecodeFromChars(body));
        return true;
    }

    [GeneratedRegex(@"-----(?:BEGIN|END) [A-Z ]{1,40}-----|^(?>\s*)(?:data:[\w/+.;=-]{0,100}?;|rawbt:)?base64,")]
    private static partial Regex Wrapping();

    /// <summary>Padding ends one piece, and another may follow.</summary>
    [GeneratedRegex("[^=]+=*")]
    private static partial Regex Piece();
}
