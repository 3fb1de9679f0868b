using System.Text;

namespace VirtualPrinter.Tests;

public sealed class EposTests
{
    private const string Open = """<epos-print xmlns="http://www.epson-pos.com/schemas/2011/03/epos-print">""";

    private const string EveryElement = """
        <text lang="ja" dw="true" em="1" ul="true" x="12" linespc="40">領収書 😀&#10;</text><feed unit="9"/><feed line="2"/>
        <image width="8" height="2" align="right">/4E=</image><image width="2" height="1" mode="gray16">Dw==</image>
        <logo key1="48" key2="48"/><barcode type="code128" hri="both">{BAb\x31</barcode><barcode type="gs1_128">(01)0201234567890*</barcode>
        <symbol type="qrcode_micro" level="level_l">1</symbol><symbol type="gs1_databar_expanded_stacked" size="200">(10)1</symbol>
        <hline x1="1" x2="99" style="thin_double"/><vline-begin x="5"/><rotate-begin/><text rotate="1" color="none">a&#9;b&#10;</text>
        <page><area x="0" y="0" width="200" height="90"/><direction dir="top_to_bottom"/><position x="3" y="30"/><text y="40">p</text>
        <line x1="0" y1="0" x2="0" y2="9"/><rectangle x1="1" y1="1" x2="50" y2="50" style="thick"/></page><rotate-end/><vline-end x="5"/>
        <command>1b4501410a1b4c420c1b70001919</command><cut/><pulse/><sound repeat="2"/><layout type="label"/><recovery/><reset/>
        """;

    private static JobStart Start => Streams.PowerOn() with { Document = BuiltIn.Epos };

    [FactWith(Tools.StarCorpus, "zbarimg")]
    public void The_SDKs_receipt_has_the_facts_that_the_corpus_gives()
    {
        var receipt = new Receipt(File.ReadAllBytes(Path.Combine(Tools.StarCorpusFolder, "epos-sdk-receipt.xml")), Start);
        Assert.Empty(receipt.Diagnostics);
        Assert.Matches(@"HARBOUR CAFE\s+Order 4711\s+Flat white +3.40\nCrème brûlée +5.20\nTOTAL +€9.10\nPAID", receipt.Text);
        Assert.Equal(["HC-4711", "https://example.com/r/4711"], receipt.Scan());
        Assert.Equal(new Box(240, 0, 96, 48), receipt.List.Items[0].Box);
        Assert.Equal(1076, receipt.Dots().Inked().Count(dot => dot.Y < 48));
        Assert.Equal([528, 528, 516], receipt.List.Items.OfType<GlyphRun>().Select(run => run.Box.X).Where(x => x > 500));
        Assert.Equal((1, 1), (receipt.Cuts, receipt.DrawerPulses));
    }

    [Theory]
    [InlineData("""<text em="true" ul="1">A&#10;</text><text>B&#10;</text>""", "1B 45 01 1B 2D 01 'A' 0A 'B' 0A")]
    [InlineData("""<text dw="true" width="3" dh="1" reverse="true">A&#10;</text>""", "1D 21 21 1D 42 01 'A' 0A")]
    [InlineData("""<text font="font_b" align="right" linespc="50">A&#10;B</text><feed/>""", "1B 4D 01 1B 61 02 1B 33 32 'A' 0A 'B' 0A")]
    [InlineData("""<text rotate="true">A&#9;B</text><feed unit="70"/><feed line="2"/>""", "1B 7B 01 'A' 09 'B' 1B 4A 46 1B 64 02")]
    [InlineData("""<text>A</text><text align="right">&#10;B&#10;</text>""", "'A' 0A 'B' 0A")]
    [InlineData(
        """<image width="8" height="1" align="center">8A==</image><text>A&#10;</text>""",
        "1B 61 01 1D 76 30 00 01 00 01 00 F0 'A' 0A"
    )]
    [InlineData("""<barcode type="jan8" hri="above" width="2">1234567</barcode>""", "1D 48 01 1D 77 02 1D 6B 44 07 '1234567'")]
    [InlineData("""<barcode type="code128">{C\x0c\x22{B\\</barcode>""", "1D 6B 49 07 '{C' 0C 22 '{B' 5C")]
    [InlineData(
        """<symbol type="qrcode_model_2" level="default" height="0" size="0">A</symbol>""",
        "1D 28 6B 03 00 31 45 31 1D 28 6B 04 00 31 50 30 'A' 1D 28 6B 03 00 31 51 30"
    )]
    [InlineData(
        """<page><area x="8" y="0" width="99" height="80"/><direction dir="bottom_to_top"/><position x="5" y="40"/><text>A</text></page>""",
        "1B 4C 1B 57 08 00 00 00 63 00 50 00 1B 54 01 1B 24 05 00 1D 24 28 00 'A' 0C"
    )]
    [InlineData("""<text dh="1">A</text><command>42 1b4501</command><text>C&#10;</text>""", "1D 21 01 'AB' 1B 45 01 'C' 0A")]
    public void An_element_gives_the_dots_of_its_ESC_POS_command(string elements, string commands)
    {
        var dots = Draw(elements).Dots();
        Assert.NotEmpty(dots.Inked());
        Assert.Equal(Streams.Render(commands).Dots().Bits, dots.Bits);
    }

