namespace VirtualPrinter.Tests;

public sealed class DurabilityTests : IDisposable
{
    private static readonly Origin Till = new(Jobs.Noon, "default", "tcp", "127.0.0.1");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_power_cut_at_any_point_loses_and_doubles_nothing_that_was_confirmed()
    {
        // One till's stream is spooled, confirmed, sealed and checkpointed by turns. Each step of the disk is a power cut.
        var (disk, cuts, stream, confirmed) = (new MemoryDisk(), new List<(MemoryDisk Disk, int Confirmed)>(), new List<byte>(), 0);
        disk.OnStep = () =>
        {
            if (
                disk.AfterPowerCut() is var after
                && (
                    cuts.Count == 0
                    || (after.Data.Synced, after.Log.Synced, confirmed)
                        != (cuts[^1].Disk.Data.Synced, cuts[^1].Disk.Log.Synced, cuts[^1].Confirmed)
                )
            )
                cuts.Add((after, confirmed));
        };
        using (var archive = disk.Open())
        {
            var spool = new Spool(archive);
            for (var n = 0; n < 12; n++)
            {
                var (head, tail) = (Bytes($"'Receipt {n} ' 'x'*{n * 900} 0A"), Bytes("'End' 0A 1D 56 00"));
                stream.AddRange(head);
                await spool.Commit([], false, (Till, PowerOn()), head);
                confirmed = stream.Count;
                stream.AddRange(tail);
                await spool.Commit([new(Till, [.. head, .. tail], PowerOn(), "cut")], true, null, []);
                confirmed = stream.Count;
                if (n % 5 == 4)
                    archive.Database.Checkpoint(force: true);
            }
        }

        Assert.True(cuts.Count > 40);
        foreach (var (after, promised) in cuts)
        {
            using var archive = after.Open();
            await Spool.Recover(archive);
            Assert.Equal(0, await Spool.Recover(archive));
            var jobs = archive.Walk(null, 1).ToList();
            var kept = jobs.SelectMany(job => archive.Raw(job)!).ToList();
            Assert.InRange(kept.Count, promised, stream.Count);
            Assert.Equal(stream[..kept.Count], kept);
            Assert.All(jobs, job =>
                Assert.Equal(job.Text.EndsWith("End\n", StringComparison.Ordinal) ? "cut" : "interrupted", job.Facts.End)
            );
            Assert.True(archive.Verify().Intact);
        }
    }

    [Fact]
    public async Task A_full_disk_is_reported_and_outlasted()
    {
        var disk = new MemoryDisk();
        using var archive = disk.Open();
        await archive.Fill(3);
        disk.IsFull = true;
        var waiting = archive.Add("'During' 0A");
        await Eventually(() => archive.Writer.Fault is not null);
        Assert.Contains("No space left on device", archive.Writer.Fault);
        Assert.Equal([3, 2, 1], archive.Find(new()).Numbers());
        Assert.False(waiting.IsCompleted);

        disk.IsFull = false;
        Assert.Equal(4, (await waiting).Sequence);
        Assert.Null(archive.Writer.Fault);

        // LiteDB's failed transactions have finalizers that can end the process.
        GC.Collect();
        GC.WaitForPendingFinalizers();
        using var reopened = disk.AfterPowerCut().Open();
        Assert.Equal((true, 4), reopened.Verify() is var verdict ? (verdict.Intact, verdict.Jobs) : default);
    }

    [Fact]
    public async Task Reading_goes_on_while_failed_commits_reopen_the_engine()
    {
        var disk = new MemoryDisk();
        using var database = new Database(disk.Data, disk.Log, readOnly: false);
        database.Commit(db => db.SetMeta("key", 1));
        var failing = Task.Run(() =>
        {
            for (var n = 0; n < 300; n++)
                Assert.Throws<IOException>(() => database.Commit(_ => throw new IOException()));
        });
        while (!failing.IsCompleted)
            Assert.Equal(1, database.Read(db => db.GetMeta("key")!.AsInt32));
        await failing;
    }

    [Fact]
    public async Task A_checkpoint_that_fails_halfway_loses_nothing()
    {
        var disk = new MemoryDisk();
        using var archive = disk.Open();
        await archive.Fill(200);
        disk.IsFull = true;
        Assert.ThrowsAny<IOException>(() => archive.Database.Checkpoint(force: true));
        Assert.Equal(200, archive.Verify().Jobs);
        disk.IsFull = false;
        await archive.Fill(1);
        archive.Database.Checkpoint(force: true);
        using var reopened = disk.AfterPowerCut().Open();
        Assert.Equal((true, 201), reopened.Verify() is var verdict ? (verdict.Intact, verdict.Jobs) : default);
    }

    [Fact]
    public async Task A_backup_taken_under_load_restores()
    {
        using var archive = ArchiveFolder.Open(scratch["data"]);
        await archive.Fill(300);
        var (head, load, backup) = (archive.Head.ToString(), archive.Fill(3000), new MemoryStream());
        ArchiveFolder.Backup(archive, backup);
        await load;
        ArchiveFolder.Unpack(new MemoryStream(backup.ToArray()), scratch["copy"]);
        using var restored = ArchiveFolder.Open(scratch["copy"]);
        await restored.Fill(1);
        Assert.True(restored.Verify(head).Intact);
        Assert.Throws<InputException>(() => ArchiveFolder.Unpack(backup, scratch["copy"]));
    }

    [FactWith(Tools.Linux)]
    [System.Runtime.Versioning.SupportedOSPlatform("linux")]
    public void The_files_are_private_and_held_by_one_opener()
    {
        using var archive = ArchiveFolder.Open(scratch["data"]);
        Assert.All(Directory.GetFileSystemEntries(scratch.Folder, "*", SearchOption.AllDirectories), path =>
            Assert.Equal(0, (int)File.GetUnixFileMode(path) & 0b111_111)
        );
        Assert.Throws<ArchiveInUseException>(() => ArchiveFolder.Open(scratch["data"]));
        Assert.Throws<ArchiveInUseException>(() => ArchiveFolder.Open(scratch["data"], readOnly: true));
    }

    [Fact]
    public async Task An_archive_of_a_later_format_is_refused()
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
            await archive.Writer.Write(batch => batch.Db.SetMeta("format", 3));
        Assert.Contains("Upgrade", Assert.Throws<ArchiveException>(() => ArchiveFolder.Open(scratch["data"])).Message);
    }
}
