using System.Text;
using System.Text.RegularExpressions;

namespace VirtualPrinter.CaptureFiles;

internal enum InputFormat
{
    Auto,
    Hex,
    Binary,
}

/// <summary>A stream from a file or a paste: the bytes themselves, or hex in one of the ways that people write it.</summary>
/// <param name="Bytes">The stream.</param>
/// <param name="Note">Set where the other reading was possible; says which was used.</param>
internal sealed partial record StreamFile(byte[] Bytes, string? Note = null)
{
    public const int LargestBytes = 64 << 20;

    /// <summary>Set where the input has directions or times. What the till sent in it is <see cref="Bytes"/>.</summary>
    public Conversation? Conversation { get; init; }

    /// <summary>Every name that <c>--as</c> takes.</summary>
    public static IReadOnlyList<string> Forms { get; } = ["binary", "hex"];

    /// <summary>The name of the reading, one of <see cref="Forms"/>.</summary>
    public string Form { get; init; } = "binary";

    /// <summary>A sentence that says how the input was read.</summary>
    public string HowRead { get; init; } = "Read as it stands.";

    /// <summary>The names of other readings that are plausible too.</summary>
    public IReadOnlyList<string> OtherForms { get; init; } = [];

    /// <param name="content">The file.</param>
    /// <param name="commands">How printer commands begin. Text whose hex reading holds one is taken for hex.</param>
    /// <param name="format">What the user says it is.</param>
    /// <param name="form">The same, as one of <see cref="Forms"/>. It goes before <paramref name="format"/>.</param>
    public static StreamFile Read(byte[] content, IEnumerable<byte[]> commands, InputFormat format = InputFormat.Auto, string? form = null)
    {
        format = form switch
        {
            null => format,
            "binary" => InputFormat.Binary,
            "hex" => InputFormat.Hex,
            _ => throw new InputException($"There is no form named \"{form}\". The forms are {string.Join(", ", Forms)}."),
        };
        var file = ReadAs(content, commands, format);
        return file.Bytes == content ? file : file with { Form = "hex", HowRead = "Read as hex." };
    }

    private static StreamFile ReadAs(byte[] content, IEnumerable<byte[]> commands, InputFormat format)
    {
        if (format == InputFormat.Binary)
            return new(content);
        var text = AsText(content);
        if (text is null)
            return format == InputFormat.Hex ? throw new InputException("The input is binary, not hex. Use --binary.") : new(content);
        if (FromListing(text) is { } listed)
            return new(listed);

        var (bytes, badToken) = FromTokens(text);
        var isMarked = Marked().IsMatch(text);
        if (badToken is null && (format == InputFormat.Hex || (bytes.Length > 0 && (isMarked || HasCommand(bytes, commands)))))
            return new(bytes);
        if (badToken is not null && EscapedCommand().IsMatch(text))
            return new(Unescape(text), "Read as a string with \\x escapes. Use --binary to print it as it stands.");
        if (format == InputFormat.Hex)
            throw new InputException($"The input is not hex: {badToken}.");
        if (badToken is not null)
            return new(
                content,
                NearlyHex().IsMatch(text)
                    ? $"Read as plain text, because it is not valid hex: {badToken}. Use --hex to insist on hex."
                    : null
            );
        if (bytes.Length == 0)
            return new(content);

        // Digits and the letters A to F are also text. As hex, they would have to spell a printed line or a status query.
        return bytes is [0x10, 0x04, <= 4, ..] || (bytes is [_, .., 0x0A] && bytes.All(b => b is >= 0x20 or 9 or 10 or 13))
            ? new(bytes, "Read as hex. Use --binary to print it as plain text.")
            : new(content, "Read as plain text, though it could be hex. Use --hex to read it as hex.");
    }