    [Theory]
    [InlineData("""<hline x1="10" x2="19" style="medium_double"/>""", "10,0 10x2 | 10,4 10x2")]
    [InlineData("""<vline-begin x="7" style="thick"/><feed unit="50"/><vline-end x="7"/><feed/>""", "7,0 3x50")]
    [InlineData("""<vline-begin x="7"/><feed unit="50"/>""", "7,0 1x50")]
    [InlineData("""<rotate-begin/><hline x1="0" x2="9"/><feed unit="19"/><rotate-end/>""", "566,19 10x1")]
    [InlineData("""<page><rectangle x1="5" y1="6" x2="24" y2="15"/><line x1="40" y1="2" x2="40" y2="9"/></page>""", "40,2 1x8 | 5,6 20x10")]
    public void Lines_lie_where_they_are_asked_for(string elements, string patches) => Assert.Equal(patches, Draw(elements).Patches());

    [Theory]
    [InlineData("""<image width="5" height="3">iFAg</image>""", "#...# .#.#. ..#..")]
    [InlineData("""<image width="5" height="3">iog=</image>""", "#...# .#.#. ..#..")]
    [InlineData("""<image width="5" height="3">ikQ=</image>""", "#...# .#.#. ..#..")]
    [InlineData("""<image width="5" height="3" mode="gray16">D/8A8PDw/w/w</image>""", "#...# .#.#. ..#..")]
    public void Images_are_read_padded_unpadded_and_in_tones(string image, string art) => Assert.Equal(art, Draw(image).Dots().Art(5, 3));

    [Fact]
    public void A_job_keeps_its_language_its_model_and_the_logo_that_it_used()
    {
        var logos = Store.Empty.With(Slots.NvGraphics + "AB", Blob.OfRows([0xFF], 8, 1));
        var start = Streams.PowerOn("generic-58") with { Document = BuiltIn.Epos, NonVolatile = logos };
        var body = Body("""<logo key1="65" key2="66" align="right"/>""");
        var blobs = new Receipt(body, start).NeededStart.Pack();
        var stored = JobStart.Unpack(blobs[0].Hash, hash => blobs.First(blob => blob.Hash == hash).Bytes, BuiltIn.Profiles);
        Assert.Equal("376,0 8x1", new Receipt(body, stored).Patches());
        Assert.Empty(new Receipt(body, stored).Diagnostics);
    }

    [Theory]
    [InlineData("<text>Ж &lt;cut/&gt; \\x1bp&#10;</text>", "Ж <cut/> \\x1bp\n")]
    [InlineData("<text>A&#27;p0&#29;V0B</text>", "A p0 V0B\n")]
    [InlineData("<text>A\u001DV0B</text>", "A V0B\n")]
    public void Text_never_becomes_a_command(string elements, string text)
    {
        var receipt = Draw(elements);
        Assert.Equal(text, receipt.Text);
        Assert.Empty(receipt.List.Marks);
    }

    [Theory]
    [InlineData("<note>Tea</note>", "bad-element", "Tea\n")]
    [InlineData("Tea", "bad-element", "Tea\n")]
    [InlineData("<reset/><text>Tea&#10;</text>", "skipped", "Tea\n")]
    [InlineData("""<text color="none">Tea&#10;</text>""", "skipped", "Tea\n")]
    [InlineData("""<barcode type="ean13">Tea</barcode>""", "bad-symbol", "[EAN-13: Tea]\n")]
    [InlineData("<text>Tea</text>", "unprinted", "Tea\n")]
    [InlineData("""<text width="9"/>""", "bad-element", "")]
    [InlineData("""<image width="65535" height="65535">AA==</image>""", "bad-element too-wide", "")]
    [InlineData("""<page><line x1="0" y1="0" x2="9" y2="9"/></page>""", "not-drawn", "")]
    public void What_is_not_drawn_is_reported_and_its_words_are_kept(string elements, string codes, string unprinted)
    {
        var receipt = Draw(elements);
        Assert.Empty(receipt.Dots().Inked());
        Assert.Equal((codes, unprinted), (receipt.Codes(), receipt.Unprinted));
    }

    [Theory]
    [InlineData("<text>Hot <b>tea</b>&#10;</text>", "bad-element")]
    [InlineData("<text>Hot <cut/>tea&#10;</text>", "bad-element")]
    [InlineData("<text>Hot <!-- b --><![CDATA[tea]]>&#10;</text>", "")]
    public void An_element_inside_text_is_reported_and_its_words_print(string elements, string codes)
    {
        var receipt = Draw(elements);
        Assert.Equal(("Hot tea\n", codes, 0), (receipt.Text, receipt.Codes(), receipt.Cuts));
    }

    [Fact]
    public void A_forced_document_only_signals()
    {
        var receipt = new Receipt("""<epos-print force="true"><text>Tea&#10;</text><pulse/><cut/></epos-print>"""u8, Start);
        Assert.Equal(("Tea\n", 0, 1), (receipt.Unprinted, receipt.Cuts, receipt.DrawerPulses));
    }

