using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>GS k and its settings.</summary>
internal static class BarcodeCommands
{
    public static Symbology? TypeOf(int m) =>
        m switch
        {
            <= 6 => (Symbology)m,
            >= 65 and <= 79 => (Symbology)(m - 65),
            _ => null,
        };

    public static void Print(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var m = c[2];
        if (!p.Require(TypeOf(m) is not null, m))
            return;
        var type = TypeOf(m)!.Value;
        if (c.Length == 3)
        {
            p.Report(Problem.MidLine, "GS k came while the line held data, so its data prints as text.");
            return;
        }

        if (m >= 65 && !p.Require(type.TakesLength(c[3]), c[3]))
            return;
        if (m >= 65 && c.Length < 4 + c[3])
        {
            p.Report(
                Problem.BadSymbol,
                c.Length == 4
                    ? "Code 128 data must begin with {A, {B or {C. It prints as text."
                    : $"Byte {c.Length - 3} of the Code 128 data is not valid in its code set. The rest prints as text."
            );
            return;
        }

        var data = m >= 65 ? c[4..] : c[3..].TrimEnd((byte)0);
        if (!p.Profile.Barcodes.Types.Contains(m))
            p.Report(Problem.NotOnModel, $"{p.Profile.Name} has no barcode type {m} ({type.Name()}).");
        p.BeginBlock(p.Settings.BarcodeHeightDots);
        if (p.Paper is not null)
            p.Draw(new PrintBarcode(type, data.ToArray()));
        p.Explain(
            $"{type.Name()} barcode: {(type == Symbology.Code128 ? Code128Syntax.Parse(data).Text : Encoding.Latin1.GetString(data))}"
        );
    }

    public static void Height(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Require(c[2] > 0, 0))
            p.Settings = p.Settings with { BarcodeHeightDots = c[2] };
        p.Explain($"Barcodes {c[2]} dots tall");
    }

    public static void Module(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (p.Require(c[2] >= p.Profile.Barcodes.NarrowestDots && c[2] <= p.Profile.Barcodes.WidestDots, c[2]))
            p.Settings = p.Settings with { BarcodeModuleDots = c[2] };
        p.Explain($"Barcode module {c[2]} dots wide");
    }

    public static void Offset(EscPosInterpreter p, ReadOnlySpan<byte> c) => p.Settings = p.Settings with { BarcodeOffsetDots = c[2] };

    public static void TextPosition(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) <= 3, c[2]))
            return;
        p.Settings = p.Settings with { BarcodeTextAbove = (c[2] & 1) != 0, BarcodeTextBelow = (c[2] & 2) != 0 };
        p.Explain($"Barcode text {(c[2] & 3) switch { 0 => "off", 1 => "above", 2 => "below", _ => "above and below" }}");
    }

    public static void TextFont(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Choice(2) < p.Profile.Fonts.Count, c[2]))
            return;
        p.Settings = p.Settings with { BarcodeFont = c.Choice(2) };
        p.Explain($"Barcode text in font {(char)('A' + c.Choice(2))}");
    }
}
