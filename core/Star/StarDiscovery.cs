namespace VirtualPrinter.Star;

/// <summary>How Star's SDK finds a printer, on port 22222. Bytes of unknown meaning are those of a TSP100IIILAN.</summary>
internal sealed class StarDiscovery : IDiscovery
{
    private const string Signature = "STR_BCAST";
    private const int QueryBytes = 28;
    private const int SignatureBytes = 16;
    private const int VersionBytes = 8;
    private const int HeaderBytes = 34;
    private const int LengthBytes = 2;
    private const byte LanFraming = (byte)'0';
    private const byte Off = (byte)'0';
    private const byte On = (byte)'1';

    private static readonly byte[] QueryStart = [.. FixedFields.Text(Signature, SignatureBytes), .. "RQ"u8];
    private static readonly byte[] SettingsQuery = [ControlCodes.Gs, (byte)'1', 0];

    public int Port => 22222;

    public int StreamQueryBytes => SettingsQuery.Length;

    public ModelNames NamesOf(Profile model) => new("Star", CardOf(model).Model, "STAR");

    public DiscoveryAnswer? Answer(ReadOnlySpan<byte> datagram, NetworkPrinter printer)
    {
        if (datagram.Length < QueryBytes || !datagram.StartsWith(QueryStart))
            return null;
        var names = NamesOf(printer.Model);
        var reply = Assemble(Network(printer), Settings(printer.Model), Device(names), []);
        return new("Star search", new(reply, $"{names.Model} at {printer.Place.Address}"));
    }

    public DiscoveryAnswer? AnswerStream(ReadOnlySpan<byte> query, Profile model)
    {
        if (!query.SequenceEqual(SettingsQuery))
            return null;

        // The last is ASB, which is off on every new connection.
        byte[] settings = [LanFraming, StatusOnConnecting(model), Off];
        byte[] reply = [.. SettingsQuery, .. FixedFields.BigEndian(settings.Length), .. settings];
        return new("How is status sent?", new(reply, "The interface's status settings"));
    }

    /// <summary>A profile of the user's own goes by the built-in one that it extends.</summary>
    private static Card CardOf(Profile model) =>
        (model.Origin?.BuiltIn ?? model.Name) switch
        {
            "tsp100" => new("TSP100LAN", "V2.2", "TSP143IIILAN (STR_T-001)"),
            "mc-print3" => new("mC-Print3", "3.81", "MCP31 (STR-001)"),
            _ => new("TSP650", "V2.2", "TSP654 (STR_T-001)"),
        };

    /// <summary>NSB. A host that is promised a greeting waits for it.</summary>
    private static byte StatusOnConnecting(Profile model) => model.Status?.Greeting is null or Greeting.Never ? Off : On;

    /// <summary>The header has the whole length and where each section begins. A section begins with its own length.</summary>
    private static byte[] Assemble(params byte[][] sections)
    {
        List<byte> offsets = [];
        List<byte> body = [];
        foreach (var section in sections)
        {
            offsets.AddRange(FixedFields.BigEndian(HeaderBytes + body.Count));
            body.AddRange(FixedFields.BigEndian(LengthBytes + section.Length));
            body.AddRange(section);
        }

        return
        [
            .. FixedFields.Text(Signature, SignatureBytes),
            .. FixedFields.Text("RS1.0.1", VersionBytes),
            .. FixedFields.BigEndian(HeaderBytes + body.Count),
            .. offsets,
            .. body,
        ];
    }

    private static byte[] Network(NetworkPrinter printer)
    {
        var card = CardOf(printer.Model);
        return
        [
            .. FixedFields.Text(card.Name, length: 16),
            .. FixedFields.Text(card.Version, VersionBytes),
            .. FixedFields.Text(card.Version, VersionBytes),
            .. FixedFields.Text(" ", length: 8),
            .. FixedFields.Text("1", length: 2),
            .. printer.Mac,
            .. new byte[4],
            .. printer.Place.Address.GetAddressBytes(),
            .. FixedFields.Text("DHCP", length: 16),
            .. printer.Place.Mask.GetAddressBytes(),
            .. printer.Place.Gateway.GetAddressBytes(),
        ];
    }

    private static byte[] Settings(Profile model) =>
        [.. FixedFields.Text("1", length: 14), LanFraming, 0, StatusOnConnecting(model), 0, On, 0];

    private static byte[] Device(ModelNames names) =>
        [
            .. FixedFields.Text(names.Maker, length: 32),
            .. FixedFields.Text(names.CommandSet, length: 32),
            .. FixedFields.Text(names.Model, length: 64),
            .. FixedFields.Text("PRINTER", length: 32),
        ];

    /// <summary>A model's network interface, and the model's name as the interface gives it.</summary>
    private sealed record Card(string Name, string Version, string Model);
}
