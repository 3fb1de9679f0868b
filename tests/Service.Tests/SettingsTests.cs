using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Serilog.Core;

namespace VirtualPrinter.Tests;

/// <summary>Printers that are changed, added and removed while the service runs.</summary>
public sealed partial class SettingsTests : IDisposable
{
    private const string Settings = "api/printers/default/settings";
    private const string Cut = "0A 1D 56 00";
    private const string Poll = "10 04 01";
    private const string Free = "127.0.0.1:0";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static async Task<(HttpStatusCode Status, JsonNode Body)> Send(Rig rig, HttpMethod method, string path, string json = "{}")
    {
        using var request = new HttpRequestMessage(method, path) { Content = new StringContent(json.Replace('\'', '"')) };
        using var response = await rig.Http.SendAsync(request);
        return (response.StatusCode, (await response.Content.ReadFromJsonAsync<JsonNode>())!);
    }

    private static async Task<JsonNode> Ok(Rig rig, HttpMethod method, string path, string json = "{}")
    {
        var (status, body) = await Send(rig, method, path, json);
        Assert.True(status == HttpStatusCode.OK, $"{status} {body}");
        return body;
    }

    private static Task<JsonNode> Change(Rig rig, string json) => Ok(rig, HttpMethod.Patch, Settings, json);

    private static async Task Refused(Rig rig, string json, HttpStatusCode expected, string cause)
    {
        var (status, body) = await Send(rig, HttpMethod.Patch, Settings, json);
        Assert.Contains(cause, $"{body["detail"]}");
        Assert.Equal(expected, status);
    }

    private static async Task<string> Shown(Rig rig, string key)
    {
        var setting = (await rig.Get("api/settings"))["printers"]![0]!["settings"]![key]!;
        return $"{setting["value"]} {setting["source"]}";
    }

    private static string[] Kinds(Rig rig) => [.. rig.Archive.Journal.Read().Select(entry => entry.Facts.Kind)];

    private static string[] Names(Rig rig) => [.. rig.Service.Printers.Select(entry => entry.Printer.Name)];

    /// <summary>With a config file of a default printer, which has these keys too, and one named bar.</summary>
    private Task<Rig> StartWithFile(MemoryDisk disk, string keys = "", string bar = "", string top = "")
    {
        var json = $"{{ {top} 'ocr': false, 'printers': [{{ {keys} 'tcp': '{Free}' }}, {{ {bar} 'name': 'bar' }}] }}";
        return Rig.Start(config: ServiceConfig.Load(scratch.Write("vprinter.json", json.Replace('\'', '"'))), disk: disk);
    }

    [Fact]
    public async Task A_code_page_applies_from_the_next_job_of_an_open_connection()
    {
        await using var rig = await Rig.Start(new() { Idle = 60 });
        using var till = await rig.Connect();
        await till.Ask($"'a' 80 {Poll}");
        await Change(rig, "{'codePage': 866}");
        await till.Send($"80 {Cut} 'b' 80 {Cut}");
        await till.Finish();
        await rig.Print($"'c' 80 {Cut}");

        // Byte 80 is C with a cedilla in page 437, and Cyrillic A in 866.
        Assert.Equal(["aÇÇ", "b\u0410", "c\u0410"], rig.Texts());
        Assert.Equal(Bytes($"'a' 80 {Poll} 80 {Cut}").Length, rig.Jobs()[0].Facts.Length);
    }

    [Fact]
    public async Task A_model_of_another_language_takes_over_an_open_connection_between_jobs()
    {
        await using var rig = await Rig.Start(new() { Idle = 60 });
        using var till = await rig.Connect();
        await till.Ask($"'first' {Poll}");
        await Change(rig, "{'profile': 'tsp650'}");
        await till.Send($"{Cut} 1B 40 'second' 0A 1B 64 02 'third' 0A 1B 64 02");
        await till.Finish();
        Assert.Equal(["first", "second", "third"], rig.Texts());
        Assert.Equal("tsp650", $"{(await rig.Get("api/jobs/2"))["profile"]}");
    }

