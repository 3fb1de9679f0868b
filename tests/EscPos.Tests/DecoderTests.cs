namespace VirtualPrinter.Tests;

public class DecoderTests
{
    // Each entry is one whole command, by the lengths in Epson's reference and the clones' manuals.
    private const string WholeCommands = """
        09|0A|0C|0D|18|07|10 04 01|10 04 07 01|10 04 08 03|10 04 12 01|10 05 02|10 14 01 00 01|10 14 02 01 08|10 14 03 00 00 00 01 00|10 14 07 01
        10 14 08 01 03 14 01 06 02 08|10 14 06 04 00 01 03 14 01 06 02 08
        1B 0C|1B 20 41|1B 21 41|1B 24 41 00|1B 25 41|1B 26 03 41 42 01 41 41 41 02 41*6|1B 28 41 02 00 41 41|1B 28 59 02 00 41 41|1B 28 73 04 00 41*4|1B 28 5A 01 00 41
        1B 2A 00 02 00 41 41|1B 2A 01 01 00 41|1B 2A 20 01 00 41*3|1B 2A 21 00 01 41*768|1B 2A 05|1B 2D 41|1B 32|1B 33 41|1B 3C|1B 3D 41|1B 3F 41|1B 40
        1B 44 00|1B 44 28 30 00|1B 45 41|1B 47 41|1B 4A 41|1B 4B 41|1B 65 41|1B 4C|1B 53|1B 4D 41|1B 52 41|1B 74 41|1B 54 41|1B 55 41|1B 56 41|1B 57 41*8
        1B 5C 41 00|1B 61 41|1B 63 30 41|1B 63 31 41|1B 63 33 41|1B 63 34 41|1B 63 35 41|1B 64 41|1B 69|1B 6D|1B 70 30 41 41|1B 72 41|1B 75 41|1B 76|1B 7B 41
        1B 43 41|1B 46 41|1B 7A 41|1B 66 41 41|1B 6F|1B 71|1B 06 01|1B 34
        1C 21 41|1C 2D 41|1C 43 41|1C 57 41|1C 26|1C 2E|1C 28 41 02 00 41 41|1C 28 43 02 00 41 41|1C 28 45 01 00 41|1C 28 4C 01 00 41|1C 28 65 02 00 41 41
        1C 32 FE A1 41*72|1C 3F 41 41|1C 53 41 41|1C 67 31 00 00 00 00 00 02 00 41 41|1C 67 32 00 00 00 00 00 41 00|1C 70 41 41
        1C 71 02 01 00 01 00 41*8 02 00 01 00 41*16|1C 61 30 41|1C 61 31|1C 61 32|1C 62|1C 63|1C 4C
        1D 0C|1D 21 41|1D 24 41 41|1D 5C 41 41|1D 28 41 02 00 41 41|1D 28 6B 00 01 41*256|1D 28 4C 02 00 41 41|1D 28 7A 01 00 41|1D 2A 01 02 41*16|1D 2F 41
        1D 38 4C 00 00 01 00 41*65536|1D 3A|1D 5E 41 41 41|1D 3C|1D 45 41|1D 42 41|1D 62 41|1D 43 30 41 41|1D 43 31 41*6|1D 43 32 41 41|1D 43 3B '1;22;;4;5;'|1D 63
        1D 44 30 43 30 41 41 01 31 'BM' 0A 00 00 00 41*4|1D 48 41|1D 66 41|1D 49 41|1D 72 41|1D 4C 41 00|1D 57 41 41|1D 50 41 41|1D 51 30 00 02 00 03 00 41*6|1D 54 41
        1D 56 00|1D 56 31|1D 56 41 41|1D 56 42 41|1D 56 61 41|1D 56 68 41|1D 61 41|1D 6A 41|1D 67 30 00 41 00|1D 67 32 00 41 00|1D 68 41|1D 77 41
        1D 6B 04 'ABC' 00|1D 6B 00 '012345678905'|1D 6B 02 '5901234123457'|1D 6B 03 '96385074'|1D 6B 02 '590123412345' 00|1D 6B 45 03 'ABC'|1D 6B 49 04 '{BAB'|1D 6B 4F 02 'AB'
        1D 76 30 00 02 00 03 00 41*6|1D 7A 30 41 41
        1B 07 41*3|1D 07 41*3|1B 0E|1B 14|1B 42 41 41|1B 37 41*3|1B 38 41 41|1B 39 41|1B 41 41|1B 2B 41|1B 5A 00 4C 03 02 00 41 41|1D 5A 41|1D 6B 61 00 01 02 00 41 41
        1D 6B 20 01 01 'AB' 00|1D 78 41|1D 7C 41|12 23 41|12 54|12 45|12 76 01 00 41*48|12 56 02 00 41*96|12 2A 02 03 41*6|12 6D 41*3|1C 74 41|1C 7D 25 02 41 41
        1F 1B 1F FC 41*4|1F 1B 1F 80 41*4|1F 1B 1F E0 41*6|1F 1B 1F 93 41*8|1F 11 02 41
        """;

