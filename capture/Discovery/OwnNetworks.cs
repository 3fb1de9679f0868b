using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace VirtualPrinter.Capture;

/// <summary>One of this machine's IPv4 addresses, and the index of the network card that has it.</summary>
internal sealed record OwnNetwork(int Card, NetworkPlace Place)
{
    public IPAddress Broadcast => new([.. Place.Address.GetAddressBytes().Zip(Mask, (own, mask) => (byte)(own | ~mask))]);

    /// <summary>A network of one or two addresses has none to spare for broadcasts.</summary>
    public bool HasBroadcast => Mask[^1] < 0xFE;

    private byte[] Mask => Place.Mask.GetAddressBytes();

    public bool Contains(IPAddress address) => (this with { Place = Place with { Address = address } }).Broadcast.Equals(Broadcast);
}

/// <summary>This machine's IPv4 networks at one moment, and what follows from them for a UDP port.</summary>
internal sealed class OwnNetworks(IReadOnlyList<OwnNetwork> networks)
{
    private static readonly IPAddress LoopbackMask = new([255, 0, 0, 0]);

    public static OwnNetworks Read()
    {
        try
        {
            return new([.. NetworkInterface.GetAllNetworkInterfaces().SelectMany(NetworksOf)]);
        }
        catch (NetworkInformationException)
        {
            return new([]);
        }
    }

    /// <summary>What Linux must bind as well for a port on this one address to hear searches. Loopback and 0.0.0.0 need nothing.</summary>
    public IPAddress[] BroadcastsFor(IPAddress bound) =>
        !IPAddress.IsLoopback(bound) && Find(bound) is { HasBroadcast: true } network ? [network.Broadcast, IPAddress.Broadcast] : [];

    /// <summary>Where a datagram's sender reaches a port.</summary>
    /// <param name="bound">The port's address, which may be 0.0.0.0.</param>
    /// <param name="sentTo">The datagram's destination, which may be a broadcast address.</param>
    /// <param name="card">The index of the card that it came in by.</param>
    /// <param name="sender">Its source.</param>
    /// <returns>Null if it is a broadcast on a network that the port is not on.</returns>
    public NetworkPlace? PlaceFor(IPAddress bound, IPAddress sentTo, int card, IPAddress sender)
    {
        var isBroadcast = sentTo.Equals(IPAddress.Broadcast) || networks.Any(own => own.HasBroadcast && own.Broadcast.Equals(sentTo));
        if (!isBroadcast)
            return Find(sentTo)?.Place ?? new(sentTo, IPAddress.IsLoopback(sentTo) ? LoopbackMask : IPAddress.Broadcast, IPAddress.Any);
        var onCard = networks.Where(own => own.Card == card && (bound.IsAny() || own.Place.Address.Equals(bound))).ToList();
        return (onCard.Find(own => own.Contains(sender)) ?? onCard.FirstOrDefault())?.Place;
    }

    private static IEnumerable<OwnNetwork> NetworksOf(NetworkInterface card)
    {
        static bool IsFour(IPAddress address) => address.AddressFamily == AddressFamily.InterNetwork;
        var properties = card.GetIPProperties();
        var gateway = properties.GatewayAddresses.Select(entry => entry.Address).FirstOrDefault(IsFour) ?? IPAddress.Any;
        return properties
            .UnicastAddresses.Where(own => IsFour(own.Address))
            .Select(own => new OwnNetwork(properties.GetIPv4Properties().Index, new(own.Address, own.IPv4Mask, gateway)));
    }

    private OwnNetwork? Find(IPAddress address) => networks.FirstOrDefault(own => own.Place.Address.Equals(address));
}
