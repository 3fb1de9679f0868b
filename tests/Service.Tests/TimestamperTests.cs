using System.IO.Compression;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Time.Testing;
using Serilog.Core;

namespace VirtualPrinter.Tests;

/// <summary>Getting timestamps.</summary>
public sealed class TimestamperTests
{
    private readonly FakeTimeProvider clock = new(Jobs.Noon);

    private static string[] StampedJobs(LocalArchive archive) =>
        [.. archive.Journal.Read().Select(Stamp.Read).OfType<Stamp>().Select(stamp => $"{stamp.Head.Sequence}")];

    [Fact]
    public async Task A_head_is_stamped_when_it_first_moves_and_then_daily_across_restarts()
    {
        await using var authority = new TestAuthority();
        authority.Answer = (query, _) => Task.FromResult(authority.Grant(query, clock.GetUtcNow().UtcDateTime));
        var url = await authority.Listen();
        using var archive = new MemoryDisk().Open(clock);
        var running = new Timestamper(archive, url, Logger.None);
        async Task<string> After(int hours, int jobs)
        {
            clock.Advance(TimeSpan.FromHours(hours));
            await archive.Fill(jobs);
            await running.Step(default);
            await new Timestamper(archive, url, Logger.None).Step(default);
            return string.Join(' ', StampedJobs(archive));
        }

        Assert.Equal("", await After(hours: 0, jobs: 0));
        Assert.Equal("1", await After(hours: 0, jobs: 1));
        Assert.Equal("1", await After(hours: 23, jobs: 1));
        Assert.Equal("1 2", await After(hours: 1, jobs: 0));
        Assert.Equal("1 2", await After(hours: 72, jobs: 0));
        Assert.Equal("1 2 3", await After(hours: 0, jobs: 1));
        clock.AdjustTime(Jobs.Noon);
        Assert.Equal("1 2 3 4", await After(hours: 0, jobs: 1));
        Assert.Null(running.Warning);
    }

    [Theory]
    [InlineData("status", "HTTP status 503")]
    [InlineData("redirect", "HTTP status 307")]
    [InlineData("oversize", "more than 64 kB")]
    [InlineData("hang up", "could not be asked")]
    [InlineData("page", "valid token")]
    [InlineData("refusal", "valid token")]
    [InlineData("hash", "valid token")]
    [InlineData("nonce", "valid token")]
    [InlineData("signature", "token")]
    [InlineData("expired", "token")]
    public async Task A_bad_answer_is_not_kept_and_is_asked_for_again_ever_later(string kind, string warning)
    {
        await using var authority = new TestAuthority();
        authority.Answer = (query, context) =>
        {
            var answer = authority.Grant(query, Jobs.Noon);
            if (kind == "hang up")
                context.Abort();
            context.Response.Headers.Location = "/elsewhere";
            context.Response.StatusCode = kind switch
            {
                "status" => 503,
                "redirect" => 307,
                _ => 200,
            };
            return Task.FromResult(
                kind switch
                {
                    "oversize" => [.. answer, .. new byte[TimestampAuthority.LargestAnswerBytes]],
                    "page" => "<html>Sign in</html>"u8.ToArray(),
                    "refusal" => Bytes("30 05 30 03 02 01 02"),
                    "hash" => TestAuthority.Granted(authority.Sign(new byte[32], Jobs.Noon, query.GetNonce())),
                    "nonce" => TestAuthority.Granted(authority.Sign(query.GetMessageHash(), Jobs.Noon, new byte[] { 7 })),
                    "signature" => [.. answer[..^1], (byte)~answer[^1]],
                    "expired" => authority.Grant(query, Jobs.Noon.AddYears(55)),
                    _ => answer,
                }
            );
        };
        using var archive = new MemoryDisk().Open(clock);
        await archive.Fill(1);
        var timestamper = new Timestamper(archive, await authority.Listen(), Logger.None);
        Assert.Equal(2, (await timestamper.Step(default)).TotalSeconds);
        Assert.Equal(4, (await timestamper.Step(default)).TotalSeconds);
        Assert.Contains(warning, timestamper.Warning);
        Assert.Empty(StampedJobs(archive));

        authority.Answer = (query, _) => Task.FromResult(authority.Grant(query, Jobs.Noon));
        await timestamper.Step(default);
        Assert.Equal(["1"], StampedJobs(archive));
        Assert.Null(timestamper.Warning);
    }

