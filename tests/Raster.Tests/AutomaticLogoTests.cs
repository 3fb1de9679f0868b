namespace VirtualPrinter.Tests;

public class AutomaticLogoTests
{
    // NV graphic "T1" is a block of 16 x 4, centred on top; "B1" is one of 8 x 2, at the bottom on the right.
    private const string Graphics =
        "1D284C 1300 30 43 30 'T1' 01 1000 0400 31 FF*8 1D284C 0D00 30 43 30 'B1' 01 0800 0200 31 FF*2 ";
    private const string Top = "1C2845 0600 3E 02 'T1' 31 00 ";
    private const string Logos = Graphics + Top + "1C2845 0500 3F 02 'B1' 32 ";
    private const string Sale = Looks.Solid + "41 0A ";
    private const string Cut = "1D5600 ";
    private const string Whole = "280,0 16x4 | 0,4 12x24 | 568,34 8x2";

    [Theory]
    [InlineData(Logos + Sale + Cut, Whole)]
    [InlineData(Logos + Sale + Cut + Cut + "1B40" + Sale, Whole + " | 280,36 16x4 | 0,40 12x24")]
    [InlineData(Logos + "1D4C 2000 09" + Sale, "280,0 16x4 | 128,4 12x24")]
    [InlineData(Logos + "1C2845 0400 41 02 30 31" + Sale + Cut, "0,0 12x24 | 568,30 8x2")]
    [InlineData(Logos + "1C2845 0400 41 02 30 31 1C2845 0400 41 02 30 30" + Sale + Cut, Whole)]
    [InlineData(Logos + "1C2845 0600 3C 02 31 'CLR'" + Sale + Cut, "280,0 16x4 | 0,4 12x24")]
    [InlineData(Graphics + Sale + Top + Sale + Cut + Sale, "0,0 12x24 | 0,30 12x24 | 280,60 16x4 | 0,64 12x24")]
    [InlineData(Logos + "1D284C 0600 30 45 'B1' 01 01", "280,0 16x4 | 0,4 8x2")]
    [InlineData(Logos, "")]
    public void Logos_head_and_end_each_receipt(string spelled, string patches) => Assert.Equal(patches, Render(spelled).Patches());

    [Theory]
    [InlineData(Top + Sale, "missing-image")]
    [InlineData(Graphics + "1C2845 0600 3E 02 'T1' 31 02" + Sale, "not-drawn")]
    [InlineData("1C2845 0600 3E 02 'T1' 33 00" + Sale, "bad-parameter")]
    [InlineData("41" + Top + "0A", "mid-line")]
    public void What_is_not_carried_out_is_reported(string spelled, string codes) => Assert.Equal(codes, Render(spelled).Codes());

    [Fact]
    public void Later_jobs_draw_the_logos_from_their_stored_start_alone()
    {
        List<SplitJob> jobs = [];
        var splitter = new JobSplitter(PowerOn(), host: null, jobs.Add);
        foreach (var part in (string[])[Logos, "1B40" + Sale + Cut + "0A 1B40" + Sale + Cut, Sale, Sale + Cut])
        {
            splitter.Write(Bytes(part));
            splitter.End(JobEnd.Idle);
        }

        Assert.Equal(["", Whole, Whole, "280,0 16x4 | 0,4 12x24", "0,0 12x24 | 568,30 8x2"], jobs.Select(job => AsStored(job).Patches()));
    }

    private static Receipt AsStored(SplitJob job)
    {
        var blobs = new Receipt(job.Bytes, job.Start).NeededStart.Pack();
        return new(job.Bytes, JobStart.Unpack(blobs[0].Hash, hash => blobs.First(blob => blob.Hash == hash).Bytes, BuiltIn.Profiles));
    }
}
