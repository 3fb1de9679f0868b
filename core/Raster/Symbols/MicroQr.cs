using ZXing.Common.ReedSolomon;
using static VirtualPrinter.Raster.Encoded;

namespace VirtualPrinter.Raster;

/// <summary>Micro QR, M2 to M4, after ISO/IEC 18004. M1 only detects errors, so no correction level selects it.</summary>
internal static class MicroQr
{
    private const string Alphanumeric = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";

    // In the order of their symbol numbers, from 1.
    private static readonly (int Version, int Level, int DataBits, int CheckBytes)[] Sizes =
    [
        (2, 0, 40, 5),
        (2, 1, 32, 6),
        (3, 0, 84, 6),
        (3, 1, 68, 8),
        (4, 0, 128, 8),
        (4, 1, 112, 10),
        (4, 2, 80, 14),
    ];

    private static readonly Func<int, int, bool>[] Masks =
    [
        (_, y) => y % 2 == 0,
        (x, y) => ((y / 2) + (x / 3)) % 2 == 0,
        (x, y) => ((x * y % 2) + (x * y % 3)) % 2 == 0,
        (x, y) => (((x + y) % 2) + (x * y % 3)) % 2 == 0,
    ];

    public static Bitmap? Encode(string text, int level)
    {
        if (text.Length > 35)
            return null;
        foreach (var (index, (version, ownLevel, dataBits, checkBytes)) in Sizes.Index())
        {
            if (ownLevel != Math.Min(level, 2) || Segment(text, version) is not { } bits || bits.Length > dataBits)
                continue;
            var stream = Protect(bits + new string('0', (2 * version) + 1), dataBits, checkBytes);
            var size = 9 + (2 * version);
            return Enumerable.Range(0, 4).Select(mask => Draw(stream, size, index + 1, mask)).MaxBy(Score);
        }

        return null;
    }

    private static string? Segment(string text, int version)
    {
        var mode =
            text.All(char.IsAsciiDigit) ? 0
            : text.All(Alphanumeric.Contains) ? 1
            : 2;
        var data = mode switch
        {
            0 => text.Chunk(3).Select(digits => Bits(int.Parse(digits), (3 * digits.Length) + 1)),
            1 => text.Chunk(2)
                .Select(pair => Bits(pair.Aggregate(0, (value, c) => (value * 45) + Alphanumeric.IndexOf(c)), (5 * pair.Length) + 1)),
            _ => text.Select(c => Bits(c, 8)),
        };
        return mode == 2 && version == 2
            ? null
            : Bits(mode, version - 1) + Bits(text.Length, version + (mode == 0 ? 2 : 1)) + string.Concat(data);
    }

    // M3 ends its data with half a byte, which is never a pad byte.
    private static string Protect(string bits, int dataBits, int checkBytes)
    {
        bits = bits.PadRight((bits.Length + 7) / 8 * 8, '0');
        for (var pad = 0xEC; bits.Length + 8 <= dataBits; pad ^= 0xEC ^ 0x11)
            bits += Bits(pad, 8);
        bits = bits.PadRight(dataBits, '0')[..dataBits];
        int[] words = [.. bits.Chunk(8).Select(eight => Convert.ToInt32(new string(eight).PadRight(8, '0'), 2)), .. new int[checkBytes]];
        new ReedSolomonEncoder(GenericGF.QR_CODE_FIELD_256).encode(words, checkBytes);
        return bits + string.Concat(words[^checkBytes..].Select(word => Bits(word, 8)));
    }

    private static Bitmap Draw(string stream, int size, int symbolNumber, int mask)
    {
        var symbol = Bitmap.From(size, size, (x, y) =>
            x < 8 && y < 8 ? Math.Max(Math.Abs(x - 3), Math.Abs(y - 3)) is not (2 or 4) : (x == 0 || y == 0) && (x + y) % 2 == 0
        );
        var at = 0;
        var upwards = true;
        for (var right = size - 1; right > 0; right -= 2, upwards = !upwards)
        {
            for (var step = 0; step < (size - 1) * 2; step++)
            {
                var x = right - (step % 2);
                var y = upwards ? size - 1 - (step / 2) : 1 + (step / 2);
                if ((x > 8 || y > 8) && (stream[at++] == '1') != Masks[mask](x, y))
                    symbol.Set(x, y);
            }
        }

        var format = ((symbolNumber << 2) | mask) << 10;
        var remainder = Enumerable
            .Range(0, 5)
            .Aggregate(format, (rest, i) => (rest & (0x4000 >> i)) != 0 ? rest ^ (0x537 << (4 - i)) : rest);
        foreach (var (i, bit) in Bits((format | remainder) ^ 0x4445, 15).Index())
            if (bit == '1')
                symbol.Set(Math.Min(i + 1, 8), Math.Min(15 - i, 8));
        return symbol;
    }

    // The best mask leaves the two free edges darkest.
    private static int Score(Bitmap symbol)
    {
        var edge = Enumerable.Range(1, symbol.Width - 1).ToList();
        var right = edge.Count(y => symbol[symbol.Width - 1, y]);
        var bottom = edge.Count(x => symbol[x, symbol.Width - 1]);
        return (Math.Min(right, bottom) * 16) + Math.Max(right, bottom);
    }
}
