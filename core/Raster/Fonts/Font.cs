using System.Collections.Concurrent;

namespace VirtualPrinter.Raster;

/// <summary>A character's cell, and which of its rows hold ink.</summary>
internal sealed class Glyph(Bitmap dots)
{
    public Bitmap Dots => dots;

    public int InkTop { get; } = Math.Max(0, dots.Bits.AsSpan().IndexOfAnyExcept((byte)0)) / Math.Max(1, dots.Stride);

    public int InkBottom { get; } = (dots.Bits.AsSpan().LastIndexOfAnyExcept((byte)0) + dots.Stride) / Math.Max(1, dots.Stride);
}

/// <summary>Glyphs for one cell size, taken from the largest embedded font that fits it.</summary>
internal sealed class Font
{
    // Unicode's box-drawing characters, and the block elements that follow them.
    public const int FirstRule = 0x2500;
    public const int LastRule = 0x257F;
    private const int FirstBlock = 0x2580;
    private const int LastBlock = 0x259F;
    private const int LightShade = 0x2591;
    private const int DarkShade = 0x2593;

    private static readonly ConcurrentDictionary<(FontCell Cell, bool Wide), Font> Fonts = new();

    private readonly FontCell cell;
    private readonly FontFile[] sources;
    private readonly Glyph?[] latin = new Glyph?[256];
    private readonly ConcurrentDictionary<int, Glyph?> others = new();
    private readonly Glyph missing;

    private Font(FontCell cell, bool wide)
    {
        bool Fits(FontFile file) => file.Cell.Width <= cell.Width && file.Cell.Height <= cell.Height;
        this.cell = cell;
        sources = [.. (wide ? FontFile.Wide : []).Where(Fits).Take(1), .. FontFile.Narrow.Where(Fits).DefaultIfEmpty(FontFile.Narrow[^1])];
        missing = new(EmptyBox(cell));
    }

    public static Font For(FontCell cell, bool wide) => Fonts.GetOrAdd((cell, wide), key => new(key.Cell, key.Wide));

    public bool Has(int codePoint) => !ReferenceEquals(Find(codePoint), missing);

    /// <summary>The character's dots, or an empty box if no font has it.</summary>
    public Glyph Find(int codePoint)
    {
        if (codePoint < latin.Length)
            return (latin[codePoint] ??= Load(codePoint)) ?? missing;
        if (codePoint > char.MaxValue)
            return missing;
        return others.GetOrAdd(codePoint, Load) ?? missing;
    }

    private static Bitmap EmptyBox(FontCell cell)
    {
        const int Left = 1;
        const int Top = 3;
        var right = cell.Width - 2;
        var bottom = cell.Baseline - 1;
        bool IsInside(int x, int y) => x >= Left && x <= right && y >= Top && y <= bottom;
        return Bitmap.From(cell.Width, cell.Height, (x, y) => IsInside(x, y) && (x == Left || x == right || y == Top || y == bottom));
    }

    private static Bitmap Outline(Bitmap shape)
    {
        bool IsInk(int x, int y) => x >= 0 && x < shape.Width && y >= 0 && y < shape.Height && shape[x, y];
        bool IsEnclosed(int x, int y) => IsInk(x - 1, y) && IsInk(x + 1, y) && IsInk(x, y - 1) && IsInk(x, y + 1);
        return Bitmap.From(shape.Width, shape.Height, (x, y) => shape[x, y] && !IsEnclosed(x, y));
    }

    private Glyph? Load(int codePoint)
    {
        // The 12 x 24 font's own open square is as tall as the cell, and looks like the box of a missing character.
        if (codePoint == '□' && cell.Width < cell.Height && Load('■') is { } filled)
            return new(Outline(filled.Dots));

        // Spaces and the marks that only steer text have no dots.
        if (codePoint is 0xA0 or (>= 0x2000 and <= 0x200F) or 0x3000 or 0xFEFF)
            codePoint = ' ';
        foreach (var source in sources)
            if (source.Find(codePoint) is { } glyph)
                return new(Fit(glyph, source.Cell.Baseline, codePoint));
        return null;
    }

    private Bitmap Fit(Bitmap glyph, int baseline, int codePoint)
    {
        if (glyph.Width == cell.Width && glyph.Height == cell.Height)
            return glyph;
        var left = (cell.Width - glyph.Width) / 2;
        var top = Math.Clamp(cell.Baseline - baseline, 0, Math.Max(0, cell.Height - glyph.Height));
        return Bitmap.From(
            cell.Width,
            cell.Height,
            codePoint switch
            {
                // Rules run on to the cell's edges so that they join; shades repeat; blocks stretch.
                >= FirstRule and <= LastRule => (x, y) =>
                    glyph[Math.Clamp(x - left, 0, glyph.Width - 1), Math.Clamp(y - top, 0, glyph.Height - 1)],
                >= LightShade and <= DarkShade => (x, y) => glyph[x % glyph.Width, y % glyph.Height],
                >= FirstBlock and <= LastBlock => (x, y) => glyph[x * glyph.Width / cell.Width, y * glyph.Height / cell.Height],
                _ => (x, y) => x >= left && x - left < glyph.Width && y >= top && y - top < glyph.Height && glyph[x - left, y - top],
            }
        );
    }
}
