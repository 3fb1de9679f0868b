using LiteDB;

namespace VirtualPrinter.Tests;

/// <summary>What a power cut, a failed sync or a bad disk leaves in the log.</summary>
public sealed class LogDamageTests : IDisposable
{
    private const int Page = PageStream.PageBytes;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Jobs 1 to 6 in the data file, and 7 to 9 in the log, a commit each.</summary>
    private static async Task<Crash> Crashed(bool isSealed)
    {
        var disk = new MemoryDisk();
        using var archive = disk.Open();
        async Task Add(int count)
        {
            for (var n = 0; n < count; n++)
                await archive.Add($"'Receipt {archive.Head.Sequence + 1} ' 0A {Jobs.LargePicture}");
        }

        // Version 1.0 wrote the same pages, with no seals among them.
        byte[] Log() => isSealed ? disk.Log.Synced : [.. disk.Log.Synced.Chunk(Page).Where(p => Seal.Read(p) is null).SelectMany(p => p)];
        await Add(6);
        var earlier = Log();
        archive.Database.Checkpoint(force: true);
        await Add(2);
        var confirmedPages = Log().Length / Page;
        await Add(1);
        return new(disk.Data.Synced, Log(), confirmedPages, earlier);
    }

    private static byte[] Zeroed(byte[] log, int from, int count)
    {
        var copy = log.ToArray();
        Array.Clear(copy, from, count);
        return copy;
    }

    private static async Task AssertGoesOnFrom(long jobs, byte[] data, byte[] log)
    {
        var disk = new MemoryDisk(data, log);
        using (var viewed = new LocalArchive(disk.Data, disk.Log, readOnly: true, TimeProvider.System))
            AssertHolds(jobs, viewed);
        using var archive = disk.Open();
        await archive.Add("'Next' 0A");
        using var reopened = disk.AfterPowerCut().Open();
        AssertHolds(jobs + 1, reopened);
    }

