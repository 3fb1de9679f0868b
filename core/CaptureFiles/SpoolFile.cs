namespace VirtualPrinter.CaptureFiles;

/// <summary>What Windows spools before a driver has turned it into a printer's commands.</summary>
internal static class SpoolFile
{
    private const int EmfSignatureAt = 40;
    private const int SearchedBytes = 64 << 10;

    public static void Refuse(ReadOnlySpan<byte> content)
    {
        if (KindOf(content) is { } kind)
            throw new InputException(
                $"The input is a Windows {kind} spool file: pages for a driver to draw, not a printer's commands. "
                    + "Set the queue's data type to RAW, or capture at the port. Use --binary to take it as it stands."
            );
    }

    private static string? KindOf(ReadOnlySpan<byte> content)
    {
        var start = content[..Math.Min(content.Length, SearchedBytes)];
        var isMetafile = start is [1, 0, 0, 0, ..] && start.Length > EmfSignatureAt && start[EmfSignatureAt..].StartsWith(" EMF"u8);
        var isSpooledMetafile = start is [0, 0, 1, 0, ..] && start.IndexOf(" EMF"u8) >= 0;
        if (isMetafile || isSpooledMetafile)
            return "EMF";
        var isZip = start is [(byte)'P', (byte)'K', 3, 4, ..];
        return isZip && (content.IndexOf(".fdseq"u8) >= 0 || content.IndexOf(".fpage"u8) >= 0) ? "XPS" : null;
    }
}
