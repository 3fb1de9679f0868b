using System.Text;
using System.Text.Unicode;

namespace VirtualPrinter.Raster;

/// <summary>A symbol's modules and what a scanner reads from them, or in <see cref="Note"/> why there are none.</summary>
internal sealed record Encoded(string Type, Bitmap? Modules, int ScaleX, int ScaleY, string Payload)
{
    /// <summary>The text printed with a barcode.</summary>
    public string Caption { get; init; } = Payload;

    public string? Note { get; init; }

    public bool IsStandIn { get; init; }

    public (int Width, int Height) SizeDots => Modules is null ? default : (Modules.Width * ScaleX, Modules.Height * ScaleY);

    public static Encoded Failure(string type, string why) => new(type, null, 0, 0, "") { Note = $"{type}: {why}." };

    /// <summary>One row from the widths of bars and spaces in turn, starting with a bar. The first may be 0.</summary>
    public static Bitmap Bars(IReadOnlyCollection<int> widths)
    {
        var row = new Bitmap(widths.Sum(), 1);
        var x = 0;
        foreach (var (i, width) in widths.Index())
            for (var end = x + width; x < end; x++)
                if (i % 2 == 0)
                    row.Set(x, 0);
        return row;
    }

    /// <summary>A crossed box, which no one will take for a symbol that scans.</summary>
    public static Bitmap Placeholder(int width, int height) =>
        Bitmap.From(width, height, (x, y) =>
            x == 0 || y == 0 || x == width - 1 || y == height - 1 || x * height / width == y || (width - 1 - x) * height / width == y
        );

    /// <summary>Data as text that is safe to show: UTF-8 if it is that, with spaces for control codes.</summary>
    public static string Readable(ReadOnlySpan<byte> data)
    {
        var text = (Utf8.IsValid(data) ? Encoding.UTF8 : Encoding.Latin1).GetString(data);
        return string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));
    }

    /// <summary>A number as so many binary digits.</summary>
    public static string Bits(int value, int count) => Convert.ToString(value, 2).PadLeft(count, '0');

    /// <summary>The GS1 check digit: weights 3 and 1 in turn from the right.</summary>
    public static char CheckDigit(string digits)
    {
        var sum = digits.Reverse().Select((digit, i) => (digit - '0') * (i % 2 == 0 ? 3 : 1)).Sum();
        return (char)('0' + ((10 - (sum % 10)) % 10));
    }

    public Encoded StandingIn(string note) => Modules is null ? this : this with { Note = note, IsStandIn = true };
}
