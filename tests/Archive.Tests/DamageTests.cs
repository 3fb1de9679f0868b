namespace VirtualPrinter.Tests;

public sealed class DamageTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("header", 299)]
    [InlineData("cut short", 100)]
    [InlineData("emptied", 0)]
    public async Task A_damaged_archive_is_left_alone_and_salvaged(string damage, int leastSaved)
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
        {
            await archive.Add(Jobs.LargePicture);
            await archive.Fill(299);
        }

        var bytes = await File.ReadAllBytesAsync(scratch["data/archive.db"]);
        bytes = damage switch
        {
            "header" => [.. new byte[8192].Select(_ => (byte)0x55), .. bytes[8192..]],
            "cut short" => bytes[..(bytes.Length * 2 / 3)],
            _ => [],
        };
        scratch.Write("data/archive.db", bytes);
        Assert.Throws<ArchiveException>(() => ArchiveFolder.Open(scratch["data"]));
        Assert.InRange(Salvage.Run(scratch["data"], scratch["new"]), leastSaved, 300);
        Assert.Equal(bytes, await File.ReadAllBytesAsync(scratch["data/archive.db"]));

        using var saved = ArchiveFolder.Open(scratch["new"]);
        if (damage == "header")
            Assert.Equal((true, 300), saved.Verify() is var verdict ? (verdict.Intact, verdict.Jobs) : default);
        else
            Assert.Contains(saved.Verify().Faults, fault => fault.Contains("missing"));
        Assert.Equal(saved.Head.Sequence + 1, (await saved.Add("'More' 0A")).Sequence);
        Assert.Throws<InputException>(() => Salvage.Run(scratch["data"], scratch["new"]));
    }

    [Fact]
    public async Task Any_ruined_page_is_noticed_or_harmless_and_never_written_over()
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
            await archive.Fill(60);
        var sound = await File.ReadAllBytesAsync(scratch["data/archive.db"]);
        for (var page = 0; page < sound.Length / 8192; page++)
        {
            var bytes = sound.ToArray();
            new Random(page).NextBytes(bytes.AsSpan(page * 8192, 8192));
            scratch.Write("data/archive.db", bytes);
            var outcome = Record.Exception(() =>
            {
                using var archive = ArchiveFolder.Open(scratch["data"]);
                Assert.True(archive.Verify() is { Intact: false } or { Jobs: 60 });
            });
            Assert.True(outcome is null or ArchiveException, $"page {page}: {outcome}");
            Assert.Equal(bytes, await File.ReadAllBytesAsync(scratch["data/archive.db"]));
        }
    }

    [Fact]
    public async Task Salvage_reads_what_is_only_in_the_log()
    {
        var disk = new MemoryDisk();
        using var archive = disk.Open();
        await archive.Fill(20);
        Directory.CreateDirectory(scratch["data"]);
        scratch.Write("data/archive.db", new byte[8192]);
        scratch.Write("data/archive-log.db", disk.Log.Synced);
        Assert.Equal(20, Salvage.Run(scratch["data"], scratch["new"]));
    }

    [Fact]
    public async Task Salvage_believes_the_log_as_far_as_its_seals_do()
    {
        const int Page = PageStream.PageBytes;
        var disk = new MemoryDisk();
        using var archive = disk.Open();
        await archive.Add("'One' 0A");
        var outdated = disk.Log.Synced;
        await archive.Add("'Two' 0A");
        archive.Database.Checkpoint(force: true);
        await archive.Add("'Three' 0A");
        var lastCommitAt = disk.Log.Synced.Length;
        await archive.Add("'Four' 0A");
        var log = disk.Log.Synced;
        Directory.CreateDirectory(scratch["data"]);
        var runs = 0;
        (long Jobs, bool IsIntact) Salvaged(byte[] dataFile, byte[] logFile)
        {
            scratch.Write("data/archive.db", dataFile);
            scratch.Write("data/archive-log.db", logFile);
            var jobs = Salvage.Run(scratch["data"], scratch[$"{++runs}"]);
            using var saved = ArchiveFolder.Open(scratch[$"{runs}"], readOnly: true);
            Assert.DoesNotContain(saved.Verify().Faults, fault => fault.Contains("edited"));
            return (jobs, saved.Verify().Intact);
        }

        var data = disk.Data.Synced;
        Assert.Equal((4, true), Salvaged(data, log));
        Assert.Equal((4, true), Salvaged([.. new byte[Page], .. data[Page..]], log));
        Assert.Equal((2, true), Salvaged(data, outdated));
        Assert.Equal((3, false), Salvaged(data, log[..^Page]));
        for (var at = 0; at < log.Length; at += Page)
        {
            var torn = log.ToArray();
            torn.AsSpan(at + 40, Page - 40).Fill(0x55);
            Assert.Equal((at < lastCommitAt ? 4 : 3, false), Salvaged(data, torn));
        }
    }

    [Fact]
    public async Task Salvage_is_intact_only_if_it_saved_every_job()
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
            await archive.Fill(60);
        var sound = await File.ReadAllBytesAsync(scratch["data/archive.db"]);
        var intact = 0;
        for (var at = 0; at < sound.Length; at += 8192)
        {
            byte[][] damaged = [sound[..at], [.. sound[..at], .. new byte[8192], .. sound[(at + 8192)..]]];
            foreach (var (i, bytes) in damaged.Index())
            {
                scratch.Write("data/archive.db", bytes);
                var copied = Salvage.Run(scratch["data"], scratch[$"{at}-{i}"]);
                using var saved = ArchiveFolder.Open(scratch[$"{at}-{i}"], readOnly: true);
                Assert.True(copied == 60 || !saved.Verify().Intact, $"{copied} jobs verify after damage {i} at {at}");
                Assert.True(i == 0 || saved.Head.Sequence >= 60, "A lost job's number would be given out again");
                intact += saved.Verify().Intact ? 1 : 0;
            }
        }

        Assert.True(intact > 3);
    }

    [Fact]
    public async Task A_ruined_page_costs_searches_only_its_own_jobs_and_they_are_named()
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
            await archive.Fill(200);
        await RuinPageOfJob(100);
        using var damaged = ArchiveFolder.Open(scratch["data"], readOnly: true);
        foreach (var oldestFirst in (bool[])[true, false])
        {
            List<long> named = [];
            var query = new JobQuery { OldestFirst = oldestFirst, OnSkipped = job => named.Add(long.Parse(job.Id)) };
            var found = new JobReader(damaged, masksCards: false).Find(query).Numbers();
            Assert.Contains(100, named);
            Assert.InRange(named.Count, 1, 20);
            Assert.Equal(Enumerable.Range(1, 200).Select(n => (long)n), found.Concat(named).Order());
        }

        Assert.Matches(@"^Job \d+ cannot be read, and all up to \d+\.$", damaged.Verify().Faults.Single());
    }

    // LiteDB closes its engine, with no lock, on the thread that meets the damage.
    [Fact]
    public async Task A_ruined_page_does_not_fail_the_readers_of_sound_ones()
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
            await archive.Fill(200);
        await RuinPageOfJob(100);
        using var damaged = ArchiveFolder.Open(scratch["data"], readOnly: true);
        var meetingDamage = OwnThread.Run(() =>
        {
            for (var turn = 0; turn < 200; turn++)
                Assert.Throws<ArchiveException>(() => damaged.Get("100"));
        });
        void ReadSoundJobs()
        {
            while (!meetingDamage.IsCompleted)
                Assert.Equal(Enumerable.Range(1, 20).Select(n => (long)n), damaged.Read(1, 20, false).Numbers());
        }

        await Task.WhenAll(meetingDamage, OwnThread.Run(ReadSoundJobs), OwnThread.Run(ReadSoundJobs));
    }

    [Theory]
    [InlineData("csv", "entry")]
    [InlineData("jsonl", "findings")]
    [InlineData("pdf", "raw")]
    [InlineData("zip", "raw")]
    [InlineData("zip", "entry")]
    public async Task An_export_leaves_a_damaged_job_out_and_names_it(string format, string field)
    {
        using var archive = new MemoryDisk().Open();
        await archive.Fill(5);
        await archive.Edit(3, field, _ => "ruined");
        var progress = ExportProgress.None;
        using (var file = File.Create(scratch["out"]))
            Exporter.Write(new(archive, masksCards: false), new(), format, TimeZoneInfo.Utc, file, latest => progress = latest);
        Assert.Equal(4, progress.Jobs);
        Assert.StartsWith("Job 3 ", progress.Warnings.Single());
        if (format is "csv" or "jsonl")
            Assert.Contains(progress.Warnings[0], await File.ReadAllTextAsync(scratch["out"]));
        if (format != "zip")
            return;

        // With its entry gone, nothing ties the jobs before it to the head.
        var verdict = Verifier.CheckBundle(scratch["out"], $"{archive.Head}").Single();
        Assert.Equal(field == "raw", verdict.Intact);
        Assert.Contains("The bundle says that its export had to leave out: job 3.", verdict.Unproved);
    }

    private async Task RuinPageOfJob(long sequence)
    {
        var bytes = await File.ReadAllBytesAsync(scratch["data/archive.db"]);
        var entryStart = Shorthand.Write($"{{\"sequence\":{sequence},\"time\":\"").AsBinary;
        Array.Clear(bytes, bytes.AsSpan().IndexOf(entryStart) / 8192 * 8192, 8192);
        scratch.Write("data/archive.db", bytes);
    }
}
