namespace VirtualPrinter.Tests;

public sealed class SizeTests
{
    private static JobDraft Draft(byte[] bytes) => Jobs.Draft(bytes, Jobs.Noon.AddMilliseconds(123), sender: "192.168.100.21");

    private static async Task<double> OnDiskPerByteSent(List<byte[]> jobs)
    {
        var disk = new MemoryDisk();
        using (var archive = disk.Open())
        {
            await archive.Journal.Add(JournalKinds.Start);
            foreach (var atOnce in jobs.Chunk(16))
                await Task.WhenAll(atOnce.Select(bytes => archive.Add(Draft(bytes))));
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
    [InlineData("npos/driver-raster-576.bin", 100)]
    [InlineData("npos/driver-raster-464.bin", 100)]
    [InlineData("zj-58/cups-zj80.bin", 2000)]
    public async Task A_drivers_pictures_take_at_most_a_quarter(string name, int jobs) =>
        Assert.InRange(await OnDiskPerByteSent([.. Enumerable.Repeat(CorpusFile.Named(name).Bytes, jobs)]), 0.05, 0.25);

    [Theory]
    [InlineData("41 1D 76 30 00 03 00 02 00 01 02 03 04 05 06 42", "41 1D 76 30 00 03 00 02 00 01 04 02 05 03 06 42")]
    [InlineData("1D 76 30 00 03 00 02 00 01 02 03 04 05", "1D 76 30 00 03 00 02 00 01 02 03 04 05")]
    [InlineData("1D 76 30 00*5 1D 76 30 00 02 00 02 00 01 02 03 04", "1D 76 30 00*5 1D 76 30 00 02 00 02 00 01 03 02 04")]
    public void Strips_are_stored_in_columns_as_the_format_says(string rows, string columns)
    {
        Assert.Equal(Bytes(columns), PictureColumns.FromRows(Bytes(rows)));
        Assert.Equal(Bytes(rows), PictureColumns.ToRows(Bytes(columns)));
    }

    // The Brotli stream is from Node's zlib.
    [Fact]
    public void A_value_that_was_packed_in_columns_is_read_in_rows() =>
        Assert.Equal(
            Bytes("1D 76 30 00 03 00 02 00 01 02 03 04 05 06"),
            Packing.Unpack(Bytes("81 0E000000 8B06801D7630000300020001040205030603")).Single().ToArray()
        );

    [Fact]
    public void Any_bytes_come_back_whatever_looks_like_a_strip()
    {
        var random = new Random(1);
        var inColumns = 0;
        byte[] Piece() =>
            random.Next(3) switch
            {
                0 => [0x1D, 0x76, 0x30, 0, (byte)random.Next(9), 0, (byte)random.Next(9), 0],
                1 => [0x1D, 0x76, 0x30],
                _ => random.GetItems<byte>([0, 1, 0x1D, 0x30, 0x76], random.Next(80)),
            };
        for (var round = 0; round < 2000; round++)
        {
            byte[][] parts = [Piece(), [.. Enumerable.Range(0, random.Next(12)).SelectMany(_ => Piece())]];
            var packed = Packing.Pack(parts);
            Assert.Equal(parts, Packing.Unpack(packed).Select(part => part.ToArray()));
            inColumns += packed[0] == parts.Length ? 0 : 1;
        }

        Assert.True(inColumns > 20);
    }

    [Fact]
    public async Task Jobs_of_any_size_fill_their_pages_and_come_back_whole()
    {
        var random = new Random(1);
        byte[] Picture(int rows) => [.. Bytes($"1D 76 30 00 48 00 {rows:X2} 00"), .. random.GetItems<byte>([0, 7, 99, 255], 72 * rows)];
        var jobs = Enumerable.Range(0, 600).Select(_ => Picture(random.Next(10) == 0 ? random.Next(1, 200) : random.Next(45, 75))).ToList();
        using var scratch = new Scratch();
        using (var archive = ArchiveFolder.Open(scratch["data"]))
        {
            foreach (var group in jobs.Chunk(3))
                await Task.WhenAll(group.Select(bytes => archive.Add(Draft(bytes))));
            Assert.Equal(jobs, archive.Walk(null, 1).Select(archive.Raw));
        }

        using (var data = new DiskFile(scratch["data/archive.db"], readOnly: true))
            Assert.InRange((double)data.Length / new DamagedFile(data, null).Documents().Sum(document => document.Bytes), 1, 1.3);
        Assert.Equal(jobs.Count, Salvage.Run(scratch["data"], scratch["new"]));
        using var saved = ArchiveFolder.Open(scratch["new"], readOnly: true);
        Assert.True(saved.Verify().Intact);
    }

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