    [Fact]
    public async Task A_token_of_another_time_is_kept_with_a_warning()
    {
        await using var authority = new TestAuthority();
        authority.Answer = (query, _) => Task.FromResult(authority.Grant(query, Jobs.Noon.AddHours(-3)));
        using var archive = new MemoryDisk().Open(clock);
        await archive.Fill(1);
        var timestamper = new Timestamper(archive, await authority.Listen(), Logger.None);
        await timestamper.Step(default);
        Assert.Equal(["1"], StampedJobs(archive));
        Assert.Contains("said 2026-03-10 09:00:00Z when this machine said 2026-03-10 12:00:00Z", timestamper.Warning);
    }

    [Fact]
    public async Task Printing_goes_on_while_the_authority_hangs_and_health_warns()
    {
        await using var authority = new TestAuthority();
        authority.Answer = async (_, context) =>
        {
            await Task.Delay(Timeout.Infinite, context.RequestAborted);
            return [];
        };
        var disk = new MemoryDisk();
        using (var archive = disk.Open(clock))
            await archive.Fill(1);
        var config = new ServiceConfig { Ocr = false, TimestampUrl = $"{await authority.Listen()}" };
        await using var rig = await Rig.Start(config: config, clock: clock, disk: disk);
        await Eventually(() => authority.Requests == 1);
        await rig.Print("'Tea' 0A 1D 56 00");
        Assert.Equal("Tea", (await rig.Job(2)).Text.Trim());
        clock.Advance(TimestampAuthority.Patience);
        await Eventually(() => rig.Log.Contains("did not answer within 20 seconds"));
        Assert.Contains("did not answer within 20 seconds", (await rig.Get("healthz")).ToJsonString());
    }

    [Theory]
    [InlineData("tsa.example", "beginning with http")]
    [InlineData("file:///tmp/tsa", "beginning with http")]
    [InlineData("http://me:secret@127.0.0.1:1/", "not supported")]
    public void A_bad_address_is_refused(string url, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(new ServiceConfig { TimestampUrl = url }.CheckForServing).Message);

    [FactWith("openssl")]
    public async Task OpenSsl_answers_our_request_and_accepts_the_token_in_our_bundle()
    {
        using var scratch = new Scratch();
        await using var authority = new TestAuthority();
        using var key = authority.Signer.GetECDsaPrivateKey()!;
        var root = scratch.Write("root.pem", authority.Root.ExportCertificatePem());
        var settings = scratch.Write(
            "tsa.cnf",
            $"""
            [tsa]
            default_tsa = own
            [own]
            serial = {scratch.Write("serial", "01")}
            signer_cert = {scratch.Write("signer.pem", authority.Signer.ExportCertificatePem())}
            signer_key = {scratch.Write("key.pem", key.ExportPkcs8PrivateKeyPem())}
            certs = {root}
            signer_digest = sha256
            default_policy = 1.2.3.4
            digests = sha256
            """
        );
        authority.Answer = (query, _) =>
        {
            var asked = scratch.Write("query", query.Encode());
            Tools.Run("openssl", "ts", "-reply", "-config", settings, "-queryfile", asked, "-out", scratch["reply"]);
            return File.ReadAllBytesAsync(scratch["reply"]);
        };
        await using var rig = await Rig.Start(config: new() { Ocr = false, TimestampUrl = $"{await authority.Listen()}" });
        await rig.Print("'Tea' 0A 1D 56 00");
        await Eventually(() => StampedJobs(rig.Archive) is ["1"]);

        var bundle = scratch.Write("out.zip", await rig.Http.GetByteArrayAsync("api/export?format=zip"));
        var verified = await CliTests.Ok("verify", bundle, "--timestamp-ca", root);
        Assert.Matches("(?s)Witnessed up to job 1 at .* by CN=Test Authority.*Its root is trusted", verified);
        await ZipFile.ExtractToDirectoryAsync(bundle, scratch["out"]);
        var hash = rig.Archive.Head.Hash;
        string[] check = ["ts", "-verify", "-token_in", "-in", scratch[$"out/timestamps/1-{hash}.tst"], "-CAfile", root, "-digest"];
        Assert.Contains("Verification: OK", Tools.Run("openssl", [.. check, hash]));
        Assert.NotEqual(0, Tools.Try("openssl", [.. check, Head.Genesis.Hash]).Code);
    }
}