    [Theory]
    [InlineData("<epos-print><text>Tea & cake</text><text x='99'>3.40</text></epos-print>", "not well-formed")]
    [InlineData("<epos-print><text>Tea &amp; cake 3.40", "not well-formed")]
    [InlineData("<!DOCTYPE a [<!ENTITY e 'x'>]><epos-print><text>Tea &amp; cake 3.40&e;</text></epos-print>", "DTD")]
    [InlineData("<other>Tea &amp; cake 3.40</other>", "no epos-print")]
    [InlineData("<a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a>Tea &amp; cake 3.40", "16 deep")]
    public void A_malformed_document_is_refused_and_still_shows_its_words(string xml, string reason)
    {
        var body = Encoding.UTF8.GetBytes(xml);
        var fault = BuiltIn.Epos.Check(body).Fault!;
        Assert.Equal("SchemaError", fault.Code);
        Assert.Contains(reason, fault.Reason);
        Assert.Contains("Tea & cake 3.40", new Receipt(body, Start).Text);
        Assert.Equal("bad-document", new Receipt(body, Start).Codes());
    }

    [Fact]
    public void A_check_finds_polls_ids_and_oversize_requests()
    {
        var poll = "<Envelope><Header><parameter><printjobid>A1</printjobid></parameter></Header><Body><epos-print/></Body></Envelope>"u8;
        Assert.Equal(new() { IsEmpty = true, JobId = "A1" }, BuiltIn.Epos.Check(poll));
        Assert.Equal(new() { IsForced = true, Recovers = true }, BuiltIn.Epos.Check("<epos-print force='1'><recovery/></epos-print>"u8));
        Assert.Equal("RequestEntityTooLarge", BuiltIn.Epos.Check(new byte[(4 << 20) + 1]).Fault!.Code);
    }

    [Fact]
    public void The_listing_gives_each_element_its_bytes_and_its_dots()
    {
        string[] elements = ["<text a='>'>é😀\r\n</text >", "<e:feed xmlns:e='e'\r/>", "<hline x1='3'\n x2='4'></hline>"];
        byte[] body = [.. Encoding.UTF8.Preamble, .. Body(string.Join("<!-- <ü> -->", elements))];
        var listing = new CommandListing();
        _ = new Receipt(body, Start, listing);
        var listed = listing.Commands.FindAll(command => command.Name is "text" or "feed" or "hline");
        Assert.Equal(elements, listed.Select(command => Encoding.UTF8.GetString(body, command.Offset, command.Length)));
        Assert.Equal([new(0, 0, 36, 24), null, new Box(0, 60, 5, 1)], listed.Select(command => command.Box));
    }

    [Fact]
    public void A_file_that_is_mostly_hex_is_still_a_document()
    {
        var body = Body($"\n<command>\n{string.Concat(Enumerable.Repeat("1b 40 1b 61 01 48 69 0a\n", 30))}</command>\n");
        var file = StreamFile.Read(body, BuiltIn.TellingPrefixes, documentName: BuiltIn.DocumentName);
        Assert.Equal(body, file.Bytes);
        Assert.Null(file.Note);
    }

    [Fact]
    public void A_reprint_opens_no_drawer()
    {
        var copy = Reprints.WithoutPulses(Body("<pulse/><command>411b700019190a</command>"), Start);
        Assert.Equal(Body("<command>410A</command>"), copy);
    }

    [Fact]
    public void No_damage_makes_a_document_fail_or_leaves_a_byte_unlisted()
    {
        string[] values = ["0", "1", "255", "65535", "-1", "99999999999", "", "true", "none"];
        byte[] WithOddValues(Random random)
        {
            var parts = EveryElement.Split('"');
            for (var changes = 0; changes < 6; changes++)
                parts[1 + (2 * random.Next(parts.Length / 2))] = values[random.Next(values.Length)];
            return Body(string.Join('"', parts));
        }

        Assert.Null(BuiltIn.Epos.Check(Body(EveryElement)).Fault);
        Mutations.Check(
            quickRounds: 600,
            random => random.Next(2) == 0 ? WithOddValues(random) : Mutations.Damage(Body(EveryElement), random),
            body =>
            {
                var model = BuiltIn.Profiles.All[body.Length % BuiltIn.Profiles.All.Count];
                var start = JobStart.PowerOn(model) with { Document = BuiltIn.Epos };
                var listing = new CommandListing();
                var receipt = new Receipt(body, start, listing);
                Assert.NotEmpty(receipt.ToPng());
                Assert.Equal(body.Length, listing.Commands.Sum(command => command.Length));
                Assert.Equal(body.Length > 0 && BuiltIn.Epos.Check(body).Fault is not null, receipt.Codes().Contains("bad-document"));
                _ = Transcript.Of(body, start);
            }
        );
    }

    private static byte[] Body(string elements) => Encoding.UTF8.GetBytes($"{Open}{elements}</epos-print>");

    private static Receipt Draw(string elements) => new(Body(elements), Start);
}
