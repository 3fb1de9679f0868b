using Xunit.Abstractions;

namespace VirtualPrinter.Tests;

/// <summary>
/// VPRINTER_FAULTS=10000 makes the long run, and VPRINTER_SEED names the first seed. A seed fixes what the tills, the
/// real printer and the disk decide, but not how threads interleave, so a failure may need a few runs to show again.
/// </summary>
public sealed class SimulationTests(ITestOutputHelper output)
{
    private const int QuickFaults = 150;
    private const int ShopsAtOnce = 4;

    private static int Setting(string name, int usual) => int.TryParse(Environment.GetEnvironmentVariable(name), out var set) ? set : usual;

    // Each connection has a loopback address of its own.
    [FactWith(Tools.Linux)]
    public async Task Whatever_fails_nothing_confirmed_is_lost_or_doubled_and_nothing_is_falsely_forwarded()
    {
        var tally = new Tally();
        for (var seed = Setting("VPRINTER_SEED", 0); tally.DiskFaults < Setting("VPRINTER_FAULTS", QuickFaults); seed += ShopsAtOnce)
            await Task.WhenAll(Enumerable.Range(seed, ShopsAtOnce).Select(own => Task.Run(() => new SimulatedShop(own, tally).Run())));
        output.WriteLine(tally.ToString());
        Assert.NotEqual(0, tally.Count(Happening.ConfirmedSale));
    }
}
