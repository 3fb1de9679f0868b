using System.Text;

namespace VirtualPrinter.Tests;

public sealed class ReaderVersionTests
{
    private const string EposNamespace = "http://www.epson-pos.com/schemas/2011/03/epos-print";

    private static readonly string[] EposElements =
    [
        "<text>Crème brûlée&#9;€5.20&#10;</text>",
        """<text align="right" dw="true">TOTAL 9.10&#10;</text>""",
        """<text font="font_b" x="120">Oat milk</text>""",
        """<feed line="2"/>""",
        """<barcode type="code128" hri="below">{BHC-4711</barcode>""",
        """<barcode type="ean13">12</barcode>""",
        """<symbol type="qrcode_model_2">https://example.com/r/4711</symbol>""",
        """<image width="8" height="2">8A8=</image>""",
        """<page><area x="0" y="0" width="200" height="60"/><text>On a page</text></page>""",
        "<command>4b6977690a</command>",
        "<unknown>Plum</unknown>",
        "<text>Hot <b>tea</b></text>",
        "<pulse/>",
        """<cut type="feed"/>""",
    ];

    /// <summary>
    /// Stored readings are made again only when the reader's version rises. If this fails because the reading was meant to
    /// change, raise <see cref="Reading.CurrentReader"/> and put both new values here.
    /// </summary>
    [Fact]
    public void What_bytes_give_changes_only_with_the_readers_version()
    {
        var pages = CodePages.Names.Order(StringComparer.Ordinal).Select(name => $"{CodePages.UpperHalf(name)}");
        List<string> all = [SearchKeys.Fingerprint, .. pages];
        string[] profiles = ["generic-80", "generic-58", "tm-t88v", "tm-t20iii", "tp820", "yr0176", "tm-u220", "sunmi", "xprinter"];
        for (var seed = 0; seed < 300; seed++)
            all.Add(Read(Random(seed), profiles[seed % profiles.Length]));

        // Some of Star's jobs go to a printer of the other language.
        string[] starProfiles = ["tsp650", "mc-print3", "tsp100", "generic-80"];
        var starJobs = Enumerable.Range(0, 120).Select(StarStreams.RandomStar);
        all.AddRange(starJobs.Select((job, index) => Read(job, starProfiles[index % starProfiles.Length])));
        for (var seed = 0; seed < 40; seed++)
            all.Add(Read(RandomEpos(seed), profiles[seed % profiles.Length]));

        Assert.Equal((5, "95b4f0a297d54a2a"), (Reading.CurrentReader, Chain.Digest(string.Join('\n', all))[..16]));
    }

    [Theory]
    [InlineData("generic-80", "1D 28 41 02 00 00 02")]
    [InlineData("tsp650", "1B 3F 0A 00")]
    public void A_self_test_reads_the_same_in_every_release(string profile, string command)
    {
        var text = Receipt.Render(Bytes(command), profile).Text;
        Assert.Contains("Software: VirtualPrinter", text);
        Assert.DoesNotContain(typeof(Profile).Assembly.GetName().Version!.ToString(3), text);
    }

    private static string Read(byte[] bytes, string profile)
    {
        var draft = Jobs.Draft(bytes, sender: "till", start: PowerOn(profile));
        return $"{draft.Read().Reading} {string.Join(' ', SearchKeys.Of(draft.Link(Head.Genesis)).Order())}";
    }

    private static byte[] RandomEpos(int seed)
    {
        var elements = string.Concat(new Random(seed).GetItems(EposElements, 20));
        return Encoding.UTF8.GetBytes($"""<epos-print xmlns="{EposNamespace}">{elements}</epos-print>""");
    }
}
