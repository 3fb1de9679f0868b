using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>GS ( L and GS 8 L: graphics in the print buffer, in NV memory and in download memory.</summary>
internal static class GraphicsCommands
{
    private const int MultiTone = 52;
    private const int WidestDots = 8192;

    public static void Run(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        var body = c[(c[1] == '8' ? 7 : 5)..];
        if (!p.Require(body is [48, _, ..], body.IsEmpty ? 0 : body[0]))
            return;
        var data = body[2..];
        var memory = body[1] is >= 80 and <= 85 ? Slots.DownloadedGraphics : Slots.NvGraphics;
        switch (body[1])
        {
            case 0 or 48:
                Capacity(p, 0x30, "NV graphics capacity", p.Profile.Memory.NvBytes);
                break;
            case 3 or 51:
                Capacity(p, 0x31, "free NV graphics memory", p.Profile.Memory.NvBytes - p.NonVolatile.Size);
                break;
            case 4 or 52:
                Capacity(p, 0x32, "free download memory", Math.Max(0, p.Profile.Memory.NvBytes - p.Memory.Size));
                break;
            case 1 or 49:
                Density(p, data);
                break;
            case 2 or 50:
                PrintBuffer(p);
                break;
            case 64 or 80 when data.SequenceEqual("KC"u8):
                ListKeys(p, memory);
                break;
            case 65 or 81 when data.SequenceEqual("CLR"u8):
                Delete(p, memory, "all stored graphics");
                break;
            case 66 or 82 when data.Length == 2:
                Delete(p, Slots.Keyed(memory, data), Name(memory, data));
                break;
            case 67 or 68 or 83 or 84 when data.Length > 9:
                Define(p, memory, data, columns: body[1] % 2 == 0);
                break;
            case 69 or 85 when data is [_, _, 1 or 2, 1 or 2]:
                StoredImageCommands.Print(p, Slots.Keyed(memory, data), Name(memory, data), (data[2], data[3]));
                break;
            case 112 or 113 when data.Length > 8:
                Buffer(p, data, columns: body[1] == 113);
                break;
            default:
                p.Report(Problem.BadParameter, $"GS ( L function {body[1]} is unknown, or has wrong parameters.");
                break;
        }
    }

    /// <summary>GS D: m, fn (67 NV, 83 download), a, two key bytes, b, c, and a BMP file.</summary>
    public static void DefineFromBmp(EscPosInterpreter p, ReadOnlySpan<byte> c)
    {
        if (!p.Require(c[3] is 67 or 83, c[3]) || !RequireKey(p, c[5..]))
            return;
        if (WindowsBitmap.Read(c[9..]) is not { } image)
        {
            p.Report(Problem.BadParameter, "GS D holds no uncompressed Windows bitmap.");
            return;
        }

        var slot = Slots.Keyed(c[3] == 67 ? Slots.NvGraphics : Slots.DownloadedGraphics, c[5..]);
        p.Forget(slot);
        p.Remember(slot, Blob.OfImage(image));
    }

    private static string Name(string memory, ReadOnlySpan<byte> key) =>
        $"{(memory == Slots.NvGraphics ? "NV" : "Downloaded")} graphic {Mnemonics.Hex(key[..2])}";

    private static bool RequireKey(EscPosInterpreter p, ReadOnlySpan<byte> key) =>
        p.Require(key[0] is >= 32 and <= 126, key[0]) && p.Require(key[1] is >= 32 and <= 126, key[1]);

    private static void Capacity(EscPosInterpreter p, byte identifier, string what, long bytes)
    {
        p.Explain($"Send the {what}");
        if (p.Answers())
            p.Reply(StatusBytes.Block(identifier, bytes.ToString()), $"{what}: {bytes} bytes");
    }

    private static void ListKeys(EscPosInterpreter p, string memory)
    {
        p.Explain($"Send the keys of the stored graphics");
        var keys = (memory == Slots.NvGraphics ? p.NonVolatile : p.Memory)
            .SlotsUnder(memory)
            .Select(slot => slot.Substring(memory.Length, 2))
            .Distinct();
        if (p.Answers())
            QueryCommands.ReplyWithList(
                p,
                memory == Slots.NvGraphics ? (byte)0x72 : (byte)0x73,
                Encoding.Latin1.GetBytes(string.Concat(keys)),
                "graphics keys"
            );
    }

    private static void Density(EscPosInterpreter p, ReadOnlySpan<byte> data)
    {
        p.Did(Effect.Setting);
        p.Explain($"Graphics density; a thermal head prints a dot for a dot");
        p.Require(data is [50 or 51, 50 or 51], data.IsEmpty ? 0 : data[0]);
    }

    private static void Delete(EscPosInterpreter p, string prefix, string name)
    {
        p.Did(Effect.Setting);
        p.Forget(prefix);
        p.Explain($"Delete {name}");
    }

    // a, two key bytes, the number of colours, width, height; then for each colour its number and its dots.
    private static void Define(EscPosInterpreter p, string memory, ReadOnlySpan<byte> d, bool columns)
    {
        p.Did(Effect.Upload);
        var (planes, width, height) = (d[3], d.Word(4), d.Word(6));
        var size = PlaneBytes(width, height, columns);
        if (
            !RequireKey(p, d[1..])
            || !p.Require(planes is >= 1 and <= 4, planes)
            || !RequireData(p, width, height, planes * (1L + size), d.Length - 8)
        )
            return;
        var slot = Slots.Keyed(memory, d[1..]);
        p.Forget(slot);
        for (int plane = 0, at = 8; plane < planes; plane++, at += 1 + size)
            Keep(p, slot, d[0], d[at], Plane(d.Slice(at + 1, size), width, height, columns, 1, 1));
        p.Explain($"{Name(memory, d[1..])}: define, {width} x {height} dots");
    }

    // a, the two scales, the colour, width, height, dots.
    private static void Buffer(EscPosInterpreter p, ReadOnlySpan<byte> d, bool columns)
    {
        p.Did(Effect.Print);
        var (width, height) = (d.Word(4), d.Word(6));
        var size = PlaneBytes(width, height, columns);
        if (!p.Require(d[1] is 1 or 2, d[1]) || !p.Require(d[2] is 1 or 2, d[2]) || !RequireData(p, width, height, size, d.Length - 8))
            return;
        Keep(p, Slots.GraphicsBuffer, d[0], d[3], Plane(d.Slice(8, size), width, height, columns, d[1], d[2]));
        p.Explain($"Put graphics of {width * d[1]} x {height * d[2]} dots in the print buffer");

        // On a page the graphics take their place at once; FF prints them with the rest.
        if (p.InPageMode)
            PrintBuffer(p);
    }

    private static void PrintBuffer(EscPosInterpreter p)
    {
        p.Explain($"Print the graphics in the buffer");
        var (black, red) = (p.Recall(Slots.GraphicsBuffer), p.Recall(Slots.GraphicsBuffer + Slots.Red));
        if ((black ?? red) is not { } any)
        {
            if (!p.InPageMode)
                p.Report(Problem.NothingStored, "GS ( L prints the graphics buffer, which is empty.");
            return;
        }

        p.BeginBlock(any.Bytes.AsSpan().Word(2) * any.ImageScale.Y);
        if (p.Paper is not null)
            p.Draw(new PrintImage(black?.Image ?? new(0, 0), any.ImageScale.X, any.ImageScale.Y) { RedDots = red?.Image });
        p.Forget(Slots.GraphicsBuffer);
    }

    private static void Keep(EscPosInterpreter p, string slot, int tone, int colour, Blob plane)
    {
        if (colour == 49)
            p.Remember(slot, plane);
        else if (tone == MultiTone)
            p.Report(Problem.Substituted, "Multi-tone graphics are drawn from their darkest plane alone.");
        else if (p.Require(colour == 50, colour))
            p.Remember(slot + Slots.Red, plane);
    }

    private static bool RequireData(EscPosInterpreter p, int width, int height, long needed, int present)
    {
        if (!p.Require(width is > 0 and <= WidestDots, width) || !p.Require(height > 0, height))
            return false;
        if (present < needed)
            p.Report(Problem.BadParameter, $"Graphics of {width} x {height} dots need {needed} bytes; the command holds {present}.");
        return present >= needed;
    }

    private static int PlaneBytes(int width, int height, bool columns) => columns ? width * ((height + 7) / 8) : (width + 7) / 8 * height;

    private static Blob Plane(ReadOnlySpan<byte> dots, int width, int height, bool columns, int scaleX, int scaleY) =>
        columns ? Blob.OfImage(Bitmap.FromColumns(dots, width, height), scaleX, scaleY) : Blob.OfRows(dots, width, height, scaleX, scaleY);
}
