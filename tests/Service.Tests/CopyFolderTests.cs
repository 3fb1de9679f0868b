using Microsoft.Extensions.Time.Testing;
using Serilog.Core;

namespace VirtualPrinter.Tests;

/// <summary>The folder of copies.</summary>
public sealed class CopyFolderTests : IDisposable
{
    private const string SystemDisk = "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw";
    private readonly Scratch scratch = new();

    private string Root => scratch["copies"];

    private ServiceConfig Config => new() { Ocr = false, CopyTo = Root };

    public void Dispose() => scratch.Dispose();

    private static Task CaughtUp(Rig rig) => Eventually(() => rig.Archive.HandOn.Statuses() is [{ Backlog: 0, Fault: null }]);

    private string[] Files() => Directory.GetFiles(Root, "*", SearchOption.AllDirectories);

    private CopyFolder Folder(LocalArchive archive, Func<Mounts> mounts, bool masks = false)
    {
        // The worker is never stepped, so its program is never run.
        var ocr = new OcrWorker(archive, isOn: true, () => new("tesseract", "eng"), new(), Logger.None);
        var bookmark = new Bookmark(archive, HandOnPositions.Copy, null);
        return new(Root, CopyFormat.Pdf, TimeZoneInfo.Utc, new(archive, masks), new(ocr, archive.Clock), bookmark) { ReadMounts = mounts };
    }

    [Theory]
    [InlineData("pdf")]
    [InlineData("png")]
    [InlineData("text")]
    public async Task A_copy_is_the_APIs_masked_file_and_a_drawer_pulse_has_none(string format)
    {
        await using var rig = await Rig.Start(config: Config with { CopyFormat = format, MaskCards = true });
        await rig.Print("'../../VISA 4111 1111 1111 1111' 0A");
        await rig.Print("1B 70 00 19 FA");
        await CaughtUp(rig);
        Assert.Equal(await rig.Http.GetByteArrayAsync($"api/jobs/1/{format}"), await File.ReadAllBytesAsync(Assert.Single(Files())));
    }

    [Fact]
    public async Task Two_archives_share_a_folder_dated_in_the_shops_zone()
    {
        for (var shop = 0; shop < 2; shop++)
        {
            await using var rig = await Rig.Start(config: Config with { TimeZone = "Asia/Tokyo" });
            await rig.Archive.Add("'Sale' 0A", new DateTime(2026, 3, 1, 20, 4, 5, DateTimeKind.Utc));
            await CaughtUp(rig);
        }

        Assert.Equal(2, Files().Length);
        Assert.All(Files(), file => Assert.Matches(@"copies.2026-03-02.job-1-20260302-050405-[0-9a-f]{6}\.pdf$", file));
    }

    [Fact]
    public async Task A_folder_that_goes_away_is_waited_for_and_not_made_again()
    {
        await using var rig = await Rig.Start(config: Config);
        await rig.Print("'One' 0A");
        await CaughtUp(rig);
        Directory.Move(Root, scratch["away"]);
        await rig.Print("'Two' 0A");
        await Eventually(() => rig.Archive.HandOn.Statuses() is [{ Backlog: 1, Fault: not null }]);
        Assert.False(Directory.Exists(Root));
        Directory.Move(scratch["away"], Root);
        await CaughtUp(rig);
        Assert.Equal(2, Files().Length);
    }

    [FactWith(Tools.Linux)]
    public void The_folder_beneath_a_share_is_not_filled()
    {
        using var archive = new MemoryDisk().Open();
        string[] fstab = ["# <file system> <mount point>", $"//nas/receipts {scratch.Folder} cifs nofail 0 0"];
        string[] mounted = [SystemDisk];
        var folder = Folder(archive, () => new(mounted, fstab));
        Assert.Contains("not mounted", Assert.Throws<HandOnException>(folder.Check).Message);
        Assert.False(Directory.Exists(Root));

        mounted = [SystemDisk, $"40 22 0:51 / {scratch.Folder} rw - cifs //nas/receipts rw"];
        folder.Check();

        // As a sandbox shows it when the share is away.
        mounted = [SystemDisk, $"41 22 8:1 {scratch.Folder} {scratch.Folder} rw shared:1 - ext4 /dev/sda1 rw"];
        Assert.Contains("was on a mounted cifs volume", Assert.Throws<HandOnException>(folder.Check).Message);
    }

    [Fact]
    public async Task With_masking_a_picture_waits_for_OCR_however_long()
    {
        var clock = new FakeTimeProvider(Jobs.Noon);
        using var archive = new MemoryDisk().Open(clock);
        var picture = await archive.Add("1D 76 30 00 01 00 08 00 FF*8", Jobs.Noon);
        Assert.False(Folder(archive, Mounts.Read).Awaits(picture));

        var masked = Folder(archive, Mounts.Read, masks: true);
        Assert.True(masked.Awaits(picture));
        clock.Advance(TimeSpan.FromMinutes(2));
        Assert.Contains("may show a card number", Assert.Throws<HandOnException>(() => masked.Awaits(picture)).Message);
        Assert.False(masked.Awaits(picture with { Ocr = "Tea" }));
    }
}
