namespace VirtualPrinter.Tests;

public class StarTextTests
{
    /// <summary>Defines "A" as a solid 12 x 24 cell and selects it.</summary>
    private const string Solid = "1B 26 01 01 41 FFF0*24 1B 25 01 ";

    private static Receipt Star(string spelled) => Render(spelled, "tsp650");

    [Theory]
    [InlineData("41 0A 0D 41 0A 0D", "0,0 12x24 | 0,32 12x24")]
    [InlineData("1B 69 01 02 41 0A", "0,0 36x48")]
    [InlineData("1B 69 '50' 41 0A", "0,0 12x144")]
    [InlineData("1B 57 01 1B 68 02 41 0A", "0,0 24x72")]
    [InlineData("0E 41 14 20 41 0A", "0,0 24x24 | 36,0 12x24")]
    [InlineData("1B 0E 41 1B 14 20 41 0A", "0,0 12x48 | 24,20 12x24")]
    [InlineData("1B 1E 46 01 41 0A", "0,0 9x24")]
    [InlineData("1B 20 'A' 41 41 0A", "0,0 12x24 | 22,0 12x24")]
    [InlineData("1B 3A 41 41 0A", "0,0 12x24 | 16,0 12x24")]
    [InlineData("1B 2D 01 20 1B 2D 00 1B 5F 01 20 0A", "12,0 12x2 | 0,22 12x2")]
    [InlineData("1B 34 20 1B 35 20 0A", "0,0 12x24")]
    [InlineData("0F 41 0A 12 41 0A", "564,0 12x24 | 0,32 12x24")]
    [InlineData("1B 30 41 0A 41 0A", "0,0 12x48")]
    [InlineData("41 1B 61 03 41 0A", "0,0 12x24 | 0,96 12x24")]
    [InlineData("41 1B 4A 14 41 1B 49 32 41 0A", "0,0 12x24 | 0,40 12x24 | 0,90 12x24")]
    [InlineData("1B 1D 61 01 41 0A 1B 1D 61 '2' 41 0A", "282,0 12x24 | 564,32 12x24")]
    [InlineData("1B 6C 04 1B 51 1E 41 0A 1B 1D 61 02 41 0A", "48,0 12x24 | 348,32 12x24")]
    [InlineData("1B 1E 41 01 1B 1D 61 02 41 0A", "396,0 12x24")]
    [InlineData("1B 6C 02 1B 1D 41 64 00 41 1B 1D 52 CE FF 41 0A", "86,0 12x24 | 124,0 12x24")]
    [InlineData("1B 44 03 0A 00 09 41 09 41 0A", "36,0 12x24 | 120,0 12x24")]
    [InlineData("1B 6C 04 1B 44 03 0A 00 09 41 0A", "120,0 12x24")]
    [InlineData("1B 42 02 05 00 41 0B 41 0B 41 0A", "0,0 12x24 | 0,64 12x24 | 0,160 12x24")]
    [InlineData("1B 43 04 41 0C 41 0A", "0,0 12x24 | 0,128 12x24")]
    [InlineData("1B 43 00 01 41 0C 41 0A", "0,0 12x24 | 0,192 12x24")]
    [InlineData("1B 1D 50 30 1B 1D 50 33 0A00 0500 6400 5000 1B 1D 50 34 2800 41 1B 1D 50 37 41 0A", "10,25 12x24 | 0,85 12x24")]
    [InlineData("1B 1D 50 30 1B 1D 50 32 01 1B 1D 50 33 0000 0000 6400 5000 41 1B 1D 50 37", "0,68 24x12")]
    [InlineData("1B 1D 50 30 1B 1D 50 33 0000 0000 6400 2000 41 1B 1D 50 36 1B 1D 50 38 1B 1D 50 37", "0,0 12x24")]
    [InlineData("1B 24 01 1B 72 EC 40 FF*72 EC 40 0A", "0,0 24x24")]
    public void Characters_stand_where_the_commands_put_them(string stream, string patches)
    {
        var receipt = Star(Solid + stream);
        Assert.Equal(patches, receipt.Patches());
        Assert.Empty(receipt.Diagnostics);
    }

