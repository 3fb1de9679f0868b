namespace VirtualPrinter.Tests;

public sealed class SizeTests
{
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

    [Fact]
    public async Task So_do_receipts_in_a_code_page() =>
        Assert.InRange(await OnDiskPerByteSent([.. Enumerable.Range(1, 1024).Select(Groceries.Cyrillic)]), 0.5, 2);

    [Fact]
    public void Any_text_comes_back_whatever_the_bytes_are()
    {
        var random = new Random(1);
        var spelled = 0;
        for (var round = 0; round < 500; round++)
        {
            var text = string.Concat(random.GetItems<string>(["a", "\n", "é", "\u0080", "Ж", "合", "\uFFFD", "😀"], random.Next(12)));
            var raw = random.GetItems<byte>([0x0A, 0x41, 0x80, 0x81, 0xE9, 0xFF], random.Next(12));
            var body = PackedJob.Of(new(text, "Ж", "[]", JobKinds.Receipt), raw).Body;
            var job = JobDocuments.ToJob(new() { ["_id"] = 1L, ["body"] = body });
            Assert.Equal((text, "Ж"), (job.Text, job.Joined));
            Assert.Equal(raw, job.InlineRaw);
            spelled += Alphabet.Spell(text, raw) is null ? 0 : 1;
        }

        Assert.True(spelled > 20);
    }

    [TheoryWith(Tools.Corpus)]
    [InlineData("npos/driver-raster-576.bin")]
    [InlineData("npos/driver-raster-464.bin")]
    public async Task A_drivers_pictures_take_at_most_a_quarter(string name) =>
        Assert.InRange(await OnDiskPerByteSent([.. Enumerable.Repeat(CorpusFile.Named(name).Bytes, 100)]), 0.05, 0.25);

    [Theory]
    [InlineData(8000, 1000, true)]
    [InlineData(8000, 4000, false)]
    [InlineData(40_000, 1000, false)]
    public void Bytes_stay_in_the_body_if_they_pack_small_and_are_quick_to_unpack(int length, int noise, bool isInline)
    {
        var raw = new byte[length];
        new Random(1).NextBytes(raw.AsSpan(0, noise));
        var packed = PackedJob.Of(new("Café", "", "[]", JobKinds.Receipt), raw);
        var job = JobDocuments.ToJob(new() { ["_id"] = 1L, ["body"] = packed.Body });
        Assert.Equal(("Café", isInline), (job.Text, packed.Bytes is null));
        Assert.Equal(raw, job.InlineRaw ?? JobDocuments.ToBytes(new() { ["packed"] = packed.Bytes }));
    }

    [Fact]
    public void Shorthand_gives_any_text_back()
    {
        var entry = Jobs.Draft("'Sale' 0A").Link(Head.Genesis).Entry;
        Assert.InRange(Shorthand.Write(entry).AsBinary.Length, 1, entry.Length / 2);
        string[] odd = ["", "Caf\u00e9 \u00ff", "\0\n\u007f", new('a', 63), new('a', 65), new('0', 128), new('A', 64)];
        var pieces = Enumerable.Range(0, entry.Length).SelectMany(at => (string[])[entry[..at], entry[at..]]);
        Assert.All(odd.Concat(pieces), text => Assert.Equal(text, Shorthand.Read(Shorthand.Write(text))));
    }

    [Fact]
    public void A_job_in_one_piece_with_no_reply_spends_two_bytes_on_its_conversation()
    {
        static int Size(JobConversation? conversation)
        {
            var origin = new Origin(Jobs.Noon, "default", "tcp", "127.0.0.1") { Conversation = conversation };
            return Shorthand.Write(new JobDraft(origin, Bytes("'Sale' 0A"), PowerOn(), "cut").Link(Head.Genesis).Entry).AsBinary.Length;
        }

        Assert.Equal(Size(null) + 2, Size(JobConversation.InOnePiece(5)));
    }

    [Theory]
    [InlineData("41 FF 00*31")]
    [InlineData("41 FE")]
    public void Damaged_shorthand_is_no_text(string spelled) => Assert.Equal("", Shorthand.Read(Bytes(spelled)));
}
