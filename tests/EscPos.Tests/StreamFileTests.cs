using System.Text;

namespace VirtualPrinter.Tests;

public class StreamFileTests
{
    private static StreamFile Read(string text, InputFormat format = InputFormat.Auto) =>
        StreamFile.Read(Encoding.UTF8.GetBytes(text), BuiltIn.TellingPrefixes, format);

    [Theory]
    [InlineData("1B 40 48 69 0A")]
    [InlineData("1b4048690a")]
    [InlineData("0x1B, 0x40,0x48, 0x69, 0xA")]
    [InlineData("{ 0X1B, 0x40, 0x48, 0x69, 0x0a };")]
    [InlineData(@"\x1b\x40\x48\x69\x0a")]
    [InlineData(@"b'\x1b\x40\x48\x69\x0a'")]
    [InlineData(@"b'\x1b@Hi\n'")]
    [InlineData("1B-40-48-69-0A")]
    [InlineData("\uFEFF1B 40\r\n48\t69 0A\r\n")]
    [InlineData("1B 40 # reset\n48 69 0A // text\n")]
    [InlineData("00000000: 1b40 4869 0a                             .@Hi.\n")]
    [InlineData("00000000: 1b 40 48 69 0a  .@Hi.\r\n")]
    [InlineData("00000000  1b 40 48 69 0a                                    |.@Hi.|\n00000005\n")]
    public void Hex_is_read_as_people_paste_it(string text)
    {
        foreach (var encoding in new[] { Encoding.Unicode, Encoding.BigEndianUnicode })
            Assert.Equal(
                Bytes("1B 40 'Hi' 0A"),
                StreamFile.Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text.TrimStart('\uFEFF'))], BuiltIn.TellingPrefixes).Bytes
            );
        Assert.Equal(Bytes("1B 40 'Hi' 0A"), StreamFile.Read(Encoding.Unicode.GetBytes(text), BuiltIn.TellingPrefixes).Bytes);
        Assert.Equal(Bytes("1B 40 'Hi' 0A"), Read(text).Bytes);
    }

    [TheoryWith("xxd", "hexdump")]
    [InlineData("xxd")]
    [InlineData("xxd", "-u", "-g1")]
    [InlineData("xxd", "-a")]
    [InlineData("xxd", "-p")]
    [InlineData("hexdump", "-C")]
    public void Listings_of_the_real_tools_come_back_byte_for_byte(string tool, params string[] options)
    {
        using var scratch = new Scratch();
        var bytes = Bytes("1B 40 'cafe babe | 12 34 ab cd  ef|' 0A 00*100 2D*70 'ab'");
        Assert.Equal(bytes, Read(Tools.Run(tool, [.. options, scratch.Write("job.bin", bytes)])).Bytes);
    }

    [Theory]
    [InlineData("Coffee 2.50\nTotal 2.50\n", false)]
    [InlineData("Seat 1B 40\n", false)]
    [InlineData("----------------\n", false)]
    [InlineData("12345678: 25 items\n", false)]
    [InlineData("CAFE\n", true)]
    [InlineData("12 50\n", true)]
    [InlineData("2026-12-19 10:30\n", true)]
    [InlineData("DEAD BEEF\n1B\n", true)]
    [InlineData("1B 40 4G 0A\n", true)]
    public void Plain_text_is_never_taken_for_hex(string text, bool isUnclear)
    {
        var file = Read(text);
        Assert.Equal(Encoding.UTF8.GetBytes(text), file.Bytes);
        Assert.Equal(isUnclear, file.Note?.Contains("--hex") == true);
    }

    [Theory]
    [InlineData("41 0A")]
    [InlineData("10 04 01")]
    public void Hex_without_a_command_says_how_it_was_read(string text)
    {
        Assert.Equal(Bytes(text), Read(text).Bytes);
        Assert.Contains("--binary", Read(text).Note);
    }

    [Fact]
    public void The_flags_override_and_bad_hex_is_named()
    {
        Assert.Equal([0xCA, 0xFE], Read("CAFE", InputFormat.Hex).Bytes);
        Assert.Equal("1B 40"u8, Read("1B 40", InputFormat.Binary).Bytes);
        Assert.Contains("\"4G\" on line 2", Assert.Throws<InputException>(() => Read("1B 40\n4G", InputFormat.Hex)).Message);
        Assert.Contains("gap", Assert.Throws<InputException>(() => Read("00000000: 1b40  .@\n00000010: 0a  .\n")).Message);
    }
}
