namespace VirtualPrinter.EscPos;

/// <summary>Images that print from the command's own data.</summary>
internal static class ImageCommands
{
    public static void Columns(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c.Length >= 5, c[2]) || !p.Require(c.Word(3) > 0 && c.Length > 5, c.Word(3)))
            return;
        var (columns, rows) = (c.Word(3), c[2] < 32 ? 8 : 24);
        var (scaleX, scaleY) = (c.Switch(2) ? 1 : 2, rows == 8 ? p.Profile.Quirks.EightDotImageScale : 1);
        p.FillLine();
        if (p.Paper is not null)
            p.Draw(new PrintImage(Bitmap.FromColumns(c[5..], columns, rows), scaleX, scaleY, InLine: true));
        p.Explain($"Column image of {columns * scaleX} x {rows * scaleY} dots, in the line");
    }

    public static void Raster(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (c.Length < 8 || !TryScale(p, c, 3, out var scale) || !p.Require(c.Word(4) > 0 && c.Word(6) > 0, 0))
            return;
        Rows(p, c[8..], c.Word(4), scale);
    }

    public static void TallColumns(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!TryScale(p, c, 3, out var scale) || !p.Require(c.Length > 8, 0))
            return;
        p.BeginBlock(c.Word(6) * 8 * scale.Y);
        if (p.Paper is not null)
            p.Draw(new PrintImage(Bitmap.FromColumns(c[8..], c.Word(4), c.Word(6) * 8), scale.X, scale.Y));
    }

    public static void ShortRaster(EscPosInterpreter p, ReadOnlySpan<byte> c) => Rows(p, c[4..], c[3], (1, 1));

    public static void FullRaster(EscPosInterpreter p, ReadOnlySpan<byte> c) =>
        Rows(p, c[1] == 'V' || p.Paper is null ? c[4..] : Array.ConvertAll(c[4..].ToArray(), Mirror), 48, (1, 1));

    /// <summary>The common mode byte: bit 0 doubles the width, bit 1 the height.</summary>
    public static bool TryScale(EscPosInterpreter p, ReadOnlySpan<byte> c, int at, out (int X, int Y) scale)
    {
        scale = (1 + (c[at] & 1), 1 + ((c[at] >> 1) & 1));
        return p.Require(c.Choice(at) <= 3, c[at]);
    }

    private static byte Mirror(byte bits) => (byte)(((bits * 0x0202020202UL) & 0x010884422010UL) % 1023);

    private static void Rows(EscPosInterpreter p, ReadOnlySpan<byte> data, int rowBytes, (int X, int Y) scale)
    {
        if (data.IsEmpty)
            return;
        var rows = (data.Length + rowBytes - 1) / rowBytes;
        p.BeginBlock(rows * scale.Y);
        if (p.Paper is not null)
            p.Draw(new PrintImage(Bitmap.FromRows(data, rowBytes * 8, rows), scale.X, scale.Y));
        p.Explain($"Raster image of {rowBytes * 8 * scale.X} x {rows * scale.Y} dots");
    }
}
