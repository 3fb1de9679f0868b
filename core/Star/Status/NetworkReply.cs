using System.Text;

namespace VirtualPrinter.Star;

/// <summary>How a network card wraps a reply: a frame, a length, and then, unless that is zero, TYPE ":B" length payload ";".</summary>
internal static class NetworkReply
{
    public const string Enquiry = "01";
    public const string Paper = "02";
    public const string Model = "11";
    public const string PrintEnd = "20";
    public const int LengthBytes = 2;

    private const int TypeBytes = 2;
    private const int HeaderBytes = 6;

    public static byte[] Of(ReadOnlySpan<byte> frame) => Wrap(frame, []);

    public static byte[] Of(ReadOnlySpan<byte> frame, string type, byte[] payload) =>
        Wrap(frame, [.. Encoding.ASCII.GetBytes($"{type}:B"), .. Counted(payload), (byte)';']);

    /// <summary>What follows the frame that a reply begins with; null if nothing does.</summary>
    public static (string Type, byte[] Payload)? Content(ReadOnlySpan<byte> reply)
    {
        var start = StatusFrame.LengthOf(reply[0]) + LengthBytes;
        if (reply.Length <= start + HeaderBytes)
            return null;
        return (Encoding.ASCII.GetString(reply.Slice(start, TypeBytes)), reply[(start + HeaderBytes)..^1].ToArray());
    }

    private static byte[] Wrap(ReadOnlySpan<byte> frame, byte[] content)
    {
        byte[] reply = [.. frame, .. Counted(content)];
        reply[StatusFrame.VersionAt] |= StatusFrame.NetworkBit;
        return reply;
    }

    private static byte[] Counted(byte[] bytes) => [(byte)(bytes.Length >> 8), (byte)bytes.Length, .. bytes];
}
