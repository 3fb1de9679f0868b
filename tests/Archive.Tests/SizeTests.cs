namespace VirtualPrinter.Tests;

public sealed class SizeTests
{
    private const string DriversJob = "npos/driver-raster-576.bin";

    private static async Task<double> OnDiskPerByteSent(List<byte[]> jobs)
    {
        var disk = new MemoryDisk();
        using (var archive = disk.Open())
        {
            await archive.Journal.Add(JournalKinds.Start);
            var till = new Origin(Jobs.Noon.AddMilliseconds(123), "default", "tcp", "192.168.100.21");
            await Task.WhenAll(jobs.ConvertAll(bytes => archive.Add(new(till, bytes, PowerOn(), "cut"))));
            archive.Rebuild.CatchUp();
        }

        return (double)(disk.Data.Length + disk.Log.Length) / jobs.Sum(bytes => bytes.Length);
    }

    [Fact]
    public async Task Varied_text_receipts_take_at_most_twice_their_bytes() =>
        Assert.InRange(await OnDiskPerByteSent([.. Enumerable.Range(1, 1024).Select(Groceries.Latin)]), 0.5, 2);

    [FactWith(Tools.Corpus)]
    public async Task A_drivers_pictures_take_at_most_a_quarter() =>
        Assert.InRange(await OnDiskPerByteSent([.. Enumerable.Repeat(CorpusFile.Named(DriversJob).Bytes, 40)]), 0.05, 0.25);

    [Fact]
    public void Shorthand_gives_any_text_back()
    {
        var entry = Jobs.Draft("'Sale' 0A").Link(Head.Genesis).Entry;
        Assert.InRange(Shorthand.Write(entry).AsBinary.Length, 1, entry.Length / 2);
        string[] odd = ["", "Caf\u00e9 \u00ff", "\0\n\u007f", new('a', 63), new('a', 65), new('0', 128), new('A', 64)];
        var pieces = Enumerable.Range(0, entry.Length).SelectMany(at => (string[])[entry[..at], entry[at..]]);
        Assert.All(odd.Concat(pieces), text => Assert.Equal(text, Shorthand.Read(Shorthand.Write(text))));
    }

    [Theory]
    [InlineData("41 FF 00*31")]
    [InlineData("41 FE")]
    public void Damaged_shorthand_is_no_text(string spelled) => Assert.Equal("", Shorthand.Read(Bytes(spelled)));
}
