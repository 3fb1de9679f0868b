using System.Buffers.Binary;
using System.IO.Compression;

namespace VirtualPrinter.Raster;

/// <summary>Reads a PNG as dots: a pixel is ink if, laid on white paper, it is darker than half.</summary>
internal static class PngReader
{
    public const int LargestSide = 4096;

    private const int SignatureBytes = 8;
    private const int HeaderEnd = 33;

    /// <summary>A chunk's length, type and checksum.</summary>
    private const int ChunkFrameBytes = 12;
    private const int FullLevel = 255;

    private enum Filter : byte
    {
        None,
        Sub,
        Up,
        Average,
        Paeth,
    }

    public static Bitmap? Read(byte[] file)
    {
        if (file is not [0x89, (byte)'P', (byte)'N', (byte)'G', ..] || file.Length < HeaderEnd)
            return null;
        var header = new Header(
            Width: Number(file, 16),
            Height: Number(file, 20),
            Depth: file[24],
            ColourType: (PngColourType)file[25],
            IsInterlaced: file[28] != 0
        );
        if (!header.IsSupported)
            return null;

        var chunks = Chunks(file).ToLookup(chunk => chunk.Type, chunk => chunk.Data);
        var pixels = new Pixels(header, palette: chunks["PLTE"].FirstOrDefault([]), transparency: chunks["tRNS"].FirstOrDefault([]));
        using var rows = new ZLibStream(new MemoryStream([.. chunks["IDAT"].SelectMany(data => data)]), CompressionMode.Decompress);
        try
        {
            return ReadRows(rows, header, pixels);
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            return null;
        }
    }

    private static Bitmap ReadRows(Stream rows, Header header, Pixels pixels)
    {
        var image = new Bitmap(header.Width, header.Height);
        var pixelBits = header.Channels * header.Depth;
        var above = new byte[1 + (((header.Width * pixelBits) + 7) / 8)];
        for (var y = 0; y < header.Height; y++)
        {
            var row = new byte[above.Length];
            rows.ReadExactly(row);
            if ((Filter)row[0] > Filter.Paeth)
                throw new InvalidDataException($"PNG has no filter {row[0]}.");
            Unfilter(row, above, Math.Max(1, pixelBits / 8));
            for (var x = 0; x < header.Width; x++)
                if (pixels.IsInk(row, x))
                    image.Set(x, y);
            above = row;
        }

        return image;
    }

    private static int Number(byte[] file, int at) => BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(at));

    private static IEnumerable<(string Type, byte[] Data)> Chunks(byte[] file)
    {
        var at = SignatureBytes;
        while (at + ChunkFrameBytes <= file.Length)
        {
            var length = Number(file, at);
            if (length < 0 || length > file.Length - at - ChunkFrameBytes)
                yield break;
            yield return (System.Text.Encoding.ASCII.GetString(file, at + 4, 4), file[(at + 8)..(at + 8 + length)]);
            at += ChunkFrameBytes + length;
        }
    }

    /// <summary>A row starts with the number of its filter.</summary>
    private static void Unfilter(byte[] row, byte[] above, int step)
    {
        for (var i = 1; i < row.Length; i++)
        {
            var left = i > step ? row[i - step] : 0;
            var corner = i > step ? above[i - step] : 0;
            var predicted = (Filter)row[0] switch
            {
                Filter.None => 0,
                Filter.Sub => left,
                Filter.Up => above[i],
                Filter.Average => (left + above[i]) / 2,
                _ => Paeth(left, above[i], corner),
            };
            row[i] += (byte)predicted;
        }
    }

    private static int Paeth(int left, int up, int corner)
    {
        var toLeft = Math.Abs(up - corner);
        var toUp = Math.Abs(left - corner);
        var toCorner = Math.Abs(left + up - (2 * corner));
        if (toLeft <= toUp && toLeft <= toCorner)
            return left;
        return toUp <= toCorner ? up : corner;
    }

    private sealed record Header(int Width, int Height, int Depth, PngColourType ColourType, bool IsInterlaced)
    {
        public int Channels { get; } =
            ColourType switch
            {
                PngColourType.Grey or PngColourType.Palette => 1,
                PngColourType.GreyAndAlpha => 2,
                PngColourType.Rgb => 3,
                PngColourType.RgbAndAlpha => 4,
                _ => 0,
            };

        public bool IsSupported =>
            Width is >= 1 and <= LargestSide
            && Height is >= 1 and <= LargestSide
            && Channels > 0
            && Depth is 1 or 2 or 4 or 8 or 16
            && !IsInterlaced;
    }

    /// <summary>Reads the pixels of unfiltered rows. In its methods, <c>sample</c> counts the channel values along a row.</summary>
    private sealed class Pixels(Header header, byte[] palette, byte[] transparency)
    {
        public bool IsInk(byte[] row, int x)
        {
            var sample = x * header.Channels;
            return (FullLevel - Grey(row, sample)) * Alpha(row, sample) > FullLevel * (FullLevel / 2);
        }

        private int Grey(byte[] row, int sample) =>
            header.ColourType switch
            {
                PngColourType.Palette => palette.Skip(3 * Raw(row, sample)).Take(3).Sum(level => level) / 3,
                PngColourType.Grey or PngColourType.GreyAndAlpha => Level(row, sample),
                _ => (Level(row, sample) + Level(row, sample + 1) + Level(row, sample + 2)) / 3,
            };

        private int Alpha(byte[] row, int sample) =>
            header.ColourType switch
            {
                PngColourType.Palette when Raw(row, sample) < transparency.Length => transparency[Raw(row, sample)],
                PngColourType.Grey or PngColourType.Rgb when IsTransparentColour(row, sample) => 0,
                PngColourType.GreyAndAlpha or PngColourType.RgbAndAlpha => Level(row, sample + header.Channels - 1),
                _ => FullLevel,
            };

        /// <summary>Without a palette, tRNS names one colour, in two bytes a channel whatever the depth.</summary>
        private bool IsTransparentColour(byte[] row, int sample)
        {
            if (transparency.Length != 2 * header.Channels)
                return false;
            for (var channel = 0; channel < header.Channels; channel++)
                if (Whole(row, sample + channel) != BinaryPrimitives.ReadUInt16BigEndian(transparency.AsSpan(2 * channel)))
                    return false;
            return true;
        }

        private int Whole(byte[] row, int sample) =>
            header.Depth == 16 ? BinaryPrimitives.ReadUInt16BigEndian(row.AsSpan(1 + (2 * sample))) : Raw(row, sample);

        private int Level(byte[] row, int sample) =>
            header.Depth >= 8 ? Raw(row, sample) : Raw(row, sample) * FullLevel / ((1 << header.Depth) - 1);

        /// <summary>Of 16 bits, only the high 8.</summary>
        private int Raw(byte[] row, int sample)
        {
            var bit = sample * header.Depth;
            var octet = row[1 + (bit / 8)];
            return header.Depth >= 8 ? octet : (octet >> (8 - header.Depth - (bit % 8))) & ((1 << header.Depth) - 1);
        }
    }
}
