using System.IO.Compression;
using System.IO.Hashing;
using System.Text;

namespace VirtualPrinter.Archive;

/// <summary>
/// A zip file written forwards only. .NET's writer keeps every entry in memory until the end, which for years of
/// receipts is more than the service may use; here the directory waits in a scratch file.
/// </summary>
internal sealed class ZipWriter(Stream output, DateTime time) : IDisposable
{
    private const ushort Zip64Version = 45;
    private const ushort Utf8Names = 0x800;
    private const ushort Deflated = 8;
    private const uint FileHeader = 0x04034B50;
    private const uint DirectoryEntry = 0x02014B50;
    private const uint DirectoryEnd = 0x06054B50;
    private const uint Zip64End = 0x06064B50;
    private const uint Zip64Locator = 0x07064B50;
    private const long Zip64EndBytes = 44;

    private readonly BufferedStream directory = new(PrivateFiles.Scratch());
    private readonly uint dosTime = (uint)(
        ((time.Year - 1980) << 25) | (time.Month << 21) | (time.Day << 16) | (time.Hour << 11) | (time.Minute << 5) | (time.Second / 2)
    );
    private long position;
    private long entries;

    /// <summary>Adds all of a seekable stream.</summary>
    public void Add(string name, Stream content)
    {
        using Stream packed = content.Length > 1 << 20 ? PrivateFiles.Scratch() : new MemoryStream();
        var crc = new Crc32();
        crc.Append(Rewound(content));
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            Rewound(content).CopyTo(deflate);

        // Sizes and offsets go in the Zip64 field only where they need to, for the sake of old readers.
        var isLarge = Math.Max(Math.Max(content.Length, packed.Length), position) >= uint.MaxValue;
        uint Small(long value) => isLarge ? uint.MaxValue : (uint)value;
        byte[] Header(params long[] large) =>
            Fields(
                isLarge ? Zip64Version : (ushort)20,
                Utf8Names,
                packed.Length == 0 ? (ushort)0 : Deflated,
                dosTime,
                crc.GetCurrentHashAsUInt32(),
                Small(packed.Length),
                Small(content.Length),
                (ushort)Encoding.UTF8.GetByteCount(name),
                (ushort)Extra(large).Length
            );
        byte[] Extra(long[] large) => isLarge ? Fields([(ushort)1, (ushort)(8 * large.Length), .. large.Cast<object>()]) : [];

        long[] sizes = [content.Length, packed.Length],
            placed = [.. sizes, position];
        directory.Write(Fields(DirectoryEntry, Zip64Version, Header(placed), new byte[10], Small(position), name, Extra(placed)));
        Write(Fields(FileHeader, Header(sizes), name, Extra(sizes)));
        Rewound(packed).CopyTo(output);
        position += packed.Length;
        entries++;
    }

    /// <summary>Until this is called the output is no zip file, so one that was cut short cannot pass for whole.</summary>
    public void Finish()
    {
        var start = position;
        var size = directory.Length;
        Rewound(directory).CopyTo(output);
        if (entries >= ushort.MaxValue || start + size >= uint.MaxValue)
        {
            Write(Fields(Zip64End, Zip64EndBytes, Zip64Version, Zip64Version, 0L, entries, entries, size, start));
            Write(Fields(Zip64Locator, 0u, start + size, 1u));
        }

        var count = (ushort)Math.Min(entries, ushort.MaxValue);
        Write(Fields(DirectoryEnd, 0u, count, count, (uint)Math.Min(size, uint.MaxValue), (uint)Math.Min(start, uint.MaxValue), (ushort)0));
    }

    public void Dispose() => directory.Dispose();

    private static Stream Rewound(Stream stream)
    {
        stream.Position = 0;
        return stream;
    }

    private static byte[] Fields(params object[] values) =>
        [
            .. values.SelectMany(value =>
                value switch
                {
                    ushort two => BitConverter.GetBytes(two),
                    uint four => BitConverter.GetBytes(four),
                    long eight => BitConverter.GetBytes(eight),
                    string text => Encoding.UTF8.GetBytes(text),
                    _ => (byte[])value,
                }
            ),
        ];

    private void Write(byte[] bytes)
    {
        output.Write(bytes);
        position += bytes.Length;
    }
}
