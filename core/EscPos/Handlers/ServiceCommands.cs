using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>The self-test page and hex-dump mode.</summary>
internal static class ServiceCommands
{
    private enum TestPattern
    {
        HexDump = 1,
        PrinterStatus = 2,
        Rolling = 3,
    }

    // GS ( A pL pH n m
    public static void TestPrint(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var parameter = command[^1];
        var pattern = (TestPattern)parameter.Choice();
        var isKnown = command.Body().Length == 2 && pattern is TestPattern.HexDump or TestPattern.PrinterStatus or TestPattern.Rolling;
        if (!printer.Require(isKnown, parameter) || printer.InPageMode || !printer.RequireLineStart())
            return;
        if (pattern == TestPattern.HexDump)
            printer.Settings = printer.Profile.PowerOn with { HexDump = true };
        else
            SelfTest(printer, command);
        printer.Explain($"{(pattern == TestPattern.HexDump ? "Enter hex-dump mode" : "Print the self-test page")}");
    }

    public static void SelfTest(EscPosInterpreter printer, ReadOnlySpan<byte> _) => printer.Expand(SelfTestPage(printer.Profile, []));

    /// <summary>Hex on the left and characters on the right, as many bytes a line as the paper takes.</summary>
    public static void Dump(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        // A byte takes two digits and a space on the left, and one character on the right.
        var perLine = Math.Max(1, printer.Profile.WidthDots / printer.Profile.Fonts[0].Width / 4);
        printer.DotsFed += (long)printer.LineSpacingDots * command.Length / perLine;
        if (printer.Paper is null)
            return;
        for (var at = 0; at < command.Length; at += perLine)
        {
            var bytes = command.Slice(at, Math.Min(perLine, command.Length - at));
            printer.Draw(new PrintText(DumpLine(bytes, printer.Source.Offset + at, hexColumns: perLine * 3)));
            printer.Draw(new FeedLines(1));
        }
    }

    /// <summary>The page as ESC/POS, using only what every model has, and a cut where there is a cutter.</summary>
    public static byte[] SelfTestPage(Profile model, IEnumerable<string> interfaces)
    {
        var text = SelfTestText.Of(model, SelectableFonts(model), interfaces);
        var cut = model.Has(CommandTable.Find("GS V")!) ? "\u001DV\u0001" : "";
        return Encoding.ASCII.GetBytes($"\e@\e!0SELF-TEST\e!\0\n{text}{cut}");
    }

    /// <summary>A profile may hold further fonts only to draw the jobs of tills that were set up for another model.</summary>
    private static IEnumerable<FontCell> SelectableFonts(Profile model)
    {
        const int FontBit = 0x01;
        if (model.Lists("ESC M"))
            return model.Fonts;
        return model.Fonts.Take((model.Quirks.PrintModeMask & FontBit) != 0 ? 2 : 1);
    }

    private static Character[] DumpLine(ReadOnlySpan<byte> bytes, int offset, int hexColumns)
    {
        var readable = string.Concat(bytes.ToArray().Select(code => code.IsPrintable() ? (char)code : '.'));
        var line = Mnemonics.Hex(bytes).PadRight(hexColumns) + readable;
        var characters = new Character[line.Length];
        for (var column = 0; column < line.Length; column++)
        {
            var shownByte = column < hexColumns ? column / 3 : column - hexColumns;
            characters[column] = new(line[column], offset + Math.Min(shownByte, bytes.Length - 1), Length: 1, Wide: false);
        }

        return characters;
    }
}