    [Theory]
    [InlineData("{'codePage': 866}")]
    [InlineData("{'profile': 'tm-t88v'}")]
    public async Task A_job_has_begun_with_its_reset_and_keeps_it(string change)
    {
        await using var rig = await Rig.Start(new() { Idle = 60 });
        using var till = await rig.Connect();
        await till.Send("1B 40");
        await Eventually(() => rig.Printer.Counts.ReceivedBytes == 2);
        await Change(rig, change);
        await till.Send($"'first' {Cut} 1B 40 'second' {Cut}");
        await till.Finish();
        Assert.Equal(Bytes($"1B 40 'first' {Cut}"), await rig.Http.GetByteArrayAsync("api/jobs/1/raw"));
        Assert.Equal(Bytes($"1B 40 'second' {Cut}"), await rig.Http.GetByteArrayAsync("api/jobs/2/raw"));
    }

    [Fact]
    public async Task A_moved_port_keeps_its_connections_and_the_printer_what_it_holds()
    {
        await using var rig = await Rig.Start(new() { Idle = 60 });
        var old = rig.Tcp;
        using var till = await rig.Connect();
        await till.Ask($"'begun' {Poll}");
        await rig.Set("paper=out");
        await till.Ask($"' and held' {Cut} {Poll}");
        await Change(rig, "{'tcp': 'off', 'lpd': '127.0.0.1:0', 'profile': 'tm-t88v', 'pace': true}");
        await Change(rig, "{'tcp': null, 'pace': null}");

        Assert.Equal("out", $"{(await rig.Get("api/printers/default"))["state"]!["paper"]}");
        Assert.NotEqual(old, rig.Tcp);
        await rig.Set("paper=ok");
        await till.Finish();
        await rig.Print($"'new' {Cut}");
        Assert.Equal(["begun and held", "new"], rig.Texts());
        Assert.Equal(["start", "offline", "settings", "settings", "online"], Kinds(rig));
    }

    [Fact]
    public async Task A_change_that_fails_leaves_all_as_it_was()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        await using var rig = await Rig.Start();
        var tcp = rig.Tcp;
        var busy = $"{taken.LocalEndpoint}";
        await Refused(rig, $"{{'tcp': '{busy}', 'codePage': 866}}", HttpStatusCode.Conflict, "already in use");

        // The raw port has to close for LPD to take its place, and then opens again.
        await Refused(rig, $"{{'tcp': 'off', 'lpd': '{tcp}', 'epos': '{busy}'}}", HttpStatusCode.Conflict, "already in use");
        (string Json, string Cause)[] bad =
        [
            ("{'baud': 1}", "out of range"),
            ("{'idle': 'soon'}", "idle"),
            ("{'allow': [null]}", "allow"),
            ("{'name': 'other'}", "cannot change"),
            ("{'profile': 'own.json'}", "only in the config file"),
            ("{'pty': 'link'}", "only in the config file"),
            ("{'webhook': 'x'}", "only in the config file"),
            ("{'snmpCommunity': 'env:WORD'}", "only in the config file"),
            ("{'serial': 'no-such-port'}", "not one of this machine's"),
            ("{'forward': 'serial://no-such-port'}", "not one of this machine's"),
        ];
        foreach (var (json, cause) in bad)
            await Refused(rig, json, HttpStatusCode.BadRequest, cause);
        foreach (var own in new[] { tcp.Port, rig.Service.Web.EndPoint!.Port, new Uri(rig.Service.Web.Contact.Url).Port })
            await Refused(rig, $"{{'forward': 'localhost:{own}'}}", HttpStatusCode.BadRequest, "own port");

