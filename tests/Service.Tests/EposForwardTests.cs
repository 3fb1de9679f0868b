using static VirtualPrinter.Tests.EposTill;

namespace VirtualPrinter.Tests;

/// <summary>ePOS-Print requests with a real printer behind ours. Status values are those of Epson's manual.</summary>
public sealed class EposForwardTests
{
    private const string Ready = "true 0F000016";
    private const string DrawerOpen = "true 0F000012";
    private const string Missed = "api/printers/default/missed";

    private static string Sale(string item) => Receipt($"{item}&#10;TOTAL 2.50");

    [Fact]
    public async Task A_real_printer_gets_the_same_dots_and_a_reprint_without_the_pulse()
    {
        using var real = new RealPrinter { Status = "12" };
        await using var rig = await Rig.Start(EposTill.Printer with { Forward = real.Url });
        using var till = new EposTill(rig);
        Assert.Equal(DrawerOpen, await till.Send("<pulse/>" + Receipt("Tea")));
        await Eventually(() => rig.Jobs() is [{ Unforwarded: false, Facts.PassesThrough: true }]);

        var sent = real.Received;
        var paper = Raster.Receipt.Render(sent);
        Assert.Equal((1, 1), (paper.Cuts, paper.DrawerPulses));
        Assert.Equal(await rig.Http.GetByteArrayAsync("api/jobs/1/png"), paper.ToPng());

        await rig.Post("api/jobs/1/reprint");
        var copy = Raster.Receipt.Render(real.Received.AsSpan(sent.Length));
        Assert.Equal(0, copy.DrawerPulses);
        Assert.Equal(paper.ToPng(), copy.ToPng());
    }

    [Fact]
    public async Task A_job_that_misses_the_real_printer_is_kept_marked_and_no_success()
    {
        using var real = new RealPrinter { Closes = false };
        await using var rig = await Rig.Start(EposTill.Printer with { Forward = real.Url });
        rig.Printer.Forwarder!.StallTime = TimeSpan.FromMilliseconds(200);
        using var till = new EposTill(rig);
        Assert.StartsWith("false EX_BADPORT", await till.Send(Receipt("Tea")));
        Assert.True(Assert.Single(rig.Jobs()).Unforwarded);
    }

    [Theory]
    [InlineData("paper=out", "false EPTR_REC_EMPTY 0F0F001C")]
    [InlineData("cover=open", "false EPTR_COVER_OPEN 0F00003C")]
    [InlineData("error=cutter", "false EPTR_CUTTER 0F00081C")]
    public async Task A_fault_at_the_real_printer_gives_its_code_and_that_job_does_not_print_later(string fault, string answer)
    {
        await using var real = await Rig.Start();
        await using var rig = await Rig.Start(EposTill.Printer with { Forward = $"tcp://{real.Tcp}" });
        using var till = new EposTill(rig);
        await real.Set(fault);
        Assert.Equal(answer, await till.Send(Receipt("Tea")));
        Assert.Equal(answer, await till.Send(""));
        Assert.Equal(answer, await till.Send("<pulse/>", force: true));

        await real.Set("paper=near-end cover=closed error=none");
        Assert.Equal("true 0F030016", await till.Send(Receipt("Cake")));
        Assert.Equal(["Cake"], rig.Texts());
        Assert.Equal(await rig.Http.GetByteArrayAsync("api/jobs/1/png"), await real.Http.GetByteArrayAsync("api/jobs/1/png"));
        Assert.Equal(0, Assert.Single(real.Jobs()).Facts.Pulses);
    }

    // To DLE EOT 1 this says online, and to the others cover open and in error.
    [Fact]
    public async Task A_real_printer_that_answers_every_poll_alike_prints()
    {
        using var real = new RealPrinter { Status = "16" };
        await using var rig = await Rig.Start(EposTill.Printer with { Forward = real.Url });
        using var till = new EposTill(rig);
        Assert.StartsWith("true", await till.Send(Receipt("Tea")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_real_printer_that_answers_no_poll_prints(bool hangsUp)
    {
        using var real = new RealPrinter { AnswersPolls = false, HangsUpOnPolls = hangsUp };
        await using var rig = await Rig.Start(EposTill.Printer with { Forward = real.Url });
        using var till = new EposTill(rig);
        Assert.Equal(Ready, await till.Send(Receipt("Tea")));
        Assert.Equal(1, Raster.Receipt.Render(real.Received).Cuts);
    }

    [Fact]
    public async Task A_job_and_its_question_share_a_connection_and_a_poll_makes_none()
    {
        using var real = new RealPrinter { Status = "12" };
        await using var rig = await Rig.Start(EposTill.Printer with { Forward = real.Url });
        using var till = new EposTill(rig);
        Assert.Equal([Ready, Ready], [await till.Send(""), await till.Send(Receipt("Tea"))]);
        Assert.Equal(Bytes("10 04 04 10 04 03 10 04 02 10 04 01"), real.Received[..12]);
        Assert.Equal(1, real.Connections);
    }

    [Fact]
    public async Task A_job_behind_another_tills_goes_by_the_status_in_its_own_turn()
    {
        const string OfflineWithCoverOpen = "1E";
        using var real = new RealPrinter { Status = "12" };
        await using var rig = await Rig.Start(EposTill.Printer with { Forward = real.Url, Idle = 60 });
        using var till = new EposTill(rig);
        using var other = await rig.Connect();
        await other.Ask("'Order' 0A 10 04 01");
        Assert.StartsWith("false EX_TIMEOUT", Summary(await till.Post(Envelope(Receipt("Tea")), "timeout=1000")));

        var waiting = till.Send(Receipt("Cake"));
        real.Status = OfflineWithCoverOpen;
        await other.Send("1D 56 00");
        Assert.StartsWith("false EPTR_COVER_OPEN", await waiting);
        Assert.DoesNotContain(rig.Jobs(), job => job.Facts.Transport == "epos");
    }

    [Fact]
    public async Task Tries_at_one_receipt_are_all_kept_and_count_as_one_sale()
    {
        string url;
        using (var gone = new RealPrinter())
            url = gone.Url;
        await using var rig = await Rig.Start(EposTill.Printer with { Forward = url });
        using var till = new EposTill(rig);
        foreach (var elements in (string[])[Sale("Tea"), Sale("Cake"), "<pulse/>", Sale("Tea"), Sale("Cake")])
            Assert.StartsWith("false EX_BADPORT", await till.Send(elements));
        Assert.Equal([1, 2], (await rig.Get(Missed))["jobs"]!.AsArray().Select(job => (int)job!["sequence"]!));

        // Once a try has printed, by the till or by an operator, the same bytes are another sale.
        await using var back = await CopyTests.BringBack(rig, url["tcp://".Length..]);
        Assert.StartsWith("true", await till.Send(Sale("Cake")));
        await rig.Post("api/jobs/4/reprint");
        Assert.Empty((await rig.Get(Missed))["jobs"]!.AsArray());
        Assert.StartsWith("true", await till.Send(Sale("Cake")));
        Assert.StartsWith("true", await till.Send(Sale("Tea")));
        Assert.Equal([null, null, null, 1, 2, 2, null, null], rig.Jobs().Select(job => job.Facts.CopyOf));
        Assert.Equal("10.00", $"{(await rig.Get("api/report"))["overall"]!["total"]}");
    }
}
