using System.Text;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

public class PasteTests
{
    private const string IpAndTcp = "45 00 00 3C 00 01 40 00 40 06 00 00 0A 00 00 01 0A 00 00 02 C3 50 23 8C 00*8 50 18 20 00 00*4";

    public static TheoryData<string> Samples => [.. PasteSamples.All];

    private static StreamFile Read(string text, string? form = null) =>
        StreamFile.Read(Encoding.UTF8.GetBytes(text), BuiltIn.TellingPrefixes, form: form);

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_job_is_read_however_it_is_written_and_again_by_its_forms_name(string text)
    {
        var file = Read(text);
        Assert.True(Bytes(PasteSamples.Job).SequenceEqual(file.Bytes), $"{text}\n{file.HowRead} {file.Note} {Hex(file.Bytes)}");
        Assert.Equal(file.Bytes, Read(text, file.Form).Bytes);
    }

    [Theory]
    [InlineData("{0x1B, 0x64, 10}", "1B 64 0A")]
    [InlineData("0x1B, 0x64, 10", "1B 64 0A")]
    [InlineData("{0x1B, 'a', 1}", "1B 61 01")]
    [InlineData("[27, 97, '1']", "1B 61 31")]
    [InlineData("{033, 0144, 10}", "1B 64 0A")]
    [InlineData(@"'\x1b\x40 \x41-\x42'", "1B 40 ' A-B'")]
    [InlineData(@"\x1b\x40cafe", "1B 40 'cafe'")]
    [InlineData(@"'\x48\x69'", "'Hi'")]
    [InlineData(@"Joe's \x1b@\n", "4A 6F 65 27 73 20 1B 40 0A")]
    [InlineData(@"echo -e '\e@Hi'", "1B 40 'Hi' 0A")]
    [InlineData("0A0A 1B 40 0A", "0A 0A 1B 40 0A")]
    [InlineData("bytes([0x4A])", "4A")]
    [InlineData("new byte[] { 74 }", "4A")]
    [InlineData("Buffer.from([74, 75])", "4A 4B")]
    [InlineData("new Uint8Array([0x4A])", "4A")]
    [InlineData("[0x4A]", "4A")]
    [InlineData("b'J'", "4A")]
    [InlineData("I send:\n```\n1B 40 0A\n```\nIt's blank", "1B 40 0A")]
    [InlineData("```python\nb'\\x1b@'\n```", "1B 40")]
    public void What_only_looks_like_one_base_is_read_as_written(string text, string job) => Assert.Equal(Bytes(job), Read(text).Bytes);

    [Fact]
    public void Code_keeps_its_bases_in_a_hex_file() => Assert.Equal(Bytes("1B 64 0A"), Read("{0x1B, 0x64, 10}", "hex").Bytes);

    [FactWith(Tools.Pastes)]
    public void Every_example_paste_gives_its_job()
    {
        var job = File.ReadAllBytes(Path.Combine(Tools.PastesFolder, "receipt.bin"));
        Assert.All(
            Directory.GetFiles(Tools.PastesFolder, "*.txt"),
            path =>
            {
                var file = Read(File.ReadAllText(path));
                Assert.Equal(path.Contains("with-poll") ? [0x10, 0x04, 0x01, .. job] : job, file.Bytes);
                Assert.Null(file.Note);
            }
        );
    }

    [FactWith(Tools.Receipts)]
    public void Real_receipts_stay_text()
    {
        foreach (var line in File.ReadLines(Path.Combine(Tools.ReceiptsFolder, "sroie.jsonl")))
            Receipts_full_of_numbers_stay_text(string.Join('\n', JsonNode.Parse(line)!["lines"]!.AsArray()) + "\n");
    }

    [Theory]
    [InlineData("Order #27\nTable #45\n2 x 27.64\n")]
    [InlineData("0001 12 Cola 2.50\n0002 27 Fries 3.10\n")]
    [InlineData("0001  10  12.50\n0002  20  27.64\n")]
    [InlineData("LOTTO\n03 11 27 33 41 49\n05 27 45 46 47 48\nGood luck\n")]
    [InlineData("Date: 2026-12-19\nTime: 10:15:02\nSeat: 1B 40\nThank you\n")]
    [InlineData("10:15:02 Received 20\n10:15:03 Change 10\n")]
    [InlineData("Pizza (27, 64 cm) 12,50\nVAT 10%10.00 [1] <2>\n")]
    [InlineData("4006381333931  2  1.99\n4006381333948  1  0.99\n")]
    [InlineData("GS Mart\nFS 27 \"special\"\n")]
    [InlineData("Saved in C:\\export\\33\\new\n")]
    public void Receipts_full_of_numbers_stay_text(string text)
    {
        var file = Read(text);
        Assert.True(file is { Form: "binary", Note: null }, $"{file.HowRead} {file.Note}\n{text}");
        Assert.Equal(Encoding.UTF8.GetBytes(text), file.Bytes);
    }

