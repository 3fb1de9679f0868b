using System.Formats.Asn1;
using System.Numerics;

namespace VirtualPrinter.Capture;

internal enum SnmpVersion
{
    V1 = 0,
    V2c = 1,
}

/// <summary>The tag of a message's protocol data unit.</summary>
internal enum SnmpOperation
{
    Get = 0,
    GetNext = 1,
    Response = 2,
    Set = 3,
    GetBulk = 5,
}

internal enum SnmpError
{
    None = 0,
    TooBig = 1,
    NoSuchName = 2,
    NoAccess = 6,
}

/// <summary>An object's name and its value in BER.</summary>
internal sealed record SnmpBinding(SnmpName Name, byte[] Value)
{
    public byte[] Encode()
    {
        var writer = new AsnWriter(AsnEncodingRules.BER);
        using (writer.PushSequence())
        {
            writer.WriteObjectIdentifier(Name.ToString());
            writer.WriteEncodedValue(Value);
        }

        return writer.Encode();
    }
}

/// <summary>A request in SNMP v1 (RFC 1157) or v2c (RFC 3416), and the encoding of replies to it.</summary>
internal sealed record SnmpMessage
{
    /// <summary>What fits in one Ethernet frame. It limits requests and replies alike.</summary>
    public const int LongestBytes = 1472;

    public required SnmpVersion Version { get; init; }
    public required byte[] Community { get; init; }
    public required SnmpOperation Operation { get; init; }

    /// <summary>In BER, to be sent back as it came.</summary>
    public required byte[] Id { get; init; }
    public required int NonRepeaters { get; init; }
    public required int MostRepetitions { get; init; }
    public required IReadOnlyList<SnmpBinding> Bindings { get; init; }

    /// <returns>Null for anything but a well-formed request.</returns>
    public static SnmpMessage? Read(byte[] datagram)
    {
        try
        {
            return datagram.Length <= LongestBytes && Parse(datagram) is { IsRequest: true } message ? message : null;
        }
        catch (Exception e) when (e is AsnContentException or OverflowException)
        {
            return null;
        }
    }

    /// <param name="bindings">The answers.</param>
    /// <param name="error">What went wrong.</param>
    /// <param name="position">Which binding it concerns, counted from 1.</param>
    public byte[] Reply(IEnumerable<SnmpBinding> bindings, SnmpError error = SnmpError.None, int position = 0)
    {
        var writer = new AsnWriter(AsnEncodingRules.BER);
        using (writer.PushSequence())
        {
            writer.WriteInteger((int)Version);
            writer.WriteOctetString(Community);
            using (writer.PushSequence(new(TagClass.ContextSpecific, (int)SnmpOperation.Response)))
            {
                writer.WriteEncodedValue(Id);
                writer.WriteInteger((int)error);
                writer.WriteInteger(position);
                using (writer.PushSequence())
                {
                    foreach (var binding in bindings)
                        writer.WriteEncodedValue(binding.Encode());
                }
            }
        }

        return writer.Encode();
    }

    private bool IsRequest =>
        Operation is SnmpOperation.Get or SnmpOperation.GetNext or SnmpOperation.Set
        || (Operation == SnmpOperation.GetBulk && Version == SnmpVersion.V2c);

    private static SnmpMessage? Parse(byte[] datagram)
    {
        var message = new AsnReader(datagram, AsnEncodingRules.BER).ReadSequence();
        var version = (SnmpVersion)ReadNumber(message);
        if (!Enum.IsDefined(version))
            return null;
        var community = message.ReadOctetString();
        var tag = message.PeekTag();
        if (tag.TagClass != TagClass.ContextSpecific)
            return null;
        var unit = message.ReadSequence(tag);
        var id = unit.PeekEncodedValue().ToArray();
        _ = ReadNumber(unit);
        return new()
        {
            Version = version,
            Community = community,
            Operation = (SnmpOperation)tag.TagValue,
            Id = id,
            NonRepeaters = ReadNumber(unit),
            MostRepetitions = ReadNumber(unit),
            Bindings = ReadBindings(unit.ReadSequence()),
        };
    }

    // Some managers pad a number with leading zeros, which the reader's own method refuses.
    private static int ReadNumber(AsnReader reader)
    {
        if (reader.PeekTag() != Asn1Tag.Integer)
            throw new AsnContentException();
        var number = new BigInteger(reader.PeekContentBytes().Span, isBigEndian: true);
        reader.ReadEncodedValue();
        return (int)BigInteger.Clamp(number, int.MinValue, int.MaxValue);
    }

    private static List<SnmpBinding> ReadBindings(AsnReader list)
    {
        List<SnmpBinding> bindings = [];
        while (list.HasData)
        {
            var pair = list.ReadSequence();
            bindings.Add(new(new(pair.ReadObjectIdentifier()), pair.ReadEncodedValue().ToArray()));
        }

        return bindings;
    }
}
