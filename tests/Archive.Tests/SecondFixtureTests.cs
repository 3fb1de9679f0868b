namespace VirtualPrinter.Tests;

/// <summary>
/// What format 2 stores. These files are never made again. Job 1 is pruned, 2 is reread as CP866, 3 is in Cyrillic, 4 has a card
/// number, and 5 is a picture with OCR text. The bundle holds 2 to 5, with the card masked.
/// </summary>
public sealed class SecondFixtureTests
{
    private static string Head => File.ReadAllText(FixtureTests.Fixture("head-2.txt")).Trim();

    private static long[] Search(IJobStore store, params string[] searches) =>
        [.. searches.Select(words => store.Find(new() { Text = new(words) }).Single().Sequence)];

    [Fact]
    public async Task An_archive_of_format_2_opens_whole_and_goes_on()
    {
        var files = Forger.Unzip(FixtureTests.Fixture("archive-2.zip"));
        using var archive = new MemoryDisk(files[ArchiveFolder.DataFile], files[ArchiveFolder.LogFile]).Open();
        var verdict = archive.Verify(Head);
        Assert.Equal((true, 2, 260, 3), (verdict.Intact, verdict.First, verdict.Jobs, verdict.JournalEntries));
        Assert.Equal([2, 3, 5, 100], Search(archive, "итого", "спасибо", "picture", "\"receipt 100\""));
        Assert.Equal("êÆÄâÄ 12.50\n", archive.Get("2")!.Captured.Text);

        Assert.Equal(4, (await archive.Journal.Add(JournalKinds.Start)).Sequence);
        Assert.Equal(262, (await archive.Add("'More' 0A")).Sequence);
        Assert.Empty(archive.Verify(Head).Faults);
    }

    [Fact]
    public void A_bundle_of_format_2_verifies_and_follows_its_reread()
    {
        using var bundle = new Bundle(FixtureTests.Fixture("bundle-2.zip"));
        var verdict = bundle.Verify(Head);
        Assert.Equal((true, 4, 3), (verdict.Intact, verdict.Jobs, verdict.JournalEntries));
        Assert.Equal([2, 3], Search(bundle, "итого", "спасибо"));
        Assert.Equal("VISA ************1111\n", bundle.Get("4")!.Text);
    }
}
