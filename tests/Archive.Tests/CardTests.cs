namespace VirtualPrinter.Tests;

public sealed class CardTests
{
    // Both pass Luhn, and they end in the same four digits.
    private const string Card = "4539578763621486";
    private const string Twin = "4720814598041486";

    private const string HexDumpMode = "1D 28 41 02 00 00 01";

    public static TheoryData<string> OnPaper =>
        [
            "'{0}{1}{2}{3}' 0D '{0}{1}{2}{3}' 0A",
            "'{0} {1} {2} {3}' 0D '{0} {1} {2} {3}' 0A",
            "'{0} {1} {2} {3}' 0D '{0} {1} {2}' 0A",
            "'{0}{1}{2}{3}' 1B 24 00 00 '{0}{1}{2}{3}' 0A",
            "'{0}{1}{2}{3}' 1B 24 01 00 '{0}{1}{2}{3}' 0A",
            "'{0}{1}{2}{3}' 1B 24 00 00 '{0}' 0A",
            "'{0}      {2}' 1B 24 00 00 '     {1}      {3}' 0A",
            "'{0}.{1}.{2}.{3}' 0A",
            "'{0} - {1} - {2} - {3}' 0A",
            "'{0}' 09 '{1}' 09 '{2}' 09 '{3}' 0A",
            "'Paid by card, with the number' 09 '{0}' 09 '{1}' 09 '{2}' 09 '{3}' 0A",
            "'{0}      {1}      {2}      {3}   12/27' 0A",
            "'{0}' 1B 24 80 00 '{1}' 1B 24 00 01 '{2}' 1B 24 80 01 '{3}' 0A",
            "'12' 1B 45 31 '{0}{1}' 1B 45 30 '{2}{3}' 0A",
            "1B 4C '{0}{1}{2}{3}' 1B 57 00 00 0A 00 00 02 20 00 18 0C",
            "78*40 '{0}{1}{2}{3}' 0A",
            "1D 48 02 1D 77 02 1D 6B 49 0A '{{C' {4}",
            "1D 48 02 1D 77 02 1D 6B 49 12 '{{C{0}{1}{2}{3}'",
            "1D 28 6B 13 00 31 50 30 '{0}{1}{2}{3}' 1D 28 6B 03 00 31 51 30",
            HexDumpMode + " 'VISA {0}{1}{2}{3}' 0A",
            HexDumpMode + " 'AB CD {0} {1} {2} {3} EF 12 '",
            HexDumpMode + " 1B 21 30 '{0}{1}' 1B 45 31 '{2}{3}' 0A",
            HexDumpMode + " 1D 6B 49 0A '{{C' {4}",
            HexDumpMode + " 1D 76 30 00 10 00 01 00 '{0}{1}{2}{3}'",
        ];

    [Theory]
    [InlineData("VISA 4111 1111 1111 1111 12/27", "VISA **** **** **** 1111 12/27")]
    [InlineData("2026 5500-0000-0000-0004", "2026 ****-****-****-0004")]
    [InlineData("PAN:378282246310005;", "PAN:***********0005;")]
    [InlineData("3782.822463.10005", "****.******.*0005")]
    [InlineData("4111\t1111     1111 1111", "****\t****     **** 1111")]
    [InlineData("4111 11 11 1111 1111", "**** ** ** **** 1111")]
    [InlineData("4111 1111 1111 1112", null)]
    [InlineData("4006381333931 and 4000000000006", null)]
    [InlineData("201510211832171490001", null)]
    // Rows of figures whose digits pass Luhn.
    [InlineData("4111.1111   1111.1111", null)]
    [InlineData("41111111     1    111    1111", null)]
    [InlineData("4111    1111    1111    1111.50", null)]
    [InlineData("411111111111 1 111.50", null)]
    [InlineData("4006381333931 2 10", null)]
    public void Likely_card_numbers_are_found(string text, string? masked) => Assert.Equal(masked ?? text, CardNumbers.Mask(text));

    [Theory]
    [InlineData("1B 3D 02 '{0}{1}{2}{3}' 1B 3D 01")]
    [InlineData("1B 3D 02 1F 24 01 01 '{0}{1}' 1F 24 01 02 '{2}{3}' 1B 3D 01")]
    [InlineData("1D 28 6B 13 00 31 50 30 '{0}{1}{2}{3}'")]
    [InlineData("1B 4C '{0}{1}{2}{3}' 18 0C")]
    [InlineData("1B 4C 1B 21 30 '{0}{1}' 1B 45 31 '{2}{3}' 18 0C")]
    [InlineData("1B 4C 1D 6B 49 0A '{{C' {4} 18 0C")]
    [InlineData("'{0}' 09 '{1}' 09 '{2}' 09 '{3}' 1B 40")]
    [InlineData("1C 67 31 00 00 00 00 00 10 00 '{0}{1}{2}{3}'")]
    [InlineData("1D 76 30 00 40 00 40 00 '{0}{1}{2}{3}'")]
    public void A_number_that_never_reaches_the_paper_is_found(string form)
    {
        var bytes = Spell("'Thanks' 0A " + form, Card);
        Assert.DoesNotContain(Card[..4], new Receipt(bytes, Streams.PowerOn()).Text);
        Assert.True(IsNeeded(bytes));
    }

