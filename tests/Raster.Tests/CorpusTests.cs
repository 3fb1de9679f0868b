namespace VirtualPrinter.Tests;

/// <summary>Other people's jobs, against what the corpus's README says of them.</summary>
public class CorpusTests
{
    [FactWith(Tools.Corpus)]
    public void Every_string_and_cut_count_holds()
    {
        Assert.Equal(45, CorpusFile.All.Count());
        Assert.All(CorpusFile.All.Where(file => file.IsEscPos), file =>
        {
            var receipt = file.Render();
            Assert.All(file.Strings, text => Assert.Contains(text, receipt.Text + new RunningText(receipt.List).BrokenLines()));
            Assert.Equal((file.Cuts, null), (receipt.Cuts, receipt.Format));
        });
    }

    [FactWith(Tools.Corpus, "zbarimg", "ZXingReader")]
    public void Every_symbol_scans() =>
        Assert.All(CorpusFile.All.Where(file => file.IsEscPos && file.Symbols.Length > 0 && !file.Name.Contains("column-image")), file =>
        {
            var receipt = file.Render();
            var read = receipt.Scan();
            Assert.All(file.Symbols, symbol => Assert.Contains(read, text => text == symbol || text == "01" + symbol));

            // Neither scanner knows DataBar Limited; SymbolTests holds it against zint.
            Assert.All(receipt.Symbols.Zip(read).Where(pair => pair.First.Type != "DataBar Limited"), pair =>
                Assert.NotEqual("", pair.Second)
            );
        });

    [FactWith(Tools.Corpus, "zbarimg")]
    public void A_QR_code_sent_as_bands_scans()
    {
        using var scratch = new Scratch();
        var file = CorpusFile.Named("escpos-buffer/qr-as-column-image.bin");
        Assert.Equal(
            file.Symbols[0],
            Tools.Run("zbarimg", "-q", "--raw", "--nodbus", scratch.Write("a.png", file.Render().ToPng())).Trim()
        );
    }

    [FactWith(Tools.Corpus)]
    public void Other_languages_are_flagged() =>
        Assert.All(CorpusFile.All.Where(file => !file.IsEscPos), file => Assert.Contains("language-hint", file.Render().Codes()));

    [FactWith(Tools.Corpus)]
    public void Only_the_jobs_that_never_select_their_page_get_a_hint() =>
        Assert.Equal(
            CorpusFile.All.Where(file => file.CodePage is not null).Select(file => $"{file.Name} {file.CodePage}."),
            CorpusFile
                .All.Where(file => file.IsEscPos)
                .SelectMany(file =>
                    Receipt
                        .Render(file.Bytes)
                        .Diagnostics.Where(d => d.Code == "code-page-hint")
                        .Select(d => $"{file.Name} {d.Message.Split(' ')[^1]}")
                )
        );

    [TheoryWith(Tools.Corpus)]
    [InlineData("npos/driver-raster-576.bin", 25_129, 25)]
    [InlineData("npos/driver-raster-464.bin", 12_508, 14)]
    [InlineData("zj-58/cups-zj80.bin", 6995, 0)]
    public void Driver_strips_keep_their_dots_and_letters_run_across_their_edges(string name, int blackDots, int crossedEdges)
    {
        var receipt = CorpusFile.Named(name).Render();
        var dots = receipt.Dots();
        var strips = receipt.List.Items;
        Assert.Equal(blackDots, dots.Inked().Count());
        Assert.InRange(
            strips.Skip(1).Count(strip => Enumerable.Range(0, dots.Width).Any(x => dots[x, strip.Box.Y - 1] && dots[x, strip.Box.Y])),
            crossedEdges,
            strips.Count
        );
    }

    [TheoryWith(Tools.Corpus)]
    [InlineData("column-image-modes.hex", "0,0 16x24 | 0,30 8x24 | 0,60 48x24 | 0,90 24x24")]
    [InlineData("raster-scaling-modes.hex", "0,0 8x8 | 0,38 16x8 | 0,76 8x16 | 0,122 16x16")]
    public void Images_have_the_stated_sizes(string name, string patches) =>
        Assert.Equal(patches, CorpusFile.Named("escpost/" + name).Render().Patches());

    [TheoryWith(Tools.Corpus)]
    [InlineData("margins-and-positioning.bin", 30, 17, 78, 40, 20)]
    [InlineData("tab-default.bin", 96)]
    [InlineData("tab-custom.bin", 30, 70)]
    public void Markers_have_the_stated_left_edges(string name, params int[] edges) =>
        Assert.Equal(
            edges,
            CorpusFile
                .Named("escpost/" + name)
                .Render()
                .List.Items.Where(item => item is Picture or GlyphRun { Style.Reverse: true })
                .Select(item => item.Box.X)
        );

    [FactWith(Tools.Corpus)]
    public void Line_spacing_is_as_on_a_printer_whose_eight_dot_rows_are_adjacent()
    {
        using var scratch = new Scratch();
        var netum = scratch.Write("netum.json", """{ "extends": "generic-58", "quirks": { "eightDotImageScale": 1 } }""");
        Assert.Equal([0, 30, 40, 60], CorpusFile.Named("escpost/line-spacing.bin").Render(netum).List.Items.Select(item => item.Box.Y));
    }

    [FactWith(Tools.Corpus, "qpdf")]
    public void Every_file_makes_a_sound_PDF()
    {
        using var scratch = new Scratch();
        Assert.All(CorpusFile.All, file =>
            Assert.DoesNotContain("WARNING", Tools.Run("qpdf", "--check", scratch.Write("a.pdf", file.Render().ToPdf())))
        );
    }
}
