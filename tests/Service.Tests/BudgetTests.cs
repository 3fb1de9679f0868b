using Microsoft.Extensions.Time.Testing;

namespace VirtualPrinter.Tests;

public class BudgetTests
{
    private const int MiB = 1 << 20;
    private readonly FakeTimeProvider clock = new(Jobs.Noon);
    private readonly List<string> brokenOff = [];
    private readonly MemoryBudget budget;
    private long unwritten;

    public BudgetTests() => budget = new(() => unwritten, clock);

    private MemoryBudget.Share Holding(int bytes, string name = "")
    {
        var share = new MemoryBudget.Share(() => brokenOff.Add(name));
        budget.Hold(share, bytes);
        return share;
    }

    /// <summary>Which of the waits are over a moment later.</summary>
    private bool[] Over(params Task[] waits)
    {
        clock.Advance(TimeSpan.FromSeconds(0.1));
        return [.. waits.Select(wait => wait.IsCompleted)];
    }

    [Fact]
    public void Over_the_budget_one_connection_at_a_time_finishes_once_the_disk_has_caught_up()
    {
        var shares = Enumerable.Range(0, 5).Select(_ => Holding(11 * MiB)).ToList();
        var waits = shares[..3].Select(budget.WhenRoom).ToArray();
        Assert.Equal([true, false, false], Over(waits));
        budget.Hold(shares[0], 12 * MiB);
        Assert.True(budget.WhenRoom(shares[0]).IsCompleted);

        unwritten = 12 * MiB;
        budget.Hold(shares[0], 0);
        Assert.Equal([true, false, false], Over(waits));
        unwritten = 0;
        Assert.Equal([true, true, false], Over(waits));
    }

    [Fact]
    public void Small_jobs_have_a_reserve_and_polls_never_wait()
    {
        unwritten = Capacity.BudgetBytes;
        Assert.False(budget.WhenRoom(Holding(MiB)).IsCompleted);
        Assert.True(budget.WhenRoom(Holding(100_000)).IsCompleted);
        unwritten += Capacity.SmallJobReserveBytes;
        Assert.False(budget.WhenRoom(Holding(100_000)).IsCompleted);
        Assert.True(budget.WhenRoom(Holding(2000)).IsCompleted);
    }

    [Fact]
    public void Bytes_that_outlive_their_connection_count_but_keep_no_turn()
    {
        var closed = Holding(Capacity.BudgetBytes);
        var waits = new[] { closed, Holding(MiB), Holding(MiB) }.Select(budget.WhenRoom).ToArray();
        Assert.Equal([true, false, false], Over(waits));
        budget.Leave(closed);
        Assert.Equal([true, true, false], Over(waits));
        budget.Hold(closed, 0);
        Assert.Equal([true, true, true], Over(waits));
    }

    [Theory]
    [InlineData(false, "hog")]
    [InlineData(true, "")]
    public void A_turn_ends_only_when_others_have_waited_long_and_only_a_slow_till_is_broken_off(bool waitsForPaper, string expected)
    {
        var hog = Holding(Capacity.BudgetBytes, "hog");
        Assert.Equal([true], Over(budget.WhenRoom(hog)));
        hog.IsHeldUp = waitsForPaper;
        clock.Advance(10 * Timing.Turn);
        var other = budget.WhenRoom(Holding(MiB, "other"));
        clock.Advance(Timing.Turn - TimeSpan.FromSeconds(1));
        Assert.False(other.IsCompleted);
        clock.Advance(TimeSpan.FromSeconds(2));
        Assert.True(other.IsCompleted);
        Assert.Equal(expected, string.Concat(brokenOff));
    }

    [Fact]
    public async Task A_services_printers_share_one_budget()
    {
        PrinterConfig[] printers = [new() { Name = "a", Tcp = "127.0.0.1:0" }, new() { Name = "b", Tcp = "127.0.0.1:0" }];
        await using var rig = await Rig.Start(config: new() { Ocr = false, Printers = [.. printers] });
        Assert.Same(rig.Service.Printers[0].Printer.Budget, rig.Service.Printers[1].Printer.Budget);
    }

    [Fact]
    public async Task A_job_that_waits_for_memory_stays_whole_while_small_ones_pass_and_a_hog_is_stored_and_broken_off()
    {
        await using var rig = await Rig.Start(clock: clock);
        var shared = rig.Printer.Budget;
        shared.Hold(new(() => { }), Capacity.BudgetBytes);
        var picture = Bytes("1D 76 30 00 48 00 00 01 55*18432");
        byte[] large = [.. Enumerable.Repeat(picture, 20).SelectMany(bytes => bytes)];
        bool HasReceived(long count)
        {
            clock.Advance(TimeSpan.FromMilliseconds(20));
            return rig.Printer.Counts.ReceivedBytes >= count;
        }

        // The hog takes the turn with a command that it feeds a byte at a time.
        using var hog = await rig.Connect();
        var hogged = Bytes("1D 76 30 00 48 00 00 20 55*300000");
        var sending = hog.Socket.SendAsync(hogged);
        await Eventually(() => HasReceived(hogged.Length));
        await sending;
        var printing = Till.Print(rig.Tcp, large);
        await Eventually(() => rig.Printer.Counts.ReceivedBytes > hogged.Length + Capacity.SmallJobBytes);
        Assert.Equal("16", await rig.Print("'Small' 0A 10 04 01"));
        Assert.False(printing.IsCompleted);

        for (var round = 0; round < 2; round++)
        {
            clock.Advance(TimeSpan.FromSeconds(25));
            Assert.Equal("16", await hog.Ask("10 04 01"));
        }

        clock.Advance(TimeSpan.FromSeconds(11));
        await printing;
        await rig.Job(3);
        Assert.Equal(
            [(9, false), (hogged.Length + 6, true), (large.Length, false)],
            rig.Jobs().Select(job => (job.Facts.Length, job.Facts.Truncated)).Order()
        );
        Assert.Contains("others waited for the memory", (await rig.Get("api/traffic")).ToJsonString());
    }
}
