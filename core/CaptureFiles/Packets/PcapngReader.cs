namespace VirtualPrinter.CaptureFiles;

internal enum PcapngBlock : uint
{
    Interface = 1,
    ObsoletePacket = 2,
    SimplePacket = 3,
    EnhancedPacket = 6,
    Section = 0x0A0D0D0A,
}

/// <summary>The pcapng format: sections, each with its own byte order and interfaces, made of blocks.</summary>
internal sealed class PcapngReader(CaptureInput input) : FrameReader(input)
{
    public const uint ByteOrderMagic = 0x1A2B3C4D;

    /// <summary>A block's type, and its length before and after it.</summary>
    public const int BlockFrameBytes = 12;

    private const int MostInterfaces = 65_536;
    private const int InterfaceHeaderBytes = 8;
    private const int PacketHeaderBytes = 20;
    private const int OptionHeaderBytes = 4;
    private const int ResolutionOption = 9;
    private const int OffsetOption = 14;

    private readonly List<Interface> interfaces = [];
    private ByteOrder order;

    public static bool Begins(ReadOnlySpan<byte> start) =>
        start.Length >= BlockFrameBytes
        && (PcapngBlock)ByteOrder.Little.U32(start, 0) == PcapngBlock.Section
        && (ByteOrder.Little.U32(start, 8) == ByteOrderMagic || ByteOrder.Network.U32(start, 8) == ByteOrderMagic);

    /// <summary>Every field is padded to 32 bits.</summary>
    public static int Padded(int length) => (length + 3) & ~3;

    protected override bool ReadFrame(out Frame frame)
    {
        while (!Input.IsAtEnd)
        {
            var body = ReadBlock(out var type);
            switch (type)
            {
                case PcapngBlock.Interface:
                    AddInterface(body);
                    break;
                case PcapngBlock.EnhancedPacket or PcapngBlock.ObsoletePacket:
                    frame = Packet(body, type);
                    return true;
                case PcapngBlock.SimplePacket:
                    frame = SimplePacket(body);
                    return true;
            }
        }

        frame = default;
        return false;
    }

    private static void Require(bool condition, string fault)
    {
        if (!condition)
            throw new InvalidDataException(fault);
    }

    /// <summary>The top bit chooses between a power of two and a power of ten.</summary>
    private static Int128 UnitsPerSecond(byte resolution)
    {
        const int PowerOfTwo = 0x80;
        var radix = resolution >= PowerOfTwo ? 2 : 10;
        var units = System.Numerics.BigInteger.Pow(radix, resolution % PowerOfTwo);
        Require(units <= ulong.MaxValue, "an interface's clock is impossibly fine");
        return (Int128)units;
    }

    private ReadOnlySpan<byte> ReadBlock(out PcapngBlock type)
    {
        var start = Input.Peek(BlockFrameBytes);
        if (start.Length < BlockFrameBytes)
            throw new EndOfStreamException();
        if (Begins(start))
        {
            order = new(IsBigEndian: ByteOrder.Network.U32(start, 8) == ByteOrderMagic);
            interfaces.Clear();
        }

        type = (PcapngBlock)order.U32(start, 0);
        var length = order.U32(start, 4);
        Require(length >= BlockFrameBytes, "a block is shorter than its header");
        var block = Input.Take(length);
        Require(order.U32(block, block.Length - sizeof(uint)) == length, "a block's two lengths differ");
        return block[8..^4];
    }

    private void AddInterface(ReadOnlySpan<byte> body)
    {
        Require(body.Length >= InterfaceHeaderBytes, "an interface's description is too short");
        Require(interfaces.Count < MostInterfaces, "a section has too many interfaces");
        var described = new Interface((LinkType)order.U16(body, 0), SnapLength: order.U32(body, 4));
        var options = body[InterfaceHeaderBytes..];
        while (options.Length >= OptionHeaderBytes)
        {
            var code = order.U16(options, 0);
            var length = order.U16(options, 2);
            options = options[OptionHeaderBytes..];
            Require(Padded(length) <= options.Length, "an option is longer than its block");
            if (code == ResolutionOption && length == 1)
                described = described with { UnitsPerSecond = UnitsPerSecond(options[0]) };
            if (code == OffsetOption && length == sizeof(long))
                described = described with { OffsetSeconds = (long)order.U64(options, 0) };
            options = options[Padded(length)..];
        }

        interfaces.Add(described);
    }

    private Interface InterfaceAt(uint index)
    {
        Require(index < interfaces.Count, "a packet is from an interface that was not described");
        return interfaces[(int)index];
    }

    private Frame Packet(ReadOnlySpan<byte> body, PcapngBlock type)
    {
        Require(body.Length >= PacketHeaderBytes, "a packet's block is too short");
        var source = InterfaceAt(type == PcapngBlock.ObsoletePacket ? order.U16(body, 0) : order.U32(body, 0));
        var units = ((ulong)order.U32(body, 4) << 32) | order.U32(body, 8);
        var captured = order.U32(body, 12);
        Require(captured <= body.Length - PacketHeaderBytes, "a packet is longer than its block");
        var ticks = (Int128)units * TimeSpan.TicksPerSecond / source.UnitsPerSecond;
        return new()
        {
            Link = source.Link,
            Order = order,
            Time = TimeOf(ticks + ((Int128)source.OffsetSeconds * TimeSpan.TicksPerSecond)),
            Bytes = body.Slice(PacketHeaderBytes, (int)captured),
            CutBytes = CutBytes(order.U32(body, 16), captured),
        };
    }

    private Frame SimplePacket(ReadOnlySpan<byte> body)
    {
        Require(body.Length >= sizeof(uint), "a packet's block is too short");
        var source = InterfaceAt(0);
        var original = order.U32(body, 0);
        var captured = Math.Min(original, body.Length - sizeof(uint));
        if (source.SnapLength > 0)
            captured = Math.Min(captured, source.SnapLength);
        return new()
        {
            Link = source.Link,
            Order = order,
            Bytes = body.Slice(sizeof(uint), (int)captured),
            CutBytes = CutBytes(original, captured),
        };
    }

    private sealed record Interface(LinkType Link, uint SnapLength)
    {
        public Int128 UnitsPerSecond { get; init; } = 1_000_000;
        public long OffsetSeconds { get; init; }
    }
}
