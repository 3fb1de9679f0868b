using static VirtualPrinter.Printing.GraphicsFunction;

namespace VirtualPrinter.Printing;

internal enum GraphicsFunction
{
    TransmitNvCapacity = 48,
    SetDotDensity = 49,
    PrintBuffer = 50,
    TransmitNvRemaining = 51,
    TransmitDownloadRemaining = 52,
    TransmitNvKeys = 64,
    DeleteAllNv = 65,
    DeleteNv = 66,
    DefineNvRaster = 67,
    DefineNvColumns = 68,
    PrintNv = 69,
    TransmitDownloadKeys = 80,
    DeleteAllDownload = 81,
    DeleteDownload = 82,
    DefineDownloadRaster = 83,
    DefineDownloadColumns = 84,
    PrintDownload = 85,
    BufferRaster = 112,
    BufferColumns = 113,
}

/// <summary>The functions of GS ( L, which Star's printers take behind an ESC, that keep graphics by key and print them.</summary>
internal static class StoredGraphics
{
    public const int KeyBytes = 2;

    /// <summary>Functions 48 to 52 may also be sent as 0 to 4.</summary>
    public static GraphicsFunction FunctionOf(byte number) => (GraphicsFunction)(number <= 4 ? number + '0' : number);

    public static void Run(Interpreter printer, byte number, ReadOnlySpan<byte> data)
    {
        var function = FunctionOf(number);
        var memory = function is >= TransmitDownloadKeys and <= PrintDownload ? Slots.DownloadedGraphics : Slots.NvGraphics;
        switch (function)
        {
            case SetDotDensity:
                SetDensity(printer, data);
                break;
            case PrintBuffer:
                GraphicsBuffer.Print(printer);
                break;
            case DeleteAllNv or DeleteAllDownload when data.SequenceEqual("CLR"u8):
                Delete(printer, memory, "all stored graphics");
                break;
            case DeleteNv or DeleteDownload when data.Length == KeyBytes:
                Delete(printer, Slots.Keyed(memory, data), Name(memory, data));
                break;
            case DefineNvRaster or DefineDownloadRaster when data.Length > GraphicsFormat.Header + 1:
                Define(printer, memory, data, GraphicsFormat.Read(data, inColumns: false));
                break;
            case DefineNvColumns or DefineDownloadColumns when data.Length > GraphicsFormat.Header + 1:
                Define(printer, memory, data, GraphicsFormat.Read(data, inColumns: true));
                break;
            case PrintNv or PrintDownload when data is [_, _, (1 or 2) and var scaleX, (1 or 2) and var scaleY]:
                StoredImages.Print(printer, Slots.Keyed(memory, data), Name(memory, data), (scaleX, scaleY));
                break;
            case BufferRaster or BufferColumns when data.Length > GraphicsFormat.Header:
                GraphicsBuffer.Store(printer, data, GraphicsFormat.Read(data, inColumns: function == BufferColumns));
                break;
            default:
                printer.Report(Problem.BadParameter, $"GS ( L function {number} is unknown, or has wrong parameters.");
                break;
        }
    }

    /// <summary>Whether a slot holds graphics of GS ( L, and not an image of the older commands.</summary>
    public static bool Owns(string slot) =>
        slot.StartsWith(Slots.NvGraphics, StringComparison.Ordinal) || slot.StartsWith(Slots.DownloadedGraphics, StringComparison.Ordinal);

    private static string Name(string memory, ReadOnlySpan<byte> key) =>
        $"{(memory == Slots.NvGraphics ? "NV" : "Downloaded")} graphic {Mnemonics.Hex(key[..KeyBytes])}";

    public static bool RequireKey(Interpreter printer, ReadOnlySpan<byte> key) =>
        printer.Require(IsKeyCode(key[0]), key[0]) && printer.Require(IsKeyCode(key[1]), key[1]);

    private static bool IsKeyCode(byte code) => code is >= (byte)' ' and <= (byte)'~';

    private static void SetDensity(Interpreter printer, ReadOnlySpan<byte> data)
    {
        const byte Dpi180 = 50;
        const byte Dpi360 = 51;
        printer.Did(Effect.Setting);
        printer.Explain($"Graphics density; a thermal head prints a dot for a dot");
        printer.Require(data is [Dpi180 or Dpi360, Dpi180 or Dpi360], data.IsEmpty ? 0 : data[0]);
    }

    private static void Delete(Interpreter printer, string prefix, string name)
    {
        printer.Did(Effect.Setting);
        printer.Forget(prefix);
        printer.Explain($"Delete {name}");
    }

    // a kc1 kc2 b xL xH yL yH [c d1 ... dk]1 ... [c d1 ... dk]b
    private static void Define(Interpreter printer, string memory, ReadOnlySpan<byte> data, GraphicsFormat format)
    {
        const int MostColours = 4;
        printer.Did(Effect.Upload);
        var key = data.Slice(1, KeyBytes);
        var colours = data[3];
        var planes = data[GraphicsFormat.Header..];
        if (!RequireKey(printer, key) || !printer.Require(colours is >= 1 and <= MostColours, colours))
            return;
        if (!format.RequireData(printer, needed: colours * (1L + format.PlaneBytes), present: planes.Length))
            return;
        var slot = Slots.Keyed(memory, key);
        printer.Forget(slot);
        for (var i = 0; i < colours; i++)
        {
            var plane = planes[(i * (1 + format.PlaneBytes))..];
            format.Keep(printer, slot, colour: plane[0], dots: plane[1..], scale: (1, 1));
        }

        printer.Explain($"{Name(memory, key)}: define, {format.Width} x {format.Height} dots");
    }
}
