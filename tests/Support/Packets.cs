using System.Buffers.Binary;
using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>Builds packets and capture files by hand, apart from the product's own writer.</summary>
internal static class Packets
{
    public const int Fin = 0x11;
    public const int Syn = 0x02;
    public const int SynAck = 0x12;
    public const int Ack = 0x10;
    public const int Push = 0x18;
    public const int RawIp = 101;

    /// <summary>The second of every first packet. Each later one comes a millisecond after the last.</summary>
    public const int FirstSecond = 1_700_000_000;

    public static byte[] Big(long value, int size) => [.. Little(value, size).Reverse()];

    public static byte[] Little(long value, int size) => [.. Enumerable.Range(0, size).Select(i => (byte)(value >> (8 * i)))];

    public static byte[] Tcp(int from, int to, long sequence, int flags, string text = "", long ack = 1) =>
        [.. Big(from, 2), .. Big(to, 2), .. Big(sequence, 4), .. Big(ack, 4), 0x50, (byte)flags, 0xFF, 0xFF, 0, 0, 0, 0, .. Latin(text)];

    public static byte[] Latin(string text) => Encoding.Latin1.GetBytes(text);

    /// <summary>Between hosts 10.0.0.from and 10.0.0.to.</summary>
    public static byte[] Ipv4(byte[] payload, byte from = 1, byte to = 2, int fragment = 0, int optionWords = 0)
    {
        byte[] options = [.. Enumerable.Repeat((byte)1, 4 * optionWords)];
        byte[] start = [(byte)(0x45 + optionWords), 0, .. Big(20 + options.Length + payload.Length, 2), 0, 7, .. Big(fragment, 2)];
        return [.. start, 64, 6, 0, 0, 10, 0, 0, from, 10, 0, 0, to, .. options, .. payload];
    }

    public static byte[] Ipv6(byte next, byte[] payload) =>
        [0x60, 0, 0, 0, .. Big(payload.Length, 2), next, 64, 0xFD, .. new byte[14], 1, 0xFD, .. new byte[14], 2, .. payload];

    public static byte[] ToPrinter(long sequence, int flags, string text = "", int till = 50000, int printer = 9100) =>
        Ipv4(Tcp(till, printer, sequence, flags, text));

    public static byte[] ToTill(long sequence, int flags, long ack, string text = "", int till = 50000, int printer = 9100) =>
        Ipv4(Tcp(printer, till, sequence, flags, text, ack), from: 2, to: 1);

    public static byte[] Pcap(IEnumerable<byte[]> frames, int link = RawIp, bool isBig = false, bool isNano = false, int snap = 262_144)
    {
        Func<long, int, byte[]> n = isBig ? Big : Little;
        List<byte> file = [.. n(isNano ? 0xA1B23C4D : 0xA1B2C3D4, 4), .. n(2, 2), .. n(4, 2), .. n(0, 8), .. n(snap, 4), .. n(link, 4)];
        foreach (var (index, frame) in frames.Index())
        {
            byte[] time = [.. n(FirstSecond + (index / 1000), 4), .. n(index % 1000 * (isNano ? 1_000_000 : 1000), 4)];
            file.AddRange([.. time, .. n(Math.Min(snap, frame.Length), 4), .. n(frame.Length, 4), .. frame.Take(snap)]);
        }

        return [.. file];
    }

    /// <summary>A pcapng section whose packets are on its second interface, with a clock of 1,024 units a second.</summary>
    public static byte[] Section(bool isBig, params (long Units, byte[] Frame)[] packets)
    {
        Func<long, int, byte[]> n = isBig ? Big : Little;
        byte[] Block(int type, byte[] body)
        {
            byte[] padded = [.. body, .. new byte[-body.Length & 3]];
            return [.. n(type, 4), .. n(padded.Length + 12, 4), .. padded, .. n(padded.Length + 12, 4)];
        }

        byte[] clock = [.. n(9, 2), .. n(1, 2), 0x8A, 0, 0, 0, .. n(14, 2), .. n(8, 2), .. n(FirstSecond, 8), .. n(0, 4)];
        List<byte> file = [.. Block(0x0A0D0D0A, [.. n(0x1A2B3C4D, 4), .. n(1, 2), .. n(0, 2), .. n(-1, 8)])];
        file.AddRange(Block(1, [.. n(1, 2), .. n(0, 6)]));
        file.AddRange(Block(1, [.. n(RawIp, 2), .. n(0, 6), .. clock]));
        file.AddRange(Block(4, n(0, 4)));
        foreach (var (units, frame) in packets)
            file.AddRange(Block(6, [.. n(1, 4), .. n(0, 4), .. n(units, 4), .. n(frame.Length, 4), .. n(frame.Length, 4), .. frame]));
        return [.. file];
    }

    public static byte[] Usbmon(int headerBytes, char stage, byte endpoint, string text, int? length = null, byte device = 5)
    {
        var header = new byte[headerBytes];
        byte[] start = [.. Little(endpoint, 8), (byte)stage, 3, endpoint, device, 1, 0, (byte)'-', (byte)(text == "" ? '<' : 0)];
        start.CopyTo(header, 0);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(32), length ?? text.Length);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(36), text.Length);
        return [.. header, .. Latin(text)];
    }

    public static byte[] UsbPcap(bool isCompletion, byte endpoint, string text)
    {
        byte[] request = [27, 0, .. Little(endpoint, 8), .. Little(0, 4), 9, 0, (byte)(isCompletion ? 1 : 0)];
        return [.. request, 1, 0, 5, 0, endpoint, 3, .. Little(text.Length, 4), .. Latin(text)];
    }
}
