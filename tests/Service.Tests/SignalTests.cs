using System.IO.Pipelines;

namespace VirtualPrinter.Tests;

/// <summary>The live device against what the stored jobs say of it.</summary>
public class SignalTests
{
    private static readonly string[] Pieces =
    [
        "'Tea' 0A",
        "0A 1D 56 00",
        "1B 40",
        "1B 70 00 19 19",
        "1B 70 00 00 00",
        "10 14 01 00 01",
        "10 14 01 02 01",
        "10 14 00 00 00",
        "10 14 03 01 00 01 01 00",
        "10 14 03 00 00 00 00 00",
        "1D 28 44 03 00 14 01 00",
        "1D 28 44 03 00 14 01 01",
        "1D 76 30 00 07 00 01 00 FF 10 14 01 00 01 FF",
        "1B 33 10 14 01 01 08",
        "1B 3D 02 10 14 01 00 01 07 1B 3D 01",
        "1D 3A 10 14 01 00 01 07 1D 3A 1D 5E 02 00 00",
        "07",
        "1B 07 01 01 03",
        "1D 07 00 01 01",
        "1B 42 02 01",
        "1B 28 41 04 00 30 31 04 01",
    ];

    [Theory]
    [InlineData("generic-80")]
    [InlineData("tm-t88v")]
    [InlineData("tp820")]
    [InlineData("yr0176")]
    public async Task Jobs_count_the_pulses_and_beeps_that_the_device_made(string profile)
    {
        await using var rig = await Rig.Start(new() { Profile = profile });
        for (var seed = 0; seed < 25; seed++)
        {
            var stream = Bytes(string.Join(' ', new Random(seed).GetItems(Pieces, 12)));
            var line = rig.Printer.Connect("test", "till", PipeWriter.Create(Stream.Null))!;
            foreach (var packet in Packets(stream, seed))
                line.Receive(packet);
            await line.Close(JobEnd.Close, false);
            var facts = rig.Jobs().Select(job => job.Facts).ToList();
            Assert.Equal(
                (seed, rig.Printer.Device.Pulses, rig.Printer.Device.Beeps),
                (seed, facts.Sum(job => (long)job.Pulses), facts.Sum(job => (long)job.Beeps))
            );
        }

        Assert.True(rig.Printer.Device.Pulses > 0);
    }

    [Fact]
    public async Task Real_time_pulses_stay_off_in_the_next_connection()
    {
        await using var rig = await Rig.Start(new());
        await rig.Print("1D 28 44 03 00 14 01 00");
        Assert.Equal("16", await rig.Print("10 14 01 00 01 10 04 01"));
    }

    [Fact]
    public async Task The_YR0176_does_not_call_an_error_no_paper()
    {
        await using var rig = await Rig.Start(new() { Profile = "yr0176" });
        await rig.Set("error=overheat");
        using var till = await rig.Connect();
        Assert.Equal("00", await till.Ask("1B 76", 1));
    }
}
