namespace VirtualPrinter.Tests;

public class SplitterTests
{
    private static List<SplitJob> Split(IEnumerable<byte[]> packets)
    {
        List<SplitJob> jobs = [];
        var splitter = new JobSplitter(PowerOn(), null, jobs.Add);
        foreach (var packet in packets)
            splitter.Write(packet);
        splitter.End(JobEnd.Close);
        return jobs;
    }

    private static string Describe(SplitJob job) => $"{Blob.HashOf(job.Bytes)} {job.End} {job.Truncated} {job.Start.Pack()[0].Hash}";

    [Theory]
    [InlineData("41 0A 1D 56 00 | 42 0A 1D 56 00")]
    [InlineData("41 0A 1D 56 00 1B 70 00 19 19 07 1D 72 01 1B 40 0A")]
    [InlineData("41 0A 1D 56 00 1B 70 00 19 19 0A | 1B 40 1B 61 01 42 0A")]
    [InlineData("41 0A 1D 56 00 0A | 42 0A")]
    [InlineData("41 0A 1D 56 00 1B 40 0A 1D 56 00 | 42 0A")]
    [InlineData("41 0A 1D 56 00 65")]
    [InlineData("41 0A 1D 56 00 65 1B 70 00 19 19 1B 40")]
    [InlineData("41 0A 1D 56 00 1B 70 00")]
    [InlineData("41 0A 1D 56 00 | 65 1B 40 42 0A")]
    [InlineData("41 0A 1D 56 00 | 'Kiwi 9.99'")]
    [InlineData("1D 56 42 00 41 0A 1D 56 00")]
    [InlineData("10 04 01 1B 40 1D 49 42 41 0A 1B 69")]
    [InlineData("41 0A 1D 56 00 | 1C 71 01 01 00 01 00 FF*8")]
    [InlineData("41 0A 1D 56 00 | 1B 40 1D 76 30 00 10 00 10 00 FF")]
    [InlineData("1B 1E 61 00 1B 1D 61 01 41 0A 1B 69 00 00 42 0A 1B 69 01 01 43 0A")]
    public void Jobs_end_where_the_bars_are(string stream) =>
        Assert.Equal(stream.Split('|').Select(part => Hex(Bytes(part))), Split([Bytes(stream)]).Select(job => Hex(job.Bytes)));

    [Theory]
    [InlineData("1B 40 1B 3D 01 10 04 01")]
    [InlineData("1D 61 FF 1D 72 01 1D 49 43 00*100 1B 06 01 10 04")]
    [InlineData("1B 21 30 1B 61 01")]
    [InlineData("1B 3D 02 'WELCOME' 0A 1B 3D 01")]
    public void Polls_and_settings_make_no_job(string stream) => Assert.Empty(Split([Bytes(stream)]));

    [Fact]
    public void A_cut_ends_the_job_that_only_feeds_the_line_of_the_job_before()
    {
        List<SplitJob> jobs = [];
        var splitter = new JobSplitter(PowerOn() with { Prelude = Bytes("'Kiwi'") }, null, jobs.Add);
        splitter.Write(Bytes("0A 1D 56 00 42 0A"));
        splitter.End(JobEnd.Close);
        Assert.Equal([JobEnd.Cut, JobEnd.Close], jobs.Select(job => job.End));
        Assert.Equal(Bytes("42 0A"), jobs[1].Bytes);
    }

    [Fact]
    public void Endless_polling_keeps_only_a_bounded_preamble()
    {
        var splitter = new JobSplitter(PowerOn(), null, _ => Assert.Fail("a job was made"));
        splitter.Write(Bytes("100401*100000"));
        Assert.InRange(splitter.Open.Length, 0, Limits.PreambleBytes + 3);
    }

