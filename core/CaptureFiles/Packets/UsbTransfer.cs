namespace VirtualPrinter.CaptureFiles;

/// <summary>A device's endpoint. Those that send to the host have the top bit set.</summary>
internal readonly record struct UsbPipe(int Bus, int Device, byte Endpoint)
{
    public bool IsToHost => Endpoint >= 0x80;

    public bool SharesDevice(UsbPipe other) => Bus == other.Bus && Device == other.Device;

    /// <summary>As Wireshark writes it.</summary>
    public override string ToString() => $"{Bus}.{Device}.{Endpoint}";
}

/// <summary>A bulk transfer's submission or its completion. Data to the device is in the first, and data from it in the second.</summary>
internal readonly ref struct UsbTransfer
{
    private const byte Bulk = 3;

    /// <summary>The same in a submission and its completion.</summary>
    public ulong Id { get; init; }
    public UsbPipe Pipe { get; init; }
    public bool IsCompletion { get; init; }
    public bool HasFailed { get; init; }
    public ReadOnlySpan<byte> Payload { get; init; }

    /// <summary>How much was offered or, in a completion, carried. Null where the capture does not say.</summary>
    public long? Length { get; init; }

    public bool CarriesData => Pipe.IsToHost == IsCompletion && Length > 0;

    public static bool IsLink(LinkType link) => link is LinkType.Usbmon or LinkType.UsbmonMapped or LinkType.UsbPcap;

    public static bool TryRead(in Frame frame, out UsbTransfer transfer) =>
        frame.Link == LinkType.UsbPcap ? TryReadUsbPcap(frame.Bytes, out transfer) : TryReadUsbmon(frame, out transfer);

    private static bool TryReadUsbmon(in Frame frame, out UsbTransfer transfer)
    {
        transfer = default;
        var bytes = frame.Bytes;
        var headerBytes = frame.Link == LinkType.Usbmon ? 48 : 64;
        if (bytes.Length < headerBytes || bytes[9] != Bulk)
            return false;
        var stage = (char)bytes[8];
        var isRefused = stage == 'E';
        var length = isRefused ? 0 : frame.Order.U32(bytes, 32);
        transfer = new()
        {
            Id = frame.Order.U64(bytes, 0),
            Pipe = new(Bus: frame.Order.U16(bytes, 12), Device: bytes[11], Endpoint: bytes[10]),
            IsCompletion = stage != 'S',
            HasFailed = stage != 'S' && frame.Order.U32(bytes, 28) != 0,
            Payload = bytes.Slice(headerBytes, (int)Math.Min(length, bytes.Length - headerBytes)),
            Length = length,
        };
        return true;
    }

    private static bool TryReadUsbPcap(ReadOnlySpan<byte> bytes, out UsbTransfer transfer)
    {
        const int ShortestHeader = 27;
        transfer = default;
        if (bytes.Length < ShortestHeader || bytes[22] != Bulk)
            return false;
        var order = ByteOrder.Little;
        var headerBytes = order.U16(bytes, 0);
        if (headerBytes < ShortestHeader || headerBytes > bytes.Length)
            return false;
        var pipe = new UsbPipe(Bus: order.U16(bytes, 17), Device: order.U16(bytes, 19), Endpoint: bytes[21]);
        var isCompletion = (bytes[16] & 1) != 0;
        var length = order.U32(bytes, 23);
        transfer = new()
        {
            Id = order.U64(bytes, 2),
            Pipe = pipe,
            IsCompletion = isCompletion,
            HasFailed = isCompletion && order.U32(bytes, 10) != 0,
            Payload = bytes.Slice(headerBytes, (int)Math.Min(length, bytes.Length - headerBytes)),
            Length = isCompletion && !pipe.IsToHost ? null : length,
        };
        return true;
    }
}
