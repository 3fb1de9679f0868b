using System.Text.Json;

namespace VirtualPrinter.Tests;

/// <summary>Jobs from public clients, recorded and made anew. A client's Star job is held against its ESC/POS job.</summary>
public class StarClientTests
{
    private const string Link = "https://example.com/r/4711";

    private static byte[] Read(string name) => File.ReadAllBytes(Path.Combine(Tools.StarCorpusFolder, name));

    private static Receipt Recorded(string name, string? profile = null) => Receipt.Render(Read(name + ".bin"), profile);

    private static Dictionary<string, byte[]> Made(string client) =>
        JsonSerializer.Deserialize<Dictionary<string, byte[]>>(Tools.Run("node", "tests/Raster.Tests/star-clients.mjs", client))!;

    /// <summary>
    /// Each character that has ink, with its place along the line and its style. Captions belong to their barcodes, and
    /// clients choose other corners for a frame in each language.
    /// </summary>
    private static IEnumerable<string> Letters(Receipt receipt) =>
        from run in receipt.List.Items.OfType<GlyphRun>()
        from letter in run.Characters.Index()
        where letter.Item.CodePoint != ' ' && letter.Item.Length > 0
        let style = run.Style
        let isRule = letter.Item.CodePoint is >= Font.FirstRule and <= Font.LastRule
        select $"{(isRule ? '+' : (char)letter.Item.CodePoint)} {run.CellOf(letter.Index).X} {style.Advance} x{style.ScaleY} "
            + $"{style.Bold} {style.Reverse} {style.Underline > 0}";

    /// <summary>By their middles, since the sets of Code 128 are the client's choice in ESC/POS and the printer's in Star.</summary>
    private static IEnumerable<(string, string, int)> Symbols(Receipt receipt) =>
        receipt.List.Items.OfType<SymbolPicture>().Select(symbol => (symbol.Type, symbol.Payload, symbol.Box.X + symbol.Box.Right()));

    private static string Marks(Receipt receipt) => string.Join(' ', receipt.List.Marks.Select(mark => mark.Kind));

    /// <summary>What zbar finds anywhere on the paper, pictures included.</summary>
    private static string[] ScanPaper(Receipt receipt)
    {
        using var scratch = new Scratch();
        var found = Tools.Run("zbarimg", "-q", "--raw", "--nodbus", "-Si25.disable", scratch.Write("paper.png", receipt.ToPng()));
        return [.. found.Split('\n', StringSplitOptions.RemoveEmptyEntries).Order(StringComparer.Ordinal)];
    }

    [TheoryWith(Tools.StarCorpus, "zbarimg")]
    [InlineData("receiptline-starline", "tsp650", "HC-4711 " + Link, "PartialCut")]
    [InlineData("receiptline-starprnt", "mc-print3", "HC-4711 " + Link, "PartialCut")]
    [InlineData("receiptio-starprnt-session", "mc-print3", "HC-4711 " + Link, "PartialCut")]
    [InlineData("encoder-star", "tsp650", "4006381333931 " + Link, "PartialCut Pulse")]
    [InlineData("encoder-star", "mc-print3", "4006381333931 " + Link, "PartialCut Pulse")]
    [InlineData("thermal-starline", "tsp650", "HC-4711", "Pulse PartialCut Pulse")]
    public void A_recorded_job_shows_the_shared_facts(string name, string profile, string scanned, string marks)
    {
        var receipt = Recorded(name, profile);
        Assert.All(
            ["HARBOUR CAFE", "Order 4711", "Flat white", "3.40", "Crème brûlée", "5.20", "TOTAL", "€9.10"],
            words => Assert.Contains(words, receipt.Text)
        );
        var logo = Logos.ReadPicture(Read("logo.png"));
        Assert.Equal(1076, logo.Inked().Count());
        Assert.Equal(logo.Art(96, 48), receipt.Dots().Art(96, 48, x: 240));
        Assert.Equal(scanned.Split(' '), ScanPaper(receipt));
        Assert.Equal((marks, ""), (Marks(receipt), receipt.Unprinted));
    }

    [TheoryWith(Tools.StarCorpus)]
    [InlineData("receiptline-starline", "tsp650")]
    [InlineData("receiptline-starprnt", "mc-print3")]
    public void Receiptline_gives_the_same_dots_in_each_language(string name, string profile)
    {
        var star = Recorded(name, profile);
        var escPos = Recorded("receiptline-escpos");
        Assert.Equal(Letters(escPos), Letters(star));
        Assert.Equal(Symbols(escPos), Symbols(star));
        var images = star.List.Items.OfType<Picture>().Where(item => item is not SymbolPicture);
        Assert.Equal(1076 + 5056, images.Sum(image => image.Dots!.Inked().Count()));
        Assert.Empty(star.Diagnostics);
    }

