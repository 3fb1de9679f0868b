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
            await archive.Add("1D 76 30 00 48 00 00 01 5A*18432");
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
        Assert.True(damage != "header" || saved.Verify() is { Intact: true, Jobs: 300 });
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
}
