namespace VirtualPrinter.Tests;

/// <summary>Words that are not on the paper as they were sent are still found.</summary>
public sealed class UnprintedTests
{
    private static long[] Search(IJobStore store, string words, bool masksCards = false) =>
        new JobReader(store, masksCards).Find(new() { Text = new(words) }).Numbers();

    [Theory]
    [InlineData("'One' 0A 'Kiwi 9.99' 1D 56 41 03", "Kiwi 9.99\n")]
    [InlineData("'Ki' 1B 45 01 'wi' 09 '9.99' 1B 40 'One' 0A", "Kiwi 9.99\n")]
    [InlineData("1B 4C 'Kiwi' 0A 18 'One' 0C", "Kiwi\n")]
    [InlineData("'One' 0A 1B 4C 'Kiwi' 0A 'Lime' 1B 53", "Kiwi\nLime\n")]
    [InlineData("1B 4C 1B 57 00 00 00 00 00 02 1C 00 'One' 0A 0A 0A 'Kiwi' 0C", "Kiwi\n")]
    [InlineData("1B 3D 02 1F 24 01 01 'Kiwi' 1B 3D 01 'One' 0A", "Kiwi\n")]
    [InlineData("'One' 0A 1D 77 06 1D 6B 49 16 '{BKiwi 0123456789abcde'", "[Code 128: Kiwi 0123456789abcde]\n")]
    [InlineData("'One' 0A 'Lime' 0D 'Kiwi' 0D 1B 69", "Lime\nKiwi\n")]
    public async Task What_was_kept_off_the_paper_is_found_and_shown_apart(string sent, string unprinted)
    {
        using var archive = new MemoryDisk().Open();
        var job = JobSummary.Of(new(archive, masksCards: false), await archive.Add(sent));
        Assert.Equal(("One", unprinted), (job.Text.Trim(), job.Unprinted));
        Assert.Equal([1], Search(archive, "kiwi"));
        Assert.True(archive.Verify().Intact);
    }

    [Theory]
    [InlineData("'Kiwi ' 78*100 0D 0A 1D 48 02 1D 6B 04 'A1' 00 '   '")]
    [InlineData("1B 4C 'Kiwi' 1B 0C 18 'Lime' 0C")]
    [InlineData("'Kiwi' 1B 24 00 00 'Lime' 0A")]
    [InlineData("1D 6B 02 'AB' 00 0A")]
    public void What_is_on_the_paper_is_not_called_unprinted(string sent) => Assert.Equal("", Render(sent).Unprinted);

    [Fact]
    public async Task Lines_that_an_ignored_CR_ran_together_are_found_and_the_advice_names_the_setting()
    {
        using var archive = new MemoryDisk().Open();
        var job = await archive.Add("'Kiwi' 0D 'Lime' 0D 0A");
        Assert.Equal(("KiwiLime\n", ""), (job.Text, job.Reading.Unprinted));
        Assert.Equal([1], Search(archive, "\"kiwi\" \"lime\""));
        Assert.Contains("carriageReturnFeeds", Assert.Single(job.Reading.Diagnostics).Fix);
        Assert.Contains(Render("41 0D 1B 69").Diagnostics, diagnostic => diagnostic is { Code: "carriage-return", Offset: 1 });
        Assert.Empty(Render("41 0D 0A 0D 42 0A 0D").Diagnostics);
    }

    [Theory]
    [InlineData("'Kiwi 4539578763621486' 1B 40", "Kiwi ****************\n")]
    [InlineData("'Kiwi' 1B 40 1B 4C 1D 6B 49 0A '{C' 2D 27 39 57 3F 3E 0E 56 18 0C", "Kiwi\n[Code 128: ****]\n")]
    public async Task An_unprinted_card_number_is_masked_and_the_masked_text_is_proved(string sent, string shown)
    {
        using var archive = new MemoryDisk().Open();
        var job = await archive.Add(sent);
        var reader = new JobReader(archive, masksCards: true);
        Assert.Equal(shown, JobSummary.Of(reader, job).Unprinted);
        Assert.Equal([1], Search(archive, "4539578763621486"));
        Assert.Empty(Search(archive, "4539578763621486", masksCards: true));
        Assert.Equal([1], Search(archive, "kiwi", masksCards: true));
        Assert.Null(RecordCheck.Fault(reader.Shown(job) with { IsWithheld = true }));
    }

    [Theory]
    [InlineData("65", JobKinds.Event)]
    [InlineData("1B 40 1B 70 00", JobKinds.Event)]
    [InlineData("1B 70 00 19 19 65", JobKinds.Event)]
    [InlineData("'Kiwi 9.99'", JobKinds.Receipt)]
    [InlineData("41 0D 42 0D 1B 69", JobKinds.Receipt)]
    [InlineData("1D 76 30 00 10", JobKinds.Receipt)]
    public void Scraps_are_no_receipts(string sent, string kind) =>
        Assert.Equal(kind, Reading.Derive(Bytes(sent), PowerOn(), truncated: true).Reading.Kind);

    [Theory]
    [InlineData("cp862", "8D 85 8C 99", "שלום", 0, 4)]
    [InlineData("cp862", "99 8C 85 8D", "שלום", 0, 4)]
    [InlineData("cp862", "'12.50 ' 8D 85 8C 99", "\"שלום 12.50\"", 0, 10)]
    [InlineData("cp862", "'12.50 ' 8D 85 8C 99", "שלו", 6, 4)]
    [InlineData("cp864", "EF 9E D3", "سلام", 0, 3)]
    [InlineData("utf-8", "'\uFBFE\uFE8E\uFB7C'", "چای", 0, 3)]
    public async Task Hebrew_and_Arabic_are_found_and_marked_as_read(string page, string sent, string typed, int from, int cells)
    {
        using var archive = new MemoryDisk().Open();
        await archive.Add(Jobs.Draft($"{sent} 0A", start: JobStart.PowerOn(BuiltIn.Profiles.Load(null, page))));
        Assert.Equal([1], Search(archive, typed));
        var running = Render($"{sent} 0A", codePage: page).ToRunningText();
        var box = Assert.Single(new SearchText(typed).Hits(running.Text).SelectMany(running.BoxesOf));
        Assert.Equal((from * 12, cells * 12), (box.X, box.Width));
    }
}
