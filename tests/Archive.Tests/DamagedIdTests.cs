namespace VirtualPrinter.Tests;

/// <summary>A job's document repeats the number that the index has for it, and only that copy is damaged.</summary>
public sealed class DamagedIdTests : IDisposable
{
    private const int Stored = 300;

    private static readonly long[] All = [.. Enumerable.Range(1, Stored).Select(number => (long)number)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private async Task StoreWithId(long sequence, long damagedId)
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
            await archive.Fill(Stored);
        var bytes = await File.ReadAllBytesAsync(scratch["data/archive.db"]);
        var at = bytes.AsSpan().IndexOf([.. "_id\0"u8, .. BitConverter.GetBytes(sequence), .. "\u0005entry"u8]);
        BitConverter.GetBytes(damagedId).CopyTo(bytes, at + "_id\0".Length);
        scratch.Write("data/archive.db", bytes);
    }

    [Theory]
    [InlineData(100, 100 + (1 << 20))]
    [InlineData(100, 36)]
    [InlineData(64, 192)]
    [InlineData(Stored, 44)]
    public async Task It_hides_no_job_from_lists_reports_or_salvage(long sequence, long damagedId)
    {
        await StoreWithId(sequence, damagedId);
        Assert.Equal(Stored, Salvage.Run(scratch["data"], scratch["new"]));
        foreach (var folder in (string[])["data", "new"])
        {
            using var archive = ArchiveFolder.Open(scratch[folder]);
            archive.Rebuild.CatchUp();
            Assert.Equal(All, archive.Find(new() { OldestFirst = true }).Numbers());
            Assert.Equal(All.Reverse(), archive.Find(new()).Numbers());
            Assert.Equal(All, archive.Ledger(new()).Select(row => row.Sequence));
            Assert.True(archive.Verify().Intact);
        }
    }

    [Fact]
    public async Task A_write_to_its_job_does_not_land_on_another()
    {
        await StoreWithId(Stored, 44);
        using var archive = ArchiveFolder.Open(scratch["data"]);
        var noise = new byte[PageFilling.LeastWorthwhileBytes];
        new Random(1).NextBytes(noise);
        await archive.Add($"1D 76 30 00 0A 00 64 00 {Convert.ToHexString(noise)}");
        await archive.MarkUnforwarded(Stored, true);
        Assert.Equal([Stored], archive.Find(new() { Unforwarded = true }).Numbers());
        Assert.Equal((true, Stored + 1), archive.Verify() is var verdict ? (verdict.Intact, verdict.Jobs) : default);
    }
}
