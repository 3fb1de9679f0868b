namespace VirtualPrinter.Tests;

public sealed class ReplayTests : IDisposable
{
    private const string FourPolls = "10 04 01|<16|10 04 02|<12|10 04 04|<72|10 04 03|<12";

    private static readonly Profile Model = BuiltIn.Profiles.Load("tm-t88v");
    private static readonly TimeSpan Ample = TimeSpan.FromSeconds(60);

    /// <summary>For a test that has to wait it out.</summary>
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(3);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Exchanges are parted by "|", and a reply begins with "&lt;".</summary>
    private static Script Record(string spelled, TimeSpan? apart = null)
    {
        Exchange Read(string part, int index) =>
            new(apart * index, part[0] == '<' ? Direction.Out : Direction.In, Bytes(part.TrimStart('<')));
        return new(new([.. spelled.Split('|').Select(Read)]), Model);
    }

    private static async Task<string> Play(Script script, string url, TimeSpan patience, TimeSpan longestPause = default)
    {
        var player = new Player(script, Model.Language, patience, longestPause);
        Assert.Equal(Delivery.Known, await player.Play(PrinterUrl.Parse(url, "url")));
        var output = new StringWriter { NewLine = "\n" };
        new ReplayReport(Model, output).Write(player.Comparison);
        return output.ToString();
    }

    [Theory]
    [InlineData(FourPolls, "3 6 9 12")]
    [InlineData("10 04 01 10 04 02|<16 12", "3 6")]
    [InlineData("10 04 01|10 04 02|<16|10 04 03|<12 12", "3 6 9")]
    [InlineData("1D 72 01 10 04 01|<16|<00", "6 3")]
    [InlineData("1D 49 42|<5F 'EP'|<11|<'SON' 00", "- 3")]
    [InlineData("10 04 01 10 04 02|<12|10 04 04|<12", "- 9")]
    [InlineData("<14 00 00 0F|10 04 01|<16 16", "- 3 -")]
    [InlineData("1D 76 30 00 04 00 01 00 10 04 01 00|<16", "11")]
    public void A_recorded_reply_is_paired_only_where_there_is_no_doubt(string spelled, string questionEnds) =>
        Assert.Equal(questionEnds, string.Join(' ', Record(spelled).Replies.Select(reply => $"{reply.Question?.End ?? (object)"-"}")));

    [Fact]
    public async Task A_changed_reply_is_decoded_by_its_query()
    {
        using var printer = new ScriptedPrinter("16", "12", "1E", "12");
        Assert.Matches(
            @"^After 9 bytes, to 10 04 04 \(.*\)\n  recorded  72 .*paper out\n  now       1E .*paper near-end\n"
                + "Replies: 3 as recorded, 1 different, 0 missing, 0 extra.\n$",
            await Play(Record(FourPolls), printer.Url, Ample)
        );
    }

    [Fact]
    public async Task A_missing_reply_and_an_extra_one_shift_no_other()
    {
        using var printer = new ScriptedPrinter("", "12 12", "13 72 11", "12");
        var report = await Play(Record(FourPolls), printer.Url, Brief);
        Assert.Matches(@"After 3 bytes, to 10 04 01 .*\n  recorded  16 .*\n  now       no reply\nAfter 6 bytes, unasked", report);
        Assert.EndsWith("Replies: 3 as recorded, 0 different, 1 missing, 1 extra.\n", report);
    }

    [Theory]
    [InlineData("10 04 01|10 04 04|<72|10 04 01|<16", "16,72,16", "2 as recorded, 0 different, 0 missing, 1 extra")]
    [InlineData("1D 49 42 1D 49 43|<5F 'A' 00", "5F 'A' 00,", "1 as recorded, 0 different, 0 missing, 0 extra")]
    [InlineData("10 04 01|<16|10 04 02|<12|<14 00 00 0F", "16 14 00 00 0F,12", "3 as recorded, 0 different, 0 missing, 0 extra")]
    [InlineData("1D 72 01|10 05 01|10 04 01|<16 00", ",,16 00", "2 as recorded, 0 different, 0 missing, 0 extra")]
    [InlineData("1D 49 42|<5F 'A' 00", "5F 'A'", "0 as recorded, 1 different, 0 missing, 0 extra")]
    public async Task Early_late_and_unasked_replies_are_put_in_their_place(string spelled, string replies, string summary)
    {
        using var printer = new ScriptedPrinter(replies.Split(','));
        Assert.EndsWith($"Replies: {summary}.\n", await Play(Record(spelled), printer.Url, Brief));
    }

    [Fact]
    public async Task A_pause_is_kept_up_to_the_cap()
    {
        using var printer = new ScriptedPrinter("16", "16");
        var cap = TimeSpan.FromMilliseconds(400);
        await Play(Record("10 04 01|<16|10 04 01|<16", apart: TimeSpan.FromHours(1)), printer.Url, Ample, cap).WaitAsync(Ample);
        var times = await printer.Served;
        Assert.True(times[1] - times[0] >= cap * 0.9);
    }

    [Fact]
    public async Task A_printer_that_hangs_up_has_not_taken_the_job()
    {
        using var printer = new ScriptedPrinter("16", ScriptedPrinter.HangUp);
        var player = new Player(Record(FourPolls), Model.Language, Ample, TimeSpan.Zero);
        Assert.Equal(Delivery.BrokenOff, await player.Play(PrinterUrl.Parse(printer.Url, "url")));
    }

    [FactWith(Tools.Linux)]
    public async Task A_serial_port_is_replayed_to()
    {
        await using var rig = await Rig.Start(new() { Pty = scratch["port"], Profile = Model.Name });
        var recording = Record("10 04 01|<16|'Tea' 0A 1D 56 00 1D 49 42|<5F 'OTHER' 00");
        var report = await Play(recording, $"serial://{scratch["port"]}?flow=none", Brief);
        Assert.Matches("recorded .*\"OTHER\"\n  now .*\"EPSON\"\nReplies: 1 as recorded, 1 different", report);
        Assert.Equal("Tea", (await rig.Job(1)).Text.Trim());
    }
}
