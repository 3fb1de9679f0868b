namespace VirtualPrinter.Tests;

/// <summary>
/// The upgrade of an archive that version 1.0 wrote. Jobs 1 and 2 have the characters that it read wrongly, 3 a card number,
/// 4 a large picture, 5 a total in CP866, and 6 to 530 are "Receipt 6" and so on, which makes two full blocks.
/// </summary>
public sealed class MigrationTests : IDisposable
{
    private const string OldHead = "530:aafccf8b31846581e0015365f8a7718f705c48f75cd601e78174e2571ecfe7c4";
    private const int OldJobs = 530;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static MemoryDisk OldDisk()
    {
        var files = Forger.Unzip(FixtureTests.Fixture("archive-1-mended.zip"));
        return new(files[ArchiveFolder.DataFile], files[ArchiveFolder.LogFile]);
    }

    private static LocalArchive ReadOnly(MemoryDisk disk) => new(disk.Data, disk.Log, readOnly: true, TimeProvider.System);

    private static long[] Search(LocalArchive store, string words) => store.Find(new() { Text = new(words) }).Numbers();

    private static void AssertWhole(LocalArchive archive)
    {
        Assert.Empty(archive.Verify(OldHead).Faults);
        Assert.Equal([300], Search(archive, "\"receipt 300\""));

        // The old index has a Latin O here, where the byte stands for no character.
        Assert.Equal([2], Search(archive, "greek γ"));
    }

    private static void AssertUpgraded(LocalArchive archive)
    {
        var rows = LedgerHistory.Scan(archive);
        Assert.Equal(rows, archive.Ledger(new()));
        archive.Rebuild.CatchUp();
        Assert.NotNull(archive.Ledgers.Stored(1));
        Assert.Equal(rows, archive.Ledger(new()));
        Assert.Equal(LocalArchive.FormatVersion, archive.GetNumber("format"));
        Assert.True(archive.Index.IsCurrent(0) && archive.Index.IsCurrent(1));
        Assert.Equal(OldJobs, archive.Read(1, OldJobs, descending: false).Count(job => job.IsPacked));
        AssertWhole(archive);
    }

    /// <summary>A short archive, so that every step of its upgrade can be tried.</summary>
    private static (MemoryDisk Disk, string Head) ShortDisk()
    {
        var disk = new MemoryDisk();
        var head = FormatOne.Write(disk.Data, disk.Log, Enumerable.Range(1, 70).Select(number => Jobs.Draft($"'Receipt {number}' 0A")));
        return (disk, $"{head}");
    }

    [Fact]
    public void Read_only_it_is_whole_has_the_mended_characters_and_is_not_changed()
    {
        var disk = OldDisk();
        disk.OnStep = () => Assert.Fail("It was written to.");
        using var archive = ReadOnly(disk);
        AssertWhole(archive);
        var job = new JobReader(archive, masksCards: false).Get("1")!;
        Assert.Equal("NAÍVE abicomp\n", job.Captured.Text);
        Assert.Equal("NAÏVE abicomp\n", job.Reading.Text);
    }

    [Fact]
    public void The_rebuild_keeps_the_log_short_so_that_no_till_waits_for_a_long_checkpoint()
    {
        var disk = new MemoryDisk();
        FormatOne.Write(disk.Data, disk.Log, Enumerable.Range(1, 1024).Select(number => Jobs.Draft(Jobs.Sale(number))));
        var longest = 0L;
        disk.OnStep = () => longest = Math.Max(longest, disk.Log.Length);
        using var archive = disk.Open();
        archive.Rebuild.CatchUp();
        Assert.All(archive.Walk(null, 1), job => Assert.True(job.IsPacked));
        Assert.InRange(longest, 1 << 20, 2 << 20);
    }

    [Fact]
    public async Task It_is_whole_during_and_after_the_rebuild_and_goes_on()
    {
        using var archive = OldDisk().Open();
        await archive.Fill(1);

        // The rebuild stops between two blocks while this is held.
        await archive.Index.Changing.WaitAsync();
        try
        {
            AssertWhole(archive);
        }
        finally
        {
            archive.Index.Changing.Release();
        }

        AssertUpgraded(archive);
        Assert.Equal([OldJobs + 1], Search(archive, "\"receipt 531\""));
    }

    [Fact]
    public void A_kill_or_a_power_cut_at_any_step_loses_nothing_and_the_upgrade_resumes()
    {
        var (disk, head) = ShortDisk();
        var chance = new Random(1);
        List<MemoryDisk> crashes = [];
        disk.OnStep = () => crashes.AddRange(disk.AfterKill(), disk.AfterPowerCut(chance));
        using (var archive = disk.Open())
            archive.Rebuild.CatchUp();

        Assert.True(crashes.Count > 40);
        foreach (var crashed in crashes)
        {
            using (var found = ReadOnly(crashed))
            {
                // An older program must never meet a packed job in an archive that it would open.
                var jobs = found.Walk(null, 1).ToList();
                Assert.Equal(70, jobs.Count(job => RecordCheck.Fault(job) is null));
                Assert.True(found.Format == 2 || !jobs.Exists(job => job.IsPacked));
            }

            using var archive = crashed.Open();
            archive.Rebuild.CatchUp();
            Assert.Equal(70, archive.Walk(null, 1).Count(job => job.IsPacked));
            Assert.Empty(archive.Verify(head).Faults);
        }
    }

