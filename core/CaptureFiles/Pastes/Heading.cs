using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles.Pastes;

/// <summary>What a log says before its bytes, on their line or one of its own.</summary>
internal readonly partial record struct Heading(Direction? Direction, TimeSpan? At, long? Length)
{
    private const int LongestRead = 200;

    public bool SaysAnything => Direction is not null || At is not null;

    public static Heading Read(ReadOnlySpan<char> line)
    {
        if (line.IsWhiteSpace())
            return default;
        var text = line[..Math.Min(line.Length, LongestRead)].ToString();
        Direction? direction = null;
        if (Way().Match(text) is { Success: true } way)
            direction = way.Groups["in"].Success ? CaptureFiles.Direction.In : CaptureFiles.Direction.Out;
        TimeSpan? at = TimeSpan.TryParse(Time().Match(text).Value.Replace(',', '.'), out var time) ? time : null;
        long? length = Count().Match(text) is { Success: true } count ? long.Parse(count.Groups["count"].ValueSpan) : null;
        return new(direction, at, length);
    }

    /// <summary>A line that begins with a time or a date, and goes on with bytes written in another way.</summary>
    [GeneratedRegex(
        @"^[ \t]{0,8}\[?(?:[0-2]?[0-9]:[0-5][0-9](?::[0-5][0-9])?|[0-9]{4}-[01][0-9]-[0-3][0-9])\]?:?(?>\s+)\w{2}(?![:-]\w\w[:-]\w\w[:-])",
        RegexOptions.Multiline
    )]
    public static partial Regex StampedLine();

    /// <summary>Two bytes of hex, which a line that is passed over should not hold.</summary>
    [GeneratedRegex(@"(?<!\S)[0-9a-fA-F]{2} [0-9a-fA-F]{2}(?!\S)")]
    public static partial Regex Data();

    [GeneratedRegex(
        @"\b(?:(?<in>txd?|sen[dt]|sending|sendto|write|written|wrote|writing|irp_mj_write|(?-i:Bo)(?=:[0-9]))"
            + @"|rxd?|recv|recvfrom|received?|read|reply|response|irp_mj_read|(?-i:Bi)(?=:[0-9]))\b"
            + @"|(?<=^|[\s\]])(?:(?<in>-{0,2}>{1,3}|→)|<{1,3}-{0,2}|←)(?=\s|$)",
        RegexOptions.IgnoreCase | RegexOptions.RightToLeft
    )]
    private static partial Regex Way();

    [GeneratedRegex(@"(?<![0-9:])[0-2]?[0-9]:[0-5][0-9]:[0-5][0-9](?:[.,][0-9]{1,7})?")]
    private static partial Regex Time();

    /// <summary>The last kind is usbmon's text, which shows only the first 32 bytes of a transfer.</summary>
    [GeneratedRegex(
        @"\blen(?:gth)?=(?<count>[0-9]{1,9})\b|\b(?<count>[0-9]{1,9}) bytes\b| B[io]:[0-9:]{3,12} -?[0-9]{1,4} (?<count>[0-9]{1,9}) =",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Count();
}