    private static void AssertHolds(long jobs, LocalArchive archive)
    {
        var verdict = archive.Verify();
        Assert.Equal((true, jobs), (verdict.Intact, verdict.Jobs));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_spoilt_page_of_the_last_commit_drops_that_commit(bool isSealed)
    {
        var (data, log, confirmedPages, _) = await Crashed(isSealed);
        await AssertGoesOnFrom(9, data, log);
        for (var at = confirmedPages * Page; at < log.Length; at += Page)
        {
            byte[][] spoilt =
            [
                Zeroed(log, at, Page),
                Zeroed(log, at, Page / 2),
                Zeroed(log, at + (Page / 2), Page / 2),
                isSealed ? Zeroed(log, at + 1024, 512) : log,
                log[..(at + 512)],
            ];
            foreach (var damaged in spoilt.Where(damaged => !damaged.AsSpan().SequenceEqual(log)))
                await AssertGoesOnFrom(8, data, damaged);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Damage_to_a_confirmed_commit_is_refused_and_left_alone(bool isSealed)
    {
        var (data, log, confirmedPages, _) = await Crashed(isSealed);
        scratch.Write(ArchiveFolder.DataFile, data);
        for (var page = 0; page < confirmedPages; page++)
        {
            var damaged = Zeroed(log, page * Page, Page);
            var path = scratch.Write(ArchiveFolder.LogFile, damaged);
            Assert.Contains("was confirmed", Assert.Throws<ArchiveException>(() => ArchiveFolder.Open(scratch.Folder)).Message);
            Assert.Throws<ArchiveException>(() => ArchiveFolder.Open(scratch.Folder, readOnly: true));
            Assert.Equal(damaged, await File.ReadAllBytesAsync(path));
        }

        Assert.Equal(data, await File.ReadAllBytesAsync(scratch[ArchiveFolder.DataFile]));
    }

    [Fact]
    public async Task Pages_of_an_earlier_log_are_never_replayed()
    {
        var (data, log, confirmedPages, earlier) = await Crashed(isSealed: true);
        await AssertGoesOnFrom(6, data, earlier);
        await AssertGoesOnFrom(9, data, [.. log, .. earlier[log.Length..]]);
        for (var at = confirmedPages * Page; at < log.Length; at += Page)
            await AssertGoesOnFrom(8, data, [.. log[..at], .. earlier[at..(at + Page)], .. log[(at + Page)..], .. earlier[log.Length..]]);

        // The first commit after the checkpoint lost its seal, and spoilt the earlier log in the middle.
        await AssertGoesOnFrom(6, data, [.. earlier[..Page], .. log[Page..(2 * Page)], .. earlier[(2 * Page)..]]);
    }

    [Fact]
    public async Task A_log_is_refused_beside_an_older_data_file()
    {
        var older = new MemoryDisk();
        using var archive = older.Open();
        var log = (await Crashed(isSealed: true)).Log;
        Assert.Contains("newer", Assert.Throws<ArchiveException>(() => new MemoryDisk(older.Data.Synced, log).Open()).Message);
    }

    [Fact]
    public async Task A_backup_leaves_a_spoilt_commit_out()
    {
        var (data, log, confirmedPages, _) = await Crashed(isSealed: true);
        var disk = new MemoryDisk(data, Zeroed(log, (confirmedPages + 1) * Page, Page));
        using var archive = new LocalArchive(disk.Data, disk.Log, readOnly: true, TimeProvider.System);
        Assert.True(archive.Database.DroppedCommit);
        var backup = new MemoryStream();
        ArchiveFolder.Backup(archive, backup);
        ArchiveFolder.Unpack(new MemoryStream(backup.ToArray()), scratch["copy"]);
        Assert.Equal(log[..(confirmedPages * Page)], await File.ReadAllBytesAsync(scratch["copy/" + ArchiveFolder.LogFile]));
        using var copy = ArchiveFolder.Open(scratch["copy"]);
        AssertHolds(8, copy);
        Assert.False(copy.Database.DroppedCommit);
    }

    [Fact]
    public async Task LiteDB_by_itself_reads_the_files()
    {
        var (data, log, _, _) = await Crashed(isSealed: true);
        scratch.Write(ArchiveFolder.LogFile, log);
        using (var db = new LiteDatabase(scratch.Write(ArchiveFolder.DataFile, data)))
            Assert.StartsWith("Receipt 9", JobDocuments.ToJob(db.GetCollection("jobs").FindById(9L)).Text);
        using var archive = ArchiveFolder.Open(scratch.Folder);
        AssertHolds(9, archive);
    }

    [Fact]
    public async Task Every_kind_of_page_that_LiteDB_writes_is_taken_for_sound_without_a_seal()
    {
        var disk = new MemoryDisk();
        using var archive = disk.Open();
        var spool = new Spool(archive);
        for (var n = 1; n < 40; n++)
            await spool.Commit([], n % 3 == 0, (new(Jobs.Noon, "default", "tcp", "till"), PowerOn()), new byte[n * n * 37 % 20_000]);
        await archive.Fill(600);
        await Pruner.Run(archive, Jobs.Noon.AddHours(400), "test");
        var written = disk.Log.Synced.Chunk(Page).Reverse().SkipWhile(page => !page.AsSpan().ContainsAnyExcept((byte)0));
        var pages = written.Select(page => LogPage.Read(page));
        Assert.All(pages, page => Assert.Equal(page.Seal is null, page.IsWellFormed));
    }

    [Fact]
    public async Task A_commit_whose_sync_failed_is_not_built_on_after_a_restart()
    {
        var disk = new MemoryDisk();
        MemoryDisk killed;
        using (var archive = disk.Open())
        {
            await archive.Fill(1);
            disk.Fails = (_, operation) => operation != MemoryDisk.Operation.Write;
            var doomed = archive.Add("'Only in the cache' 0A");
            await Eventually(() => archive.Writer.Fault is not null);
            killed = disk.AfterKill();
            Assert.False(doomed.IsCompleted);
        }

        using var restarted = killed.Open();
        await restarted.Fill(1);
        using var reopened = killed.AfterPowerCut().Open();
        AssertHolds(3, reopened);
    }

    [Fact]
    public async Task A_checkpoint_whose_sync_failed_keeps_the_log_and_is_done_again_in_full()
    {
        var disk = new MemoryDisk();
        using var archive = disk.Open();
        await archive.Fill(50);
        var logBytes = disk.Log.Length;
        disk.Fails = (file, operation) => file == disk.Data && operation == MemoryDisk.Operation.Sync;
        Assert.ThrowsAny<IOException>(() => archive.Database.Checkpoint(force: true));
        Assert.Equal(logBytes, disk.Log.Length);

        disk.Fails = null;
        archive.Database.Checkpoint(force: true);
        Assert.Equal(0, disk.Log.Length);
        using var reopened = disk.AfterPowerCut().Open();
        AssertHolds(50, reopened);
    }

    [Fact]
    public async Task A_power_cut_while_the_archive_is_being_made_leaves_a_first_start()
    {
        scratch.Write(ArchiveFolder.DataFile, new byte[Page]);
        using var archive = ArchiveFolder.Open(scratch.Folder);
        await archive.Fill(1);
        AssertHolds(1, archive);
    }

    private sealed record Crash(byte[] Data, byte[] Log, int ConfirmedPages, byte[] EarlierLog);
}
