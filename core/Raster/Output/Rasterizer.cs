using System.Buffers;

namespace VirtualPrinter.Raster;

/// <summary>The paper's dots. <paramref name="Red"/> exists only if the job prints in two colours.</summary>
internal sealed record Ink(Bitmap Black, Bitmap? Red);

/// <summary>Draws a display list.</summary>
internal sealed class Rasterizer
{
    private const int MostCachedGlyphs = 4096;
    private const int MostPooledBytes = 1 << 20;
    private readonly Dictionary<(Bitmap, GlyphStyle, Turn), Glyph> styled = [];

    /// <summary>Draws on borrowed memory, for a caller that keeps none of it. A new sheet each time would cost a full collection.</summary>
    public static T Lend<T>(DisplayList list, Func<Ink, T> use)
    {
        var size = Bitmap.SizeOf(list.WidthDots, Math.Max(1, list.HeightDots));
        if (size > MostPooledBytes)
            return use(Draw(list));
        var bits = ArrayPool<byte>.Shared.Rent(size);
        Array.Clear(bits, 0, size);
        var result = use(Draw(list, bits));
        ArrayPool<byte>.Shared.Return(bits);
        return result;
    }

    public static Ink Draw(DisplayList list, byte[]? bits = null)
    {
        var height = Math.Max(1, list.HeightDots);
        var ink = new Ink(new(list.WidthDots, height, bits), list.Items.Exists(item => item.Red) ? new(list.WidthDots, height) : null);
        var rasterizer = new Rasterizer();
        foreach (var item in list.Items)
        {
            var target = item.Red ? ink.Red! : ink.Black;
            var clip = item.Visible.Intersect(target.Bounds());
            if (!item.IsDrawn || clip.IsEmpty())
                continue;
            ReadOnlySpan<Box> pieces = item.Remains is { } remains ? remains : [clip];
            if (item is Picture picture)
            {
                Draw(picture, target, clip, pieces);
                continue;
            }

            foreach (var piece in pieces)
                rasterizer.Draw((GlyphRun)item, target, piece.Intersect(clip));
        }

        return ink;
    }

    /// <summary>A run's own dots, before it is turned or clipped.</summary>
    public static Bitmap DrawUpright(GlyphRun run)
    {
        var (width, height) = run.UprightSize;
        var dots = new Bitmap(width, height);
        new Rasterizer().Draw(new GlyphRun(run.Characters, run.Style) { Box = dots.Bounds() }, dots, dots.Bounds());
        return dots;
    }

    private static void Draw(Picture picture, Bitmap target, Box clip, ReadOnlySpan<Box> pieces)
    {
        var box = picture.Box;
        if (picture.Dots is not { } dots)
        {
            foreach (var piece in pieces)
                target.Fill(piece);
            return;
        }

        if (picture is not { ScaleX: 1, ScaleY: 1, Turn: Turn.None })
        {
            var (width, height) = picture.UprightSize;
            var heightNeeded = picture.Turn == Turn.None ? clip.Bottom() - box.Y : height;
            dots = dots.Enlarge(picture.ScaleX, picture.ScaleY, width, heightNeeded).Turned(picture.Turn);
        }

        foreach (var piece in pieces)
            target.Paste(dots, box.X, box.Y, piece.Intersect(clip));
    }

    private static Bitmap Style(Bitmap glyph, GlyphStyle style)
    {
        var shape = glyph.Enlarge(1, 1, style.Cell.Width, style.Cell.Height);
        if (style.Bold)
            shape.Paste(glyph, 1, 0, shape.Bounds());
        shape = shape
            .Enlarge(style.ScaleX, style.ScaleY, shape.Width * style.ScaleX, shape.Height * style.ScaleY)
            .Turned(style.Rotated ? Turn.Clockwise : Turn.None);
        var cell = new Bitmap(style.Pitch, style.Height);
        cell.Paste(shape, style.Left, 0, cell.Bounds());
        cell.Fill(new(0, cell.Height - style.Underline, cell.Width, style.Underline));
        cell.Fill(new(0, 0, cell.Width, style.Overline));
        if (style.Reverse && !style.Stacks)
            cell.Invert();
        return cell;
    }

    private void Draw(GlyphRun run, Bitmap target, Box clip)
    {
        var style = run.Style;
        var font = Font.For(style.Cell, style.Wide);
        var isPlain =
            run.Turn == Turn.None
            && style is { ScaleX: 1, ScaleY: 1, Left: 0, Bold: false, Underline: 0, Overline: 0, Reverse: false, Rotated: false };
        for (var i = 0; i < run.Characters.Count; i++)
        {
            var character = run.Characters[i];
            var glyph =
                isPlain && character.UserGlyph is null
                    ? font.Find(character.CodePoint)
                    : Styled(character.UserGlyph ?? font.Find(character.CodePoint).Dots, style, run.Turn);
            if (glyph.InkBottom == 0)
                continue;
            var cell = run.CellOf(i);
            var top = Math.Max(clip.Y, cell.Y + glyph.InkTop);
            var bottom = Math.Min(clip.Bottom(), cell.Y + glyph.InkBottom);
            var inked = clip with { Y = top, Height = bottom - top };
            if (style is { Stacks: true, Reverse: true })
                target.KnockOut(glyph.Dots, cell.X, cell.Y, inked);
            else
                target.Paste(glyph.Dots, cell.X, cell.Y, inked);
        }
    }

    private Glyph Styled(Bitmap glyph, GlyphStyle style, Turn turn)
    {
        if (styled.TryGetValue((glyph, style, turn), out var ready))
            return ready;
        if (styled.Count == MostCachedGlyphs)
            styled.Clear();
        return styled[(glyph, style, turn)] = new(Style(glyph, style).Turned(turn));
    }
}
