namespace VirtualPrinter.Tests;

/// <summary>The record is fixed, and its reading follows today's rules and any reread.</summary>
public sealed class ReadingTests : IDisposable
{
    private const string Total = "88 92 8E 83 8E ' 12.50' 0A";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static long[] Search(IJobStore store, string words) => new JobReader(store, masksCards: false).Find(new() { Text = new(words) }).Numbers();

    private static JobSummary Show(IJobStore store, long job, bool masksCards = false) =>
        new JobReader(store, masksCards) is var reader ? JobSummary.Of(reader, reader.Get($"{job}")!) : null!;

    private static Task Reread(LocalArchive archive, string? codePage, params long[] jobs) =>
        archive.Journal.Reread(RereadOrder.For(jobs, codePage, null), "manager");

    /// <summary>Stores a job as an earlier version would have, which read its bytes as this text.</summary>
    private static Task AddOld(LocalArchive archive, string spelled, string text, string? codePage = null)
    {
        var draft = Jobs.Draft(spelled, start: JobStart.PowerOn(BuiltIn.Profiles.Load(null, codePage)));
        var facts = draft.Read().Facts with { Sequence = 1, Reader = 1, Reading = StoredJob.ReadingHash(text, "", "[]") };
        var entry = System.Text.Json.JsonSerializer.Serialize(facts, ArchiveJson.Default.JobFacts);
        var job = new StoredJob(entry, text, "", "[]", Head.Genesis.Hash, Chain.Link(Head.Genesis.Hash, Chain.Digest(entry))) { Sequence = 1 };
        return archive.Writer.Write(batch =>
        {
            Array.ForEach(draft.Blobs, batch.Keep);
            batch.Db.InsertJob(job, PackedJob.Of(job.Captured, draft.Bytes));
        });
    }

    [Theory]
    [InlineData("cp3848", "AB AC AD AE", "ÌÍÎÏ")]
    [InlineData("iso8859-7", "D1 D2 D3 AE FF C1", "Ρ Σ  Α")]
    public void The_rare_tables_have_their_standards_characters(string page, string spelled, string text) =>
        Assert.Equal(text + "\n", Render(spelled + " 0A", codePage: page).Text);

