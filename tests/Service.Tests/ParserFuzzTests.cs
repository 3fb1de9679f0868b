using System.IO.Compression;
using System.Net.Sockets;
using System.Text;
using static VirtualPrinter.Tests.Packets;

namespace VirtualPrinter.Tests;

/// <summary>Damaged input is read or refused with an <see cref="InputException"/>, and nothing else happens.</summary>
public class ParserFuzzTests
{
    private const string Config = """
        {
          "data": "archive", "timeZone": "UTC", "maskCards": true, "ocr": false, "ocrLanguage": "eng", "retentionDays": 30,
          "trustDate": "2026-01-01", "site": "shop",
          "web": { "listen": "127.0.0.1:0", "certificate": "a.pem", "key": "a.key", "hosts": [], "users": [] },
          "printers": [
            { "name": "counter", "tcp": "127.0.0.1:0", "lpd": "127.0.0.1:0", "profile": "tm-t88v", "allow": ["127.0.0.0/8"], "idle": 2 },
            { "name": "kitchen", "serial": "COM9", "baud": 9600, "parity": "none", "flow": "rts-cts", "codePage": "gbk" }
          ]
        }
        """;

    /// <summary>Sixteen pixels square. Its rows use every filter, and are stored uncompressed so that damage reaches them.</summary>
    private static byte[] Png(byte colourType, byte depth, int channels)
    {
        static byte[] Chunk(string type, byte[] data) => [.. Big(data.Length, 4), .. Latin(type), .. data, 0, 0, 0, 0];
        var rows = new MemoryStream();
        using (var zlib = new ZLibStream(rows, CompressionLevel.NoCompression))
            for (var y = 0; y < 16; y++)
                zlib.Write([(byte)(y % 5), .. Enumerable.Repeat((byte)(17 * y), 2 * depth * channels)]);
        var header = Chunk("IHDR", [.. Big(16, 4), .. Big(16, 4), depth, colourType, 0, 0, 0]);
        byte[] colours = [.. Chunk("PLTE", [0, 0, 0, 255, 255, 255]), .. Chunk("tRNS", new byte[2 * channels])];
        return [0x89, .. "PNG\r\n\u001A\n"u8, .. header, .. colours, .. Chunk("IDAT", rows.ToArray())];
    }

    private static byte[] Bmp(int depth)
    {
        byte[] info = [.. Little(40, 4), .. Little(8, 4), .. Little(2, 4), 1, 0, .. Little(depth, 2), .. new byte[24]];
        return [.. "BM"u8, .. new byte[8], .. Little(62, 4), .. info, .. new byte[8 + 64]];
    }

    private static void CheckPictures(byte[][] samples, Func<byte[], Bitmap?> read, int mostDotsPerByte)
    {
        Assert.All(samples, sample => Assert.NotNull(read(sample)));
        Mutations.Check(3000, samples, file =>
        {
            if (read(file) is { } picture)
                Assert.InRange(picture.Width * picture.Height, 1, mostDotsPerByte * file.Length);
        });
    }

    private static string Damaged(string text, Random random) =>
        Encoding.UTF8.GetString(Mutations.Damage(Encoding.UTF8.GetBytes(text), random));

    private static string DamagedJson(string json, Random random) =>
        random.Next(3) == 0 ? Damaged(json, random) : Mutations.DamageJson(json, random);

