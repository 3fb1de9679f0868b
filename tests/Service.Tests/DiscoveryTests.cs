using System.Net;

namespace VirtualPrinter.Tests;

/// <summary>Epson's and Star's searches, as recorded packets sent by unicast.</summary>
public sealed class DiscoveryTests
{
    private const string EpsonSearch = "'EPSONQ' 03 00 00 00 00 00 00 00";
    private const string EpsonStatus = "'EPSONQ' 03 00 00 10 00 00 00 00";
    private const string EpsonHolder = "'EPSONQ' 03 00 00 17 00 00 00 00";
    private const string StarSearch = "'STR_BCAST' 00*7 'RQ1.0.0' 00 00 1C 64 31";

    private static readonly string Address = Asker.OwnAddress(32);
    private static readonly string AddressBytes = Hex(IPAddress.Parse(Address).GetAddressBytes());
    private static readonly string Mac = Hex(Presence.MacOf(Environment.MachineName, "default"));

    [Theory]
    [InlineData(EpsonSearch, "'EPSONq' 03 00 00 00 00 00 00 85 00 05 20 02 64 'TM-T88V' 00*121")]
    [InlineData("'EPSONQ' 03 00 00 00 10 00 00 00 00 00", "'EPSONq' 03 00 00 00 00 00 00 85 00 05 20 02 64 'TM-T88V' 00*121")]
    [InlineData(EpsonStatus, "'EPSONq' 03 00 00 10 00 00 00 0D 0E 14 00 00 0F FF FF FF FF 39 41 40 00")]
    [InlineData(
        "'EPSONQ' 00*8",
        "'EPSONq' 00*7 36 'UB-EEAE083ENSN' 00*19 01 FF FF 15 00 02 00 {mac} 00 00 00 01 00 00 00 01"
    )]
    [InlineData("'EPSONQ' 00 00 00 10 00*4", "'EPSONq' 00 00 00 10 00 00 00 17 01 {mac} 00 04 {address} FF 00 00 00 00*4 80 7C")]
    [InlineData("'EPSONC' 03 00 00 15 00 00 00 01 00", "'EPSONc' 03 00 00 15 00*4")]
    [InlineData("'EPSONC' 03 00 00 16 00*4", "'EPSONc' 03 00 00 16 00*4")]
    [InlineData("'EPSONC' 03 00 00 12 00*4", "'EPSONc' 03 00 00 12 FF FF 00 00")]
    [InlineData("'EPSONQ' 02 00 00 00 00*4", "'EPSONq' 02 00 00 00 FF FE 00 00")]
    public async Task Epsons_queries(string query, string reply)
    {
        await using var rig = await Start("tm-t88v");
        using var asker = new Asker(IPEndPoint.Parse(Address + ":3289"));
        Assert.Equal(Filled(reply), await asker.Ask(query));
    }

    [Fact]
    public async Task Epsons_status_and_holder_are_live_and_a_repeated_search_is_folded()
    {
        await using var rig = await Start("generic-80");
        using var asker = new Asker(rig.Udp("discovery"));
        for (var round = 0; round < 5; round++)
            await asker.Ask(EpsonSearch);
        var traffic = rig.Printer.Traffic.Entries().Select(entry => $"{entry.Meaning} x{entry.Count}");
        Assert.Equal(["ENPC: which model? x5", "TM-T20 x5"], traffic);

        using (var first = await Till.Connect(rig.Tcp, from: "127.0.0.7"))
        {
            await first.Ask("10 04 01");
            Assert.EndsWith("00 04 7F 00 00 07", await asker.Ask(EpsonHolder));
            using var own = await Till.Connect(rig.Tcp, from: "127.0.0.1");
            await own.Ask("10 04 01");
            Assert.EndsWith("00 04 7F 00 00 01", await asker.Ask(EpsonHolder));
        }

        await Eventually(() => rig.Printer.Sessions.Count == 0);
        Assert.EndsWith("00 04 00 00 00 00", await asker.Ask(EpsonHolder));
        await rig.Set("cover=open");
        Assert.EndsWith("0E 3C 00 00 0F FF FF FF FF 39 45 40 00", await asker.Ask(EpsonStatus));
        Assert.Empty(rig.Jobs());
    }

    [Fact]
    public async Task Stars_search_gets_the_reply_of_a_TSP100()
    {
        await using var rig = await Start("tsp100");
        using var asker = new Asker(IPEndPoint.Parse(Address + ":22222"));
        asker.Send(Bytes(EpsonSearch));
        var expected =
            "'STR_BCAST' 00*7 'RS1.0.1' 00 01 2E 00 22 00 74 00 8A 01 2C "
            + "00 52 'TSP100LAN' 00*7 'V2.2' 00*4 'V2.2' 00*4 20 00*7 31 00 {mac} 00*4 {address} 'DHCP' 00*12 FF 00 00 00 00*4 "
            + "00 16 31 00*13 30 00 31 00 31 00 "
            + "00 A2 'Star' 00*28 'STAR' 00*28 'TSP143IIILAN (STR_T-001)' 00*40 'PRINTER' 00*25 00 02";
        Assert.Equal(Filled(expected), await asker.Ask(StarSearch));
        Assert.Equal("1D 31 00 00 03 30 31 30", await Till.Print(IPEndPoint.Parse(Address + ":22222"), Bytes("1D 31 00")));
        Assert.Equal("", await Till.Print(IPEndPoint.Parse(Address + ":22222"), Bytes("1D")));
        Assert.Empty(rig.Jobs());
    }

