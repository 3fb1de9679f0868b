using static VirtualPrinter.Tests.StarStreams;

namespace VirtualPrinter.Tests;

/// <summary>Where Star jobs end, and that any bytes can be split and drawn.</summary>
public class StarStreamTests
{
    private static readonly string[] Profiles = ["tsp650", "mc-print3", "tsp100"];

    private static List<SplitJob> Split(IEnumerable<byte[]> packets, string profile)
    {
        List<SplitJob> jobs = [];
        var splitter = new JobSplitter(PowerOn(profile), null, jobs.Add);
        foreach (var packet in packets)
            splitter.Write(packet);
        splitter.End(JobEnd.Close);
        return jobs;
    }

    /// <summary>The job as it is drawn from what is stored with it.</summary>
    private static Receipt Alone(SplitJob job)
    {
        var blobs = new Receipt(job.Bytes, job.Start).NeededStart.Pack();
        return new(job.Bytes, JobStart.Unpack(blobs[0].Hash, hash => blobs.First(blob => blob.Hash == hash).Bytes, BuiltIn.Profiles));
    }

    [Theory]
    [InlineData("tsp650", "41 0A 1B 64 03 07 1B 1D 03 01 00 00 04 | 1B 40 42 0A 1B 64 03")]
    [InlineData("tsp650", "41 1B 64 01 0A 0D 1B 07 0A 14 07")]
    [InlineData("tsp100", "'Kiwi 1.00' 0A 1B 64 03 | 'Plum 2.00' 0A 1B 64 03")]
    [InlineData("tsp100", "1B '*rA' 62 01 00 FF 1B '*rB' 1B 06 01 | 1B 1E 61 00 1B '*rA' 62 01 00 FF 1B '*rB'")]
    [InlineData("tsp100", "1B '*rA' 62 01 00 FF 1B '*rY1' 00 1B 0C 00 | 1B '*rY9' 00 62 01 00 FF 1B '*rY1' 00 1B 0C 04 1B '*rB'")]
    [InlineData("tsp100", "1B '*rA' 62 01 00 FF 1B 0C 00 | 62 03 00 1D 56 00 1B 0C 00 | 62 01 00 FF 1B '*rB'")]
    [InlineData("tsp100", "1B '*rA' 1B '*rF1' 00 62 01 00 FF 1B 0C 00 62 01 00 FF 17 62 01 00 FF 1B '*rB'")]
    [InlineData("tsp650", "1B '*rA' 62 01 00 FF 1B 64 03 62 01 00 FF 1B '*rB'")]
    public void Jobs_end_where_the_bars_are(string profile, string stream) =>
        Assert.Equal(stream.Split('|').Select(part => Hex(Bytes(part))), Split([Bytes(stream)], profile).Select(job => Hex(job.Bytes)));

    [Fact]
    public void Polls_and_settings_make_no_job() =>
        Assert.Empty(Split([Bytes("1B 1E 61 00 1B '*rB' 1B 1D 03 04 00 00 1B 1E 45 00 1B 06 01 1B '*rA' 1B '*rB' 17")], "tsp100"));

    [Fact]
    public void The_end_of_a_page_waits_for_its_third_byte()
    {
        List<SplitJob> jobs = [];
        var splitter = new JobSplitter(PowerOn("tsp100"), null, jobs.Add);
        splitter.Write(Bytes("1B '*rA' 62 01 00 FF 1B '*rY1' 00 1B 0C"));
        Assert.Equal(Waiting.RestOfCommand, splitter.Waiting);
        splitter.Write(Bytes("04 1B '*rB'"));
        splitter.TimeOut();
        Assert.Equal((JobEnd.Cut, 1), (Assert.Single(jobs).End, Alone(jobs[0]).Cuts));
    }

