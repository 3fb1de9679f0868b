using System.Text;

namespace VirtualPrinter.Tests;

public sealed class CliTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    internal static async Task<(int Code, string Out, string Error)> Run(byte[] input, params string[] arguments)
    {
        var output = new StringWriter { NewLine = "\n" };
        var error = new StringWriter { NewLine = "\n" };
        return (
            await Cli.Run(arguments, new(() => new MemoryStream(input), () => Stream.Null, output, error)),
            output.ToString(),
            error.ToString()
        );
    }

    internal static async Task<string> Ok(params string[] arguments) =>
        await Run([], arguments) is var (code, output, error) && code == 0
            ? output
            : throw new InvalidOperationException($"{code}: {output}{error}");

    [Fact]
    public async Task Commands_that_write_need_none_of_the_webhooks_secrets()
    {
        var config = scratch.Write(
            "hooked.json",
            """{ "data": "data", "webhook": "env:VPRINTER_UNSET_URL", "webhookSecret": "env:VPRINTER_UNSET_SECRET" }"""
        );
        Assert.Contains("Imported 1 job", await Ok("import", scratch.Write("a.bin", Bytes("'Tea' 0A")), "--config", config));
        Assert.Contains("Reread 1 job", await Ok("reread", "tea", "--code-page", "cp866", "--config", config));
        Assert.Contains("Nothing to prune", await Ok("prune", "--before", "2001", "--config", config));
    }

    [Fact]
    public async Task A_word_to_leave_out_that_is_read_as_the_search_option_gets_a_note()
    {
        await Ok("import", scratch.Write("a.bin", Bytes("'Tea' 0A 1D 56 00 'Tea quiche' 0A 1D 56 00")), "--data", scratch["data"]);
        var joined = await Run([], "jobs", "tea", "-quiche", "--data", scratch["data"]);
        Assert.Contains("-quiche is read as -q uiche", joined.Error);

        var advised = await Run([], "jobs", "tea", "--search", "-quiche", "--data", scratch["data"]);
        Assert.DoesNotContain("is read as", advised.Error);
        Assert.Contains("Found 1 job", advised.Out);
        Assert.DoesNotContain("quiche", advised.Out);
    }

    [Fact]
    public async Task Render_writes_each_form_from_a_file_hex_or_standard_input()
    {
        var bytes = Bytes("'One' 0A 1D 56 00 'Two' 0A");
        await Ok("render", scratch.Write("a.bin", bytes), "-o", scratch["a.PNG"], "--profile", "generic-58");
        await Ok("render", scratch.Write("a.hex", Hex(bytes)), "-o", scratch["s.png"], "--sheets");
        await Ok("render", scratch["a.bin"], "-o", scratch["a.pdf"]);
        Assert.Equal(Receipt.Render(bytes, "generic-58").ToPng(), await File.ReadAllBytesAsync(scratch["a.PNG"]));
        Assert.Equal(Render("'Two' 0A").ToPng(), await File.ReadAllBytesAsync(scratch["s-2.png"]));
        Assert.StartsWith("%PDF", await File.ReadAllTextAsync(scratch["a.pdf"]));
        var (code, text, note) = await Run("CAFE\n"u8.ToArray(), "render", "-");
        Assert.Equal((0, "CAFE\n"), (code, text));
        Assert.StartsWith("note: Read as plain text, though it could be hex. Use --hex to read it as hex.", note);
    }

    [Fact]
    public async Task Decode_explains_commands_and_diagnostics()
    {
        var file = scratch.Write("a.bin", Bytes("1B 61 01 1B 34 1D 28 6B 06 00 31 50 30 1B '[H' 1D 28 6B 03 00 31 51 30"));
        var listing = await Ok("decode", file);
        Assert.Matches(@"(?s)0  1B 61 01 +ESC a +Justify centre.*byte 3: unknown-command.*To fix", listing);
        Assert.DoesNotContain('\e', listing);
        Assert.Contains(
            """{"offset":0,"length":3,"name":"ESC a","meaning":"Justify centre","box":null""",
            await Ok("decode", file, "--json")
        );
    }

    [Theory]
    [InlineData("render missing.bin -o a.png", "missing.bin does not exist")]
    [InlineData("render - -o a.jpg", "must end in .png")]
    [InlineData("render - --profile tp82", "neither a built-in profile nor a file")]
    [InlineData("render - --code-page klingon", "not a known code page")]
    [InlineData("render --colour", "--colour")]
    [InlineData("serve --idle soon", "takes a number")]
    [InlineData("serve --idle 0", "idle: 0 is out of range")]
    [InlineData("serve --tcp 192.168:9100", "not an address")]
    [InlineData("serve --allow 192.168.0.300", "not a network")]
    [InlineData("serve --parity green", "none, odd, even")]
    [InlineData("serve --forward http://printer", "not a printer's address")]
    [InlineData("serve --forward tcp://127.0.0.1:9100", "own port")]
    [InlineData("serve --web 0.0.0.0:8100", "no credentials")]
    [InlineData("serve --central Host=db", "--site")]
    [InlineData("serve --trust-date soon", "not a date")]
    [InlineData("serve --site a/b", "site")]
    [InlineData("export -o a.doc", "must end in")]
    [InlineData("verify missing.zip", "cannot be read as an export bundle")]
    [InlineData("frobnicate", "frobnicate")]
    public async Task Bad_arguments_get_one_line_and_exit_2(string arguments, string message)
    {
        var (code, _, error) = await Run("A\n"u8.ToArray(), arguments.Split(' '));
        Assert.Equal((2, 1), (code, error.Count('\n'.Equals)));
        Assert.Contains(message, error);
    }

    [Theory]
    [InlineData("""{ "printer": [] }""", "\"printer\" is not a known key")]
    [InlineData("""{ "printers": [{ "name": "a", "bawd": 1 }] }""", "\"printers[0].bawd\" is not a known key")]
    [InlineData("""{ "printers": [{ "idle": "long" }] }""", "\"printers[0].idle\" has a value of the wrong kind")]
    [InlineData("""{ "printers": [{ "name": "a" }, { "name": "A" }] }""", "two are named")]
    [InlineData("""{ "printers": [null] }""", "null")]
    [InlineData("""{ "trustDate": "soon" }""", "trustDate")]
    [InlineData("""{ "web": null }""", "web")]
    [InlineData("""{ "web": { "users": [{ "name": "a", "role": "auditor", "passwordHash": "plain" }] } }""", "not a hash")]
    [InlineData("""{ "site": "a", "site": "b" }""", "site")]
    public async Task A_bad_config_is_refused_by_key(string json, string message) =>
        Assert.Contains(message, (await Run([], "serve", "--data", scratch["data"], "--config", scratch.Write("c.json", json))).Error);

    [Fact]
    public async Task Several_printers_come_from_one_config_file()
    {
        scratch.Write("narrow.json", """{ "extends": "generic-58" }""");
        var config = ServiceConfig.Load(
            scratch.Write(
                "c.json",
                """
                { "printers": [{ "name": "bar", "tcp": "127.0.0.1:0", "profile": "narrow.json" },
                  /* no status */ { "name": "kitchen", "tcp": "0", "profile": "yr0176" }] }
                """
            )
        );
        await using var rig = await Rig.Start(config: config);
        Assert.Equal("16", await Till.Print(rig.Port("tcp", 0), Bytes("10 04 01 'A' 0A")));
        Assert.Equal("", await Till.Print(rig.Port("tcp", 1), Bytes("10 04 01 'B' 0A")));
        Assert.Equal(["bar narrow", "kitchen yr0176"], rig.Jobs().Select(job => $"{job.Facts.Printer} {job.Facts.Profile}"));
        Assert.Matches(
            "Sent 6 bytes.*\nReply 16 .*\nReply 5F 45 50 53 4F 4E 00 +text \"EPSON\"",
            await Ok("send", scratch.Write("q.hex", "10 04 01 1D 49 42"), "--to", $"tcp://{rig.Tcp}")
        );
    }

    [Fact]
    public async Task An_archive_is_filled_searched_exported_pruned_and_copied_with_no_service()
    {
        Task<string> Do(params string[] arguments) => Ok([.. arguments, "--data", scratch["data"]]);
        Directory.CreateDirectory(scratch["in/more"]);
        scratch.Write("in/a.bin", Bytes("'Tea 2.50' 0A 1D 56 00 'Cake 3.00' 0A 1D 56 00"));
        scratch.Write("in/more/b.hex", "1C 70 01 00");
        await Do("import", scratch.Write("logo.png", Render("'LOGO' 0A").ToPng()), "--logo", "1");
        Assert.Contains("Imported 3 jobs from 2 files", await Do("import", scratch["in"]));

        Assert.Matches(
            @"(?s)Time \(UTC\).*\n 2 .*a\.bin.*Cake 3\.00\nFound 1 job\.\n$",
            await Do("jobs", "cake", "--from", "yesterday", "--time-zone", "UTC")
        );
        await Do("jobs", "--id", "latest", "-o", scratch["latest.png"]);
        Assert.Equal(Render("'LOGO' 0A").ToPng(), await File.ReadAllBytesAsync(scratch["latest.png"]));
        await Do("export", "tea", "-o", scratch["tea.zip"]);
        Assert.StartsWith("Intact: 1 job checked", await Ok("verify", scratch["tea.zip"]));
        Assert.Contains("Intact: 3 jobs", await Do("backup", scratch["copy"]));
        Assert.Contains("Would prune 3", await Do("prune", "--before", "2200", "--dry-run"));
        Assert.Contains("Pruned 3", await Do("prune", "--before", "2200"));
        Assert.StartsWith("Intact: 1 job checked, from job 4", await Do("verify"));

        var copy = await File.ReadAllBytesAsync(scratch["copy/archive.db"]);
        scratch.Write("copy/archive.db", Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(copy).Replace("3.00", "1.00")));
        Assert.Equal(
            (1, true),
            await Run([], "verify", "--data", scratch["copy"]) is var (code, output, _)
                ? (code, output.Contains("Job 2 was edited"))
                : default
        );
    }

    [Theory]
    [InlineData("--before 2200", "n\n", true, 1)]
    [InlineData("--before 2200", "", true, 1)]
    [InlineData("--before 2200", "Yes\n", true, 3)]
    [InlineData("--before 2200 --yes", "", false, 3)]
    [InlineData("--before 2200 --dry-run", "", false, 1)]
    [InlineData("--before 2026-03-15", "", false, 2)]
    public async Task On_a_terminal_prune_asks_before_removing_everything(string flags, string typed, bool asks, long firstKept)
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
        {
            await archive.Add("'Old' 0A");
            await archive.Add("'New' 0A", Jobs.Noon.AddDays(10));
        }

        var error = new StringWriter();
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(typed)), () => Stream.Null, TextWriter.Null, error);
        await Cli.Run(["prune", .. flags.Split(' '), "--data", scratch["data"]], terminal with { IsInteractive = true });
        Assert.Equal(asks, error.ToString().Contains("removes every receipt"));
        using var pruned = ArchiveFolder.Open(scratch["data"], readOnly: true);
        Assert.Equal(firstKept, pruned.First);
    }

    [Fact]
    public async Task Saving_a_job_that_nothing_ties_to_the_head_warns()
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
        {
            await archive.Fill(3);
            await archive.Annotate(2, "entry", "ruined");
        }

        async Task<string> Warnings(string id) =>
            (await Run([], "jobs", "--id", id, "-o", scratch["a.png"], "--data", scratch["data"])).Error;
        Assert.Contains("is unproved", await Warnings("1"));
        Assert.Empty(await Warnings("3"));
    }

    [Fact]
    public async Task A_reader_is_told_of_receipts_that_a_crash_left_open()
    {
        using (var archive = ArchiveFolder.Open(scratch["data"]))
            await new Spool(archive).Commit([], false, (new(DateTime.UtcNow, "default", "tcp", "till"), PowerOn()), "Uncut\n"u8);
        Assert.Contains("still open", (await Run([], "verify", "--data", scratch["data"])).Error);
        await Ok("prune", "--before", "2000", "--data", scratch["data"]);
        var (_, listing, note) = await Run([], "jobs", "--data", scratch["data"]);
        Assert.Equal((true, ""), (listing.Contains("[interrupted] Uncut"), note));
    }

    [Fact]
    public async Task Help_has_examples_and_the_manual_names_every_verb()
    {
        var help = await Ok("--help");
        var manual = await File.ReadAllTextAsync(Path.Combine(Tools.Repository, "docs", "cli-and-api.md"));
        foreach (
            var verb in help.Split("Commands:")[1]
                .Split("Examples:")[0]
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => line.Split(' ')[0])
        )
        {
            Assert.Contains($"Examples:\n  vprinter {verb}", await Ok(verb, "--help"));
            Assert.Contains($"`{verb}", manual);
        }

        Assert.Matches(@"^\d+\.\d+\.\d+\n$", await Ok("--version"));
        Assert.Equal(12, (await Ok("profiles")).Count('\n'.Equals));
        Assert.Equal(576, BuiltIn.Profiles.Load(scratch.Write("copy.json", await Ok("profiles", "tp820"))).WidthDots);
    }
}
