using System.Text;

namespace VirtualPrinter.Star;

/// <summary>The pages that the program prints by itself: the self-test, and a sample which says that it is not a sale.</summary>
internal static class OwnPages
{
    private const string Double = "\ei11";
    private const string Normal = "\ei00";
    private const string AlignLeft = "\e\u001Da0";
    private const string AlignCentre = "\e\u001Da1";
    private const string Cut = "\ed3";

    /// <summary>Lends its fonts to a model that has none.</summary>
    public static Profile ModelWithFonts => field ??= new ProfileCatalog([new StarLanguage()]).Load("tsp650");

    public static byte[] SelfTest(Profile model, IEnumerable<string> interfaces)
    {
        var text = SelfTestText.Of(model, model.HasFonts() ? model.Fonts : [], interfaces);
        return Encoding.ASCII.GetBytes($"\e@{Double}SELF-TEST{Normal}\n{text}{Cut}");
    }

    public static byte[] Sample(Profile model) => Encoding.Latin1.GetBytes("\e@" + SampleText(model.WidthDots / model.Fonts[0].Width));

    public static byte[] SampleAsRows(Profile model, Func<byte[], JobStart, Bitmap> draw)
    {
        var widthDots = Math.Min(model.WidthDots, ModelWithFonts.WidthDots);
        var start = JobStart.PowerOn(ModelWithFonts) with { Settings = ModelWithFonts.PowerOn with { AreaWidthDots = widthDots } };
        return AsRows(draw(Encoding.Latin1.GetBytes(SampleText(widthDots / ModelWithFonts.ColumnDots)), start));
    }

    /// <summary>A picture as a job in raster mode. Leaving the mode cuts.</summary>
    public static byte[] AsRows(Bitmap picture)
    {
        List<byte> job = [.. "\e@\e*rA\e*rP0\0"u8];
        for (var y = 0; y < picture.Height; y++)
            job.AddRange([(byte)'b', (byte)picture.Stride, (byte)(picture.Stride >> 8), .. picture.Row(y)]);
        return [.. job, .. "\e*rB"u8];
    }

    private static string SampleText(int columns)
    {
        const string Link = "VirtualPrinter sample receipt";
        string Line(string item, string price, int scale = 1) =>
            item.PadRight(Math.Max(0, (columns / scale) - price.Length)) + price + "\n";
        var rule = new string('-', columns) + "\n";
        return string.Concat(
            $"{AlignCentre}{Double}SAMPLE CAFE\n{Normal}Not a sale\n\n{AlignLeft}",
            rule,
            Line("2 x Flat white", "7.00"),
            Line("1 x Almond croissant", "3.20"),
            Line("1 x Orange juice", "2.30"),
            rule,
            Double + Line("TOTAL", "12.50", 2) + Normal,
            Line("Cash", "20.00"),
            Line("Change", "7.50"),
            $"\n{AlignCentre}\e\u001DyS2\u0005\e\u001DyD1\0{(char)Link.Length}\0{Link}\e\u001DyP\n",
            $"Thank you\n\n\n{Cut}"
        );
    }
}
