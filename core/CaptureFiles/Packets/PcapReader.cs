namespace VirtualPrinter.CaptureFiles;

/// <summary>The classic pcap format: one header, then a record for each packet.</summary>
internal sealed class PcapReader(CaptureInput input) : FrameReader(input)
{
    private const uint MicrosecondMagic = 0xA1B2C3D4;
    private const uint NanosecondMagic = 0xA1B23C4D;
    private const int FileHeaderBytes = 24;
    private const int RecordHeaderBytes = 16;

    private ByteOrder order;
    private LinkType link;
    private long nanosecondsPerUnit;

    public static bool Begins(ReadOnlySpan<byte> start) =>
        start.Length >= sizeof(uint) && (IsMagic(ByteOrder.Little.U32(start, 0)) || IsMagic(ByteOrder.Network.U32(start, 0)));

    protected override bool ReadFrame(out Frame frame)
    {
        frame = default;
        if (Input.Position == 0)
            ReadFileHeader();
        if (Input.IsAtEnd)
            return false;

        var header = Input.Take(RecordHeaderBytes);
        var seconds = order.U32(header, 0);
        var nanoseconds = order.U32(header, 4) * nanosecondsPerUnit;
        var captured = order.U32(header, 8);
        var original = order.U32(header, 12);
        frame = new()
        {
            Link = link,
            Order = order,
            Time = TimeOf((seconds * TimeSpan.TicksPerSecond) + (nanoseconds / TimeSpan.NanosecondsPerTick)),
            Bytes = Input.Take(captured),
            CutBytes = CutBytes(original, captured),
        };
        return true;
    }

    private static bool IsMagic(uint number) => number is MicrosecondMagic or NanosecondMagic;

    private void ReadFileHeader()
    {
        var header = Input.Take(FileHeaderBytes);
        order = new(IsBigEndian: IsMagic(ByteOrder.Network.U32(header, 0)));
        nanosecondsPerUnit = order.U32(header, 0) == NanosecondMagic ? 1 : 1000;

        // The upper half tells of a frame check sequence, which IP's own length leaves out anyway.
        link = (LinkType)(ushort)order.U32(header, 20);
    }
}