    /// <summary>A sound zip in which one file is damaged.</summary>
    private static byte[] WithDamagedEntry(byte[] bundle, Random random)
    {
        var file = new MemoryStream();
        file.Write(bundle);
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true))
        {
            var entry = zip.Entries[random.Next(zip.Entries.Count)];
            using var stream = entry.Open();
            var content = new byte[stream.Length];
            stream.ReadExactly(content);
            stream.SetLength(0);
            stream.Write(
                entry.Name.Contains(".json")
                    ? Encoding.UTF8.GetBytes(DamagedJson(Encoding.UTF8.GetString(content), random))
                    : Mutations.Damage(content, random)
            );
        }

        return file.ToArray();
    }

    [Fact]
    public void Png_files() =>
        CheckPictures([Png(0, 1, 1), Png(2, 8, 3), Png(3, 4, 1), Png(4, 8, 2), Png(6, 16, 4)], PngReader.Read, 8 * 1032);

    [Fact]
    public void A_png_whose_zlib_header_asks_for_a_dictionary_is_refused()
    {
        var png = Png(0, 1, 1);
        Bytes("78 BB").CopyTo(png, png.AsSpan().IndexOf("IDAT"u8) + 4);
        Assert.Null(PngReader.Read(png));
    }

    [Fact]
    public void Bmp_files() => CheckPictures([Bmp(1), Bmp(4), Bmp(8), Bmp(24), Bmp(32)], file => WindowsBitmap.Read(file), 8);

    [Fact]
    public void Typed_dates()
    {
        string[] samples = ["2026-07-01T14:30:05.123-04:00", "4th March 2026", "13/03/2026 2:30 pm", "yesterday 23:59Z", "8999-12", "1900"];
        Mutations.Check(5000, random => Damaged(samples[random.Next(samples.Length)], random), typed =>
        {
            var (start, end) = Dates.Parse(typed, TimeZoneInfo.Utc, Jobs.Noon);
            Assert.True(start < end);
        });
    }

    [Fact]
    public void Printer_replies()
    {
        byte[][] samples = [Bytes("12 10 00 00 00 13 5F 'TM-T88V' 00 11 37 22 '0001' 00 37 36 '12' 1F 00 72")];
        Mutations.Check(3000, samples, sent =>
        {
            var replies = BuiltIn.Profiles.Default.Language.Split(sent).ToList();
            Assert.Equal(sent, replies.SelectMany(reply => reply));
            Assert.All(replies, reply => Assert.DoesNotContain(ReplyListing.Meaning(reply), char.IsControl));
        });
    }

    [Fact]
    public void Profiles()
    {
        using var scratch = new Scratch();
        var samples = BuiltIn.Profiles.All.Select(profile => Encoding.UTF8.GetString(profile.Stored.Bytes)).ToList();
        samples.Add("""{ "extends": "tm-t88v", "name": "mine", "quirks": {} }""");
        Mutations.Check(500, random => DamagedJson(samples[random.Next(samples.Count)], random), json =>
            Assert.NotEmpty(Render("1B 40 'Tea' 09 '2.50' 0A 1D 6B 04 '12' 00 1D 56 00", scratch.Write("profile.json", json)).ToPng()));
    }

    [Fact]
    public void Config_files()
    {
        using var scratch = new Scratch();
        Mutations.Check(1000, random => DamagedJson(Config, random), json =>
        {
            var config = ServiceConfig.Load(scratch.Write("config.json", json));
            config.CheckForServing();
            Assert.NotEmpty(config.Printers);
        });
    }

    [Fact]
    public void Bundles()
    {
        using var scratch = new Scratch();
        var bundle = File.ReadAllBytes(Path.Combine(Tools.Repository, "tests", "Archive.Tests", "Fixtures", "bundle-1.zip"));
        Mutations.Check(
            300,
            random => random.Next(3) == 0 ? Mutations.Damage(bundle, random) : WithDamagedEntry(bundle, random),
            file => Assert.NotEmpty(Verifier.CheckBundle(scratch.Write("bundle.zip", file)))
        );
    }

    [Fact]
    public async Task Lpd_jobs()
    {
        var job = Bytes("02 'raw' 0A 02 '4 cfA1h' 0A 'Pme' 0A 00 03 '0 dfA1h' 0A 00 03 '6 dfB1h' 0A 'first' 0A 00");
        await using var rig = await Rig.Start(new() { Lpd = "127.0.0.1:0" });
        long sent = 0;
        for (var seed = 0; seed < Mutations.Rounds(100); seed++)
        {
            var damaged = Mutations.Damage(job, new Random(seed));
            sent += damaged.Length;
            try
            {
                await Till.Print(rig.Port("lpd"), damaged);
            }
            catch (SocketException)
            {
                // A file that is cut short is answered with a reset.
            }
        }

        Assert.InRange(rig.Printer.Counts.ReceivedBytes, 1, sent);
        Assert.Equal("00 00 00 00 00 00 00", await Till.Print(rig.Port("lpd"), job));
        Assert.DoesNotContain("Exception", rig.Log);
    }
}
