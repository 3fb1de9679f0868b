using LiteDB;

namespace VirtualPrinter.Tests;

/// <summary>No job or change may hold up the next, and no recovery needs all of the spool at once.</summary>
public sealed class OversizeTests
{
    private static readonly Origin Till = new(Jobs.Noon, "default", "tcp", "127.0.0.1");

    /// <summary>Pages turned on their side, each with 16 lines of one letter that lies 1,600 dots along.</summary>
    private static byte[] Padded(int pages)
    {
        var lines = string.Concat(Enumerable.Repeat("1B 24 40 06 41 0A ", 16));
        var page = Bytes($"1B 4C 1B 57 00 00 00 00 40 02 7E 06 1B 54 01 {lines} 0C");
        return [.. Enumerable.Repeat(page, pages).SelectMany(bytes => bytes)];
    }

    [Fact]
    public async Task Text_that_would_pad_past_the_limit_loses_its_padding_and_no_letter()
    {
        // It is in the spool, where version 1.0 left it at every start.
        using var archive = new MemoryDisk().Open();
        var bytes = Padded(12_400);
        await new Spool(archive).Commit([], false, (Till, PowerOn()), bytes);
        Assert.Equal(1, await Spool.Recover(archive));
        await archive.Fill(1);

        var job = archive.Get("1")!;
        Assert.True(archive.Raw(job).AsSpan().SequenceEqual(bytes));
        Assert.True(job.Text == string.Concat(Enumerable.Repeat(" A\n", 12_400 * 16)));
        Assert.Contains(job.Reading.Diagnostics, diagnostic => diagnostic.Code == "limit" && diagnostic.Message.Contains("one space"));
        Assert.True(archive.Verify().Intact);
    }

    [Fact]
    public void Text_that_a_record_can_hold_keeps_its_columns()
    {
        // 1,600 dots are 133 columns of 12. This is the most pages that stay under LiteDB's 16,683,050 bytes.
        const int Pages = 7723;
        var receipt = Receipt.Render(Padded(Pages));
        Assert.Equal(Pages * 16 * 135, receipt.Text.Length);
        Assert.DoesNotContain(receipt.Diagnostics, diagnostic => diagnostic.Message.Contains("one space"));
    }

    [Fact]
    public async Task A_job_whose_text_does_not_fit_its_record_is_stored_without_it()
    {
        using var archive = new MemoryDisk().Open();
        var job = await archive.Add(new JobDraft(Till, Padded(7723), PowerOn(), "close"));
        Assert.Equal(("", "limit"), (job.Text, job.Reading.Diagnostics.Single().Code));
        Assert.True(archive.Verify().Intact);
    }

    [Fact]
    public async Task A_change_that_can_never_be_stored_is_refused_alone()
    {
        var disk = new MemoryDisk();
        using var archive = disk.Open();
        var faults = 0;
        archive.Writer.FaultChanged += () => faults++;

        // The stall makes them share a commit.
        disk.Stall();
        var before = archive.Fill(3);
        var broken = archive.Writer.Write(batch => batch.Db.SetMeta("key", int.Parse("none")));
        var textless = archive.Writer.Write(batch =>
            batch.Add(Jobs.Draft("'Lost' 0A")) is { Text: "" } job ? job : throw new FormatException()
        );
        var after = archive.Add("'After' 0A");
        var huge = archive.Writer.Write(batch => batch.Db.SetMeta("key", new BsonValue(new byte[17 << 20])));
        disk.Resume();

        await before;
        await Assert.ThrowsAsync<UnstorableException>(() => broken);
        await Assert.ThrowsAsync<UnstorableException>(() => huge);
        Assert.Equal(Bytes("'Lost' 0A"), archive.Raw(await textless));
        Assert.Equal((5, "After\n"), ((await after).Sequence, (await after).Text));
        Assert.Equal(0, faults);
        Assert.True(archive.Verify().Intact);
    }

    [Fact]
    public async Task Nothing_is_confirmed_on_a_connection_after_a_job_of_its_was_refused()
    {
        using var archive = new MemoryDisk().Open();
        var spool = new Spool(archive);
        var noise = new byte[17 << 20];
        new Random(1).NextBytes(noise);
        var refused = spool.Commit([new(Till, noise, PowerOn(), "size") { Kind = JobKinds.Event }], false, null, []);
        await Assert.ThrowsAsync<UnstorableException>(() => spool.Commit([Jobs.Draft("'Next' 0A")], false, null, []));
        await Assert.ThrowsAsync<UnstorableException>(() => refused);
        Assert.Equal("Next\n", archive.Get("1")!.Text);
    }

    [Fact]
    public async Task A_listener_that_fails_doubles_no_job()
    {
        using var archive = new MemoryDisk().Open();
        archive.Writer.Stored += _ => throw new InvalidOperationException();
        await archive.Fill(2);
        Assert.Equal([1, 2], archive.Walk(null, 1).Numbers());
    }

    [Fact]
    public async Task A_recovery_cut_short_at_any_commit_stores_each_job_once()
    {
        // Each receipt carries 1 MiB that is not drawn, so the first connection takes several commits.
        var filler = string.Concat(Enumerable.Repeat("1D 28 7A FF FF 00*65535 ", 16));
        List<byte[]> receipts = [.. Enumerable.Range(1, 7).Select(n => Bytes($"'Receipt {n}' 0A {filler} 1D 56 00"))];
        var disk = new MemoryDisk();
        List<MemoryDisk> kills = [];
        using (var archive = disk.Open())
        {
            await new Spool(archive).Commit([], false, (Till, PowerOn()), receipts[..6].SelectMany(bytes => bytes).ToArray());
            await new Spool(archive).Commit([], false, (Till with { Time = Jobs.Noon.AddHours(1) }, PowerOn()), receipts[6]);
            disk.Fails = (file, operation) =>
            {
                if (file == disk.Log && operation == MemoryDisk.Operation.Sync)
                    kills.Add(disk.AfterKill());
                return false;
            };
            Assert.Equal(7, await Spool.Recover(archive));
        }

        Assert.True(kills.Count >= 6);
        foreach (var killed in kills)
        {
            using var archive = killed.Open();
            await Spool.Recover(archive);
            Assert.Equal(receipts.Select(bytes => Blob.HashOf(bytes)), archive.Walk(null, 1).Select(job => job.Facts.Sha256));
            Assert.False(Spool.HoldsAny(archive));
        }
    }
}
