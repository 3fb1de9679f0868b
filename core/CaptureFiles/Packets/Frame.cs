using System.Buffers.Binary;

namespace VirtualPrinter.CaptureFiles;

/// <summary>What a frame begins with, by the numbers that capture files use.</summary>
internal enum LinkType
{
    BsdLoopback = 0,
    Ethernet = 1,
    OldRawIp = 12,
    RawIp = 101,
    OpenBsdLoopback = 108,
    LinuxCooked = 113,
    Usbmon = 189,
    UsbmonMapped = 220,
    Ipv4 = 228,
    Ipv6 = 229,
    UsbPcap = 249,
    LinuxCooked2 = 276,
}

/// <summary>One captured packet. Its bytes last until the next is read.</summary>
internal readonly ref struct Frame
{
    public LinkType Link { get; init; }
    public ByteOrder Order { get; init; }
    public DateTime? Time { get; init; }
    public ReadOnlySpan<byte> Bytes { get; init; }

    /// <summary>How many more bytes it had, which the snap length cut off.</summary>
    public int CutBytes { get; init; }
}

internal readonly record struct ByteOrder(bool IsBigEndian)
{
    public static ByteOrder Network => new(IsBigEndian: true);
    public static ByteOrder Little => new(IsBigEndian: false);

    public ushort U16(ReadOnlySpan<byte> bytes, int at) =>
        IsBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]) : BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);

    public uint U32(ReadOnlySpan<byte> bytes, int at) =>
        IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes[at..]) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    public ulong U64(ReadOnlySpan<byte> bytes, int at) =>
        IsBigEndian ? BinaryPrimitives.ReadUInt64BigEndian(bytes[at..]) : BinaryPrimitives.ReadUInt64LittleEndian(bytes[at..]);
}
