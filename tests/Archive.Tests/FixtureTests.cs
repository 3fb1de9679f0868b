using System.IO.Compression;

namespace VirtualPrinter.Tests;

/// <summary>What version 1.0 stored. These files are never made again: every later version must open them as they are.</summary>
public sealed class FixtureTests : IDisposable
{
    private const string Head = "262:68a6ec60267637ede180ab946d9aa2c6b18477e359b62d8bd1cd6c5823e9c04f";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    internal static string Fixture(string name) => Path.Combine(Tools.Repository, "tests", "Archive.Tests", "Fixtures", name);

    [Fact]
    public async Task An_archive_of_format_1_opens_whole_and_goes_on()
    {
        // It was pruned, has a logo, OCR text and a full block, and was left by a crash with a job open.
        await ZipFile.ExtractToDirectoryAsync(Fixture("archive-1.zip"), scratch.Folder);
        using var archive = ArchiveFolder.Open(scratch.Folder);
        var reader = new JobReader(archive, masksCards: false);
        Assert.Equal((true, 3, 260), archive.Verify(Head) is var verdict ? (verdict.Intact, verdict.First, verdict.Jobs) : default);
        Assert.Equal(
            [3, 3, 3, 6, 107],
            ((string[])["合计 12.50", "5901234123457", "fixtur", "picture", "\"sale 100\""]).Select(words =>
                archive.Find(new() { Text = new(words) }).Single().Sequence
            )
        );

        byte[] logo = Bytes("1C 71 01 02 00 02 00 FFFF 8001*14 FFFF"),
            receipt = reader.Raw(archive.Get("3")!);
        Assert.Equal(Receipt.Render([.. logo, .. receipt], "tp820").ToPng(), reader.Render(archive.Get("3")!).ToPng());
        Assert.Equal("Да split line", reader.Render(archive.Get("5")!).Text.Trim());
        Assert.Equal(["1"], Logos.NamesIn(archive.LoadMemory("default")));

        Assert.Equal(1, await Spool.Recover(archive));
        Assert.Equal(("Open at the crash\n", "interrupted"), archive.Get("263") is { } open ? (open.Text, open.Facts.End) : default);
        Assert.True(archive.Verify(Head).Intact);
    }

    [Fact]
    public void A_bundle_of_format_1_verifies() =>
        Assert.Equal(
            (true, 1),
            Verifier.CheckBundle(Fixture("bundle-1.zip"), Head).Single() is var verdict ? (verdict.Intact, verdict.Jobs) : default
        );
}