    [Fact]
    public async Task A_Star_model_that_never_greets_promises_no_greeting()
    {
        await using var rig = await Start("mc-print3");
        Assert.Equal("1D 31 00 00 03 30 30 30", await Till.Print(rig.Port("discovery-tcp"), Bytes("1D 31 00")));
    }

    [Fact]
    public async Task A_second_printer_on_the_address_is_refused_with_the_remedy_and_so_is_one_without_IPv4()
    {
        await using var rig = await Start("generic-80");
        var refusal = await Assert.ThrowsAsync<PortException>(() => Start("tm-t88v"));
        Assert.Contains("give each printer an IP address of its own", refusal.Message);
        Assert.Throws<InputException>(new PrinterConfig { Discovery = true, Tcp = "off" }.Check);
        Assert.Throws<InputException>(new PrinterConfig { Discovery = true, Tcp = "[::1]:0" }.Check);
    }

    [Theory]
    [InlineData("tm-t88v", EpsonSearch)]
    [InlineData("tp820", EpsonStatus)]
    [InlineData("mc-print3", StarSearch)]
    public void No_datagram_fails_it_and_no_reply_is_answered(string profile, string query)
    {
        var model = BuiltIn.Profiles.Load(profile, null);
        var discovery = model.Language.Discovery!;
        var place = new NetworkPlace(IPAddress.Loopback, IPAddress.Broadcast, IPAddress.Any);
        var printer = new NetworkPrinter(model, new(), place, new byte[6], IPAddress.Any);
        var answered = 0;
        Mutations.Check(
            3000,
            [Bytes(query)],
            datagram =>
            {
                if (discovery.Answer(datagram, printer) is not { } answer)
                    return;
                answered++;
                Assert.Null(discovery.Answer(answer.Reply.Bytes, printer));
            }
        );
        Assert.True(answered > 50, $"Only {answered} were answered.");
    }

    [Theory]
    [InlineData("0.0.0.0", "255.255.255.255", 2, "192.0.2.50", "192.0.2.7")]
    [InlineData("0.0.0.0", "255.255.255.255", 2, "198.51.100.50", "198.51.100.7")]
    [InlineData("0.0.0.0", "203.0.113.127", 3, "203.0.113.50", "203.0.113.7")]
    [InlineData("0.0.0.0", "192.0.2.8", 2, "192.0.2.50", "192.0.2.8")]
    [InlineData("192.0.2.8", "192.0.2.255", 2, "192.0.2.50", "192.0.2.8")]
    [InlineData("192.0.2.8", "255.255.255.255", 3, "203.0.113.50", null)]
    public void A_reply_names_the_address_that_its_asker_can_reach(string bound, string sentTo, int card, string sender, string? named)
    {
        var place = Networks().PlaceFor(IPAddress.Parse(bound), IPAddress.Parse(sentTo), card, IPAddress.Parse(sender));
        Assert.Equal(named, place?.Address.ToString());
    }

    [Theory]
    [InlineData("203.0.113.7", "203.0.113.127 255.255.255.255")]
    [InlineData("127.0.0.1", "")]
    [InlineData("0.0.0.0", "")]
    public void Only_a_port_on_one_LAN_address_binds_broadcast_addresses_too(string bound, string others) =>
        Assert.Equal(others, string.Join<IPAddress>(' ', Networks().BroadcastsFor(IPAddress.Parse(bound))));

    private static OwnNetworks Networks()
    {
        static OwnNetwork Own(int card, string address, string mask = "255.255.255.0") =>
            new(card, new(IPAddress.Parse(address), IPAddress.Parse(mask), IPAddress.Any));
        return new([
            Own(1, "127.0.0.1", "255.0.0.0"),
            Own(2, "192.0.2.7"),
            Own(2, "192.0.2.8"),
            Own(2, "198.51.100.7"),
            Own(3, "203.0.113.7", "255.255.255.128"),
        ]);
    }

    private static Task<Rig> Start(string profile) =>
        Rig.Start(
            new()
            {
                Profile = profile,
                Tcp = Address + ":0",
                Discovery = true,
            }
        );

    private static string Filled(string spelled) => Hex(Bytes(spelled.Replace("{mac}", Mac).Replace("{address}", AddressBytes)));
}