    [Fact]
    public async Task A_disk_that_fails_from_any_step_on_only_delays_the_upgrade()
    {
        var (original, head) = ShortDisk();
        var hasFailed = true;
        for (var goodSteps = 0; hasFailed; goodSteps++)
        {
            var disk = original.AfterKill();
            var stepsLeft = goodSteps;
            disk.Chance = new(goodSteps);
            disk.Fails = (_, _) => Interlocked.Decrement(ref stepsLeft) < 0;
            using (var archive = disk.Open())
            {
                await Eventually(() => archive.Writer.Fault is not null || archive.Walk(null, 1).All(job => job.IsPacked));
                Assert.Equal([7], Search(archive, "\"receipt 7\""));
            }

            hasFailed = stepsLeft < 0;
            disk.Fails = null;
            using var mended = disk.Open();
            mended.Rebuild.CatchUp();
            Assert.Equal(70, mended.Walk(null, 1).Count(job => job.IsPacked));
            Assert.Empty(mended.Verify(head).Faults);
        }
    }

    [Fact]
    public async Task On_a_full_disk_it_opens_whole_and_is_upgraded_once_there_is_room()
    {
        var disk = OldDisk();
        disk.IsFull = true;
        using var archive = disk.Open();
        await Eventually(() => archive.Writer.Fault is not null);
        AssertWhole(archive);
        disk.IsFull = false;
        AssertUpgraded(archive);
    }

    [Fact]
    public async Task A_backup_and_a_salvage_of_a_pruned_upgrade_keep_the_jobs_the_journal_and_its_rereads()
    {
        using (var archive = OldDisk().Open())
        {
            await archive.Journal.Reread(RereadOrder.For([5], "cp866", null), "manager");
            archive.Rebuild.CatchUp();
            await archive.SetNumber(Pruner.ShippedKey, 3);
            Assert.Equal(3, (await Pruner.Run(archive, DateTime.UtcNow.AddYears(100), "test"))!.Through);
            using var backup = new MemoryStream();
            ArchiveFolder.Backup(archive, backup);
            backup.Position = 0;
            ArchiveFolder.Unpack(backup, scratch["backup"]);
        }

        Salvage.Run(scratch["backup"], scratch["salvage"]);
        foreach (var name in (string[])["backup", "salvage"])
        {
            using var copy = ArchiveFolder.Open(scratch[name], readOnly: true);
            var verdict = copy.Verify(OldHead);
            Assert.Equal((true, 4, 1), (verdict.Intact, verdict.First, verdict.JournalEntries));
            Assert.Equal([5], Search(copy, "итого"));
        }
    }

    [Fact]
    public async Task A_salvage_that_loses_journal_entries_says_so_and_gives_no_number_out_twice()
    {
        const int Entries = 40;
        using (var archive = ArchiveFolder.Open(scratch["data"]))
        {
            await archive.Fill(2);
            await archive.Journal.Reread(RereadOrder.For([1], "cp866", null), "manager");
            for (var entry = 2; entry <= Entries; entry++)
                await archive.Journal.Add(JournalKinds.Export, "auditor");
        }

        var sound = await File.ReadAllBytesAsync(scratch["data/archive.db"]);
        var lostEnds = 0;
        for (var at = 0; at < sound.Length; at += PageStream.PageBytes)
        {
            scratch.Write("data/archive.db", [.. sound[..at], .. new byte[PageStream.PageBytes], .. sound[(at + PageStream.PageBytes)..]]);
            Salvage.Run(scratch["data"], scratch[$"{at}"]);
            using var saved = ArchiveFolder.Open(scratch[$"{at}"]);
            var entries = saved.Journal.Read().ToList();
            var kept = entries.Count(entry => entry.Sequence <= Entries);
            lostEnds += entries.Count(entry => entry.Facts.Kind == JournalKinds.Salvage);
            Assert.Equal(entries is [{ Sequence: 1 }, ..], saved.Journal.Rereads.For(1) is not null);
            Assert.True((await saved.Journal.Add(JournalKinds.Start)).Sequence > Entries);
            Assert.True((await saved.Add("'More' 0A")).Sequence > 2);
            var faults = saved.Verify().Faults;
            Assert.Equal(kept < Entries, faults.Any(fault => fault.StartsWith("Journal entries", StringComparison.Ordinal)));
            Assert.DoesNotContain(faults, fault => fault.Contains("rewritten") || fault.Contains("replaced"));
        }

        Assert.True(lostEnds > 0);
    }

    [Theory]
    [InlineData("bundle-1-mended.zip", "abicomp", "NAÏVE abicomp\n")]
    [InlineData("bundle-1-masked.zip", "visa", "VISA ************1111\nTOTAL 12.50\n")]
    public void An_old_bundle_verifies_and_is_read_by_todays_rules(string name, string word, string text)
    {
        using var bundle = new Bundle(FixtureTests.Fixture(name));
        Assert.Empty(bundle.Verify(OldHead).Faults);
        Assert.Equal(text, bundle.Find(new() { Text = new(word) }).Single().Reading.Text);
    }

    [Fact]
    public async Task A_newer_format_is_refused_and_left_alone()
    {
        var disk = new MemoryDisk();
        using (var archive = disk.Open())
            await archive.Writer.Write(batch => batch.Db.SetMeta("format", LocalArchive.FormatVersion + 1));
        disk.OnStep = () => Assert.Fail("It was written to.");
        Assert.EndsWith("Upgrade VirtualPrinter.", Assert.Throws<ArchiveException>(() => disk.Open()).Message);
    }
}