    [Theory]
    [MemberData(nameof(OnPaper))]
    public void Masked_paper_is_the_same_whatever_the_number_was(string form)
    {
        Assert.NotEqual(Shown(form, Card, masks: false), Shown(form, Twin, masks: false));
        Assert.True(IsNeeded(Spell(form, Card)));
        Assert.Equal(Shown(form, Card, masks: true), Shown(form, Twin, masks: true));
    }

    // In GB 18030, 81 30 81 and a digit are one character, and A0 spoils the digit after it.
    [Theory]
    [InlineData("81 30 81 '{0}{1}{2}{3}' 0A", "1486")]
    [InlineData("81 30 81 '{0} {1} {2} {3}' 0A 'Total 12.50' 0A", "14861250")]
    [InlineData("1D 3A 81 30 81 '{0}{1}{2}{3}' 0A 1D 3A 1D 5E 01 00 00", "14861486")]
    [InlineData("1B 3D 02 '{0}{1}{2}{3}' 1B 3D 01 'Ref {1}{2}' 0A", "")]
    [InlineData("'{0}' A0 '{1}' A0 '{2}' A0 '{3}' 0A", "486")]
    public void A_long_stretch_of_a_sent_number_is_hidden_wherever_it_shows(string form, string digitsLeft)
    {
        var start = JobStart.PowerOn(BuiltIn.Profiles.Load(null, "gbk"));
        Assert.Equal(digitsLeft, string.Concat(Masked(Spell(form, Card), start).Text.Where(char.IsAsciiDigit)));
    }

    [Fact]
    public void A_hex_dump_keeps_all_but_the_number()
    {
        var receipt = Masked(Streams.Bytes($"{HexDumpMode} 'VISA {Card}' 0A"), Streams.PowerOn());
        Assert.Equal("56 49 53 41 20 ** ** ** ** ** ** ** VISA *******\n** ** ** ** ** 31 34 38 36 0A       *****1486.\n", receipt.Text);
    }

    [Fact]
    public void A_number_in_the_prelude_or_in_memory_that_the_job_reads_is_found()
    {
        var start = Streams.PowerOn();
        Assert.True(IsNeeded(Streams.Bytes($"'{Card[8..]}' 1B 40"), start with { Prelude = Streams.Bytes($"'{Card[..8]}'") }));

        var withMacro = start with { Memory = Store.Empty.With(Slots.Macro, new(Streams.Bytes($"1B 4C 1B 21 30 '{Card}' 18 0C"))) };
        Assert.True(IsNeeded(Streams.Bytes("1D 5E 01 00 00"), withMacro));
        Assert.False(IsNeeded(Streams.Bytes("'Thanks' 0A"), withMacro));
    }

    [Theory]
    [InlineData("1D 76 30 00 10 00 01 00 '{0}{1}{2}{3}' 07")]
    [InlineData("'{0}' 0A '{1}' 0A '{2}' 0A '{3}' 0A")]
    [InlineData("'{0}{1}' 09 '{2}' 09 '{3}' 0A")]
    [InlineData("'{0}' 09 '{1}' 09 '{2}' 09 '{3}.00' 0A")]
    [InlineData("78*20 '000000000000{0}{1}{2}{3}000000' 0A")]
    public void Pictures_columns_and_longer_numbers_are_not_cards(string form) => Assert.False(IsNeeded(Spell(form, Card)));

    /// <summary>Fills in the number's four groups, and as {4} its pairs of digits as Code 128's set C takes them.</summary>
    private static byte[] Spell(string form, string number)
    {
        var pairs = string.Join(' ', number.Chunk(2).Select(pair => $"{int.Parse(pair):X2}"));
        return Streams.Bytes(string.Format(form, number[..4], number[4..8], number[8..12], number[12..], pairs));
    }

    private static Receipt Masked(byte[] bytes, JobStart start)
    {
        var receipt = new Receipt(bytes, start);
        CardMask.Apply(receipt, bytes, start);
        return receipt;
    }

    private static bool IsNeeded(byte[] bytes, JobStart? start = null)
    {
        start ??= Streams.PowerOn();
        return CardMask.IsNeeded(new(bytes, start), bytes, start);
    }

    private static (string Text, string Joined, string Png, string Pdf) Shown(string form, string number, bool masks)
    {
        var bytes = Spell(form, number);
        var receipt = masks ? Masked(bytes, Streams.PowerOn()) : new(bytes, Streams.PowerOn());
        return (receipt.Text, new RunningText(receipt.List).BrokenLines(), Blob.HashOf(receipt.ToPng()), Blob.HashOf(receipt.ToPdf()));
    }
}
