using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace VirtualPrinter.Tests;

/// <summary>Corrections to a built-in profile reach the jobs that were stored under it.</summary>
public sealed class CorrectedProfileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Profile Stored(byte[] profile, Action<JsonNode> edit)
    {
        var json = JsonNode.Parse(profile)!;
        edit(json);
        var bytes = Encoding.UTF8.GetBytes(json.ToJsonString());
        return BuiltIn.Profiles.FromStored(Blob.HashOf(bytes), _ => bytes);
    }

    [Fact]
    public async Task A_built_in_profile_of_version_1_is_known_with_any_code_page_but_no_other_change()
    {
        await ZipFile.ExtractToDirectoryAsync(FixtureTests.Fixture("archive-1.zip"), scratch.Folder);
        using var archive = ArchiveFolder.Open(scratch.Folder);
        var reader = new JobReader(archive, masksCards: false);
        var job = reader.Get("3")!;
        var original = reader.Parts.Start(job).Profile;
        Assert.Equal(BuiltIn.Profiles.Load("tp820").Stored.Hash, reader.Start(job).Profile.Stored.Hash);
        Assert.NotEqual(original.Stored.Hash, reader.Start(job).Profile.Stored.Hash);
        Assert.Same(original, reader.Start(job.AsCaptured()).Profile);

        var blobs = reader.Parts.Blobs(job);
        var bytes = blobs[Manifest.Parse(blobs[job.Facts.Start]).Profile];
        var russian = Stored(bytes, json => json["codePage"] = "cp866").Corrected;
        Assert.Equal(("tp820", "cp866"), (russian.Origin!.BuiltIn, russian.CodePage));
        var narrowed = Stored(bytes, json => json["widthDots"] = 512);
        Assert.Same(narrowed, narrowed.Corrected);
    }

    [Fact]
    public void Every_built_in_profile_of_version_1_becomes_todays()
    {
        var released = JsonNode.Parse(File.ReadAllBytes(FixtureTests.Fixture("profiles-1.json")))!.AsArray();
        Assert.Equal(6, released.Count);
        foreach (var json in released)
        {
            var stored = Stored(Encoding.UTF8.GetBytes(json!.ToJsonString()), _ => { });
            Assert.Equal(BuiltIn.Profiles.Load(stored.Name).Stored.Hash, stored.Corrected.Stored.Hash);
        }
    }

    [Fact]
    public void A_shops_profile_is_corrected_where_it_did_not_set_the_key()
    {
        var file = scratch.Write("mine.json", """{ "extends": "tp820", "widthDots": 512, "barcodes": { "heightDots": 80 } }""");
        var earlier = Stored(
            BuiltIn.Profiles.Load(file, "cp866").Stored.Bytes,
            json =>
            {
                json["lineSpacingDots"] = 20;
                json["barcodes"]!["moduleDots"] = 5;
            }
        );
        var start = JobStart.PowerOn(earlier) with { Settings = earlier.PowerOn with { BarcodeModuleDots = 4 } };
        var (model, settings, _, _) = CorrectedStart.Of(start);
        Assert.Equal(("mine", 512, 80, 3), (model.Name, model.WidthDots, model.Barcodes.HeightDots, model.Barcodes.ModuleDots));
        Assert.Equal((34, 4, "cp866"), (settings.LineSpacingDots, settings.BarcodeModuleDots, settings.CodePage));
    }

    [Fact]
    public void A_full_copy_of_a_built_in_profile_is_the_shops_own() =>
        Assert.Null(BuiltIn.Profiles.Load(scratch.Write("copy.json", BuiltIn.Profiles.Load("tp820").Stored.Bytes)).Origin);
}
