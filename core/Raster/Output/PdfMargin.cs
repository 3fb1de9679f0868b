using System.Text;

namespace VirtualPrinter.Raster;

/// <summary>The part of a PDF page that is not paper: a grey surround, with lines of visible text above the sheet. In points.</summary>
internal sealed class PdfMargin
{
    /// <summary>Courier is in every reader, so nothing is embedded.</summary>
    public const string Font = "<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>";
    public const string FontName = "/Margin";

    private const double Border = 10;
    private const double FontSize = 7;
    private const double CharacterWidth = 0.6 * FontSize;
    private const double LineHeight = 9;

    private readonly IReadOnlyList<string> lines;
    private readonly double paperWidth;
    private readonly double paperHeight;

    public PdfMargin(IReadOnlyList<string> lines, double paperWidth, double paperHeight)
    {
        this.lines = lines;
        this.paperWidth = paperWidth;
        this.paperHeight = paperHeight;
        PageWidth = Math.Max(paperWidth, lines.Max(line => line.Length) * CharacterWidth) + 2 * Border;
        PageHeight = paperHeight + lines.Count * LineHeight + 3 * Border;
    }

    public double PageWidth { get; }

    public double PageHeight { get; }

    /// <summary>Draws the margin, and moves the origin to the paper's corner.</summary>
    public string Content()
    {
        var content = new StringBuilder($"q 0.93 g 0 0 {PdfFile.Number(PageWidth)} {PdfFile.Number(PageHeight)} re f\n");
        content.Append($"0 g BT {FontName} {FontSize} Tf {LineHeight} TL {Border} {PdfFile.Number(PageHeight - Border - FontSize)} Td\n");
        foreach (var line in lines)
            content.Append($"<{Convert.ToHexString(Encoding.ASCII.GetBytes(line))}>Tj T*\n");

        // The frame lies half under the sheet, so that it covers no dot.
        var corner = $"{PdfFile.Number((PageWidth - paperWidth) / 2)} {Border}";
        content.Append($"ET 0.5 G 0.8 w {corner} {PdfFile.Number(paperWidth)} {PdfFile.Number(paperHeight)} re S Q\n");
        return content.Append($"1 0 0 1 {corner} cm\n").ToString();
    }
}
