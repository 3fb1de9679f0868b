namespace VirtualPrinter.Tests;

/// <summary>A job that relies on what the till set earlier, sent again to a real printer.</summary>
public sealed class StandaloneJobTests
{
    private const string Total = "88 92 8E 83 8E ' #2.50' 0A";
    private const string Cut = " 1D 56 00";
    private const string OwnLetter = "1B 26 03 41 41 02 FF FF FF 81 81 81 1B 25 01";

    [Theory]
    [InlineData("generic-80", "", Total, "")]
    [InlineData("generic-80", "1B 74 11", "1B 40 " + Total, "")]
    [InlineData("generic-80", "1B 74 11", "'Tea' 0A", "")]
    [InlineData("generic-80", "1B 74 11", Total, "1B 74 11")]
    [InlineData("tm-u220", "1B 52 03", Total, "1B 52 03")]
    [InlineData("tm-t88v", "1B 33 32 1B 61 01 1B 21 31", Total, "1B 4D 01 1D 21 11 1B 61 01 1B 33 32")]
    [InlineData("tm-t88v", "1D 50 5A 5A 1D 4C 0A 00", Total, "1D 50 5A 5A 1D 4C 0A 00 1D 57 00 01")]
    [InlineData("generic-80", "1D 68 28 1D 48 02", "1D 6B 04 '12' 00", "1D 68 28 1D 48 02")]
    [InlineData("tsp650", "1B 1D 74 0A", Total, "1B 1D 74 0A")]
    public void Settings_go_first_only_if_the_paper_needs_them(string profile, string earlier, string job, string expected)
    {
        var model = BuiltIn.Profiles.Load(profile);
        var sent = StandaloneJob.For(model, Bytes(job), After(JobStart.PowerOn(model), Bytes(earlier)));
        Assert.Equal(Hex(Bytes($"{expected} {job}")), Hex(sent));
    }

    [Fact]
    public void A_picture_is_right_whether_or_not_the_printer_was_off_and_spoils_no_later_job()
    {
        var switchedOn = JobStart.PowerOn(BuiltIn.Profiles.Default);
        var start = After(switchedOn, Bytes(OwnLetter + " 1B 74 11 1D 4C 20 00"));
        var job = Bytes("'A' 0A 1B 45 01" + Cut);
        var sent = StandaloneJob.For(start.Profile, job, start);
        Assert.NotEqual(Dots(job, start), Dots(job, switchedOn));
        Assert.Equal(Dots(job, start), Dots(sent, switchedOn));
        Assert.Equal(Dots(job, start), Dots(sent, start));
        Assert.Equal(Dots(Bytes(Total), After(start, job)), Dots(Bytes(Total), After(switchedOn, sent)));
        Assert.Equal(Dots(job, After(start, job)), Dots(job, After(start, sent)));
    }

    [Fact]
    public void A_line_that_the_job_before_began_is_printed_once()
    {
        var switchedOn = JobStart.PowerOn(BuiltIn.Profiles.Default);
        var sent = StandaloneJob.For(switchedOn.Profile, Bytes("'2.50' 0A"), switchedOn with { Prelude = Bytes("'Tea '") });
        var expected = Dots(Bytes("'Tea 2.50' 0A"), switchedOn);
        Assert.Equal(expected, Dots(sent, switchedOn));
        Assert.Equal(expected, Dots([.. Bytes("'Tea '"), .. sent], switchedOn));
    }

    [Fact]
    public async Task A_missed_job_prints_in_the_code_page_that_an_earlier_job_chose()
    {
        var (rig, real) = await CopyTests.AfterOutage();
        await using var _ = rig;
        await rig.Print("1B 74 11 'Open' 0A" + Cut);
        await rig.Print(Total + Cut);
        await using var back = await CopyTests.BringBack(rig, real);
        await rig.Post("api/printers/default/missed/print?first=2");
        Assert.Equal(["ИТОГО #2.50"], back.Texts());
    }

    private static JobStart After(JobStart start, byte[] bytes)
    {
        var printer = start.Interpreter();
        printer.Run(bytes);
        return printer.Snapshot();
    }

    private static byte[] Dots(byte[] bytes, JobStart start) => Rasterizer.Draw(new Receipt(bytes, start).List).Black.Bits;
}