    [Theory]
    [InlineData("<Buffer 1b 40 48 69 ... 20 more bytes>", "cut short")]
    [InlineData("Uint8Array(200) [ 27, 64, 72, ... 197 more items ]", "cut short")]
    [InlineData("new byte[] { 27, 64, 72,", "cut short")]
    [InlineData(@"b'\x1b@Hi", "cut short")]
    [InlineData("1B 40 48 6", "cut short")]
    [InlineData("write(3, \"\\33@Hi\"..., 90) = 90", "cut short")]
    [InlineData("> 2026/12/19 10:15:02.1  length=9 from=0 to=8\n 1b 40 48", "cut short")]
    [InlineData("> 2026/12/19 10:15:02.1  length=4 from=0 to=3\n.@Hi", "dots")]
    [InlineData("0010  1b 40 48 69   .@Hi", "missing")]
    [InlineData("0000  1b 40 48 69   .@Ho", "not their text")]
    [InlineData("0000000 401b 6948\n0000004", "--as hex")]
    [InlineData("TX: 1B 40 48 69 1B 40 48 69 1B 40 48 69 1B 40 48 69\nTX: 48 69 4G", "Line 2")]
    [InlineData(@"'\x1b@' + total + '\n'", "\"total\"")]
    [InlineData(@"'\x1b@' + '-' * 32", "\"*\"")]
    [InlineData("{ 0x1B, 0x21, 0x10 | 0x20 }", "\"|\"")]
    [InlineData("{ 0x1B, 0x64, 300 }", "\"300\"")]
    [InlineData(@"'\x1b@Café'", "UTF-8")]
    [InlineData("ESC d 10", "decimal")]
    [InlineData("ffff8800d5e1 3575914555 S Bo:1:005:1 -115 48 = 1b40544f 54414c20", "cut short")]
    [InlineData("byte[] cut = {0x1D, 0x56, 66, 0}; out.write(cut); out.write(cut);", "more than once")]
    [InlineData("out.write(new byte[]{27, 64, 72, 73}, 0, 2);", "not applied")]
    [InlineData(@"p.write('\x1b@'); p.feed(); p.write('Hi')", "feed()")]
    [InlineData(@"b'\x1b@Hello'[:4]", "a part of a string")]
    [InlineData("port.write(Buffer.from([0x1b,0x40])); port.write(Buffer.from('48690a', 'hex'))", "encoded")]
    [InlineData(@"$job = chr(27) . '@a\nb';", "single quotes")]
    [InlineData("[char]27 + \"@Hi`n\"", "PowerShell")]
    [InlineData("D/Printer( 1234): [27, 64, 72, 105, 10]", "looks like bytes")]
    [InlineData("0000  d4 c3 b2 a1 02 00 04 00   ........", "packet capture")]
    [InlineData("PK\u0003\u0004", "zip")]
    [InlineData("12\t1b40544f54414c0a", "first column")]
    [InlineData("1\t1b40544f54414c0a", "looks like bytes")]
    [InlineData("0000: 1b40 4869  .@Hi\n0004: 616e", "cut short")]
    [InlineData("> 000000 1b 40 48 69\n> 000004 0a", "offsets")]
    [InlineData("Follow: tcp,ascii\n4\n.@Hi", "dots")]
    public void What_is_in_doubt_is_said(string text, string said) => Assert.Contains(said, Read(text).Note);

    [Theory]
    [InlineData("1B 00 00*12 09 00 00 01 00 05 00 01 03 14 00 00 00")]
    [InlineData("00*8 'S' 03 01 05 01 00 '-' 00*17 14 00 00 00 14 00 00 00 00*8")]
    [InlineData("00*8 'S' 03 01 05 01 00 '-' 00*17 14 00 00 00 14 00 00 00 00*24")]
    [InlineData("02 00 00 00 " + IpAndTcp)]
    [InlineData("02*12 81 00 00 07 08 00 " + IpAndTcp)]
    [InlineData("00 04 00 01 00 06 02*8 08 00 " + IpAndTcp)]
    [InlineData("08 00 00*5 02 00 01 04 06 02*8 " + IpAndTcp)]
    public void A_dumped_frame_loses_its_headers_even_when_cut_short(string headers)
    {
        static StreamFile ReadDump(byte[] frame) => Read(string.Join('\n', frame.Chunk(16).Select((row, i) => $"{i * 16:x4}  {Hex(row)}")));
        var job = Bytes("1B 40 'TOTAL 12.50 EUR' 0A 0A 0A");

        var whole = ReadDump([.. Bytes(headers), .. job]);
        Assert.Equal(job, whole.Bytes);
        Assert.Null(whole.Note);

        var cut = ReadDump([.. Bytes(headers), .. job[..4]]);
        Assert.Equal(job[..4], cut.Bytes);
        Assert.Contains("cut short", cut.Note);
    }