    [Theory]
    [InlineData("B0 B1 C2", "éèû")]
    [InlineData("1B 1D 74 01 82 9C", "é£")]
    [InlineData("1B 1D 74 02 B1", "ｱ")]
    [InlineData("1B 1D 74 0A 8F E0", "Пр")]
    [InlineData("1B 1D 74 20 80", "€")]
    [InlineData("1B 1D 74 0C D5 98", "€İ")]
    [InlineData("1B 1D 74 80 'Żółć'", "Żółć")]
    [InlineData("1B 1D 29 55 02 00 30 01 1B 1D 29 55 02 00 40 00 '€ 茶'", "€ 茶")]
    [InlineData("1B 24 '1' 8D 87 8C 76 1B 24 '0' B0", "合計é")]
    [InlineData("1B 70 39 67 37 57 30 21 50 21 1B 71 'a'", "合計亜弌a")]
    [InlineData("1B 52 03 '#' 1B 52 'D' 5C", "£₩")]
    public void Text_is_read_from_the_chosen_page(string stream, string text) => Assert.Equal(text + "\n", Star(stream + " 0A").Text);

    [Theory]
    [InlineData("1B 69 06 00 41 0A", "bad-parameter")]
    [InlineData("1B 6C 19 41 0A", "bad-parameter")]
    [InlineData("09 41 0A", "nothing-stored")]
    [InlineData("41 1B 1D 61 02 0A", "mid-line")]
    [InlineData("1B 7E 41 0A", "unknown-command")]
    [InlineData("1B 1D 50 36 41 0A", "wrong-mode")]
    [InlineData("42 18 1B 25 01 41 0A", "unprinted")]
    [InlineData("41 0A 1B 1D 79 44 31 00 09 00", "truncated")]
    public void What_the_printer_skips_is_reported(string stream, string code)
    {
        var receipt = Star(Solid + stream);
        Assert.Equal(code, receipt.Codes());
        Assert.Equal("0,0 12x24", receipt.Patches());
    }

    [Theory]
    [InlineData("1B 69 06")]
    [InlineData("1B 26 02")]
    [InlineData("1B 26 01 01 1F")]
    [InlineData("1B 1D 53 02")]
    [InlineData("1B 1D 53 01 81 00")]
    [InlineData("1B 1D 58 01 01 00 00 00")]
    [InlineData("1B 1C 70 00")]
    [InlineData("1B 1C 71 02 0100 0100 FF*8 0100 2101")]
    [InlineData("1B 1D 79 44 31 05")]
    [InlineData("1B 1D 79 44 31 00 B2 1B")]
    [InlineData("1B 1D 79 44 32 02 01 01 00 '7' 05")]
    [InlineData("1B 1D 78 44 01 04")]
    [InlineData("1B 1D 78 53 30 02")]
    [InlineData("1B 1D 78 53 30 01 02")]
    [InlineData("1B 07 00")]
    [InlineData("1B 1D 07 03")]
    [InlineData("1B 1D 19 12 00")]
    [InlineData("1B 1D 03 09")]
    public void A_command_ends_at_a_parameter_that_is_out_of_range(string command)
    {
        var receipt = Render(command + " 'Kiwi' 0A", command.StartsWith("1B 1D 5", StringComparison.Ordinal) ? "mc-print3" : "tsp650");
        Assert.Equal(("Kiwi\n", "bad-parameter"), (receipt.Text, receipt.Codes()));
    }

    [Fact]
    public void Refused_data_does_not_leave_the_last_customers_symbol_to_print() =>
        Assert.Empty(Star("1B 1D 79 44 31 00 03 00 'old' 1B 1D 79 44 31 00 00 00 1B 1D 79 50").Symbols);

    [Theory]
    [InlineData("1B 62 'Z21' 40 'Kiwi' 1E")]
    [InlineData("1B 62 '621' 00 'Kiwi' 1E")]
    [InlineData("1B 62 '621' 40 '17' 0A 'Kiwi' 0A")]
    [InlineData("1B 62 '621' 40 '17' 0A 'Kiwi' 0A*300")]
    [InlineData("1B 44 08 10 0A 'Kiwi' 0A")]
    [InlineData("1B 44 08 10 0A 'Kiwi' 0A 1B 64 00")]
    public void What_a_faulty_command_swallows_can_be_found(string stream)
    {
        var receipt = Star(stream);
        Assert.DoesNotContain("Kiwi", receipt.Text);
        Assert.Contains("Kiwi", receipt.Unprinted);
    }

    [Fact]
    public void Cuts_drawers_and_buzzers_are_marked_and_explained()
    {
        var listing = new CommandListing();
        var bytes = Bytes("41 1B 64 00 1B 64 '3' 1B 07 0A 14 1B 40 07 1C 1A 19 1B 1D 07 01 05 05 1B 1D 19 12 01 03 00");
        var receipt = new Receipt(bytes, PowerOn("tsp650"), listing);
        Assert.Equal(
            "FullCut PartialCut Pulse Pulse Pulse Pulse Beep Beep",
            string.Join(' ', receipt.List.Marks.Select(mark => mark.Kind))
        );
        Assert.Equal(3, receipt.List.Marks[^1].Times);
        Assert.Equal("A", receipt.Text.Trim());
        Assert.Equal("Pulse drawer 1 for 100 ms", listing.Commands.Single(command => command.Name == "BEL").Meaning);
        Assert.Equal(Bytes("41 0A"), Reprints.WithoutPulses(Bytes("07 41 1A 0A 1C 19"), PowerOn("tsp650")));
    }

