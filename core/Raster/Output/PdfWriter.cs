using System.Text;
using static VirtualPrinter.Raster.PdfFile;

namespace VirtualPrinter.Raster;

/// <summary>
/// A page a sheet at true size: the exact dots as an image, under invisible text. The text is set in Type 3 fonts with
/// no outlines, so that every script extracts without a font to embed.
/// </summary>
internal sealed class PdfWriter
{
    private const int CodesPerFont = 256;
    private const int MappingsPerBlock = 100;
    private const double PointsPerInch = 72;
    private const int TallestPayloadDots = 24;

    private readonly PdfFile file;
    private readonly int pageTree;
    private readonly int fonts;
    private readonly List<int> pages = [];

    // Characters in the order of first use, which gives each its font and its code in that font.
    private readonly OrderedDictionary<int, int> codes = [];

    private bool hasMargins;
    private int outlineRoot;
    private int firstBookmark;
    private int bookmarkCount;

    // A bookmark is written once the next one's number is known.
    private (int Number, string Keys)? openBookmark;

    public PdfWriter(Stream output)
    {
        file = new(output);
        pageTree = file.Reserve();
        fonts = file.Reserve();
    }

    public int PageCount => pages.Count;

    /// <param name="list">The paper.</param>
    /// <param name="bookmark">The title of a bookmark to its first page.</param>
    /// <param name="margin">Lines of ASCII to show above each sheet. Without them a page is the paper alone.</param>
    public void Add(DisplayList list, string? bookmark = null, IReadOnlyList<string>? margin = null)
    {
        hasMargins |= margin is not null;
        var sheets = list.Sheets();
        var tops = sheets.ConvertAll(sheet => sheet.Y);
        int SheetOf(Item item)
        {
            var found = tops.BinarySearch(Math.Max(0, item.Visible.Y));
            return found >= 0 ? found : ~found - 1;
        }

        var items = list.Items.Where(item => item.IsDrawn).ToLookup(SheetOf);
        int AddSheet(Ink ink, int i) => AddPage(ink, sheets[i], list, items[i], WithSheetNumber(margin, i, sheets.Count));
        var added = Rasterizer.Lend(list, ink => sheets.Select((_, i) => AddSheet(ink, i)).ToList());
        pages.AddRange(added);
        if (bookmark is not null)
            AddBookmark(bookmark, added[0]);
    }

    public void Finish(string title)
    {
        var glyph = file.AddStream("500 0 0 -200 500 800 d1");
        var entries = codes.Keys.Chunk(CodesPerFont).Select((characters, i) => $"/F{i} {AddFont(characters, glyph)} 0 R");
        var marginFont = hasMargins ? PdfMargin.FontName + PdfMargin.Font : "";
        file.Add($"<<{string.Concat(entries)}{marginFont}>>", fonts);
        file.Add($"<</Type/Pages/Count {pages.Count}/Kids[{string.Join('\n', pages.Select(page => $"{page} 0 R"))}]>>", pageTree);
        var catalog = file.Add($"<</Type/Catalog/Pages {pageTree} 0 R{AddOutline()}/ViewerPreferences<</PrintScaling/None>>>>");
        file.Finish(catalog, file.Add($"<</Producer(VirtualPrinter)/Title<FEFF{Utf16Hex(title)}>>>"));
    }

    private static IReadOnlyList<string>? WithSheetNumber(IReadOnlyList<string>? margin, int index, int sheets) =>
        margin is null || sheets == 1 ? margin : [.. margin, $"Sheet {index + 1} of {sheets}"];

    private int AddPage(Ink ink, Box sheet, DisplayList list, IEnumerable<Item> items, IReadOnlyList<string>? marginLines)
    {
        var depth = Scanlines.Depth(ink);
        var colours = ink.Red is null ? "/DeviceGray" : $"[/Indexed/DeviceRGB 2<{Convert.ToHexString(Scanlines.Palette)}>]";
        var image = file.AddStream(
            $"/Type/XObject/Subtype/Image/Width {sheet.Width}/Height {sheet.Height}/ColorSpace{colours}/BitsPerComponent {depth}"
                + $"/DecodeParms<</Predictor 10/Colors 1/BitsPerComponent {depth}/Columns {sheet.Width}>>",
            packed => Scanlines.Deflate(ink, sheet, packed)
        );

        var across = Math.Round(PointsPerInch / list.Dpi, 6);
        var down = Math.Round(PointsPerInch / list.RowsPerInch, 6);
        var width = sheet.Width * across;
        var height = sheet.Height * down;
        var margin = marginLines is null ? null : new PdfMargin(marginLines, width, height);
        var content = new StringBuilder(margin?.Content());
        content.Append($"{Number(across)} 0 0 {Number(down)} 0 0 cm q {sheet.Width} 0 0 {sheet.Height} 0 0 cm /I Do Q\nBT 3 Tr\n");
        foreach (var item in items)
        {
            if (item is GlyphRun run)
                Show(content, [.. run.Characters.Select(character => character.CodePoint)], item, sheet);
            else if (item is SymbolPicture { Payload.Length: > 0 } symbol)
                Show(content, [.. symbol.Payload.EnumerateRunes().Select(rune => rune.Value)], item, sheet);
        }

        var stream = file.AddStream(content.Append("ET").ToString());
        return file.Add(
            $"<</Type/Page/Parent {pageTree} 0 R/MediaBox[0 0 {Number(margin?.PageWidth ?? width)} {Number(margin?.PageHeight ?? height)}]"
                + $"/Resources<</XObject<</I {image} 0 R>>/Font {fonts} 0 R>>/Contents {stream} 0 R>>"
        );
    }

