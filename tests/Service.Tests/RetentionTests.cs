using Microsoft.Extensions.Time.Testing;
using Serilog.Core;

namespace VirtualPrinter.Tests;

/// <summary>Retention and pruning, above all under a clock that is wrong.</summary>
public sealed class RetentionTests : IDisposable
{
    private const int ElevenYears = 4018;
    private readonly SettableClock clock = new();
    private readonly LocalArchive archive;

    public RetentionTests() => archive = new MemoryDisk().Open(clock);

    public void Dispose() => archive.Dispose();

    private static DateTime Day(int day) => Jobs.Noon.AddDays(day);

    private async Task Sell(params int[] days)
    {
        foreach (var day in days)
            await archive.Add("'Sale' 0A", Day(day));
    }

    /// <summary>Starts retention afresh on that day, as after a restart, and returns its warning.</summary>
    private Task<string?> StartOn(int day, int keeps = 30, DateOnly? trustDate = null) =>
        RunOn(day, new(archive, keeps, trustDate, Logger.None));

    private async Task<string?> RunOn(int day, Retention retention)
    {
        clock.Now = Day(day);
        await retention.Step(default);
        return retention.Warning;
    }

    [Fact]
    public async Task The_service_prunes_by_itself()
    {
        var disk = new MemoryDisk();
        using (var filled = disk.Open())
            await filled.Fill(100);
        await using var rig = await Rig.Start(
            config: new() { RetentionDays = 2 },
            clock: new FakeTimeProvider(Jobs.Noon.AddDays(5)),
            disk: disk
        );
        Assert.Equal("prune", (await rig.Job(101)).Facts.Kind);
        await Eventually(() => rig.Archive.First == 60);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task After_a_jump_it_waits_across_restarts_until_the_clock_is_put_right(bool hasRunBefore, bool sellsSince)
    {
        await Sell(-29, -10, 0);
        if (hasRunBefore)
            Assert.Null(await StartOn(0));
        if (sellsSince)
            await Sell(ElevenYears);
        Assert.Contains("4,018 days later than expected", await StartOn(ElevenYears));
        Assert.NotNull(await StartOn(ElevenYears + 5));
        Assert.NotNull(await StartOn(ElevenYears + 10));
        Assert.Equal(1, archive.First);

        Assert.Null(await StartOn(10));
        Assert.Equal(2, archive.First);
    }

    [Fact]
    public async Task A_jump_while_it_runs_is_noticed()
    {
        await Sell(0);
        var retention = new Retention(archive, 30, null, Logger.None);
        Assert.Null(await RunOn(0, retention));
        Assert.NotNull(await RunOn(ElevenYears, retention));
        Assert.Null(await RunOn(0, retention));
        Assert.Equal(1, archive.First);
    }

    [Theory]
    [InlineData(21, 7)]
    [InlineData(200, 30)]
    public async Task After_a_closure_it_resumes_by_itself_on_the_day_that_it_names(int closed, int waits)
    {
        await Sell(-20, 0);
        await StartOn(0);
        for (var day = closed; day < closed + waits; day++)
            Assert.Contains($"resumes on {Day(closed + waits):yyyy-MM-dd}", await StartOn(day));
        Assert.Equal(1, archive.First);
        Assert.Null(await StartOn(closed + waits));
        Assert.True(archive.First > 1);
    }

    [Fact]
    public async Task A_trusted_date_vouches_for_that_date_alone()
    {
        await Sell(0);
        var trusted = DateOnly.FromDateTime(Day(200));
        Assert.Null(await StartOn(200, trustDate: trusted));
        Assert.Equal(2, archive.First);
        Assert.NotNull(await StartOn(ElevenYears, trustDate: trusted));
    }

    [Fact]
    public async Task A_clock_that_fell_back_and_was_put_right_is_no_jump()
    {
        await Sell(0);
        await StartOn(0);
        Assert.Null(await StartOn(-ElevenYears));
        Assert.Null(await StartOn(1));
    }

    [Fact]
    public async Task A_misdated_record_of_pruning_goes_with_the_jobs_after_it()
    {
        await Sell(0);
        clock.Now = Day(ElevenYears);
        await Pruner.Run(archive, Day(ElevenYears - 30), "retention");
        await Sell(1, 40);
        Assert.Null(await StartOn(40));
        Assert.Equal(4, archive.First);
        Assert.True(archive.Verify().Intact);
    }

    [Theory]
    [InlineData(new[] { 0, ElevenYears, 1, 50 }, 4)]
    [InlineData(new[] { 0, ElevenYears, 50 }, 2)]
    [InlineData(new[] { 0, ElevenYears }, 2)]
    [InlineData(new[] { 0, -ElevenYears, 50 }, 2)]
    [InlineData(new[] { 0, ElevenYears, -ElevenYears, 50 }, 2)]
    [InlineData(new[] { 0, -ElevenYears, 1, 50 }, 4)]
    public async Task A_misdated_job_goes_only_when_a_later_one_shows_it_to_be_old(int[] days, long firstKept)
    {
        await Sell(days);
        clock.Now = Day(50);
        await Pruner.Run(archive, Day(20), "test");
        await Pruner.Run(archive, Day(20), "test");
        Assert.Equal(firstKept, archive.First);
    }

    [Fact]
    public async Task The_wait_shows_in_the_health_check_and_the_log()
    {
        var disk = new MemoryDisk();
        using (var earlier = disk.Open())
            await earlier.Add("'Sale' 0A");
        clock.Now = Day(ElevenYears);
        await using var rig = await Rig.Start(config: new() { Ocr = false, RetentionDays = 3650 }, clock: clock, disk: disk);
        await Eventually(() => rig.Log.Contains("Warning Retention is waiting"));
        Assert.StartsWith("Retention is waiting", (string?)(await rig.Get("healthz"))["warnings"]![0]);
        Assert.Equal(["Sale"], rig.Texts());
    }

    /// <summary>Unlike FakeTimeProvider, it can be set back.</summary>
    private sealed class SettableClock : TimeProvider
    {
        public DateTime Now { get; set; } = Jobs.Noon;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