        await Till.Print(tcp, Bytes($"80 {Cut}"));
        Assert.Equal(["Ç"], rig.Texts());
        Assert.Equal(["start"], Kinds(rig));
    }

    [Fact]
    public async Task A_change_that_the_disk_cannot_record_is_refused_and_never_stored()
    {
        await using var rig = await Rig.Start();
        rig.Disk.Fails = (_, _) => true;
        await Refused(rig, "{'codePage': 866}", HttpStatusCode.Conflict, "cannot be recorded");
        rig.Disk.Fails = null;
        await rig.Archive.Writer.Write(_ => { });
        Assert.Equal(" default", await Shown(rig, "codePage"));
        Assert.DoesNotContain("settings", Kinds(rig));
        Assert.Empty(StoredSettings.Load(rig.Archive).Printers);
    }

    [Fact]
    public async Task Changes_survive_a_kill_and_give_way_to_a_later_edit_of_the_file()
    {
        await using var first = await StartWithFile(new(), "'idle': 3,");
        await Change(first, "{'idle': 5, 'baud': 19200}");
        await Ok(first, HttpMethod.Delete, "api/printers/bar");
        await Ok(first, HttpMethod.Post, "api/printers", $"{{'name': 'grill', 'tcp': '{Free}'}}");
        var entry = first.Archive.Journal.Read().First(entry => entry.Facts.Kind == "settings");
        Assert.Contains(new SettingChange("printers.default.idle", "3", "5"), entry.Details<SettingsDetails>().Changes);
        Assert.NotEmpty(entry.Facts.User!);

        await using var second = await StartWithFile(first.Disk.AfterKill(), "'idle': 3,");
        Assert.Equal("5 viewer", await Shown(second, "idle"));
        Assert.Equal(["default", "grill"], Names(second));
        Assert.Equal(["start", "settings", "settings", "settings", "crash", "start"], Kinds(second));

        await using var off = await StartWithFile(second.Disk.AfterKill(), "'idle': 3,", top: "'viewerSettings': false,");
        Assert.Equal("3 file", await Shown(off, "idle"));
        await Refused(off, "{'idle': 4}", HttpStatusCode.Forbidden, "viewerSettings");

        await using var edited = await StartWithFile(off.Disk.AfterKill(), "'idle': 4,", bar: "'pace': true,");
        Assert.Equal("4 file", await Shown(edited, "idle"));
        Assert.Equal("19200 viewer", await Shown(edited, "baud"));
        Assert.Equal(["default", "bar", "grill"], Names(edited));

        await using var back = await StartWithFile(edited.Disk.AfterKill(), "'idle': 3,");
        Assert.Equal("3 file", await Shown(back, "idle"));
    }

    [Fact]
    public async Task An_edit_that_waits_for_a_restart_is_stale_until_the_viewer_overrules_it()
    {
        await using var rig = await StartWithFile(new(), "'idle': 3,");
        scratch.Write("vprinter.json", File.ReadAllText(scratch["vprinter.json"]).Replace("\"idle\": 3", "\"idle\": 4"));
        var stale = Assert.Single((await rig.Get("api/settings"))["stale"]!.AsArray())!;
        Assert.Equal("printers.default.idle 3 4", $"{stale["key"]} {stale["running"]} {stale["file"]}");
        await Change(rig, "{'idle': 5}");
        Assert.Empty((await rig.Get("api/settings"))["stale"]!.AsArray());
        await using var next = await StartWithFile(rig.Disk.AfterKill(), "'idle': 4,");
        Assert.Equal("5 viewer", await Shown(next, "idle"));
    }

    [Fact]
    public async Task Stored_settings_that_no_longer_work_do_not_stop_the_start()
    {
        await using var first = await StartWithFile(new(), "'profile': 'tsp650',");
        await Change(first, $"{{'status': '{Free}', 'lpd': '{Free}'}}");
        await Change(first, $"{{'lpd': '{first.Port("lpd")}'}}");

        // The first service still holds the LPD port, and the file's new model has no status port.
        await using var second = await StartWithFile(first.Disk.AfterKill(), "'profile': 'tm-t88v',");
        Assert.Contains("its status as set in the viewer cannot be used", second.Log);
        Assert.Contains("already in use", second.Service.Printers[0].Ports.Single(port => port.Transport == "lpd").Fault);
        await second.Print($"'works' {Cut}");
        Assert.Equal(["works"], second.Texts());
    }

    [Fact]
    public async Task A_removed_printer_stores_its_open_job_and_the_last_one_stays()
    {
        await using var rig = await Rig.Start(new() { Idle = 60 });
        var adding = Enumerable.Range(0, 4).Select(_ => Send(rig, HttpMethod.Post, "api/printers", $"{{'name': 'bar', 'tcp': '{Free}'}}"));
        Assert.Single(await Task.WhenAll(adding), answer => answer.Status == HttpStatusCode.OK);
        using var till = await rig.Connect();
        await till.Ask($"'open' 0A {Poll}");
        await Ok(rig, HttpMethod.Delete, "api/printers/default");
        Assert.Equal("open", (await rig.Job(1)).Text.Trim());
        Assert.Equal(HttpStatusCode.Conflict, (await Send(rig, HttpMethod.Delete, "api/printers/bar")).Status);
        await rig.Print($"'at the bar' {Cut}");
        Assert.Equal("bar", (await rig.Job(2)).Facts.Printer);
    }

    [Fact]
    public async Task A_name_in_any_script_is_one_printer_however_it_is_spelled()
    {
        await using var first = await StartWithFile(new());
        await Ok(first, HttpMethod.Post, "api/printers", "{'name': 'Ku\u0308che 2', 'idle': 7}");
        Assert.Equal(HttpStatusCode.Conflict, (await Send(first, HttpMethod.Post, "api/printers", "{'name': 'KÜCHE 2'}")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await Send(first, HttpMethod.Post, "api/printers", "{'name': 'a/b'}")).Status);
        await Ok(first, HttpMethod.Delete, "api/printers/BAR");
        await Ok(first, HttpMethod.Post, "api/printers", "{'name': 'Bar'}");
        Assert.Equal(["default", "Küche 2", "bar"], Names(first));

        await using var second = await StartWithFile(first.Disk.AfterKill(), bar: "'name': 'KÜCHE 2', 'baud': 4800 }, {");
        Assert.Equal(["default", "KÜCHE 2", "bar"], Names(second));
        var kitchen = (await second.Get("api/settings"))["printers"]![1]!["settings"]!;
        Assert.Equal("7 4800", $"{kitchen["idle"]!["value"]} {kitchen["baud"]!["value"]}");
    }

    [Fact]
    public async Task The_files_code_page_can_be_turned_off_and_put_back()
    {
        await using var rig = await StartWithFile(new(), "'codePage': 866,");
        await Change(rig, "{'codePage': 'off', 'forward': 'off'}");
        Assert.Equal(" viewer", await Shown(rig, "codePage"));
        Assert.Equal(" default", await Shown(rig, "forward"));
        await rig.Print($"80 {Cut}");
        await Change(rig, "{'codePage': null}");
        await rig.Print($"80 {Cut}");
        Assert.Equal(["Ç", "\u0410"], rig.Texts());
    }

    [Fact]
    public async Task A_flag_stays_fixed()
    {
        var flags = new Flags();
        var printer = new PrinterFlags();
        var command = new System.CommandLine.RootCommand { flags.Profile, flags.CodePage };
        Array.ForEach(printer.All, command.Add);
        var parsed = command.Parse($"--code-page cp850 --tcp {Free} --data-bits 8 --epos-origin https://shop.example.com");
        var config = printer.Apply(parsed, flags, new ServiceConfig { Ocr = false });
        await using var rig = await Rig.Start(config.Printers[0], config);
        Assert.Equal("cp850 flag", await Shown(rig, "codePage"));
        await Refused(rig, "{'codePage': 866}", HttpStatusCode.Conflict, "--code-page");
        await Refused(rig, "{'eposOrigins': null}", HttpStatusCode.Conflict, "--epos-origin");
    }

    [Fact]
    public async Task A_command_on_a_stopped_archive_uses_the_stored_code_page_and_opens_no_port()
    {
        await using var rig = await Rig.Start();
        await Change(rig, $"{{'codePage': 866, 'lpd': '{Free}'}}");
        var config = new ServiceConfig { Ocr = false, Web = new() { Listen = "off" } };
        await using var host = await PrintService.Start(config, rig.Disk.AfterKill().Open(), Logger.None, isForCommand: true);
        Assert.Equal("cp866", host.Printers[0].Printer.Profile.CodePage);
        Assert.Empty(host.Printers[0].Ports);
    }

    [Fact]
    public async Task Testing_a_real_printer_sends_only_a_status_request()
    {
        using var real = new RealPrinter();
        await using var rig = await Rig.Start();
        var result = await Ok(rig, HttpMethod.Post, "api/printers/default/test-forward", $"{{'forward': '{real.Url}'}}");
        Assert.True((bool)result["reachable"]!);
        await Eventually(() => real.Received.Length > 0);
        Assert.Equal(Poll, Hex(real.Received));
        Assert.True((bool)result["answers"]!, $"{result}");
    }
}
