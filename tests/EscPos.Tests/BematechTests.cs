namespace VirtualPrinter.Tests;

public class BematechTests
{
    private const string Bema = "1D F9 20 00 ";

    private static List<SplitJob> Split(IEnumerable<byte[]> packets)
    {
        List<SplitJob> jobs = [];
        var splitter = new JobSplitter(PowerOn(), null, jobs.Add);
        foreach (var packet in packets)
            splitter.Write(packet);
        splitter.End(JobEnd.Close);
        return jobs;
    }

    [Fact]
    public void Bold_and_the_cut_take_no_parameter()
    {
        var receipt = Render(Bema + "1B 45 'TOTAL' 1B 46 '12,50' 0A 1B 77");
        Assert.StartsWith("TOTAL12,50\n", receipt.Text);
        Assert.Equal([true, false], receipt.List.Items.OfType<GlyphRun>().Select(run => run.Style.Bold));
        Assert.Equal(1, receipt.Cuts);
    }

    [Theory]
    [InlineData(Bema + "1B 40 1B 45 'AB'", "AB")]
    [InlineData(Bema + "1D F9 1F 31 1B 45 'AB'", "B")]
    [InlineData("1D F9 35 30 1D F9 20 31 1B 40 1B 45 '1A' 1D F9 1F 31 1B 45 'B'", "AB")]
    [InlineData(Bema + "1B 57 01 'A' 1B 57 00 0F 'B' 12 'T' 1B 64 31 'C' 1B 63 33 34 1B 76 'dD'", "ABTCD")]
    [InlineData(Bema + "C6 1B 74 08 C3 A7 1B 74 34 84", "ãçã")]
    [InlineData(Bema + "1B 7A 01 'A' 0D 'B'", "A\nB")]
    [InlineData("1D F9 44 01 'xA' 1D F9 57 00 04 00 02 01 'idpB'", "AB")]
    public void Text_reads_as_in_the_command_set_in_force(string stream, string text) =>
        Assert.Equal(text + "\n", Render(stream + " 0A").Text);

    [Fact]
    public void Double_height_for_a_line_ends_with_it() =>
        Assert.Equal([48, 24], Render(Bema + "1B 56 'A' 0A 'B' 0A").List.Items.Select(item => item.Box.Height));

    [Fact]
    public void The_mode_splits_jobs_and_is_stored_with_the_next()
    {
        var jobs = Split([Bytes(Bema + "'One' 0A 1B 77 1B 40 1B 45 'Two' 0A 1B 77")]);
        Assert.Equal(2, jobs.Count);
        var blobs = jobs[1].Start.Pack();
        var start = JobStart.Unpack(blobs[0].Hash, hash => blobs.First(blob => blob.Hash == hash).Bytes, BuiltIn.Profiles);
        Assert.StartsWith("Two\n", new Receipt(jobs[1].Bytes, start).Text);
    }

    [Fact]
    public void A_reprint_leaves_out_the_drawer_pulses() =>
        Assert.Equal(Bytes(Bema + "41 0A"), Reprints.WithoutPulses(Bytes(Bema + "1B 76 64 41 0A 1B 80 64"), PowerOn()));

    [Fact]
    public void Any_commands_split_anywhere_give_the_same_jobs_and_draw()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var stream = Bytes(Bema).ToList();
            foreach (var row in random.GetItems(BematechTable.Rows, 40))
                stream.AddRange([.. row.Prefix, .. random.GetItems<byte>([0, 0, 0, 1, 2, 10, 49, 65, 255], random.Next(9))]);
            var whole = Split([[.. stream]]);
            Assert.Equal(whole.Select(job => job.Bytes), Split(Packets([.. stream], seed)).Select(job => job.Bytes));
            Assert.All(whole, job => Assert.NotNull(new Receipt(job.Bytes, job.Start).Text));
        }
    }
}
