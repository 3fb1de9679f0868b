using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>Jobs that are not in their printer's own language.</summary>
public sealed class OtherLanguageTests
{
    private const string StarReceipt = "1B 40 1B 1E 61 00 1B 69 01 01 1B 1D 61 01 'Tea' 0A 1B 69 00 00 'TOTAL 3.40' 0A 1B 64 03 ";

    [TheoryWith(Tools.StarCorpus)]
    [InlineData("encoder-star.bin", "tsp650")]
    [InlineData("graphics-two-tickets.bin", "tsp100")]
    [InlineData("receiptio-stargraphic.bin", "tsp100")]
    [InlineData("receiptio-starprnt-landscape.bin", "tsp650")]
    [InlineData("receiptio-starprnt-session.bin", "mc-print3")]
    [InlineData("receiptline-starline.bin", "tsp650")]
    [InlineData("receiptline-starprnt.bin", "mc-print3")]
    [InlineData("thermal-starline.bin", "tsp650")]
    public void A_Star_job_on_an_ESC_POS_printer_is_whole_and_drawn_as_its_own_model_would(string name, string model)
    {
        var bytes = File.ReadAllBytes(Path.Combine(Tools.StarCorpusFolder, name));
        for (var seed = 0; seed < 3; seed++)
        {
            var job = Assert.Single(Split(Streams.Packets(bytes, seed)));
            Assert.Equal(bytes, job.Bytes);
            Assert.False(job.Truncated);
            var (reading, receipt) = Reading.Derive(job.Bytes, job.Start, job.Truncated);
            Assert.Equal(JobKinds.Receipt, reading.Kind);
            Assert.EndsWith($"--profile {model}.", reading.Diagnostics[0].Message);
            Assert.Equal(Receipt.Render(bytes, model).ToPng(), receipt!.ToPng());
        }
    }

    [FactWith(Tools.Corpus, Tools.StarCorpus)]
    public void No_ESC_POS_job_is_taken_for_another_language()
    {
        var twins = Directory.GetFiles(Tools.StarCorpusFolder, "*escpos*.bin").Select(File.ReadAllBytes);
        var streams = CorpusFile.All.Where(file => file.IsEscPos).Select(file => file.Bytes).Concat(twins);
        Assert.All(streams, bytes => Assert.Null(OtherLanguage.Of(bytes, Streams.PowerOn())));
    }

    [Fact]
    public void Another_languages_jobs_are_split_at_its_own_cuts_however_they_arrive()
    {
        // The last receipt does not show its language, and would be misread alone.
        const string Plain = "'Cake' 0A 1B 64 03";
        for (var seed = 0; seed < 6; seed++)
        {
            var jobs = Split(Streams.Packets(Streams.Bytes(StarReceipt + StarReceipt + Plain), seed));
            Assert.Equal([Streams.Bytes(StarReceipt), Streams.Bytes(StarReceipt + Plain)], jobs.Select(job => job.Bytes));
            Assert.Equal([1, 2], jobs.Select(job => new Receipt(job.Bytes, job.Start).Cuts));
        }
    }

    [Theory]
    [InlineData("1B 1E 61 00 1B 1D 61 01 'Tea' 0A 1B 3D 00 1D 76 30 00 10 00 10 00")]
    [InlineData("'<epos-print><text>Tea</text><feed/></epos-print>'")]
    public void Another_language_does_not_spoil_the_next_receipt(string other)
    {
        List<SplitJob> jobs = [];
        var splitter = new JobSplitter(Streams.PowerOn(), null, jobs.Add);
        splitter.Write(Streams.Bytes(other));
        splitter.TimeOut();
        splitter.Write(Streams.Bytes("'Next' 0A 1D 56 00"));
        splitter.End(JobEnd.Close);
        Assert.Equal(2, jobs.Count);
        Assert.Contains("Tea", new Receipt(jobs[0].Bytes, jobs[0].Start).Text);
        Assert.Equal("Next\n", new Receipt(jobs[1].Bytes, jobs[1].Start).Text);
    }

    [Fact]
    public void An_ESC_POS_job_on_a_Star_printer_is_read_as_ESC_POS()
    {
        var bytes = Jobs.Sale(1);
        Assert.Equal(Receipt.Render(bytes).ToPng(), Receipt.Render(bytes, "tsp650").ToPng());
        Assert.EndsWith("--profile generic-80.", Receipt.Render(bytes, "tsp650").Diagnostics.Single().Message);
    }

    [Theory]
    [InlineData("<text>4539 5787 6362 1486&#10;</text>")]
    [InlineData("<text>&#52;&#x35;39&#53;787636&#50;1486&#10;</text>")]
    [InlineData("<text>45395787</text><text em='1'/>\n<text><![CDATA[6362]]>14<!-- -->86</text><reset/>")]
    [InlineData("<text>45395787</text><command>3633363231343836 0a</command>")]
    [InlineData("<reset/><text>45395787</text><text>63621486</text>")]
    [InlineData("<barcode type='code128' hri='below' width='2'>{C\\x2d\\x27\\x39\\x57\\x3f\\x3e\\x0e\\x56</barcode>")]
    [InlineData("<symbol type='qrcode_model_2'>\\x34539578763621486</symbol>")]
    [InlineData("<!-- 4539578763621486 --><text>Tea&#10;</text>")]
    [InlineData("<cut type='&#52;539578763621486'/>")]
    [InlineData("<command>1b3d02 34353339353738373633363231343836</command>")]
    [InlineData("<text>& 45395787</text><text>&#54;3621486</text>")]
    public void A_card_number_in_an_ePOS_job_is_found_and_hidden(string elements)
    {
        var body = Encoding.UTF8.GetBytes($"<epos-print>{elements}</epos-print>");
        foreach (var start in (JobStart[])[Streams.PowerOn(), Streams.PowerOn() with { Document = BuiltIn.Epos }])
        {
            Assert.True(Reading.Derive(body, start, truncated: false).Reading.Card);
            var masked = new Receipt(body, start);
            CardMask.Apply(masked, body, start);
            Assert.DoesNotMatch("4539|5787|6362", masked.Text + masked.Unprinted + string.Concat(masked.Diagnostics));
        }
    }

    [Theory]
    [InlineData("<image width='8' height='15'>AA4539578763621486AA</image>")]
    [InlineData("<command>4539578763621486</command>")]
    public void Digits_in_base64_or_hex_are_no_card_number(string elements)
    {
        var body = Encoding.UTF8.GetBytes($"<epos-print>{elements}</epos-print>");
        Assert.False(Reading.Derive(body, Streams.PowerOn(), truncated: false).Reading.Card);
    }

    private static List<SplitJob> Split(IEnumerable<byte[]> packets)
    {
        List<SplitJob> jobs = [];
        var splitter = new JobSplitter(Streams.PowerOn(), null, jobs.Add);
        foreach (var packet in packets)
            splitter.Write(packet);
        splitter.End(JobEnd.Close);
        return jobs;
    }
}