    [Fact]
    public void A_model_without_fonts_prints_nothing_and_keeps_the_words()
    {
        var receipt = Render("1B 1D 74 20 'Kiwi ' 80 0A 1B 62 06 02 01 40 'K-1' 1E 1B 6B 01 00 FF*24 0A 1B 64 03", "tsp100");
        Assert.Equal((0, 0, ""), (receipt.HeightDots, receipt.Cuts, receipt.Text));
        Assert.Equal("Kiwi €\n[Code 128: K-1]\n", receipt.Unprinted);
        Assert.Equal(["graphics-only"], receipt.Diagnostics.Select(diagnostic => diagnostic.Code).Distinct());
    }

    [Theory]
    [InlineData("1B 40 'Kiwi' 0A 1D 56 00", "ESC/POS")]
    [InlineData("1B 40 1B 21 30 'Kiwi' 0A 1B 21 00", "ESC/POS")]
    [InlineData("'%PDF-1.7' 0A", "PDF")]
    [InlineData("'Kiwi' 0A", null)]
    [InlineData("1B 6B 01 00 1D5600*8 0A", null)]
    [InlineData("62 03 00 1D 56 00", null)]
    public void Another_language_is_named(string stream, string? format) =>
        Assert.Equal(format, PowerOn("tsp650").Profile.Language.DetectForeign(Bytes(stream))?.Name);

    [Theory]
    [InlineData("tsp650")]
    [InlineData("mc-print3")]
    [InlineData("tsp100")]
    public void The_self_test_and_the_sample_print_on_every_model(string name)
    {
        var model = BuiltIn.Profiles.Load(name);
        var test = Receipt.Render(model.Language.SelfTestPage(model, []), name);
        Assert.Contains($"Model: {name}", test.Text);
        var sample = Receipt.Render(SampleJob.For(model), name);
        Assert.Equal((1, ""), (sample.Cuts, sample.Codes()));
        var withFonts = Receipt.Render(SampleJob.For(BuiltIn.Profiles.Load("tsp650")), "tsp650");
        Assert.Contains("Not a sale", withFonts.Text);
        Assert.Equal(withFonts.Dots().Bits, sample.Dots().Bits);
    }

    [Theory]
    [InlineData("tsp650", "'Card 4111 1111 ' 1B 45 '1111 1111' 0A")]
    [InlineData("tsp650", "1B 62 '621' 40 '4111111111111111' 1E")]
    [InlineData("tsp650", "1B 62 '621' 40 '%741111111%811111111' 1E")]
    [InlineData("tsp650", "1B 62 'Z21' 40 '4111111111111111' 1E")]
    [InlineData("tsp650", "1B 1D 79 44 31 00 10 00 '4111111111111111' 1B 1D 79 50")]
    [InlineData("tsp650", "1B 1D 79 44 32 02 01 08 00 '41111111' 01 08 00 '11111111'")]
    [InlineData("tsp650", "1B 1D 78 44 10 00 '4111111111111111'")]
    [InlineData("tsp650", "'4111111111111111' 18")]
    [InlineData("tsp100", "'4111 1111 1111 1111' 0A")]
    [InlineData("tsp100", "1B 2A 72 41 'bank 4111111111111111' 0A")]
    public void A_card_number_is_found_and_hidden(string profile, string stream)
    {
        var bytes = Bytes(stream);
        var start = PowerOn(profile);
        Assert.True(CardMask.IsNeeded(new(bytes, start), bytes, start));
        var masked = new Receipt(bytes, start);
        CardMask.Apply(masked, bytes, start);
        Assert.InRange((masked.Text + masked.Unprinted).Count(character => character is '4' or '1'), 0, 10);
        Assert.DoesNotContain("4111", masked.Text + masked.Unprinted);
    }

    [Fact]
    public void Dots_that_spell_a_card_number_are_none()
    {
        var bytes = Bytes("1B 2A 72 41 62 10 00 '4111111111111111' 1B 2A 72 42");
        Assert.False(CardMask.IsNeeded(new(bytes, PowerOn("tsp100")), bytes, PowerOn("tsp100")));
    }
}
