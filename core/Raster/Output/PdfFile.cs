using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace VirtualPrinter.Raster;

/// <summary>PDF's objects and cross-reference table, written forwards only so that any stream will do.</summary>
internal sealed class PdfFile
{
    private readonly Stream output;
    private readonly List<long> offsets = [];
    private long position;

    public PdfFile(Stream output)
    {
        this.output = output;
        Write("%PDF-1.4\n%\u00E2\u00E3\u00CF\u00D3\n");
    }

    /// <summary>A number for an object that is written later.</summary>
    public int Reserve()
    {
        offsets.Add(0);
        return offsets.Count;
    }

    public int Add(string body, int? reserved = null)
    {
        var number = Begin(reserved);
        Write($"{body}\nendobj\n");
        return number;
    }

    public int AddStream(string text)
    {
        void Deflate(Stream packed)
        {
            using var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true);
            zlib.Write(Encoding.Latin1.GetBytes(text));
        }

        return AddStream("", Deflate);
    }

    public int AddStream(string keys, Action<Stream> deflate)
    {
        var packed = new MemoryStream();
        deflate(packed);
        var number = Begin(null);
        Write($"<<{keys}/Filter/FlateDecode/Length {packed.Length}>>\nstream\n");
        packed.WriteTo(output);
        position += packed.Length;
        Write("\nendstream\nendobj\n");
        return number;
    }

    public void Finish(int catalog, int info)
    {
        var table = position;
        Write($"xref\n0 {offsets.Count + 1}\n0000000000 65535 f \n");
        foreach (var some in offsets.Chunk(1000))
            Write(string.Concat(some.Select(offset => $"{offset:D10} 00000 n \n")));
        Write($"trailer\n<</Size {offsets.Count + 1}/Root {catalog} 0 R/Info {info} 0 R>>\nstartxref\n{table}\n%%EOF\n");
    }

    public static string Number(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public static string Utf16Hex(string text) => Convert.ToHexString(Encoding.BigEndianUnicode.GetBytes(text));

    private int Begin(int? reserved)
    {
        var number = reserved ?? Reserve();
        offsets[number - 1] = position;
        Write($"{number} 0 obj\n");
        return number;
    }

    private void Write(string text)
    {
        output.Write(Encoding.Latin1.GetBytes(text));
        position += text.Length;
    }
}
