namespace VirtualPrinter.Epos;

/// <summary>Images and stored logos.</summary>
internal static class ImageElements
{
    private const int White = 15;

    /// <summary>Bayer's ordered dither. A dot is inked if its tone is darker than its place's threshold.</summary>
    private static readonly int[][] Thresholds =
    [
        [0, 8, 2, 10],
        [12, 4, 14, 6],
        [3, 11, 1, 9],
        [15, 7, 13, 5],
    ];

    public static void Image(EposInterpreter printer, Element element)
    {
        if (!element.Requires("width", "height") || element.Dots("width") is not { } width || element.Dots("height") is not { } height)
            return;
        printer.Explain($"An image of {width} x {height} dots");
        var data = new byte[element.Content.Length];
        if (!Convert.TryFromBase64String(element.Content, data, out var length))
        {
            printer.Report(Problem.BadElement, "The data of <image> is not base64.");
            return;
        }

        if (width == 0 || height == 0)
            return;
        var isGrey = element.OneOf("mode", "mono", "gray16") == "gray16";
        var dots = isGrey ? Grey(printer, data[..length], width, height) : Mono(printer, data[..length], width, height);
        var blank = new Bitmap(0, 0);
        var image = Styles.Colour(printer, element) switch
        {
            Ink.None => new PrintImage(new(dots.Width, dots.Height)),
            Ink.Red => new PrintImage(blank) { RedDots = dots },
            _ => new PrintImage(dots),
        };
        Print(printer, element, image, dots.Height);
    }

    public static void Logo(EposInterpreter printer, Element element)
    {
        if (!element.Requires("key1", "key2"))
            return;
        if (element.Number("key1", 0, byte.MaxValue) is not { } first || element.Number("key2", 0, byte.MaxValue) is not { } second)
            return;
        printer.Explain($"The stored logo with the keys {first} and {second}");
        var slot = Slots.Keyed(Slots.NvGraphics, [(byte)first, (byte)second]);
        var black = printer.Recall(slot)?.Image;
        var red = printer.Recall(slot + Slots.Red)?.Image;
        if ((black ?? red) is { } either)
            Print(printer, element, new(black ?? new(0, 0)) { RedDots = red }, either.Height);
        else
        {
            Styles.SetPlacement(printer, element);
            printer.Report(Problem.MissingImage, $"No logo with the keys {first} and {second} is stored in this printer.");
        }
    }

    private static void Print(EposInterpreter printer, Element element, PrintImage image, int heightDots)
    {
        printer.BeginBlock(heightDots);
        Styles.SetPlacement(printer, element);
        printer.DrawBlock(image with { TurnsUpsideDown = true, KeepsPagePosition = true });
    }

    private static Bitmap Mono(EposInterpreter printer, byte[] data, int width, int height)
    {
        var stride = (width + 7) / 8;
        var bits = (long)width * height;
        if (data.Length == (long)stride * height || data.Length != (bits + 7) / 8)
            return Bitmap.FromRows(data, width, RowsPresent(printer, data.Length, stride, height));

        printer.Report(Problem.BadElement, "The rows of <image> are not padded to whole bytes. It is drawn as it was meant.");

        // Odoo leaves the last few dots in the low bits of their byte.
        var spareBits = (int)((data.Length * 8L) - bits);
        if (spareBits > 0 && data[^1] >> (8 - spareBits) == 0)
            data[^1] <<= spareBits;
        bool IsInk(int index) => (data[index / 8] & (0x80 >> (index % 8))) != 0;
        return Bitmap.From(width, height, (x, y) => IsInk((y * width) + x));
    }

    private static Bitmap Grey(EposInterpreter printer, byte[] data, int width, int height)
    {
        var stride = (width + 1) / 2;
        int Tone(int x, int y) => (data[(y * stride) + (x / 2)] >> (x % 2 == 0 ? 4 : 0)) & White;
        bool IsInk(int x, int y) => (White - Tone(x, y)) * (White + 1) / White > Thresholds[y % 4][x % 4];
        printer.Report(Problem.Substituted, "The sixteen tones of an image are drawn as patterns of dots.");
        return Bitmap.From(width, RowsPresent(printer, data.Length, stride, height), IsInk);
    }

    private static int RowsPresent(EposInterpreter printer, int bytes, int stride, int height)
    {
        var needed = (long)stride * height;
        if (bytes != needed)
            printer.Report(Problem.BadElement, $"<image> holds {bytes:N0} bytes where its size needs {needed:N0}.");
        return Math.Min(height, bytes / stride);
    }
}
