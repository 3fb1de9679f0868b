using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Serilog.Core;

namespace VirtualPrinter.Tests;

/// <summary>The webhook, and what it shares with the folder of copies: positions, order, faults and pruning.</summary>
public sealed class WebhookTests
{
    /// <summary>That of the test vector in Standard Webhooks' own libraries.</summary>
    private const string Secret = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw";
    private const string Sale = "'Sale' 0A";

    private static ServiceConfig To(string? url) => new() { Ocr = false, Webhook = url, WebhookSecret = Secret };

    private static HandOnStatus StatusOf(Rig rig) => rig.Archive.HandOn.Statuses().Single();

    private static void AssertSigned(WebhookReceiver.Post post, string secret)
    {
        var signed = Encoding.UTF8.GetBytes($"{post.Headers["webhook-id"]}.{post.Headers["webhook-timestamp"]}.{post.Body}");
        var expected = HMACSHA256.HashData(Convert.FromBase64String(secret["whsec_".Length..]), signed);
        Assert.Equal($"v1,{Convert.ToBase64String(expected)}", post.Headers["webhook-signature"]);
    }

    private static async Task<MemoryDisk> DiskWith(int jobs, Func<LocalArchive, Task>? then = null)
    {
        var disk = new MemoryDisk();
        using var archive = disk.Open();
        for (var job = 0; job < jobs; job++)
            await archive.Add(Sale);
        await (then?.Invoke(archive) ?? Task.CompletedTask);
        return disk;
    }

    [Fact]
    public void It_signs_the_standards_test_vector() =>
        Assert.Equal(
            "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
            WebhookKey.Parse(Secret, "test").Sign("msg_p5jXN8AQM9LWM0D4loKWxJek", 1614265330, """{"test": 2432232314}"""u8.ToArray())
        );

    [Theory]
    [InlineData("ftp://127.0.0.1/hush", Secret, "webhook:")]
    [InlineData("http://127.0.0.1/", "hush", "webhookSecret:")]
    public void Bad_settings_are_refused_without_being_repeated(string url, string secret, string key)
    {
        var refusal = Assert.Throws<InputException>((To(url) with { WebhookSecret = secret }).CheckForServing);
        Assert.StartsWith(key, refusal.Message);
        Assert.DoesNotContain("hush", refusal.Message);
    }

    [Fact]
    public async Task The_body_is_the_APIs_own_signed_and_masked()
    {
        await using var receiver = await WebhookReceiver.Start();
        await using var rig = await Rig.Start(config: To(receiver.Url) with { MaskCards = true });
        await rig.Print("'VISA 4111 1111 1111 1111 <' 81 0A");
        await rig.Print("1B 70 00 19 FA");
        await Eventually(() => receiver.Taken.Length == 2);
        foreach (var (index, post) in receiver.Posts.Index())
        {
            Assert.Equal(await rig.Http.GetStringAsync($"api/jobs/{index + 1}"), post.Body);
            Assert.DoesNotContain("4111 1111 1111", post.Body);
            AssertSigned(post, Secret);
        }
    }

    [Theory]
    [InlineData(307, "Redirects are not followed")]
    [InlineData(422, "webhookFromJob set to 2")]
    public async Task A_refusal_holds_the_jobs_and_is_shown_without_secrets(int status, string advice)
    {
        await using var receiver = await WebhookReceiver.Start();
        receiver.Status = status;
        await using var rig = await Rig.Start(config: To(receiver.Url.Replace("//", "//shop:hush%40@") + "/hush?key=hush"));
        for (var job = 0; job < 3; job++)
            await rig.Print(Sale);
        await Eventually(() => StatusOf(rig) is { Fault: not null, Backlog: 3 });

        var info = await rig.Get("api/info");
        Assert.Equal(3, (int)info["handOn"]![0]!["backlog"]!);
        Assert.Contains(advice, (string)info["health"]!["warnings"]![0]!);
        Assert.Contains("vprinter_webhook_backlog_jobs 3", await rig.Http.GetStringAsync("metrics"));
        var shown = info + rig.Log + await rig.Get("api/journal") + rig.Archive.Database.Read(db => db.GetMeta("run/settings"));
        Assert.DoesNotContain("hush", shown);
        Assert.DoesNotContain(Secret, shown);
        Assert.Null(await Pruner.Run(rig.Archive, DateTime.UtcNow.AddYears(1), "test"));

        receiver.Status = 200;
        await Eventually(() => StatusOf(rig) is { Fault: null, Backlog: 0 });
        Assert.Equal([1, 2, 3], receiver.Taken);
        Assert.Contains($"{status}", StatusOf(rig).LastFault);
        Assert.Equal(3, receiver.Posts.DistinctBy(post => post.Headers["webhook-id"]).Count());
        Assert.All(receiver.Posts, post => Assert.Equal("/hush", post.Path));
        Assert.Equal($"Basic {Convert.ToBase64String("shop:hush@"u8)}", receiver.Posts.First().Headers["Authorization"]);
    }