    [FactWith(Tools.StarCorpus, "zbarimg", "ZXingReader")]
    public void The_encoder_gives_the_same_words_and_symbols_in_each_language()
    {
        var star = Recorded("encoder-star", "tsp650");
        var escPos = Recorded("encoder-escpos");
        Assert.Contains("€9.10", escPos.Text);
        Assert.Equal(Letters(escPos), Letters(star));
        Assert.Equal(Symbols(escPos), Symbols(star));
        Assert.Equal(["4006381333931", Link, "HC-4711-PDF"], star.Scan());
        Assert.Empty(star.Diagnostics);
    }

    [FactWith(Tools.StarCorpus, "zbarimg", "ZXingReader")]
    public void Node_thermal_printer_loses_its_qr_code_as_on_a_printer()
    {
        var star = Recorded("thermal-starline", "tsp650");
        Assert.Equal(Letters(Recorded("thermal-escpos")), Letters(star).SkipLast(Link.Length));
        Assert.Contains(Link, star.Text);
        Assert.Equal(["HC-4711", "HC-4711-PDF"], star.Scan());
        Assert.Equal("nothing-stored", star.Codes());
    }

    [FactWith(Tools.StarCorpus, "zbarimg")]
    public void The_graphic_job_is_the_same_picture_dot_for_dot()
    {
        var star = Recorded("receiptio-stargraphic", "tsp100");
        var dots = star.Dots().Inked().ToList();
        Assert.Equal((586, 20_079, "PartialCut", ""), (star.HeightDots, dots.Count, Marks(star), star.Codes()));
        Assert.Equal(Recorded("receiptio-escpos-image").Dots().Inked(), dots);
        Assert.Equal(Logos.ReadPicture(Read("receiptio-stargraphic.png")).Inked(), dots);
        Assert.Equal(["HC-4711", Link], ScanPaper(star));
    }

    [FactWith(Tools.StarCorpus, "zbarimg")]
    public void The_landscape_job_is_turned()
    {
        var star = Recorded("receiptio-starprnt-landscape", "mc-print3");
        Assert.Equal((32 * 12, "PartialCut"), (star.HeightDots, Marks(star)));
        Assert.Matches(@"HARBOUR CAFE\n(.*\n)*Crème brûlée +5.20\n(.*\n)*TOTAL +€9.10", star.Text);
        Assert.All(star.List.Items, item => Assert.Equal(Turn.Anticlockwise, item.Turn));
        Assert.Equal(1076, star.Dots().Inked().Count(dot => dot.X < 48));

        // The client puts the QR code 812 dots across paper of 576.
        Assert.Equal(["HC-4711"], ScanPaper(star));
        Assert.Contains("too-wide", star.Codes());
    }

    [TheoryWith(Tools.StarCorpus)]
    [InlineData("receiptline-escpos")]
    [InlineData("receiptio-escpos-image")]
    [InlineData("encoder-escpos")]
    [InlineData("thermal-escpos")]
    public void EscPos_on_a_Star_profile_is_drawn_with_a_hint(string name)
    {
        var receipt = Recorded(name, "tsp650");
        Assert.Contains(receipt.Diagnostics, diagnostic => diagnostic.Code == "language-hint");
        Assert.Equal(Recorded(name).Dots().Bits, receipt.Dots().Bits);
    }

    [TheoryWith("npm:receiptline", "npm:@point-of-sale/receipt-printer-encoder", "npm:node-thermal-printer", "zbarimg", "ZXingReader")]
    [InlineData("receiptline", "Żurek|Борщ|€21.50", "Z-77%/a|12345670|AB 12")]
    [InlineData("receiptline-kanji", "合計|ﾗｰﾒﾝ|¥980", "4901234567894")]
    [InlineData("encoder", "Smørrebrød|Борщ|£4.20", "AB-12|96385074|table 9|ticket 0042")]
    [InlineData("thermal", "Gemüse|Борщ|12.00", "ticket 0042")]
    public void A_client_gives_the_same_receipt_in_each_language(string client, string words, string scanned)
    {
        var jobs = Made(client);
        var escPos = Receipt.Render(jobs["generic-80"]);
        foreach (var (profile, bytes) in jobs.Where(job => job.Key != "generic-80"))
        {
            var star = Receipt.Render(bytes, profile);
            Assert.All(words.Split('|'), word => Assert.Contains(word, star.Text));
            Assert.Equal(Letters(escPos), Letters(star));
            Assert.Equal(escPos.Symbols, star.Symbols);
            Assert.Equal(scanned.Split('|'), star.Scan());
            Assert.Equal((escPos.Cuts, ""), (star.Cuts, star.Codes()));
        }
    }

    [FactWith("npm:@point-of-sale/star-graphics-printer-encoder")]
    public void The_graphics_encoder_gives_its_picture_back()
    {
        var jobs = Made("graphics");
        var picture = Bitmap.FromRows(jobs["picture"], 576, 30).Inked().ToList();
        var star = Receipt.Render(jobs["tsp100"], "tsp100");
        Assert.Equal([.. picture, .. picture.Select(dot => (dot.X, dot.Y + 55))], star.Dots().Inked());
        Assert.Equal(("FullCut PartialCut Pulse", ""), (Marks(star), star.Codes()));
    }
}
