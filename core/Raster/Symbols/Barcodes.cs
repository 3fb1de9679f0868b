using System.Text;
using ZXing.OneD;

namespace VirtualPrinter.Raster;

/// <summary>The linear symbols, with their data spelt as for GS k.</summary>
internal static class Barcodes
{
    private static readonly int[] WideDots = [0, 3, 5, 8, 10, 13, 16];

    public static Encoded Encode(PrintBarcode barcode, int moduleDots, int heightDots)
    {
        var type = barcode.Type;
        if (barcode.IsAbandoned)
            return Encoded.Failure(type.Name(), $"byte {barcode.Data.Length + 1} of the data is not valid, and ends the command");
        var text = Encoding.Latin1.GetString(barcode.Data);
        var wideDots = barcode.WideDots ?? WideDots[Math.Min(moduleDots, WideDots.Length - 1)];
        Encoded Modules(IReadOnlyCollection<int> widths, string payload) =>
            new(type.Name(), Encoded.Bars(widths), moduleDots, heightDots, Encoded.Readable(Encoding.Latin1.GetBytes(payload)));
        Encoded TwoWidths(OneDimensionalCodeWriter writer, string payload) =>
            Modules([.. Runs(writer.encode(payload)).Select(run => run == 1 ? moduleDots : wideDots)], payload) with
            {
                ScaleX = 1,
            };

        try
        {
            switch (type)
            {
                case <= Symbology.Ean8
                    when type.TakesLength(text.Length)
                        && text.All(char.IsAsciiDigit)
                        && Ean.Complete(type, text) is { } digits:
                    return Modules(Ean.Widths(type, digits), digits) with
                    {
                        Note = Ean.IsChecked(type, digits) ? null : $"The {type.Name()} check digit is wrong, so the bars will not scan.",
                    };
                case Symbology.Code39 when text.Trim('*') is { Length: > 0 } body && body.All(c => type.TakesCharacter(c)):
                    return TwoWidths(new Code39Writer(), body) with { Caption = $"*{body}*" };
                case Symbology.Itf when text.Length >= 2 && text.All(char.IsAsciiDigit):
                    return TwoWidths(new ITFWriter(), text[..(text.Length & ~1)]) with
                    {
                        Note = text.Length % 2 == 0 ? null : $"ITF takes digits in pairs, so the last digit, {text[^1]}, is left out.",
                    };
                case Symbology.Codabar when text.ToUpperInvariant() is [>= 'A' and <= 'D', .., >= 'A' and <= 'D'] upper:
                    return TwoWidths(new CodaBarWriter(), upper);
                case Symbology.Code93 when Ascii.IsValid(text):
                    return Modules(Runs(new Code93Writer().encode(text)), text) with { Caption = Code93Caption(text) };
                case Symbology.Code128 when Code128Syntax.Parse(barcode.Data) is var parsed:
                    return Modules(Code128.Widths(parsed.Values), parsed.Text.Trim()) with { Caption = parsed.Text };
                case Symbology.Gs1128 when Code128Syntax.Parse(barcode.Data) is var parsed && parsed.ValidBytes == text.Length:
                    return Modules(Code128.Widths(StartingWithFnc1(parsed.Values)), parsed.Text.Trim());
                case Symbology.Gs1128 when Gs1Text.Parse(text) is { } gs1:
                    return Modules(Code128.Widths(Code128.ChooseSets(Gs1Text.Fnc1 + gs1.Data)), gs1.Caption);
                case Symbology.Code128Auto:
                    return Modules(Code128.Widths(Code128.ChooseSets(text)), text);
                case Symbology.DataBarExpanded when Gs1Text.Parse(text) is { } gs1 && DataBarExpanded.Widths(gs1.Data) is { } widths:
                    return Modules(widths, gs1.Caption);
                case Symbology.DataBar
                or Symbology.DataBarTruncated
                or Symbology.DataBarLimited
                    when text.Length == 13 && text.All(char.IsAsciiDigit) && (type != Symbology.DataBarLimited || text[0] <= '1'):
                    var gtin = text + Encoded.CheckDigit(text);
                    var number = long.Parse(text);
                    var bars = type == Symbology.DataBarLimited ? DataBar.Limited(number) : DataBar.Omnidirectional(number);
                    return Modules(bars, gtin) with { Caption = "(01)" + gtin };
            }
        }
        catch (ArgumentException)
        {
            // ZXing refuses a character that the symbology lacks, and data far wider than any paper.
        }

        return Encoded.Failure(type.Name(), "the data has a character or a length that this barcode does not take");
    }

    /// <summary>An open square stands for start and stop. A control code is a filled square and the letter that encodes it.</summary>
    private static string Code93Caption(string text)
    {
        const string ControlLetters = "UABCDEFGHIJKLMNOPQRSTUVWXYZABCDE";
        static string Printed(char character) =>
            character switch
            {
                < ' ' => $"■{ControlLetters[character]}",
                '\x7F' => "■T",
                _ => $"{character}",
            };
        return $"□{string.Concat(text.Select(Printed))}□";
    }

    /// <summary>GS1-128 has FNC1 straight after the start code, whether or not the till sent it.</summary>
    private static List<int> StartingWithFnc1(List<int> values) =>
        values is [_, Code128Syntax.Fnc1, ..] ? values : [values[0], Code128Syntax.Fnc1, .. values[1..]];

    private static List<int> Runs(bool[] modules)
    {
        List<int> runs = [0];
        foreach (var dark in modules)
        {
            if (dark != (runs.Count % 2 == 1))
                runs.Add(0);
            runs[^1]++;
        }

        if (runs.Count % 2 == 0)
            runs.RemoveAt(runs.Count - 1);
        return runs;
    }
}
