using System.Text.Json;

namespace VirtualPrinter.Tests;

public class ProfileTests
{
    [Theory]
    [InlineData("""{ "extends": "tp820", "widthDots": 5 }""", "\"widthDots\" must be from 96")]
    [InlineData(
        """{ "extends": "tp820", "widthDots": "wide" }""",
        "\"widthDots\" has a value of the wrong kind: it must be a whole number"
    )]
    [InlineData("""{ "extends": "tp820", "widht": 500 }""", "\"widht\" is not a known key")]
    [InlineData("""{ "extends": "tp820", "quirks": { "magic": true } }""", "\"quirks.magic\" is not a known key")]
    [InlineData("""{ "extends": "tp820", "fonts": [{ "width": 2, "height": 24, "baseline": 21 }] }""", "fonts[0].width")]
    [InlineData("""{ "extends": "tp820", "fonts": null }""", "fonts")]
    [InlineData("""{ "extends": "tp820", "codePages": { "3": "cp9999" } }""", "codePages.3")]
    [InlineData("""{ "extends": "tp820", "commands": ["LF", "ESC zz"] }""", "commands[1]")]
    [InlineData("""{ "extends": "tp820", "lengths": { "ESC a": 1 } }""", "lengths.ESC a")]
    [InlineData("""{ "extends": "mine.json" }""", "extends")]
    [InlineData("""{ "widthDots": 500 }""", "missing")]
    [InlineData("{\n \"widthDots\": 500 \"dpi\" }", "line 2")]
    [InlineData("[]", "one JSON object")]
    public void A_bad_profile_is_refused_by_field(string json, string message)
    {
        using var scratch = new Scratch();
        Assert.Contains(message, Assert.Throws<InputException>(() => BuiltIn.Profiles.Load(scratch.Write("mine.json", json))).Message);
    }

    [Fact]
    public void A_profile_inherits_and_takes_its_name_from_its_file()
    {
        using var scratch = new Scratch();
        var profile = BuiltIn.Profiles.Load(
            scratch.Write("mine.json", """{ "extends": "tp820", /* narrower */ "widthDots": 512, "barcodes": { "heightDots": 80 }, }""")
        );
        Assert.Equal(
            ("mine", 512, 34, 80, 3),
            (profile.Name, profile.WidthDots, profile.LineSpacingDots, profile.Barcodes.HeightDots, profile.Barcodes.ModuleDots)
        );
    }

    [Fact]
    public void The_TP820_lists_76_pages() => Assert.Equal(76, BuiltIn.Profiles.Load("tp820").CodePages.Count);

    [Theory]
    [InlineData("866", "cp866")]
    [InlineData("Windows-1252", "cp1252")]
    [InlineData("UTF8", "utf-8")]
    [InlineData("Shift_JIS", "shift-jis")]
    [InlineData("GB2312", "gbk")]
    [InlineData("ISO-8859-15", "iso8859-15")]
    public void Code_pages_are_known_by_their_usual_names(string typed, string name) => Assert.Equal(name, CodePages.Resolve(typed));

    [FactWith("npm:@point-of-sale/codepage-encoder")]
    public void The_common_pages_agree_with_codepage_encoder()
    {
        const string Script = """
            import encoder from "@point-of-sale/codepage-encoder";
            const theirs = (name) => name.replace(/^cp(125\d)/, "windows$1");
            console.log(JSON.stringify(Object.fromEntries(process.argv.slice(1).filter((name) => encoder.supports(theirs(name))).map((name) => [name, encoder.getCodepoints(theirs(name), true).slice(128)]))));
            """;
        var names = CodePages.Names.TakeWhile(name => name != "cp771");
        var tables = JsonSerializer.Deserialize<Dictionary<string, int?[]>>(
            Tools.Run("node", ["--input-type=module", "-e", Script, .. names])
        )!;
        Assert.True(tables.Count >= 30);
        var differences = tables
            .SelectMany(table =>
                CodePages
                    .UpperHalf(table.Key)!
                    .Select((ours, i) => (table.Key, Code: 128 + i, Ours: (int)ours, Theirs: table.Value[i] ?? 0))
            )
            .Where(cell => cell.Ours != cell.Theirs && cell.Ours != CodePages.NoCharacter && cell.Theirs is > 0x9F and not 0xFFFD);
        Assert.Empty(differences.Select(cell => $"{cell.Key} {cell.Code:X2}: {cell.Ours:X4}, not {cell.Theirs:X4}").ToList());
    }

    [TheoryWith("iconv")]
    [InlineData("cp771", "CP771")]
    [InlineData("cp772", "CP772")]
    [InlineData("cp774", "CP774")]
    [InlineData("cp1125", "CP1125")]
    [InlineData("kz1048", "RK1048")]
    public void The_letters_of_rare_pages_agree_with_iconv(string name, string iconvName)
    {
        using var scratch = new Scratch();
        var theirs = Tools
            .Try(
                "iconv",
                [
                    "-c",
                    "-f",
                    iconvName,
                    "-t",
                    "UTF-8",
                    scratch.Write("all", [.. Enumerable.Range(128, 128).SelectMany(code => new[] { (byte)code, (byte)'\n' })]),
                ]
            )
            .Output.Split('\n');

        // In the Lithuanian pages the two differ on which of a few look-alike mathematical signs is meant.
        Assert.Empty(
            CodePages
                .UpperHalf(name)!
                .Index()
                .Where(cell => char.IsLetter(cell.Item) && cell.Item != 'β' && theirs[cell.Index] is [var other] && other != cell.Item)
                .ToList()
        );
    }
}
