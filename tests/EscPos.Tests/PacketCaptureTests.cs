using System.IO.Compression;
using System.Net;
using System.Text;
using static VirtualPrinter.Tests.Packets;

namespace VirtualPrinter.Tests;

public class PacketCaptureTests
{
    private const string Line = "\u001B@TOTAL 12.50\n";
    private const string Poll = "\u0010\u0004\u0001";
    private const string LpdJob = "\u0002raw\n\u00024 cfA1h\nPme\n\0\u00036 dfA1h\nfirst\n\0\u00030 dfB1h\n\0\u00037 dfC1h\nsecond\n\0";

    private static readonly byte[][] Opening = [ToPrinter(0, Syn), ToTill(0, SynAck, ack: 1)];
    private static readonly DateTime FirstTime = DateTime.UnixEpoch.AddSeconds(FirstSecond);

    private static StreamFile Read(byte[] file, int? stream = null) => PacketCapture.Read(() => new MemoryStream(file), stream);

    private static CapturedStreams List(byte[] file) => PacketCapture.List(new MemoryStream(file));

    private static string Text(StreamFile file) => Encoding.Latin1.GetString(file.Bytes);

    private static string[] Talk(StreamFile file) =>
        [.. file.Conversation!.Exchanges.Select(each => $"{each.At?.TotalMilliseconds} {each.Direction} {Text(new(each.Bytes))}")];

    private static string Tshark(byte[] file, params string[] arguments)
    {
        using var scratch = new Scratch();
        return Tools.Run("tshark", ["-n", "-r", scratch.Write("capture", file), .. arguments]);
    }

    /// <summary>What the first side sent in each stream, by tshark.</summary>
    private static List<string> Followed(byte[] file, params int[] streams) =>
        [
            .. Tshark(file, ["-q", .. streams.Reverse().SelectMany(stream => (string[])["-z", $"follow,tcp,raw,{stream}"])])
                .Split("Follow: ")
                .Skip(1)
                .Select(report => string.Concat(report.Split('\n').Where(line => line.All(char.IsAsciiHexDigit)))),
        ];

    private static IEnumerable<byte[]> Links()
    {
        var tcp = Tcp(50000, 9100, 1, Push, Line);
        var ip = Ipv4(tcp);
        byte[] macs = [2, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 1];
        byte[] hopByHop = [60, 0, 1, 4, 0, 0, 0, 0];
        byte[] destination = [6, 1, 1, 12, .. new byte[12]];
        yield return Pcap([[.. macs, 8, 0, .. Ipv4(tcp, optionWords: 2), 0, 0, 0, 0]], link: 1);
        yield return Pcap([[.. macs, 0x88, 0xA8, 0, 5, 0x81, 0, 0, 6, 8, 0, .. ip]], link: 1, isBig: true);
        yield return Pcap([[2, 0, 0, 0, .. ip]], link: 0, isNano: true);
        yield return Pcap([[0, 0, 0, 1, 0, 6, .. new byte[8], 8, 0, .. ip]], link: 113, isBig: true, isNano: true);
        yield return Pcap([[0x86, 0xDD, 0, 0, 0, 0, 0, 1, 0, 1, 0, 6, .. new byte[8], .. Ipv6(6, tcp)]], link: 276);
        yield return Pcap([[.. macs, 8, 0, .. ip[..2], 0, 0, .. ip[4..]]], link: 1);
        yield return Pcap([Ipv6(0, [.. hopByHop, .. destination, .. tcp])]);
        yield return Pcap([Ipv4(tcp[24..], fragment: 3), Ipv4(tcp[..24], fragment: 0x2000)]);
        yield return Pcap([Ipv6(44, [6, 0, 0, 1, 0, 0, 0, 9, .. tcp[..24]]), Ipv6(44, [6, 0, 0, 24, 0, 0, 0, 9, .. tcp[24..]])]);
        yield return Section(isBig: true, (0, ip));
    }

    /// <summary>Connections on three reused ports, with wrapping numbers and shuffled, repeated and overlapping segments.</summary>
    private static (byte[] File, List<string> Sent) Unruly(int connections)
    {
        var random = new Random(1);
        List<byte[]> frames = [];
        List<string> sent = [];
        for (var i = 0; i < connections; i++)
        {
            var port = 50000 + (i % 3);
            var first = uint.MaxValue - (7L * i);
            var text = string.Concat(Enumerable.Range(0, 200).Select(_ => (char)random.Next(32, 127)));
            var repeats = Enumerable.Range(0, 4).Select(_ => random.Next(180));
            int[] starts = [.. Enumerable.Range(0, 10).Select(part => 20 * part), .. repeats];
            random.Shuffle(starts);
            frames.AddRange(ToPrinter(first - 1, Syn, till: port), ToTill(1000 * i, SynAck, first, till: port));
            frames.AddRange(starts.Select(at => Ipv4(Tcp(port, 9100, first + at, Push, text.Substring(at, 20), ack: (1000 * i) + 1))));
            frames.Add(ToTill((1000 * i) + 1, Fin, first + text.Length, till: port));
            sent.Add(text);
        }

        return (Pcap(frames), sent);
    }