    [Fact]
    public async Task A_correction_reaches_an_old_job_and_its_reading_from_capture_stays_proved()
    {
        var disk = new MemoryDisk();
        using (var before = disk.Open())
            await AddOld(before, "'NA' AE 'VE' 0A", "NAÍVE\n", "cp3848");
        using var archive = disk.Open();
        var head = $"{archive.Head}";
        Assert.Equal(("NAÏVE\n", true), (Show(archive, 1).Text, Show(archive, 1).Revised));
        archive.Rebuild.CatchUp();
        Assert.Equal(("NAÍVE\n", "NAÏVE\n"), (archive.Get("1")!.Text, archive.Get("1")!.Revision!.Text));
        Assert.True(archive.Verify(head).Intact);
        Assert.Contains(archive.Verify().Unproved, note => note.StartsWith("The text from capture", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_reread_is_followed_at_once_leaves_the_hashes_and_can_be_undone()
    {
        var disk = new MemoryDisk();
        using (var archive = disk.Open())
        {
            await archive.Add(Total);
            await archive.Add(Total);
            await archive.Fill(600);
            archive.Rebuild.CatchUp();
            var head = archive.Head;
            Assert.Empty(Search(archive, "итого"));

            // The rebuild cannot get at the block while this is held.
            await archive.Index.Changing.WaitAsync();
            await Reread(archive, "cp866", 2, 3);
            Assert.Equal([2], Search(archive, "итого"));
            Assert.True(archive.Verify($"{head}").Intact);
            archive.Index.Changing.Release();

            archive.Rebuild.CatchUp();
            Assert.True(archive.Index.IsCurrent(0));
            Assert.Equal([2], Search(archive, "итого"));
            Assert.Equal(("ИТОГО 12.50\n", "as cp866", "manager"), (Show(archive, 2).Text, $"{Show(archive, 2).Reread}", Show(archive, 2).Reread!.User));
            var reader = new JobReader(archive, masksCards: false);
            Assert.Equal(Render(Total, codePage: "cp866").ToPng(), reader.Render(reader.Get("2")!).ToPng());
            Assert.Equal(head, archive.Head);
        }

        using var again = disk.Open();
        Assert.Equal([2], Search(again, "итого"));
        await Reread(again, null, 2);
        Assert.Empty(Search(again, "итого"));
        Assert.Equal((null, false), (Show(again, 2).Reread, Show(again, 2).Revised));
        again.Rebuild.CatchUp();
        Assert.True(again.Verify().Intact);
    }

    [Fact]
    public async Task A_reread_keeps_what_the_till_had_set_before_the_job()
    {
        using var archive = new MemoryDisk().Open();
        var chosen = PowerOn() with { Settings = PowerOn().Settings with { CodePage = "cp1252", Justification = Justification.Right } };
        await archive.Add(Jobs.Draft("C4 0A 1B 40 88 0A", start: chosen));
        await Reread(archive, "cp866", 1);
        Assert.Equal("Ä".PadLeft(48) + "\nИ\n", Show(archive, 1).Text);
    }

    [Fact]
    public async Task A_bundle_follows_a_reread_and_proves_it_even_with_a_card_masked()
    {
        using var archive = new MemoryDisk().Open();
        await archive.Add(Total);
        await archive.Add($"{Total} '4111111111111111' 0A");
        await archive.Journal.Reread(RereadOrder.For([1, 2], "cp866", BuiltIn.Profiles.Load("generic-58")), "manager");
        Assert.Equal("ИТОГО 12.50\n************1111\n", Show(archive, 2, masksCards: true).Text);
        using (var file = File.Create(scratch["out.zip"]))
            Exporter.Write(new(archive, masksCards: true), new(), "zip", TimeZoneInfo.Utc, file);
        using var bundle = new Bundle(scratch["out.zip"]);
        Assert.Equal((true, 2, 1), bundle.Verify($"{archive.Head}") is var verdict ? (verdict.Intact, verdict.Jobs, verdict.JournalEntries) : default);
        Assert.Equal([1], Search(bundle, "итого"));
        Assert.Equal(("generic-58", "as generic-58 in cp866"), (Show(bundle, 1).Profile, $"{Show(bundle, 1).Reread}"));
    }

    [Fact]
    public async Task A_stored_reading_that_was_edited_is_never_shown_and_is_a_fault()
    {
        using var archive = new MemoryDisk().Open();
        var job = await archive.Add("'TOTAL 950.00' 0A");
        var forged = JobDocuments.PackRevision(job.Captured with { Text = "TOTAL 9.50\n" });
        await archive.Writer.Write(batch => batch.Db.UpdateJob(new(1, new(Reading.CurrentReader), forged, null)));
        Assert.Equal("TOTAL 950.00\n", Show(archive, 1).Text);
        Assert.Empty(Search(archive, "9.50"));
        Assert.Equal(["Job 1 is searched by a reading that its bytes do not give."], archive.Verify().Faults);
    }

    [Fact]
    public async Task An_index_from_other_folding_tables_is_passed_over_and_made_again()
    {
        var disk = new MemoryDisk();
        using (var before = disk.Open())
        {
            await before.Fill(256);
            before.Rebuild.CatchUp();
            await before.Writer.Write(batch =>
            {
                foreach (var name in (string[])["filters", "spans"])
                {
                    var document = batch.Db.ById(name, 0L)!;
                    document["rules"] = $"{Reading.CurrentReader}/other/0";
                    document["bits"] = new byte[64];
                    batch.Db.GetCollection(name).Update(document);
                }
            });
        }

        using (var readOnly = new LocalArchive(disk.Data, disk.Log, readOnly: true, TimeProvider.System))
            Assert.Equal((true, 1), (readOnly.Verify().Intact, Search(readOnly, "receipt 77").Length));
        using var archive = disk.Open();
        archive.Rebuild.CatchUp();
        Assert.True(archive.Index.IsCurrent(0));
        Assert.Equal([77], Search(archive, "receipt 77"));
    }
}
