namespace VirtualPrinter.Tests;

public sealed partial class SettingsTests
{
    [Fact]
    public async Task A_job_that_has_begun_goes_whole_to_the_old_real_printer_and_the_next_to_the_new()
    {
        using var old = new RealPrinter();
        using var fresh = new RealPrinter();
        await using var rig = await Rig.Start(new() { Idle = 60 });
        await Change(rig, $"{{'forward': '{old.Url}'}}");
        using var till = await rig.Connect();
        await till.Send("'first'");
        await Eventually(() => old.Received.Length > 0);
        await Change(rig, $"{{'forward': '{fresh.Url}'}}");
        await till.Send($"{Cut} 'second' {Cut}");
        await till.Finish();
        await Change(rig, "{'forward': 'off'}");
        await rig.Print($"'third' {Cut}");

        Assert.Equal(["first", "second", "third"], rig.Texts());
        Assert.StartsWith(Hex(Bytes($"'first' {Cut}")), Hex(old.Received));
        Assert.DoesNotContain(Hex(Bytes("'second'")), Hex(old.Received));
        Assert.Contains(Hex(Bytes($"'second' {Cut}")), Hex(fresh.Received));
        Assert.DoesNotContain(Hex(Bytes("'third'")), Hex(fresh.Received));
        Assert.DoesNotContain("offline", Kinds(rig));
    }

    [Fact]
    public async Task What_a_real_printer_has_said_is_kept_until_another_takes_its_place()
    {
        using var old = new RealPrinter { Status = "7E" };
        using var fresh = new RealPrinter();
        await using var rig = await Rig.Start(new() { Forward = old.Url });
        using var till = await rig.Connect();
        Assert.Equal("7E", await till.Ask("10 04 04"));
        await Change(rig, "{'idle': 5, 'codePage': 866}");
        Assert.Equal(PaperState.Out, rig.Printer.RealTroubles.AddTo(new()).Paper);
        await Change(rig, $"{{'forward': '{fresh.Url}'}}");
        Assert.False(rig.Printer.RealTroubles.AddTo(new()).Offline);
    }

    [Fact]
    public async Task Removing_a_printer_ends_its_outage()
    {
        await using var rig = await StartWithFile(new());
        await rig.Set("cover=open");
        await Ok(rig, HttpMethod.Delete, "api/printers/default");
        Assert.NotNull(Assert.Single(Outages.Of(rig.Archive.Journal.Read())).To);
    }
}
