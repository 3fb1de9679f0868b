namespace VirtualPrinter.Printing;

/// <summary>Names a stream that no receipt printer takes, from its first bytes.</summary>
internal static class CommonFormats
{
    private const int Window = 256;

    public static StreamFormat? Detect(ReadOnlySpan<byte> stream)
    {
        var head = stream[..Math.Min(stream.Length, Window)];
        var text = head.TrimStart("\0\u0004\r\n\t "u8);
        if (text.StartsWith("%PDF-"u8))
            return new("PDF");
        if (text.StartsWith("%!PS"u8) || text.StartsWith("%!\n"u8))
            return new("PostScript");
        if (text.StartsWith("\e%-12345X"u8))
            return new(head.IndexOf("POSTSCRIPT"u8) >= 0 || head.IndexOf("%!PS"u8) >= 0 ? "PostScript" : "PCL");
        if (IsPcl(text))
            return new("PCL");
        if (text.StartsWith("^XA"u8) || ((text.StartsWith("~"u8) || text.StartsWith("\u0010CT~~"u8)) && head.IndexOf("^XA"u8) >= 0))
            return new("ZPL");
        return IsHttp(text) ? new("HTTP", "an HTTP request") : null;
    }

    // A reset and then a parameterised command, or a page set-up command.
    private static bool IsPcl(ReadOnlySpan<byte> text) =>
        text is [ControlCodes.Esc, (byte)'E', ControlCodes.Esc, (byte)'&' or (byte)'(' or (byte)'*' or (byte)'%', ..]
        || text.StartsWith("\e&l"u8);

    private static bool IsHttp(ReadOnlySpan<byte> text) =>
        text.IndexOf(" /"u8) is >= 3 and <= 7 and var end
        && !text[..end].ContainsAnyExceptInRange((byte)'A', (byte)'Z')
        && text.IndexOf(" HTTP/1."u8) > 0;
}
