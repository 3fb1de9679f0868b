using System.Text;

namespace VirtualPrinter.Star;

/// <summary>A line of text as rows of dots, for raster mode and for models without fonts.</summary>
internal static class DrawnLine
{
    private const string DoubleAndCentred = "\ei11\e\u001Da1";

    /// <summary>Continuous paper, and an ending that prints without cutting.</summary>
    private static ReadOnlySpan<byte> EnterRasterMode => "\e*rA\e*rP0\0\e*rE1\0"u8;

    private static ReadOnlySpan<byte> LeaveRasterMode => "\e*rB"u8;

    /// <param name="words">ASCII.</param>
    /// <param name="model">The printer.</param>
    /// <param name="raster">Null if the printer is not in raster mode.</param>
    /// <param name="draw">Gives the dots of a job.</param>
    public static byte[] Of(string words, Profile model, RasterSettings? raster, Func<byte[], JobStart, Bitmap> draw)
    {
        var lender = OwnPages.ModelWithFonts;
        var roomDots = model.WidthDots - (raster?.LeftMarginDots ?? 0) - (raster?.RightMarginDots ?? 0);
        var settings = lender.PowerOn with { AreaWidthDots = Math.Min(roomDots, lender.WidthDots) };
        var picture = draw(Encoding.ASCII.GetBytes($"{DoubleAndCentred}{words}\n"), JobStart.PowerOn(lender) with { Settings = settings });
        var rowBytes = Math.Clamp(roomDots / 8, 1, picture.Stride);
        List<byte> rows = [];
        for (var y = 0; y < picture.Height; y++)
            rows.AddRange([(byte)'b', (byte)rowBytes, (byte)(rowBytes >> 8), .. picture.Row(y)[..rowBytes]]);
        return raster is null ? [.. EnterRasterMode, .. rows, .. LeaveRasterMode] : [.. rows];
    }
}