    [Fact]
    public void Any_bytes_split_anywhere_give_the_same_jobs()
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var stream =
                seed % 10 == 0 ? new Random(seed).GetItems<byte>([.. Enumerable.Range(0, 256).Select(b => (byte)b)], 2000) : Random(seed);
            var whole = Split([stream]);
            Assert.Equal(whole.Select(Describe), Split(Packets(stream, seed)).Select(Describe));
            Assert.All(whole, job => Assert.Equal(stream[(int)(job.StreamEnd - job.Bytes.Length)..(int)job.StreamEnd], job.Bytes));
        }
    }

    [Fact]
    public void Jobs_rendered_alone_from_their_stored_starts_say_what_the_whole_stream_says()
    {
        static string Printed(Receipt receipt) =>
            string.Concat(
                receipt
                    .List.Items.OfType<GlyphRun>()
                    .Select(run =>
                        string.Concat(
                            run.Characters.Select((c, i) => $"{run.CellOf(i).X},{run.Style.Advance},{run.Style.Height},{c.CodePoint};")
                        )
                    )
            );
        for (var seed = 0; seed < 300; seed++)
        {
            // The splitter is made to time out at random places, also inside lines and pages.
            var (stream, jobs, random) = (Random(seed), new List<SplitJob>(), new Random(seed));
            var splitter = new JobSplitter(PowerOn(), null, jobs.Add);
            foreach (var packet in Packets(stream, 1))
            {
                splitter.Write(packet);
                if (random.Next(4) == 0 && splitter.Waiting != Waiting.RestOfCommand && !splitter.Printer.Settings.HexDump)
                    splitter.TimeOut();
            }

            splitter.End(JobEnd.Close);
            if (splitter.Printer.Settings.HexDump || jobs.Exists(job => ForeignFormat.Detect(job.Bytes) is not null))
                continue;
            var alone = jobs.Select(job =>
            {
                var blobs = new Receipt(job.Bytes, job.Start).NeededStart.Pack();
                return Printed(new(job.Bytes, JobStart.Unpack(blobs[0].Hash, hash => blobs.First(blob => blob.Hash == hash).Bytes, BuiltIn.Profiles)));
            });
            Assert.Equal($"{Printed(Receipt.Render(stream))} seed {seed}", $"{string.Concat(alone)} seed {seed}");
        }
    }

    [Fact]
    public void A_job_over_the_size_limit_goes_on_in_the_next()
    {
        var strip = Bytes("1D 76 30 00 48 00 00 20 AA*589824");
        var jobs = Split(Enumerable.Repeat(strip, 25));
        Assert.Equal([JobEnd.Size, JobEnd.Close], jobs.Select(job => job.End));
        Assert.Equal([21 * strip.Length, 4 * strip.Length], jobs.Select(job => job.Bytes.Length));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(16_384)]
    [InlineData(1_000_000)]
    public void The_start_of_the_next_job_outlives_a_large_jobs_buffer(int packetBytes)
    {
        var large = Bytes("1D 76 30 00 48 00 00 08 AA*147456 1D 56 00");
        var small = Bytes("1B 40 1B 61 01 'Next' 0A 1D 56 00");
        byte[][] sent = [large, small, large, small];
        Assert.Equal(sent, Split(sent.SelectMany(job => job).Chunk(packetBytes)).Select(job => job.Bytes));
    }

    [Fact]
    public void A_command_that_declares_4_GB_costs_only_what_arrives()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var job = Assert.Single(Split([Bytes("1D 76 30 00 FF FF FF FF 41*100")]));
        Assert.True(job.Truncated);
        Assert.Contains(new Receipt(job.Bytes, job.Start).Diagnostics, diagnostic => diagnostic.Code == "limit");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    [Fact]
    public void The_rest_of_an_oversize_command_is_not_taken_for_text()
    {
        byte[] stream =
        [
            0x1D,
            0x38,
            0x4C,
            .. BitConverter.GetBytes(Limits.JobBytes + 100),
            .. Enumerable.Repeat((byte)'x', Limits.JobBytes + 100),
            .. "OK\n"u8,
        ];
        var jobs = Split(stream.Chunk(60_000));
        Assert.Equal([Limits.JobBytes, 110], jobs.Select(job => job.Bytes.Length));
        Assert.Equal("OK\n", new Receipt(jobs[1].Bytes, jobs[1].Start).Text);
    }

    [Fact]
    public void A_job_carries_only_the_memory_that_it_read()
    {
        var jobs = Split([Bytes("1C 71 02 01 00 01 00 FF*8 01 00 01 00 0F*8 1D 28 6B 04 00 31 50 30 41 41 0A 1D 56 00 1C 70 02 00")]);
        var needed = new Receipt(jobs[1].Bytes, jobs[1].Start).NeededStart;
        Assert.Equal(["nv/image/2"], needed.NonVolatile.Items.Keys.Concat(needed.Memory.Items.Keys));
    }

    [Fact]
    public void A_reprint_leaves_out_the_drawer_pulse_but_not_data_that_looks_like_one() =>
        Assert.Equal(
            Bytes("1D 76 30 00 05 00 01 00 1B 70 00 19 19 0A"),
            Reprints.WithoutPulses(Bytes("1B 70 00 19 19 1D 76 30 00 05 00 01 00 1B 70 00 19 19 0A 10 14 01 00 01"), PowerOn())
        );
}
