using System.Text;
using static VirtualPrinter.Tests.EposTill;

namespace VirtualPrinter.Tests;

/// <summary>What becomes of ePOS-Print requests. Status values are those of Epson's manual.</summary>
public sealed class EposPortTests
{
    private const string Ready = "true 0F000016";
    private const string DrawerOpen = "true 0F000012";

    private static string[] Refusals(Rig rig) =>
        [.. rig.Printer.Traffic.Entries().Where(entry => entry.Kind == TrafficKind.Refused).Select(entry => entry.Meaning)];

    private static string WithHeader(string parameters, string elements) =>
        Envelope(elements, jobId: "").Replace("<printjobid></printjobid>", parameters);

    [Fact]
    public async Task A_request_is_one_job_whose_bytes_are_its_body()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        var body = Envelope(Receipt("Tea") + Receipt("Cake"));
        Assert.Equal(Ready, Summary(await till.Post(body)));

        var job = Assert.Single(rig.Jobs());
        Assert.Equal(("epos", "127.0.0.1", 2), (job.Facts.Transport, job.Facts.Sender, job.Facts.Cuts));
        Assert.Equal(Encoding.UTF8.GetBytes(body), await rig.Http.GetByteArrayAsync("api/jobs/1/raw"));
        Assert.Equal("1", (string?)(await rig.Get("api/traffic"))["traffic"]![0]!["job"]);
        Assert.Contains($"{AddressOf(rig)}", (await rig.Get("api/printers")).ToJsonString());
        Assert.Contains($"\"epos\":\"{AddressOf(rig)}\"", ReadyLine.Of(rig.Service, ""));
    }

    [Fact]
    public async Task Polls_make_no_job_and_fold_in_traffic()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        for (var poll = 0; poll < 5; poll++)
            Assert.Equal(Ready, await till.Send(""));
        Assert.Empty(rig.Jobs());
        Assert.Equal([5, 5], rig.Printer.Traffic.Entries().Select(entry => entry.Count));
        await rig.Set("paper=near-end");
        Assert.Equal("true 0F030016", await till.Send(""));
    }

    [Fact]
    public async Task Text_outside_any_element_is_kept_as_a_job_and_a_comment_is_a_poll()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        Assert.Equal(Ready, await till.Send("\n <!-- <text>Cake</text> --> "));
        Assert.Empty(rig.Jobs());
        Assert.Equal(Ready, await till.Send("Tea"));
        Assert.Equal("Tea", ((string?)(await rig.Get("api/jobs/1"))["unprinted"])?.Trim());
        Assert.Equal(Ready, await till.Send("<!-- <text>Cake</text> -->" + Receipt("Tea")));
        Assert.Empty((await rig.Get("api/jobs/2"))["diagnostics"]!.AsArray());
    }

    [Theory]
    [InlineData("paper=out", "false EPTR_REC_EMPTY 0F0F001C")]
    [InlineData("cover=open", "false EPTR_COVER_OPEN 0F00003C")]
    [InlineData("error=cutter", "false EPTR_CUTTER 0F00081C")]
    [InlineData("error=unrecoverable", "false EPTR_UNRECOVERABLE 0F00201C")]
    [InlineData("error=overheat", "false EPTR_AUTOMATICAL 0F00401C")]
    public async Task A_fault_gives_its_code_and_that_job_never_prints(string fault, string expected)
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        await rig.Set(fault);
        Assert.Equal(expected, await till.Send(Receipt("Refused") + "<pulse/>"));
        Assert.Equal(expected, await till.Send(""));
        await rig.Set("paper=ok cover=closed error=none");
        Assert.Equal(Ready, await till.Send(Receipt("Again")));
        Assert.Equal(["Again"], rig.Texts());
        Assert.Contains(expected.Split(' ')[1], Assert.Single(Refusals(rig)));
    }

    [Fact]
    public async Task A_job_that_meets_a_full_disk_is_not_stored_when_there_is_room()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        rig.Disk.IsFull = true;
        Assert.StartsWith("false EPTR_AUTOMATICAL", await till.Send(Receipt("Refused") + "<pulse/>"));
        rig.Disk.IsFull = false;
        await Eventually(() => rig.Archive.Writer is { Fault: null, PendingBytes: 0 });
        Assert.Equal(Ready, await till.Send(Receipt("Again")));
        Assert.Equal(["Again"], rig.Texts());
        Assert.Contains("No space left", Assert.Single(Refusals(rig)));
    }

    [Fact]
    public async Task Success_waits_for_the_disk_and_a_job_that_times_out_is_never_stored()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        rig.Disk.Stall();
        var first = till.Send(Receipt("First"), "A");
        await Eventually(async () => (await till.Send("", "A")).StartsWith("false Printing", StringComparison.Ordinal));
        await Eventually(() => rig.Archive.Writer.PendingBytes > 0);
        Assert.Equal("false EX_TIMEOUT 0F000014", Summary(await till.Post(Envelope(Receipt("Late")), "timeout=1000")));
        Assert.False(first.IsCompleted);
        rig.Disk.Resume();
        Assert.Equal(Ready, await first);

        await using var restarted = await Rig.Start(disk: rig.Disk.AfterPowerCut());
        Assert.Equal(["First"], restarted.Texts());
    }

    [Fact]
    public async Task A_job_that_times_out_in_the_writers_queue_is_withdrawn()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        var isWriting = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        rig.Disk.Stall();
        var other = rig.Archive.Writer.Write(batch =>
        {
            batch.Db.SetMeta("test", 1);
            isWriting.TrySetResult();
        });
        await isWriting.Task;
        Assert.StartsWith("false EX_TIMEOUT", Summary(await till.Post(Envelope(Receipt("Late")), "timeout=1000")));
        rig.Disk.Resume();
        await other;
        Assert.Equal(Ready, await till.Send(Receipt("Again")));
        Assert.Equal(["Again"], rig.Texts());
    }

    [Fact]
    public async Task A_job_id_is_echoed_and_can_be_asked_after()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        Assert.Equal("false JobNotFound 0F000014", await till.Send("", "A"));
        await rig.Set("paper=out");
        await till.Send(Receipt("Tea"), "A");
        await rig.Set("paper=ok");
        Assert.Equal("false EPTR_REC_EMPTY 0F000014", await till.Send("", "A"));
        Assert.Equal(Ready, await till.Send(Receipt("Tea"), "A"));
        Assert.Equal(Ready, await till.Send("", "A"));
        Assert.Equal(Ready, await till.Send(Receipt("Cake"), "A"));
        Assert.Equal(["Tea", "Cake"], rig.Texts());
        Assert.Contains("<printjobid>&lt;b&gt;</printjobid>", await till.Post(Envelope("", "&lt;b&gt;")));
    }

    [Fact]
    public async Task Force_opens_the_drawer_and_recovers_only_while_offline()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        Assert.Equal("false PrintSystemError 0F000014", await till.Send("<pulse/>", force: true));
        await rig.Set("error=cutter");
        Assert.Equal("true 0F00081A", await till.Send("<pulse/>" + Receipt("Unprinted"), force: true));
        Assert.Equal((1, 0), (rig.Jobs()[0].Facts.Pulses, rig.Jobs()[0].Facts.Cuts));
        Assert.Equal(DrawerOpen, await till.Send("<recovery/>", force: true));
    }

    [Fact]
    public async Task A_pulse_opens_the_drawer_and_its_reprint_does_not()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        Assert.Equal(DrawerOpen, await till.Send(Receipt("Tea") + "<pulse/><command>1B70001919</command>" + Receipt("Cake")));
        Assert.Equal(DrawerOpen, await till.Send(""));
        await rig.Post("api/jobs/1/reprint");
        Assert.Equal([2, 0], rig.Jobs().Select(job => job.Facts.Pulses));
        Assert.Equal(rig.Texts()[0], rig.Texts()[1]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("<epos-print><text>Tea</epos-print>")]
    [InlineData("<receipt/>")]
    [InlineData("<!DOCTYPE a [<!ENTITY e 'Tea'>]><epos-print><text>&e;</text></epos-print>")]
    [InlineData("<epos-print><text>&e;</text></epos-print>")]
    public async Task Bad_XML_is_a_schema_error(string body)
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        Assert.Equal("false SchemaError 0F000014", Summary(await till.Post(body)));
        Assert.Empty(rig.Jobs());
        Assert.Contains("SchemaError", Assert.Single(Refusals(rig)));
    }

    [Theory]
    [InlineData("", Ready)]
    [InlineData("devid=default&timeout=soon", Ready)]
    [InlineData("devid=kitchen", "false DeviceNotFound 0F000014")]
    public async Task The_device_is_the_usual_one_or_the_printers_name(string query, string expected)
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        Assert.Equal(expected, Summary(await till.Post(Envelope(""), query)));
    }

    [Theory]
    [InlineData("<devid>kitchen</devid>", "", "false DeviceNotFound 0F000014")]
    [InlineData("<devid> local_printer </devid>", "devid=kitchen", Ready)]
    [InlineData("<devid/>", "devid=kitchen", "false DeviceNotFound 0F000014")]
    public async Task A_device_in_the_header_goes_before_one_in_the_address(string parameters, string query, string expected)
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        Assert.Equal(expected, Summary(await till.Post(WithHeader(parameters, ""), query)));
    }

    [Fact]
    public async Task A_timeout_in_the_header_goes_before_one_in_the_address()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        rig.Disk.Stall();
        var first = till.Send(Receipt("First"));
        await Eventually(() => rig.Archive.Writer.PendingBytes > 0);
        var late = await till.Post(WithHeader("<timeout>1000</timeout>", Receipt("Late")), "timeout=300000");
        Assert.Equal("false EX_TIMEOUT 0F000014", Summary(late));
        rig.Disk.Resume();
        Assert.Equal(Ready, await first);
    }

    [Fact]
    public async Task A_receipt_does_not_queue_behind_a_large_document()
    {
        await using var rig = await Rig.Start(EposTill.Printer);
        using var till = new EposTill(rig);
        rig.Disk.Stall();
        var large = till.Send(Receipt("Large") + new string(' ', EposLimits.UsualBodyBytes));
        await Eventually(() => rig.Archive.Writer.PendingBytes > EposLimits.UsualBodyBytes);
        var pendingBefore = rig.Archive.Writer.PendingBytes;
        var small = till.Send(Receipt("Tea"));
        await Eventually(() => rig.Archive.Writer.PendingBytes > pendingBefore);
        rig.Disk.Resume();
        Assert.Equal([Ready, Ready], await Task.WhenAll(large, small));
    }
}
