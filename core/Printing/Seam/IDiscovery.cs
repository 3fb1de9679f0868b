using System.Net;

namespace VirtualPrinter.Printing;

/// <summary>How a language's printers make themselves known on a network.</summary>
internal interface IDiscovery
{
    /// <summary>The UDP port that tills search on. They know no other.</summary>
    int Port { get; }

    /// <summary>The length of a query on the TCP port of the same number, or zero if there is no such port.</summary>
    int StreamQueryBytes => 0;

    ModelNames NamesOf(Profile model);

    /// <returns>Null if the datagram is no query of this protocol.</returns>
    DiscoveryAnswer? Answer(ReadOnlySpan<byte> datagram, NetworkPrinter printer);

    /// <summary>The same for the one query of a TCP connection.</summary>
    DiscoveryAnswer? AnswerStream(ReadOnlySpan<byte> query, Profile model) => null;
}

/// <summary>What a model calls itself, as in an IEEE 1284 device ID.</summary>
internal sealed record ModelNames(string Maker, string Model, string CommandSet);

/// <summary>What a query asked, in words, and the reply to it.</summary>
internal sealed record DiscoveryAnswer(string Question, Reply Reply);

/// <summary>An IPv4 address with its network. The gateway is 0.0.0.0 if there is none.</summary>
internal sealed record NetworkPlace(IPAddress Address, IPAddress Mask, IPAddress Gateway);

/// <summary>A printer as one till on the network sees it just now.</summary>
/// <param name="Model">Its profile.</param>
/// <param name="State">Its sensors, and whether it can take a job.</param>
/// <param name="Place">Where that till reaches it.</param>
/// <param name="Mac">Six bytes.</param>
/// <param name="Holder">The IPv4 address of the till that is connected to its raw port, or 0.0.0.0.</param>
internal sealed record NetworkPrinter(Profile Model, DeviceState State, NetworkPlace Place, byte[] Mac, IPAddress Holder);

internal static class FixedFields
{
    /// <summary>ASCII padded with NULs. Text that is too long is cut, so that one NUL always ends it.</summary>
    public static byte[] Text(string text, int length)
    {
        var field = new byte[length];
        System.Text.Encoding.ASCII.GetBytes(text.AsSpan(0, Math.Min(text.Length, length - 1)), field);
        return field;
    }

    public static byte[] BigEndian(int value) => [(byte)(value >> 8), (byte)value];
}