    private static byte[] Usbmons(int link, int header) =>
        Pcap(
            [
                Usbmon(header, 'S', 2, "USBC a disk's command", device: 3),
                Usbmon(header, 'S', 1, Line),
                Usbmon(header, 'C', 1, "", length: 8),
                Usbmon(header, 'S', 1, Line[8..]),
                Usbmon(header, 'C', 1, "", length: 6),
                Usbmon(header, 'S', 0x82, "", length: 64),
                Usbmon(header, 'C', 0x82, "\u0012"),
            ],
            link
        );

    private static byte[] UsbPcaps() =>
        Pcap([UsbPcap(false, 1, Line), UsbPcap(true, 1, ""), UsbPcap(false, 0x82, ""), UsbPcap(true, 0x82, "\u0012")], link: 249);

    private static IEnumerable<byte[]> Lpd(string job, int size) =>
        job.Chunk(size)
            .Select((part, i) => ToPrinter(1 + (i * size), Push, new(part), printer: 515))
            .Prepend(ToPrinter(0, Syn, printer: 515));

    private static byte[] Gzip(byte[] file)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(file);
        return packed.ToArray();
    }

    private static (Conversation Conversation, byte[] File) Written(string till)
    {
        var conversation = new Conversation(
            [
                new(TimeSpan.Zero, Direction.In, Latin(Poll)),
                new(TimeSpan.FromMilliseconds(12), Direction.Out, [0x12]),
                new(TimeSpan.FromSeconds(2), Direction.In, [.. Enumerable.Range(0, 100_001).Select(i => (byte)(i * 7))]),
            ],
            FirstTime
        );
        var file = new MemoryStream();
        PcapngWriter.Write(conversation, IPEndPoint.Parse(till), IPEndPoint.Parse("192.0.2.2:9100"), file);
        return (conversation, file.ToArray());
    }

    [Fact]
    public void Every_link_and_file_layout_gives_the_same_bytes() =>
        Assert.All(Links().Concat(Links().Select(Gzip)), file =>
        {
            Assert.True(PacketCapture.IsOne(file));
            Assert.Equal(Line, Text(Read(file)));
            Assert.InRange(Read(file).Conversation!.Began!.Value, FirstTime, FirstTime.AddMilliseconds(1));
        });

    [FactWith("tshark", "mergecap")]
    public void Tshark_reads_the_same_from_every_link()
    {
        using var scratch = new Scratch();
        var files = Links().Select((file, i) => scratch.Write($"{i}", file));
        Tools.Run("mergecap", ["-a", "-w", scratch["all"], .. files]);
        var merged = File.ReadAllBytes(scratch["all"]);
        var payloads = Tshark(merged, "-Y", "tcp", "-T", "fields", "-e", "tcp.payload").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(Links().Select(file => Convert.ToHexStringLower(Read(file).Bytes)), payloads);
        Assert.Equal([Line, Line], List(merged).Select(stream => Text(Read(merged, stream.Number))));
    }

    [Fact]
    public void Other_files_are_not_captures()
    {
        byte[][] others = [[], Latin("\n\r\r\nA receipt"), Gzip(Latin(Line)), [0x1F, 0x8B, 8, 0xFF]];
        Assert.All(others, file => Assert.False(PacketCapture.IsOne(file)));
        Assert.Contains("not a pcap", Assert.Throws<InputException>(() => Read(Latin(Line))).Message);
    }

    [Fact]
    public void Sections_have_their_own_byte_order_and_clocks()
    {
        byte[] file = [.. Section(false, (0, ToPrinter(1, Push, Poll))), .. Section(true, (512, ToTill(1, Push, 4, "\u0012")))];
        Assert.Equal([$"0 In {Poll}", "500 Out \u0012"], Talk(Read(file)));
    }

    [Fact]
    public void Shuffled_repeated_and_wrapping_segments_are_put_in_order()
    {
        var (file, sent) = Unruly(30);
        Assert.Equal(sent, List(file).Select(stream => Text(Read(file, stream.Number))));
        Assert.All(List(file), stream => Assert.Null(Read(file, stream.Number).Note));
        Assert.All(List(file), stream => Assert.Equal(200, stream.SentBytes));
    }

    [FactWith("tshark")]
    public void Streams_have_tsharks_numbers_and_bytes()
    {
        var (file, _) = Unruly(9);
        int[] numbers = [.. Enumerable.Range(0, 9)];
        Assert.Equal(Followed(file, numbers), numbers.Select(number => Convert.ToHexStringLower(Read(file, number).Bytes)));
    }

    [Fact]
    public void Early_bytes_wait_and_a_repeat_does_not_move_the_time()
    {
        var file = Pcap([.. Opening, ToPrinter(3, Push, "cd"), ToPrinter(1, Push, "ab"), ToPrinter(1, Push, "abXdef")]);
        Assert.Equal(["3 In ab", "3 In cd", "4 In ef"], Talk(Read(file)));
        Assert.Contains("other values", Read(file).Note);
    }

    [Fact]
    public void A_keep_alive_byte_is_not_data_and_fills_no_hole()
    {
        byte[][] frames = [ToPrinter(0, Ack, "?"), ToPrinter(1, Push, "ab"), ToPrinter(2, Ack, "\0"), ToPrinter(3, Push, "c")];
        var idle = Read(Pcap([.. Opening, .. frames]));
        Assert.Equal(("abc", null), (Text(idle), idle.Note));
        Assert.Equal("ab", Text(Read(Pcap([ToPrinter(8, Ack, "\0"), ToPrinter(9, Push, "ab")]))));
        var holed = Pcap([.. Opening, ToPrinter(1, Push, "a"), ToTill(1, Ack, 3), ToPrinter(2, Ack, "\0")]);
        Assert.Contains("1 at offset 1", Read(holed).Note);
    }

    [Fact]
    public void Holes_are_reported_at_the_start_within_and_at_the_end()
    {
        var file = Read(Pcap([.. Opening, ToPrinter(3, Push, "cd"), ToPrinter(8, Push, "h"), ToPrinter(13, Fin)]));
        Assert.Equal("cdh", Text(file));
        Assert.Contains("lacks 9 of the bytes that the till sent (2 at offset 0, 3 at offset 4, 4 at offset 8)", file.Note);
        Assert.Contains("(9 at offset 5)", Read(Pcap([.. Opening, ToPrinter(1, Push, Line)], snap: 45)).Note);
    }

    [Fact]
    public void A_file_that_is_cut_short_gives_what_it_has_and_says_so()
    {
        var file = Read(Pcap([.. Opening, ToPrinter(1, Push, Line), ToPrinter(15, Push, Line)])[..^3]);
        Assert.Equal(Line, Text(file));
        Assert.Contains("cut short", file.Note);
    }

    [Fact]
    public void A_gzip_file_that_is_cut_short_never_passes_for_whole()
    {
        var packed = Gzip(Pcap([.. Opening, .. Enumerable.Range(0, 20).Select(i => ToPrinter(1 + (14 * i), Push, Line))]));
        for (var length = packed.Length / 2; length < packed.Length; length++)
            Assert.Contains("cut short", List(packed[..length]).Note);
    }

    [Theory]
    [InlineData(9100, "text", false)]
    [InlineData(4000, Line, false)]
    [InlineData(4000, "text", true)]
    public void Without_a_handshake_the_printer_is_told_by_port_or_commands(int port, string sent, bool isGuessed)
    {
        var file = Read(Pcap([ToTill(1, Push, 1, "\u0012", printer: port), ToPrinter(1, Push, sent, printer: port)]));
        Assert.Equal(sent, Text(file));
        Assert.Contains("opening is not in the capture", file.Note);
        Assert.Equal(isGuessed, file.Note!.Contains("taken for the printer"));
    }

    [Fact]
    public void Of_a_connection_for_each_receipt_the_first_is_taken_and_the_rest_are_named()
    {
        byte[][] Connection(string text) => [.. Opening, ToPrinter(1, Push, text), ToPrinter(1 + text.Length, Fin)];
        byte[][] frames = [ToPrinter(1, Push, "GET /\n", printer: 80), .. Connection(Poll), .. Connection("one\n"), .. Connection("two\n")];
        Assert.Equal("one\n", Text(Read(Pcap(frames))));
        Assert.Contains("2 connections to 10.0.0.2:9100 (streams 2, 3). Only the first, stream 2,", Read(Pcap(frames)).Note);
        Assert.Equal("two\n", Text(Read(Pcap(frames), 3)));
        Assert.Contains("no stream 4", Assert.Throws<StreamChoiceException>(() => Read(Pcap(frames), 4)).Message);

        var twoPrinters = Pcap([.. frames, ToPrinter(1, Push, Line, printer: 9101)]);
        var refusal = Assert.Throws<StreamChoiceException>(() => Read(twoPrinters));
        Assert.Contains("4: tcp 10.0.0.1:50000 to 10.0.0.2:9101, 14 bytes", refusal.Message);
        Assert.EndsWith("Choose with --stream N.", refusal.Advice);
    }

    [Fact]
    public void A_receipt_stays_whole_among_more_connections_than_are_remembered()
    {
        var others = Enumerable.Range(10_000, (2 * TcpFlows.GenerationSize) + 10)
            .Select(port => ToPrinter(1, Push, "x", port, printer: 80));
        var file = Read(Pcap([.. Opening, ToPrinter(1, Push, "one\n"), .. others, ToPrinter(5, Push, "two\n")]));
        Assert.Equal("one\ntwo\n", Text(file));
        Assert.Contains("more conversations than can be listed", file.Note);
    }

    [Theory]
    [InlineData(LpdJob, "first\nsecond\n", "3 LPD data files")]
    [InlineData("\u0002raw\n\u00030 dfA1h\n\0open\n", "\0open\n", null)]
    [InlineData("\u0002raw\n\u0003125899906843000 dfA1h\nopen\n", "open\n", null)]
    [InlineData("\u0002raw\n\u00039 dfA1h\nhalf", "half", "after 4 of the 9")]
    [InlineData("\u0004raw\n", "", "no print data")]
    public void Lpd_gives_its_data_files_alone(string job, string data, string? note) =>
        Assert.All((int[])[1, 5, 1000], size =>
        {
            var file = Read(Pcap(Lpd(job, size)));
            Assert.Equal(data, Text(file));
            if (note is null)
                Assert.Null(file.Note);
            else
                Assert.Contains(note, file.Note);
        });

    [Fact]
    public void A_hole_in_an_lpd_file_lets_no_header_in()
    {
        var lost = 1 + LpdJob.IndexOf("irst", StringComparison.Ordinal);
        var file = Read(Pcap(Lpd(LpdJob, 1).Where((_, i) => i != lost)));
        Assert.Equal("frst\nsecond\n", Text(file));
        Assert.Contains("lacks 1 of", file.Note);
    }

    [Theory]
    [InlineData(189, 48)]
    [InlineData(220, 64)]
    public void Usbmon_gives_what_the_printer_took_and_its_replies(int link, int header)
    {
        var file = Read(Usbmons(link, header));
        Assert.Equal([$"0 In {Line[..8]}", $"2 In {Line[8..]}", "5 Out \u0012"], Talk(file));
        Assert.Contains("did not take 6", file.Note);
    }

    [Fact]
    public void UsbPcap_gives_both_sides() => Assert.Equal([$"0 In {Line}", "3 Out \u0012"], Talk(Read(UsbPcaps())));

    [FactWith("tshark")]
    public void Tshark_finds_the_same_usb_data() =>
        Assert.All((byte[][])[Usbmons(189, 48), Usbmons(220, 64), UsbPcaps()], file =>
        {
            var rows = Tshark(file, "-Y", "usb.capdata", "-T", "fields", "-e", "usb.dst", "-e", "usb.capdata");
            Assert.Contains($"{List(file)[^1].Printer}\t{Convert.ToHexStringLower(Latin(Line))}\n", rows);
            Assert.Contains("host\t12\n", rows);
        });

    [Theory]
    [InlineData("192.0.2.1:50000")]
    [InlineData("[2001:db8::1]:50000")]
    public void What_is_written_reads_back(string till)
    {
        var (conversation, file) = Written(till);
        var read = Read(file);
        Assert.Equal(conversation.Sent(), read.Bytes);
        Assert.Equal([$"0 In {Poll}", "12 Out \u0012"], Talk(read)[..2]);
        Assert.Equal((FirstTime, till, null), (read.Conversation!.Began, List(file)[0].Till, read.Note));
    }

    [TheoryWith("tshark")]
    [InlineData("192.0.2.1:50000")]
    [InlineData("[2001:db8::1]:50000")]
    public void Tshark_follows_what_is_written_and_finds_no_fault(string till)
    {
        var (conversation, file) = Written(till);
        Assert.Equal([Convert.ToHexStringLower(conversation.Sent())], Followed(file, 0));
        var faults = "tcp.analysis.flags || _ws.malformed || !(tcp.checksum.status == 1) || ip.checksum.status != 1";
        Assert.Equal("", Tshark(file, "-o", "tcp.check_checksum:TRUE", "-o", "ip.check_checksum:TRUE", "-Y", faults));
    }

    [Fact]
    public void Fuzzed_captures_are_read_or_refused_and_give_no_more_than_they_hold()
    {
        byte[][] samples = [.. Links(), Unruly(2).File, Gzip(Unruly(1).File), Pcap(Lpd(LpdJob, 9)), Usbmons(220, 64), UsbPcaps()];
        Mutations.Check(3000, samples, file =>
        {
            var most = file is [0x1F, 0x8B, ..] ? 1032 * file.Length : file.Length;
            foreach (var stream in List(file))
                Assert.InRange(Read(file, stream.Number).Conversation!.Exchanges.Sum(each => each.Bytes.Length), 0, most);
            Assert.InRange(Read(file).Bytes.Length, 0, most);
        });
    }
}
