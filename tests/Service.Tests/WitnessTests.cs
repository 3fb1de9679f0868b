using System.IO.Compression;
using System.Text;

namespace VirtualPrinter.Tests;

/// <summary>Checking timestamps. Job N is dated N hours after noon.</summary>
public sealed class WitnessTests : IAsyncLifetime, IDisposable
{
    private readonly TestAuthority authority = new();
    private readonly Scratch scratch = new();
    private readonly LocalArchive archive = new MemoryDisk().Open();

    public Task InitializeAsync() => archive.Fill(2);

    public async Task DisposeAsync() => await authority.DisposeAsync();

    public void Dispose()
    {
        archive.Dispose();
        scratch.Dispose();
    }

    private byte[] Token(Head head, double hours) => authority.Sign(Convert.FromHexString(head.Hash), Jobs.Noon.AddHours(hours));

    private Task<JournalEntry> Keep(Head head, byte[] token) =>
        archive.Journal.Add(JournalKinds.Timestamp, details: new StampDetails($"{head}", token));

    private Task<JournalEntry> StampHead(double hours) => Keep(archive.Head, Token(archive.Head, hours));

    private string Export()
    {
        using var file = File.Create(scratch["out.zip"]);
        Exporter.Write(new(archive, masksCards: false), new(), "zip", TimeZoneInfo.Utc, file);
        return file.Name;
    }

    [Fact]
    public async Task Verify_says_how_far_the_chain_is_witnessed_and_whether_the_signer_is_trusted()
    {
        await StampHead(hours: 2);
        await archive.Fill(1);
        await StampHead(hours: 3.5);
        await archive.Fill(1);
        Assert.Equal(["Jobs after 3 have no timestamp yet."], archive.Verify().Unproved);

        var bundle = Export();
        var text = await CliTests.Ok("verify", bundle);
        Assert.Contains("Journal: 2 entries checked.", text);
        Assert.Contains("Witnessed up to job 3 at 2026-03-10 15:30:00 UTC by CN=Test Authority (2 timestamps).", text);
        Assert.Contains("not trusted by this machine", text);
        Assert.EndsWith($"Head: {archive.Head}\n", text);

        await using var namesake = new TestAuthority();
        var own = scratch.Write("own.der", authority.Root.RawData);
        var other = scratch.Write("other.pem", namesake.Root.ExportCertificatePem());
        Assert.Contains("\"trusted\":true", await CliTests.Ok("verify", bundle, "--json", "--timestamp-ca", own));
        Assert.Contains("\"trusted\":false", await CliTests.Ok("verify", bundle, "--json", "--timestamp-ca", other));
        var config = scratch.Write("trusting.json", """{ "timestampCa": "own.der" }""");
        Assert.Contains("\"trusted\":true", await CliTests.Ok("verify", bundle, "--json", "--config", config));
        Assert.Contains("holds no certificate", (await CliTests.Run([], "verify", bundle, "--timestamp-ca", bundle)).Error);
    }

    [Theory]
    [InlineData("imprint", "is for another hash than that of job 2")]
    [InlineData("signature", "is malformed or has no valid signature")]
    [InlineData("time", "is malformed or has no valid signature")]
    [InlineData("cut", "is malformed")]
    [InlineData("padded", "is malformed")]
    [InlineData("rewritten", "is for another job 2")]
    [InlineData("dropped", "is for job 3, which the chain does not hold")]
    public async Task A_token_that_does_not_fit_is_a_fault_in_archive_and_bundle(string kind, string fault)
    {
        await StampHead(hours: 2);
        var other = new Head(2, new string('a', 64));
        var head = kind switch
        {
            "rewritten" => other,
            "dropped" => other with { Sequence = 3 },
            _ => archive.Head,
        };
        var token = Token(head, hours: 2);
        await Keep(
            head,
            kind switch
            {
                "imprint" => Token(other, hours: 2),
                "signature" => [.. token[..^1], (byte)~token[^1]],
                "time" => Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(token).Replace("20260310140000Z", "20250310140000Z")),
                "cut" => token[..^9],
                "padded" => [.. token, 0],
                _ => token,
            }
        );
        foreach (var verdict in (Verdict[])[archive.Verify(), Verifier.CheckBundle(Export()).Single()])
        {
            Assert.StartsWith($"The timestamp in journal entry 2 {fault}", Assert.Single(verdict.Faults));
            Assert.Empty(verdict.Witnesses);
        }
    }

    [Fact]
    public async Task No_change_to_a_token_passes_with_another_time_or_ends_in_an_exception()
    {
        var token = Token(archive.Head, hours: 2);
        for (var at = 0; at < token.Length; at++)
        {
            byte[] changed = [.. token];
            changed[at] ^= 1;
            await Keep(archive.Head, changed);
            if (Stamp.Read(new StampDetails($"{archive.Head}", changed)) is { Fault: null } sound)
                Assert.Equal((Jobs.Noon.AddHours(2), authority.Signer.Thumbprint), (sound.Time, sound.Signer!.Thumbprint));
        }

        Assert.False(archive.Verify().Intact);
    }

    [Fact]
    public async Task A_chain_with_an_edited_job_is_not_called_witnessed()
    {
        await StampHead(hours: 2);
        await archive.Edit(1, "text", _ => "Other");
        Assert.True(archive.Verify() is { Intact: false, Witnesses: [] });
    }

    [Fact]
    public async Task A_pruned_head_is_no_fault_and_witnesses_nothing()
    {
        await StampHead(hours: 2);
        await archive.Fill(2);
        await Pruner.Run(archive, Jobs.Noon.AddHours(3.5), "owner");
        Assert.True(archive.Verify() is { Intact: true, First: 4, Witnesses: [] });
        Assert.Contains(archive.Verify().Unproved, line => line.StartsWith("Timestamps of jobs before 4", StringComparison.Ordinal));
        Assert.True(Verifier.CheckBundle(Export()).Single() is { Intact: true, Witnesses: [] });
    }

    [Theory]
    [InlineData(1.5, "later than the token that covers the job: job 2.")]
    [InlineData(4.5, "over an hour before a token that was stored earlier: job 3.")]
    [InlineData(169.5, "until over 7 days after its time: job 1.")]
    public async Task Job_times_are_held_against_the_tokens(double hours, string doubt)
    {
        await StampHead(hours);
        await archive.Fill(2);
        var verdict = archive.Verify();
        Assert.True(verdict.Intact);
        Assert.Contains(verdict.Unproved, line => line.EndsWith(doubt, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_bundles_token_file_must_be_the_journals_even_with_new_sums()
    {
        await StampHead(hours: 2);
        var folder = scratch["out"];
        await ZipFile.ExtractToDirectoryAsync(Export(), folder);
        var file = Directory.GetFiles(Path.Combine(folder, "timestamps")).Single();
        var sums = await File.ReadAllTextAsync(scratch["out/SHA256SUMS"]);
        var earlier = Token(archive.Head, hours: 1);
        scratch.Write("out/SHA256SUMS", sums.Replace(Blob.HashOf(await File.ReadAllBytesAsync(file)), Blob.HashOf(earlier)));
        await File.WriteAllBytesAsync(file, earlier);
        await ZipFile.CreateFromDirectoryAsync(folder, scratch["forged.zip"]);
        Assert.EndsWith("it is not the journal's token.", Assert.Single(Verifier.CheckBundle(scratch["forged.zip"]).Single().Faults));
    }
}
