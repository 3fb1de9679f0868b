using System.Buffers.Binary;

namespace VirtualPrinter.EscPos;

/// <summary>
/// ENPC, by which Epson's SDK finds a printer and asks after it. A packet is "EPSON", Q or C (q or c in a reply), the device's
/// type and number, a function, a result and the payload's length. Bytes of unknown meaning are those of a TM-m30.
/// </summary>
internal sealed class Enpc : IDiscovery
{
    private const int HeaderBytes = 14;
    private const int KindAt = 5;
    private const int DeviceTypeAt = 6;
    private const int DeviceNumberAt = 7;
    private const int FunctionAt = 8;
    private const int ResultAt = 10;
    private const byte Query = (byte)'Q';
    private const byte Command = (byte)'C';

    // The items of GS I.
    private const int ModelId = 1;
    private const int TypeId = 2;
    private const int VersionId = 3;
    private const int MakerName = 66;
    private const int ModelName = 67;

    private enum DeviceType
    {
        Interface = 0,
        Printer = 3,
    }

    private enum Function
    {
        Identity = 0x0000,
        Status = 0x0010,
        BeforeJob = 0x0015,
        KeepConnection = 0x0016,
        Holder = 0x0017,
        SecurePrinting = 0x0131,
    }

    private enum Result
    {
        Fine = 0,
        NoDevice = 0xFFFE,
        Unsupported = 0xFFFF,
    }

    public int Port => 3289;

    public ModelNames NamesOf(Profile model) =>
        new(model.Identity.GetValueOrDefault(MakerName, "Generic"), model.Identity.GetValueOrDefault(ModelName, model.Name), "ESC/POS");

    // The query's own result and length are not checked: real printers answer one that has them wrong.
    public DiscoveryAnswer? Answer(ReadOnlySpan<byte> datagram, NetworkPrinter printer)
    {
        if (datagram.Length < HeaderBytes || !datagram.StartsWith("EPSON"u8) || datagram[KindAt] is not (Query or Command))
            return null;
        var outcome = Decide(datagram, printer);
        byte[] reply =
        [
            .. datagram[..ResultAt],
            .. FixedFields.BigEndian((int)outcome.Result),
            .. FixedFields.BigEndian(outcome.Payload.Length),
            .. outcome.Payload,
        ];
        reply[KindAt] = (byte)char.ToLowerInvariant((char)datagram[KindAt]);
        return new($"ENPC: {outcome.Question}", new(reply, outcome.Meaning));
    }

    private static byte[] Interface(NetworkPrinter printer)
    {
        const int NameBytes = 33;
        var name = FixedFields.Text("UB-EEAE083ENSN", NameBytes);
        return [.. name, 0x01, 0xFF, 0xFF, 0x15, 0, 0x02, 0, .. printer.Mac, 0, 0, 0, 1, 0, 0, 0, 1];
    }

    private static byte[] Network(NetworkPrinter printer) =>
        [
            0x01,
            .. printer.Mac,
            0x00,
            0x04,
            .. printer.Place.Address.GetAddressBytes(),
            .. printer.Place.Mask.GetAddressBytes(),
            .. printer.Place.Gateway.GetAddressBytes(),
            0x80,
            0x7C,
        ];

    /// <summary>Automatic status, a gap, and extended status.</summary>
    private static byte[] Status(DeviceState state)
    {
        const byte Online = 0x41;
        const byte Offline = 0x45;
        var extended = state.Offline ? Offline : Online;
        return [0x0E, .. StatusBytes.Automatic(state), 0xFF, 0xFF, 0xFF, 0xFF, BlockHeader.ExtendedStatus, extended, 0x40, 0];
    }

    private static byte Id(Profile model, int item) =>
        Convert.FromHexString(model.Identity.GetValueOrDefault(item, "00"))[0];

    private Outcome Decide(ReadOnlySpan<byte> header, NetworkPrinter printer)
    {
        var device = (DeviceType)header[DeviceTypeAt];
        var function = (Function)BinaryPrimitives.ReadUInt16BigEndian(header[FunctionAt..]);
        if (!Enum.IsDefined(device) || header[DeviceNumberAt] != 0)
            return new("another device", "No such device", [], Result.NoDevice);
        return (header[KindAt], device, function) switch
        {
            (Query, DeviceType.Interface, Function.Identity) => new("which interface?", "Its name and MAC", Interface(printer)),
            (Query, DeviceType.Interface, Function.Status) => new("which address?", $"{printer.Place.Address}", Network(printer)),
            (Query, DeviceType.Printer, Function.Identity) => Identity(printer.Model),
            (Query, DeviceType.Printer, Function.Status) => new("status?", $"{printer.State}", Status(printer.State)),
            (Query, DeviceType.Printer, Function.Holder) => new("who is connected?", $"{printer.Holder}", printer.Holder.GetAddressBytes()),
            (Query, DeviceType.Printer, Function.SecurePrinting) => new("secure printing?", "Off", [0]),
            (Command, DeviceType.Printer, Function.BeforeJob or Function.KeepConnection) => new("a job begins or ends", "Noted", []),
            _ => new($"function {(int)function:X4}", "Not supported", [], Result.Unsupported),
        };
    }

    private Outcome Identity(Profile model)
    {
        const int NameBytes = 128;
        var name = NamesOf(model).Model;
        byte[] payload = [0x00, 0x05, Id(model, ModelId), Id(model, TypeId), Id(model, VersionId), .. FixedFields.Text(name, NameBytes)];
        return new("which model?", name, payload);
    }

    private sealed record Outcome(string Question, string Meaning, byte[] Payload, Result Result = Result.Fine);
}