    [Fact]
    public void Every_command_has_its_length_and_waits_while_it_is_incomplete()
    {
        foreach (var spelled in WholeCommands.Split('|', '\n'))
        {
            var (bytes, printer) = (Bytes(spelled), new EscPosInterpreter(PowerOn()));
            Assert.True(Decoder.TryFrame([.. bytes, .. "ZZZZ"u8], printer, false, out var command), spelled);
            Assert.Equal((spelled, bytes.Length), (spelled, command.Length));
            for (var length = 1; length < Math.Min(bytes.Length, 100); length++)
                Assert.False(Decoder.TryFrame(bytes.AsSpan(0, length), printer, false, out _), spelled);
        }
    }

    [Theory]
    [InlineData("01 'A' 0A", "A")]
    [InlineData("00 00 'A' 0A", "A")]
    [InlineData("1B 34 'AB' 0A", "AB")]
    [InlineData("1D 99 'AB' 0A", "AB")]
    [InlineData("10 'A' 0A", "A")]
    [InlineData("1D 28 7A 02 00 'XY' 'A' 0A", "A")]
    [InlineData("1B 44 42 'A' 0A", "A")]
    [InlineData("1B 3F 0A 00 'A' 0A", "A")]
    [InlineData("1B 70 00 'XY' 'A' 0A", "A")]
    [InlineData("1B 26 01 'A' 0A", "A")]
    [InlineData("1B 3D 02 'display' 0A 1D 56 00 1B 3D 01 'A' 0A", "A")]
    [InlineData("1B 33 10 04 03 'A' 0A", "A")]
    public void What_is_unknown_or_out_of_range_is_skipped_as_a_printer_would(string stream, string text) =>
        Assert.Equal(text + "\n", Render(stream).Text);

    [Fact]
    public void Tab_stops_end_after_32()
    {
        Decoder.TryFrame([0x1B, 0x44, .. Enumerable.Range(1, 40).Select(n => (byte)n)], new(PowerOn()), false, out var command);
        Assert.Equal(34, command.Length);
    }

    [Fact]
    public void A_profile_can_give_a_colliding_command_another_length()
    {
        using var scratch = new Scratch();
        var profile = scratch.Write("clone.json", """{ "extends": "generic-58", "lengths": { "ESC v": 3 } }""");
        Assert.Equal("A\n", Render("1B 76 '0A' 0A", profile).Text);
    }

    [Fact]
    public void Real_time_commands_are_found_inside_data_and_across_reads()
    {
        var (scanner, found) = (new RealTimeScanner(), new List<string>());
        foreach (var one in Bytes("1D 76 30 00 01 00 03 00 10 04 01 10 10 04 02 10 04 09 10 14 01 00 10 04 04 10 14 01 01 08"))
        {
            scanner.Scan([one], out var command);
            if (command is { } c)
                found.Add($"{c.Kind} {(c.Kind == RealTimeKind.Status ? c.Argument : 0)}");
        }

        Assert.Equal(["Status 1", "Status 2", "Status 4", "Pulse 0"], found);
    }
}
