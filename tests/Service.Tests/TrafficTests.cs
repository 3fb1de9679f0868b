using Microsoft.Extensions.Time.Testing;

namespace VirtualPrinter.Tests;

public class TrafficTests
{
    [Fact]
    public async Task Events_announce_traffic_jobs_and_state()
    {
        await using var rig = await Rig.Start();
        using var events = new StreamReader(await rig.Http.GetStreamAsync("api/events"));
        await rig.Print("'A' 0A");
        await rig.Set("cover=open");
        var seen = new List<string>();
        while (seen.LastOrDefault() != "event: state")
            seen.Add((await events.ReadLineAsync())!);
        Assert.Equal(
            ["event: traffic", "event: job", "event: state"],
            seen.Where(line => line.StartsWith("event", StringComparison.Ordinal)).Distinct()
        );
    }

    [Fact]
    public async Task Traffic_folds_repeated_polls_and_shows_empty_connections_and_unanswered_queries()
    {
        await using var rig = await Rig.Start(new() { Profile = "tp820" });
        for (var poll = 0; poll < 50; poll++)
            await rig.Print("10 04 01");
        await rig.Print("");
        await rig.Print("1D 49 01");
        Assert.Equal(
            [
                "50 Connected",
                "50 DLE EOT: Send at once: printer status",
                "50 DLE EOT 1: online",
                "50 Closed by the till",
                "1 Connected",
                "1 Closed by the till, with nothing sent",
                "1 Connected",
                "1 GS I: Send the model ID",
                "1 tp820 does not answer GS I; generic-80 would.",
                "1 Closed by the till",
            ],
            (await rig.Get("api/traffic"))["traffic"]!.AsArray().Select(entry => $"{entry!["count"]} {entry["meaning"]}")
        );
    }

    [Fact]
    public async Task Traffic_joins_polls_that_a_slow_line_delivers_in_pieces()
    {
        await using var rig = await Rig.Start(clock: new FakeTimeProvider());
        var session = rig.Printer.Connect("serial", "COM1", System.IO.Pipelines.PipeWriter.Create(Stream.Null))!;
        foreach (var piece in "10|04|01|1D|72 01|10 04|01|1D 72|01|1D 76|30 00 01 00|01 00 FF".Split('|'))
            session.Receive(Bytes(piece));
        Assert.Equal(
            ["1 ", "2 10 04 01", "2 16", "2 1D 72 01", "2 00", "1 1D 76 30 00 01 00 01 00 FF"],
            (await rig.Get("api/traffic"))["traffic"]!.AsArray().Select(entry => $"{entry!["count"]} {entry["hex"]}")
        );
    }
}