    [Fact]
    public void Very_long_text_is_hex_or_plain_or_refused()
    {
        static string Long(string line) => string.Concat(Enumerable.Repeat(line, ((4 << 20) / line.Length) + 1));
        var row = "1b40" + new string('4', 60) + "\n";
        Assert.Equal(Long(row).Length / row.Length * 32, Read(Long(row)).Bytes.Length);
        Assert.Contains("plain text", Read(Long("TOTAL 12.50\n")).Note);
        Assert.Contains("4 MiB", Assert.Throws<InputException>(() => Read(Long("<ESC>@Hi<LF>\n"))).Message);
    }

    [Fact]
    public void Replies_and_times_make_a_conversation()
    {
        var file = Read("23:59:59.900 TX: 10 04 01\n00:00:00.150 RX: 16\n00:00:01.000 TX: 1B 40");
        Assert.Equal(Bytes("10 04 01 1B 40"), file.Bytes);
        Assert.Equal(
            [(0, Direction.In, "10 04 01"), (250, Direction.Out, "16"), (1100, Direction.In, "1B 40")],
            file.Conversation!.Exchanges.Select(one => ((int)one.At!.Value.TotalMilliseconds, one.Direction, Hex(one.Bytes)))
        );
    }

    [Fact]
    public void Another_reading_is_offered_and_can_be_chosen()
    {
        Assert.Equal(["hex", "octal", "binary"], Read("27 64 10").OtherForms);
        Assert.Equal([27, 64, 10], Read("27 64 10").Bytes);
        Assert.Equal([0x27, 0x64, 0x10], Read("27 64 10", "hex").Bytes);
        Assert.Equal(Bytes("40 1B 69 48"), Read("0000000 401b 6948\n0000004", "hex").Bytes);
        Assert.Equal(Bytes("1B 32 1D 76 30 00"), Read("ESC 2 GS v 0 0").Bytes);
        Assert.Contains("base64", Assert.Throws<InputException>(() => Read("1B", "morse")).Message);
        Assert.Contains("64 MiB", Assert.Throws<InputException>(() => Read("00000000: 1b40  .@\n*\n7f000000: 0a  .\n")).Message);
    }

    [Theory]
    [InlineData("01 00*39 ' EMF' 00*40", "EMF")]
    [InlineData("00 00 01 00 00*60 ' EMF' 00*40", "EMF")]
    [InlineData("'PK' 03 04 00*26 'FixedDocumentSequence.fdseq'", "XPS")]
    public void A_spool_file_is_named(string content, string kind)
    {
        Assert.Contains(kind, Assert.Throws<InputException>(() => StreamFile.Read(Bytes(content), BuiltIn.TellingPrefixes)).Message);
        Assert.Equal(Bytes(content), StreamFile.Read(Bytes(content), BuiltIn.TellingPrefixes, InputFormat.Binary).Bytes);
    }

    [Fact]
    public void A_mangled_paste_is_read_or_refused()
    {
        var random = new Random(16);
        var rounds = 5000 * int.Parse(Environment.GetEnvironmentVariable("VPRINTER_FUZZ") ?? "1");
        string[] seeds =
        [
            .. PasteSamples.All,
            "0000000 040033 060433\n0000004 000141\n0000005",
            "0000000 033   @  \\n\n0000003",
            "peer: 1\ntimestamp: 1.5\ndata: !!binary |\n  G0Ab\n",
            "0x0000:  4500 002b 1234 0000 ff06 9293 0a01 0101\n0x0010:  0a02 0202 c350 238c 0000 0000 0000 0000\n"
                + "0x0020:  5010 2000 5baf 0000 1b40 1b00 0000",
        ];
        for (var round = 0; round < rounds; round++)
        {
            var text = seeds[random.Next(seeds.Length)];
            for (var edits = random.Next(1, 5); edits > 0; edits--)
            {
                var donor = seeds[random.Next(seeds.Length)];
                var from = random.Next(donor.Length);
                var at = random.Next(text.Length + 1);
                var tail = random.Next(8) == 0 ? "" : text[Math.Min(text.Length, at + random.Next(4))..];
                text = text[..at] + donor[from..Math.Min(donor.Length, from + random.Next(6))] + tail;
            }

            var form = random.Next(3) == 0 ? StreamFile.Forms[random.Next(StreamFile.Forms.Count)] : null;
            var failure = Record.Exception(() => Assert.InRange(Read(text, form).Bytes.Length, 0, text.Length * 4));
            Assert.True(failure is null or InputException, $"{form}: {text}\n{failure}");
        }
    }
}