    [Fact]
    public async Task It_starts_with_the_next_job_and_keeps_its_place_until_it_is_off()
    {
        await using var receiver = await WebhookReceiver.Start();
        var disk = await DiskWith(2);
        async Task Run(ServiceConfig config, Func<Rig, Task> check)
        {
            await using var rig = await Rig.Start(config: config, disk: disk);
            await rig.Print(Sale);
            await check(rig);
        }

        Task CatchesUp(Rig rig) => Eventually(() => StatusOf(rig).Backlog == 0);
        await Run(To(receiver.Url), CatchesUp);
        await Run(To(null), rig => Eventually(() => StatusOf(rig) is { Backlog: 1, Warnings.Count: 1 }));
        using (var archive = disk.Open())
            Assert.Equal(3, Pruner.Plan(archive, DateTime.UtcNow.AddYears(50), evenUnshipped: false)!.Through);
        await using (await PrintService.Start(To(receiver.Url).OnFreePorts(), disk.Open(), Logger.None, isForCommand: true))
            Assert.Equal([3], receiver.Taken);

        await Run(To(receiver.Url + "/moved"), CatchesUp);
        Assert.Equal([3, 4, 5], receiver.Taken);
        await Run(To(receiver.Url) with { WebhookFromJob = 5 }, CatchesUp);
        await Run(To(receiver.Url) with { WebhookFromJob = 5 }, CatchesUp);
        Assert.Equal([3, 4, 5, 5, 6, 7], receiver.Taken);
        await Run(To("off"), rig => Eventually(() => rig.Archive.HandOn.AllThrough == long.MaxValue));
    }

    [Fact]
    public async Task A_damaged_job_is_named_and_the_rest_go_on()
    {
        await using var receiver = await WebhookReceiver.Start();
        var disk = await DiskWith(3, archive => archive.Edit(2, "text", _ => "Forged"));
        await using var rig = await Rig.Start(config: To(receiver.Url) with { WebhookFromJob = 1 }, disk: disk);
        await Eventually(() => StatusOf(rig).Backlog == 0);
        Assert.Equal([1, 3], receiver.Taken);
        Assert.Contains("did not get job 2,", Assert.Single(StatusOf(rig).Warnings));
    }

    [FactWith(Tools.Linux)]
    public async Task After_a_kill_it_catches_up_with_the_secret_that_it_made()
    {
        using var scratch = new Scratch();
        await using var receiver = await WebhookReceiver.Start();
        async Task RunAndKill(Func<bool> until)
        {
            var program = Path.Combine(AppContext.BaseDirectory, "vprinter.dll");
            string[] serve = [program, "serve", "--data", scratch["data"], "--tcp", "127.0.0.1:0", "--web", "127.0.0.1:0"];
            using var process = Tools.Start("dotnet", [.. serve, "--webhook", receiver.Url, "--copy-to", scratch["copies"]], []);
            try
            {
                Match port;
                do
                    port = Regex.Match((await process.StandardOutput.ReadLineAsync())!, @"  tcp (\S+)");
                while (!port.Success);
                await Till.Print(IPEndPoint.Parse(port.Groups[1].Value), Bytes("'One' 0A 1D 56 00 'Two' 0A 1D 56 00"));
                await Eventually(until);
            }
            finally
            {
                process.Kill();
                await process.WaitForExitAsync();
            }
        }

        string[] Copies() => Directory.GetFiles(scratch["copies"], "*.pdf", SearchOption.AllDirectories);
        receiver.Status = 503;
        await RunAndKill(() => !receiver.Posts.IsEmpty);
        receiver.Status = 200;
        await RunAndKill(() => receiver.Taken.Contains(4) && Copies().Length >= 4);

        Assert.Equal([1, 2, 3, 4], receiver.Taken.Distinct());
        Assert.Equal(4, Copies().Length);
        var secret = (await File.ReadAllTextAsync(scratch["data/webhook-secret"])).Trim();
        Assert.All(receiver.Posts, post => AssertSigned(post, secret));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(scratch["data/webhook-secret"]));
    }
}