    [Fact]
    public void Rows_after_a_pause_are_drawn_on_their_own()
    {
        List<SplitJob> jobs = [];
        var splitter = new JobSplitter(PowerOn("tsp100"), null, jobs.Add);
        splitter.Write(Bytes("1B '*rA' 1B '*rml1' 00 1B '*rE9' 00 62 01 00 FF"));
        splitter.TimeOut();
        splitter.Write(Bytes("62 01 00 0F 1B '*rB'"));
        splitter.End(JobEnd.Close);
        Assert.Equal(["8,0 8x1", "12,0 4x1"], jobs.Select(job => Alone(job).Patches()));
        Assert.Equal(MarkKind.FullCut, Alone(jobs[1]).List.Marks.Single().Kind);
    }

    [FactWith(Tools.StarCorpus)]
    public void Two_tickets_are_two_jobs()
    {
        var stream = File.ReadAllBytes(Path.Combine(Tools.StarCorpusFolder, "graphics-two-tickets.bin"));
        var tickets = Split([stream], "tsp100").ConvertAll(Alone);
        Assert.Equal([(136, 2152), (48, 1076)], tickets.Select(ticket => (ticket.HeightDots, ticket.Dots().Inked().Count())));
        Assert.Equal([MarkKind.PartialCut], tickets[0].List.Marks.Select(mark => mark.Kind));
        Assert.Equal([MarkKind.FullCut, MarkKind.Pulse], tickets[1].List.Marks.Select(mark => mark.Kind));
        Assert.All(tickets, ticket => Assert.Equal((0, ""), (ticket.Dots().Inked().Min(dot => dot.X), ticket.Codes())));
    }

    [Fact]
    public void Any_bytes_split_anywhere_give_the_same_jobs()
    {
        static string Describe(SplitJob job) => $"{Blob.HashOf(job.Bytes)} {job.End} {job.Truncated} {job.Start.Pack()[0].Hash}";
        for (var seed = 0; seed < Mutations.Rounds(300); seed++)
        {
            var stream = RandomStar(seed);
            var profile = Profiles[seed % Profiles.Length];
            Assert.Equal(Split([stream], profile).Select(Describe), Split(Packets(stream, seed), profile).Select(Describe));
        }
    }

    [Fact]
    public void Jobs_drawn_alone_hold_what_the_whole_stream_holds()
    {
        static IEnumerable<string> Printed(Receipt receipt) =>
            receipt.List.Items.Select(item => $"{item.GetType().Name} {item.Box.X} {item.Box.Width} {item.Box.Height}");
        var compared = 0;
        for (var seed = 0; seed < Mutations.Rounds(200); seed++)
        {
            var stream = RandomStar(seed);
            var profile = Profiles[seed % Profiles.Length];
            var split = Split([stream], profile);
            if (split.Exists(job => job.Start.Profile.Language.DetectForeign(job.Bytes) is not null))
                continue;
            var jobs = split.ConvertAll(Alone);
            Assert.Equal(Printed(Receipt.Render(stream, profile)), jobs.SelectMany(Printed));
            compared += jobs.Count;
        }

        Assert.True(compared > 200);
    }

    [Fact]
    public void Any_bytes_are_drawn_listed_once_and_transcribed()
    {
        for (var seed = 0; seed < Mutations.Rounds(600); seed++)
        {
            var bytes = seed % 2 == 0 ? RandomStar(seed) : Mutations.Damage(RandomStar(seed), new(seed));
            var start = PowerOn(Profiles[seed % Profiles.Length]);
            var listing = new CommandListing();
            var receipt = new Receipt(bytes, start, listing);
            Assert.Equal(bytes.Length, listing.Commands.Sum(command => command.Length));
            Assert.All(listing.Commands, command => Assert.NotEmpty(command.Meaning));
            Assert.DoesNotContain(receipt.Text + receipt.Unprinted, c => char.IsControl(c) && c is not ('\n' or '\f'));
            Assert.NotEmpty(seed % 10 == 0 ? receipt.ToPdf() : receipt.ToPng());
            Assert.All(Transcript.Of(bytes, start, keepsOffsets: true).Offsets!, offset => Assert.InRange(offset, 0, bytes.Length - 1));
        }
    }
}
