using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>The self-test page and hex-dump mode.</summary>
internal static class ServiceCommands
{
    public static void TestPrint(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Length == 7 && c.Choice(6) is >= 1 and <= 3, c[^1]) || p.InPageMode || !p.RequireLineStart())
            return;
        if (c.Choice(6) == 1)
            p.Settings = p.Profile.PowerOn with { HexDump = true };
        else
            SelfTest(p, c);
        p.Explain($"{(c.Choice(6) == 1 ? "Enter hex-dump mode" : "Print the self-test page")}");
    }

    public static void SelfTest(EscPosInterpreter p, ReadOnlySpan<byte> _) => p.Expand(SelfTestPage(p.Profile, []));

    /// <summary>Hex on the left and characters on the right, as many bytes a line as the paper takes.</summary>
    public static void Dump(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var perLine = Math.Max(1, p.Profile.WidthDots / p.Profile.Fonts[0].Width / 4);
        p.DotsFed += (long)p.LineSpacingDots * c.Length / perLine;
        if (p.Paper is null)
            return;
        for (var at = 0; at < c.Length; at += perLine)
        {
            var bytes = c.Slice(at, Math.Min(perLine, c.Length - at));
            var line =
                Mnemonics.Hex(bytes).PadRight(perLine * 3)
                + string.Concat(bytes.ToArray().Select(b => b is >= 32 and < 127 ? (char)b : '.'));
            var (first, last) = (p.Source.Offset + at, bytes.Length - 1);
            p.Draw(
                new PrintText([
                    .. line.Select(
                        (character, i) =>
                            new Character(character, first + Math.Min(last, i < perLine * 3 ? i / 3 : i - (perLine * 3)), 1, false)
                    ),
                ])
            );
            p.Draw(new FeedLines(1));
        }
    }

    /// <summary>The page as ESC/POS, using only what every model has, and a cut where there is a cutter.</summary>
    public static byte[] SelfTestPage(Profile model, IEnumerable<string> interfaces)
    {
        string[] lines =
        [
            "\e@\e!0SELF-TEST\e!\0",
            $"Model: {model.Name}",
            $"Software: VirtualPrinter {typeof(Profile).Assembly.GetName().Version!.ToString(3)}",
            $"Paper: {model.WidthDots} dots, {model.Dpi} dpi",
            $"Fonts: {string.Join(", ", model.Fonts.Select(font => $"{font.Width}x{font.Height}"))}",
            $"Text: {(model.MultiByteAtStart ? model.MultiByte : model.CodePage)}",
            .. interfaces.Select(port => $"Interface: {port}"),
            "",
            string.Concat(Enumerable.Range(32, 95).Select(code => (char)code)),
            "",
            "*** Completed ***\n\n",
        ];
        return Encoding.ASCII.GetBytes(string.Join('\n', lines) + (model.Has(CommandTable.Find("GS V")!) ? "\u001DV\u0001" : ""));
    }
}
