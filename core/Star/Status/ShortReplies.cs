using System.Text;
using static VirtualPrinter.Star.StatusFrame;

namespace VirtualPrinter.Star;

/// <summary>The replies that are no frames, as a serial line carries them.</summary>
internal static class ShortReplies
{
    public const int PrintEndBytes = 8;

    private const int DrawerOpen = 0x80;
    private const int BufferEmpty = 0x20;
    private const int PaperOut = 0x08;
    private const int CoverOrError = 0x04;

    /// <summary>Set in every answer to EOT, and in none to ENQ.</summary>
    private const int PaperMark = 0x10;
    private const int NearEnd = 0x24;

    public static ReadOnlySpan<byte> ModelStart => "\u001B#*,"u8;

    public static ReadOnlySpan<byte> ModelEnd => "\n\0"u8;

    public static ReadOnlySpan<byte> PrintEndStart => "\u001B\u001D\u0003"u8;

    public static byte Enquiry(DeviceState state, bool isBufferEmpty) =>
        (byte)(
            Bit(state.DrawerOpen, DrawerOpen)
            | Bit(isBufferEmpty, BufferEmpty)
            | Bit(state.Paper == PaperState.Out, PaperOut)
            | Bit(state.CoverOpen || state.Error != ErrorState.None, CoverOrError)
        );

    public static byte Paper(StatusHabits model, DeviceState state) =>
        (byte)(PaperMark | Bit(state.Paper == PaperState.Out, PaperOut) | Bit(SensesNearEnd(model, state), NearEnd));

    public static byte[] Model(StatusHabits model) => [.. ModelStart, .. Encoding.ASCII.GetBytes(model.Model), .. ModelEnd];

    public static byte[] PrintEnd(byte[] command, byte count) => [.. command, count, ControlCodes.Nul];

    public static string Meaning(ReadOnlySpan<byte> reply)
    {
        if (reply is [var status] && (status & 1) == 0)
            return (status & PaperMark) != 0 ? $"EOT: {PaperWords(status)}" : $"ENQ: {EnquiryWords(status)}";
        if (reply.Length == PrintEndBytes && reply.StartsWith(PrintEndStart))
            return $"print-end counter {reply[^2]}";
        if (reply.StartsWith(ModelStart) && reply.EndsWith(ModelEnd))
            return $"model \"{Printable(reply[ModelStart.Length..^ModelEnd.Length])}\"";
        return "unknown or incomplete";
    }

    private static string PaperWords(byte status)
    {
        if ((status & PaperOut) != 0)
            return "paper out";
        return (status & NearEnd) != 0 ? "paper near its end" : "paper present";
    }

    private static string EnquiryWords(byte status)
    {
        string?[] facts =
        [
            (status & BufferEmpty) != 0 ? "buffer empty" : "data waiting",
            (status & PaperOut) != 0 ? "paper out" : null,
            (status & CoverOrError) != 0 ? "cover open or an error" : null,
            (status & DrawerOpen) != 0 ? "drawer open" : null,
        ];
        return string.Join(", ", facts.OfType<string>());
    }

    private static string Printable(ReadOnlySpan<byte> text) =>
        string.Concat(text.ToArray().Select(code => (char)code is >= ' ' and <= '~' ? (char)code : ' '));
}
