using System.Formats.Asn1;
using System.Globalization;
using System.Text;

namespace VirtualPrinter.Capture;

/// <summary>An object identifier, such as 1.3.6.1.2.1.1.1.0.</summary>
internal sealed class SnmpName(string dotted)
{
    private readonly uint[] numbers = Array.ConvertAll(dotted.Split('.'), number => uint.Parse(number, CultureInfo.InvariantCulture));

    /// <summary>The order of a walk.</summary>
    public static Comparer<SnmpName> Order { get; } = Comparer<SnmpName>.Create((a, b) => a.numbers.AsSpan().SequenceCompareTo(b.numbers));

    public bool StartsWith(SnmpName prefix) => numbers.AsSpan().StartsWith(prefix.numbers);

    public override string ToString() => dotted;
}

/// <summary>SNMP's types in BER.</summary>
internal static class SnmpValues
{
    public static readonly byte[] NoSuchObject = [0x80, 0];
    public static readonly byte[] NoSuchInstance = [0x81, 0];
    public static readonly byte[] EndOfView = [0x82, 0];

    private static readonly Asn1Tag CounterTag = new(TagClass.Application, 1);
    private static readonly Asn1Tag TicksTag = new(TagClass.Application, 3);

    public static byte[] Number(int value) => Encode(writer => writer.WriteInteger(value));

    public static byte[] Octets(params byte[] value) => Encode(writer => writer.WriteOctetString(value));

    public static byte[] Text(string value) => Octets(Encoding.UTF8.GetBytes(value));

    public static byte[] Name(string dotted) => Encode(writer => writer.WriteObjectIdentifier(dotted));

    /// <summary>It wraps at 32 bits, as <see cref="Time"/> does.</summary>
    public static byte[] Counter(long value) => Encode(writer => writer.WriteInteger(value & uint.MaxValue, CounterTag));

    public static byte[] Time(TimeSpan value)
    {
        var hundredths = (long)(value.TotalSeconds * 100);
        return Encode(writer => writer.WriteInteger(hundredths & uint.MaxValue, TicksTag));
    }

    private static byte[] Encode(Action<AsnWriter> write)
    {
        var writer = new AsnWriter(AsnEncodingRules.BER);
        write(writer);
        return writer.Encode();
    }
}
