using LiteDB;

namespace VirtualPrinter.Tests;

public sealed class JournalTests : IDisposable
{
    private readonly MemoryDisk disk = new();
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Entries 1 to 3 each have a job after them.</summary>
    private static async Task<string> Fill(LocalArchive archive)
    {
        foreach (var kind in (string[])[JournalKinds.Start, JournalKinds.Offline, JournalKinds.Online])
        {
            await archive.Journal.Add(kind, null, new { Printer = "default" });
            await archive.Fill(1);
        }

        return $"{archive.Head}";
    }

    private async Task<Verdict> VerifyAfter(Action<LiteDatabase> change, bool knowsHead = true)
    {
        string head;
        using (var archive = disk.Open())
        {
            head = await Fill(archive);
            await archive.Writer.Write(batch => change(batch.Db));
        }

        using var changed = disk.Open();
        return changed.Verify(knowsHead ? head : null);
    }

    [Fact]
    public async Task Entries_are_chained_and_take_no_job_numbers()
    {
        using var archive = disk.Open();
        await Fill(archive);
        Assert.Equal([3, 2, 1], archive.Find(new()).Numbers());
        Assert.Equal(["online", "offline", "start"], archive.Journal.Read(newestFirst: true).Select(entry => entry.Facts.Kind));
        Assert.Equal((true, 3), archive.Verify() is var verdict ? (verdict.Intact, verdict.JournalEntries) : default);
    }

    [Theory]
    [InlineData(1, "Journal entries 1 to 1 are missing")]
    [InlineData(2, "Journal entries 2 to 2 are missing")]
    [InlineData(3, "The journal ends at entry 2, and the jobs saw entry 3")]
    public async Task A_removed_entry_is_named(int entry, string fault) =>
        Assert.StartsWith(fault, (await VerifyAfter(db => db.GetCollection("journal").Delete(entry))).Faults[0]);

    [Fact]
    public async Task A_journal_that_was_made_over_does_not_match_the_jobs()
    {
        var verdict = await VerifyAfter(db =>
        {
            var second = Documents.ToJournalEntry(db.ById("journal", 2)!);
            var third = Documents.ToJournalEntry(db.ById("journal", 3)!);
            db.GetCollection("journal").Delete(3);
            db.InsertJournalEntry(JournalEntry.Link(second.Head, third.Facts with { Time = Jobs.Noon }, null));
        });
        Assert.Equal(["Job 3 saw another journal entry 3: the journal was rewritten at or before it."], verdict.Faults);
    }

    [Fact]
    public async Task The_journal_shows_that_the_newest_jobs_were_dropped()
    {
        var verdict = await VerifyAfter(db => db.GetCollection("jobs").DeleteMany("_id >= 2"), knowsHead: false);
        Assert.Equal(["The journal saw job 2, and the chain ends at job 1: later jobs are missing."], verdict.Faults);
    }

    [Fact]
    public async Task A_reread_that_is_not_applied_is_named()
    {
        using (var archive = disk.Open())
        {
            await archive.Fill(1);
            await archive.Journal.Reread(RereadOrder.For([1], "cp866", null), "manager");
            await archive.Writer.Write(batch => batch.Db.SetMeta("rereads", new BsonArray()));
        }

        using var changed = disk.Open();
        Assert.Equal(["The reread in journal entry 1 is not applied."], changed.Verify().Faults);
    }

    [Fact]
    public async Task A_layout_that_is_not_applied_is_named()
    {
        using (var archive = disk.Open())
        {
            await archive.Fill(1);
            await LedgerHistory.Teach(archive, "Points");
            Assert.Empty(archive.Verify().Faults);
            await archive.Writer.Write(batch => batch.Db.SetMeta("lessons", new BsonArray()));
        }

        using var changed = disk.Open();
        Assert.Equal(["The layout in journal entry 1 is not applied."], changed.Verify().Faults);
    }

    [Fact]
    public async Task A_bundle_holds_the_journal_and_fails_without_it()
    {
        using var archive = disk.Open();
        var head = await Fill(archive);
        using (var file = File.Create(scratch["out.zip"]))
            Exporter.Write(new(archive, masksCards: false), new(), "zip", TimeZoneInfo.Utc, file);
        Assert.Equal(3, Verifier.CheckBundle(scratch["out.zip"], head).Single().JournalEntries);
        var files = Forger.Unzip(scratch["out.zip"]);
        files.Remove("journal.jsonl");
        Assert.StartsWith("The journal ends at entry 0", Verifier.CheckBundle(Forger.Zip(files, scratch["cut.zip"]), head).Single().Faults[0]);
    }

    [Fact]
    public async Task Salvage_keeps_the_journal_and_takes_none_of_its_numbers_for_a_jobs()
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
        {
            await Fill(archive);
            await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => archive.Journal.Add(JournalKinds.Export, "auditor")));
        }

        Assert.Equal(3, Salvage.Run(scratch["data"], scratch["new"]));
        using var saved = ArchiveFolder.Open(scratch["new"]);
        Assert.Equal((true, 23), saved.Verify() is var verdict ? (verdict.Intact, verdict.JournalEntries) : default);
    }
}