    /// <summary>Stretches the characters over the item's box, in its direction.</summary>
    private void Show(StringBuilder content, int[] characters, Item item, Box sheet)
    {
        // Readers drop a character that rounding puts off the page.
        const double Inset = 0.05;
        var left = item.Box.X + Inset;
        var right = item.Box.Right() - Inset;
        var top = sheet.Bottom() - item.Box.Y - Inset;
        var bottom = sheet.Bottom() - item.Box.Bottom() + Inset;
        var (length, height) = item.UprightSize;

        // A glyph is half as wide as its font's size.
        var across = 2.0 * length / characters.Length;
        var up = item is GlyphRun ? height : Math.Min(Math.Min(height, TallestPayloadDots), across);

        // A stacked mark follows its letter and takes next to no room, so that readers keep the word in one piece.
        var skip = 0.0;
        if (item is GlyphRun { Style.Stacks: true })
        {
            skip = length - Inset;
            across = Inset;
        }

        var lift = item is GlyphRun ? height / 8.0 : (height - up) / 2;
        double[] matrix = item.Turn switch
        {
            Turn.None => [across, 0, 0, up, left + skip, bottom + lift],
            Turn.Clockwise => [0, -across, up, 0, left + lift, top - skip],
            Turn.UpsideDown => [-across, 0, 0, -up, right - skip, top - lift],
            _ => [0, across, -up, 0, right - lift, bottom + skip],
        };
        content.AppendJoin(' ', matrix.Select(Number)).Append(" Tm");
        var font = -1;
        foreach (var character in characters)
        {
            codes.TryAdd(character, codes.Count);
            var (own, code) = Math.DivRem(codes[character], CodesPerFont);
            if (own != font)
            {
                if (font >= 0)
                    content.Append(">Tj");
                content.Append($"/F{own} 1 Tf<");
                font = own;
            }

            content.Append($"{code:X2}");
        }

        content.Append(">Tj\n");
    }

    private int AddFont(int[] characters, int glyph)
    {
        var blocks = characters
            .Select((character, code) => $"<{code:X2}><{Utf16Hex(char.ConvertFromUtf32(character))}>")
            .Chunk(MappingsPerBlock)
            .Select(block => $"{block.Length} beginbfchar\n{string.Join('\n', block)}\nendbfchar\n");
        var map = file.AddStream(
            "/CIDInit/ProcSet findresource begin 12 dict begin begincmap/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def"
                + "/CMapName/Adobe-Identity-UCS def/CMapType 2 def\n1 begincodespacerange<00><FF>endcodespacerange\n"
                + string.Concat(blocks)
                + "endcmap CMapName currentdict/CMap defineresource pop end end"
        );
        return file.Add(
            $"<</Type/Font/Subtype/Type3/FontBBox[0 -200 500 800]/FontMatrix[0.001 0 0 0.001 0 0]/CharProcs<</blank {glyph} 0 R>>"
                + $"/Encoding<</Differences[0{string.Concat(characters.Select(_ => "/blank"))}]>>"
                + $"/FirstChar 0/LastChar {characters.Length - 1}"
                + $"/Widths[{string.Join(' ', characters.Select(_ => 500))}]/ToUnicode {map} 0 R>>"
        );
    }

    private void AddBookmark(string title, int page)
    {
        var number = file.Reserve();
        if (bookmarkCount == 0)
        {
            outlineRoot = file.Reserve();
            firstBookmark = number;
        }

        bookmarkCount++;
        var keys = $"/Title<FEFF{Utf16Hex(title)}>/Parent {outlineRoot} 0 R/Dest[{page} 0 R/Fit]";
        if (openBookmark is { } before)
        {
            file.Add($"<<{before.Keys}/Next {number} 0 R>>", before.Number);
            keys += $"/Prev {before.Number} 0 R";
        }

        openBookmark = (number, keys);
    }

    private string AddOutline()
    {
        if (openBookmark is not { } last)
            return "";
        file.Add($"<<{last.Keys}>>", last.Number);
        file.Add($"<</Type/Outlines/First {firstBookmark} 0 R/Last {last.Number} 0 R/Count {bookmarkCount}>>", outlineRoot);
        return $"/Outlines {outlineRoot} 0 R";
    }
}