    private static string? AsText(byte[] content)
    {
        using var reader = new StreamReader(
            new MemoryStream(content),
            content is [not 0, 0, not 0, 0, ..] ? Encoding.Unicode : Encoding.UTF8
        );
        if (
            content is not ([0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [_, 0, _, 0, ..])
            && content.AsSpan().ContainsAny((byte)0x1B, (byte)0x1D, (byte)0)
        )
            return null;
        var text = reader.ReadToEnd();
        return text.Any(c => c is < ' ' and not ('\t' or '\r' or '\n')) ? null : text;
    }

    private static bool HasCommand(byte[] bytes, IEnumerable<byte[]> commands) =>
        commands.Any(prefix =>
            bytes.AsSpan().IndexOf(prefix) is >= 0 and var at
            && (at == 0 || bytes.Contains((byte)0x0A) || bytes.Length > 16)
        );

    private static (byte[] Bytes, string? BadToken) FromTokens(string text)
    {
        var bytes = new List<byte>(text.Length / 2);
        foreach (var match in Token().EnumerateMatches(text))
        {
            var token = text.AsSpan(match.Index, match.Length);
            if (token is ['#', ..] or ['/', '/', ..] || (token is "b" && text.AsSpan(match.Index + 1) is ['\'' or '"', ..]))
                continue;
            var digits = token is ['0' or '\\', 'x' or 'X', ..] ? token[2..] : token;
            if (digits.Length == 1 && token.Length == 3)
                digits = string.Concat("0", digits);
            var decoded = new byte[(digits.Length + 1) / 2];
            if (digits.IsEmpty || Convert.FromHexString(digits, decoded, out _, out _) != System.Buffers.OperationStatus.Done)
                return (
                    [],
                    $"\"{token[..Math.Min(token.Length, 12)]}\" on line {text.AsSpan(0, match.Index).Count('\n') + 1} is not whole bytes"
                );
            bytes.AddRange(decoded);
        }

        return ([.. bytes], null);
    }

    /// <summary>The listings of xxd and hexdump -C, whose offsets must add up. A star repeats the line above it.</summary>
    private static byte[]? FromListing(string text)
    {
        if (!ListingStart().IsMatch(text))
            return null;
        List<byte> bytes = [];
        byte[] last = [];
        var repeats = false;
        long? origin = null;
        foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (line == "*")
            {
                repeats = last.Length > 0;
                continue;
            }

            if (ListingLine().Match(line) is not { Success: true } match)
                return null;
            var offset = Convert.ToInt64(match.Groups["offset"].Value, 16);
            offset -= origin ??= offset;
            if (offset > LargestBytes)
                throw new InputException($"The listing stands for more than {LargestBytes >> 20} MiB.");
            while (repeats && bytes.Count < offset)
                bytes.AddRange(last);
            if (bytes.Count != offset)
                throw new InputException(
                    $"The hex listing has a gap or an overlap at offset {match.Groups["offset"].Value}. Use --binary if it is plain text."
                );
            last = Convert.FromHexString(match.Groups["hex"].Value.Replace(" ", ""));
            repeats = false;
            bytes.AddRange(last);
        }

        return [.. bytes];
    }

    private static byte[] Unescape(string text)
    {
        var body =
            text.Trim('\r', '\n') is var trimmed && trimmed is ['b', '\'' or '"', .., '\'' or '"'] ? trimmed[2..^1]
            : trimmed is ['\'' or '"', .., '\'' or '"'] ? trimmed[1..^1]
            : trimmed;
        return Encoding.Latin1.GetBytes(
            Escape()
                .Replace(Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(body)), match => match.Value[1] switch
                    {
                        'x' => $"{(char)Convert.ToByte(match.Value[2..], 16)}",
                        'n' => "\n",
                        'r' => "\r",
                        't' => "\t",
                        '0' => "\0",
                        var literal => $"{literal}",
                    })
        );
    }

    [GeneratedRegex("""(?:#|//)[^\n]*|[0\\][xX][0-9a-fA-F]{1,2}(?=[0\\][xX])|[^\s,;:{}\[\]'"-]+""")]
    private static partial Regex Token();

    [GeneratedRegex(@"[0\\]x[0-9a-f].*[0\\]x[0-9a-f]", RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex Marked();

    [GeneratedRegex(@"\\x1[bcdBCD0]")]
    private static partial Regex EscapedCommand();

    [GeneratedRegex(@"\\(?:x[0-9a-fA-F]{2}|[nrt0\\'""])")]
    private static partial Regex Escape();

    [GeneratedRegex(@"^\s*(?:0x)?1[bcd][ ,]*(?:0x)?[0-9a-f]{2}", RegexOptions.IgnoreCase)]
    private static partial Regex NearlyHex();

    [GeneratedRegex(@"^\s*[0-9a-f]{6}0?[0-9a-f]?0(?:: [0-9a-f]{2}|  [0-9a-f]{2} .*\|)", RegexOptions.IgnoreCase)]
    private static partial Regex ListingStart();

    [GeneratedRegex(
        @"^(?<offset>[0-9a-f]{7,9})(?::(?<hex>(?: (?:[0-9a-f]{2})+)+)(?:  .*)?|(?<hex>(?: {1,2}[0-9a-f]{2}){1,16}) +\|.*\|)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ListingLine();
}
