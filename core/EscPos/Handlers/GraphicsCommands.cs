using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>GS ( L and GS 8 L: finds the function, and keeps the graphics in NV and download memory by key.</summary>
internal static class GraphicsCommands
{
    /// <summary>The length of GS 8 L p1 p2 p3 p4.</summary>
    public const int LongHeader = 7;

    private const int KeyBytes = 2;

    // What tells the replies apart
    private const byte NvCapacityIdentifier = 0x30;
    private const byte NvRemainingIdentifier = 0x31;
    private const byte DownloadRemainingIdentifier = 0x32;
    private const byte NvKeysIdentifier = 0x72;
    private const byte DownloadKeysIdentifier = 0x73;

    private enum Function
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

    // GS ( L pL pH m fn [parameters], where m is always 48
    public static void Run(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var body = command[1] == '8' ? command[LongHeader..] : command.Body();
        if (body is not [48, var number, .. var data])
        {
            printer.Refuse(body.FirstOrZero());
            return;
        }

        // Functions 48 to 52 may also be sent as 0 to 4.
        var function = (Function)(number <= 4 ? number + '0' : number);
        var isDownload = function is >= Function.TransmitDownloadKeys and <= Function.PrintDownload;
        var memory = isDownload ? Slots.DownloadedGraphics : Slots.NvGraphics;
        var capacity = printer.Profile.Memory.NvBytes;
        switch (function)
        {
            case Function.TransmitNvCapacity:
                SendCapacity(printer, NvCapacityIdentifier, "NV graphics capacity", capacity);
                break;
            case Function.TransmitNvRemaining:
                SendCapacity(printer, NvRemainingIdentifier, "free NV graphics memory", capacity - printer.NonVolatile.Size);
                break;
            case Function.TransmitDownloadRemaining:
                SendCapacity(printer, DownloadRemainingIdentifier, "free download memory", Math.Max(0, capacity - printer.Memory.Size));
                break;
            case Function.SetDotDensity:
                SetDensity(printer, data);
                break;
            case Function.PrintBuffer:
                GraphicsBuffer.Print(printer);
                break;
            case Function.TransmitNvKeys when data.SequenceEqual("KC"u8):
                SendKeys(printer, NvKeysIdentifier, printer.NonVolatile, memory);
                break;
            case Function.TransmitDownloadKeys when data.SequenceEqual("KC"u8):
                SendKeys(printer, DownloadKeysIdentifier, printer.Memory, memory);
                break;
            case Function.DeleteAllNv or Function.DeleteAllDownload when data.SequenceEqual("CLR"u8):
                Delete(printer, memory, "all stored graphics");
                break;
            case Function.DeleteNv or Function.DeleteDownload when data.Length == KeyBytes:
                Delete(printer, Slots.Keyed(memory, data), Name(memory, data));
                break;
            case Function.DefineNvRaster or Function.DefineDownloadRaster when data.Length > GraphicsFormat.Header + 1:
                Define(printer, memory, data, GraphicsFormat.Read(data, inColumns: false));
                break;
            case Function.DefineNvColumns or Function.DefineDownloadColumns when data.Length > GraphicsFormat.Header + 1:
                Define(printer, memory, data, GraphicsFormat.Read(data, inColumns: true));
                break;
            case Function.PrintNv or Function.PrintDownload when data is [_, _, (1 or 2) and var scaleX, (1 or 2) and var scaleY]:
                StoredImageCommands.Print(printer, Slots.Keyed(memory, data), Name(memory, data), (scaleX, scaleY));
                break;
            case Function.BufferRaster or Function.BufferColumns when data.Length > GraphicsFormat.Header:
                GraphicsBuffer.Store(printer, data, GraphicsFormat.Read(data, inColumns: function == Function.BufferColumns));
                break;
            default:
                printer.Report(Problem.BadParameter, $"GS ( L function {number} is unknown, or has wrong parameters.");
                break;
        }
    }

    // GS D m fn a kc1 kc2 b c, and a BMP file
    public static void DefineFromBmp(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var function = (Function)command[3];
        var key = command.Slice(5, KeyBytes);
        var file = command[9..];
        var isKnown = function is Function.DefineNvRaster or Function.DefineDownloadRaster;
        if (!printer.Require(isKnown, (int)function) || !RequireKey(printer, key))
            return;
        if (WindowsBitmap.Read(file) is not { } image)
        {
            printer.Report(Problem.BadParameter, "GS D holds no uncompressed Windows bitmap.");
            return;
        }

        var slot = Slots.Keyed(function == Function.DefineNvRaster ? Slots.NvGraphics : Slots.DownloadedGraphics, key);
        printer.Forget(slot);
        printer.Remember(slot, Blob.OfImage(image));
    }

    /// <summary>Whether a slot holds graphics of GS ( L, and not an image of the older commands.</summary>
    public static bool Owns(string slot) =>
        slot.StartsWith(Slots.NvGraphics, StringComparison.Ordinal) || slot.StartsWith(Slots.DownloadedGraphics, StringComparison.Ordinal);

    private static string Name(string memory, ReadOnlySpan<byte> key) =>
        $"{(memory == Slots.NvGraphics ? "NV" : "Downloaded")} graphic {Mnemonics.Hex(key[..KeyBytes])}";

    private static bool RequireKey(EscPosInterpreter printer, ReadOnlySpan<byte> key) =>
        printer.Require(key[0].IsPrintable(), key[0]) && printer.Require(key[1].IsPrintable(), key[1]);

    private static void SendCapacity(EscPosInterpreter printer, byte identifier, string what, long bytes)
    {
        printer.Explain($"Send the {what}");
        if (printer.Answers())
            printer.Reply(StatusBytes.Block(identifier, bytes.ToString()), $"{what}: {bytes} bytes");
    }

    private static void SendKeys(EscPosInterpreter printer, byte identifier, Store store, string memory)
    {
        printer.Explain($"Send the keys of the stored graphics");
        if (!printer.Answers())
            return;
        var keys = store.SlotsUnder(memory).Select(slot => slot.Substring(memory.Length, KeyBytes)).Distinct();
        QueryCommands.ReplyWithList(printer, identifier, Encoding.Latin1.GetBytes(string.Concat(keys)), "graphics keys");
    }

    private static void SetDensity(EscPosInterpreter printer, ReadOnlySpan<byte> data)
    {
        const byte Dpi180 = 50;
        const byte Dpi360 = 51;
        printer.Did(Effect.Setting);
        printer.Explain($"Graphics density; a thermal head prints a dot for a dot");
        printer.Require(data is [Dpi180 or Dpi360, Dpi180 or Dpi360], data.FirstOrZero());
    }

    private static void Delete(EscPosInterpreter printer, string prefix, string name)
    {
        printer.Did(Effect.Setting);
        printer.Forget(prefix);
        printer.Explain($"Delete {name}");
    }

    // a kc1 kc2 b xL xH yL yH [c d1 ... dk]1 ... [c d1 ... dk]b
    private static void Define(EscPosInterpreter printer, string memory, ReadOnlySpan<byte> data, GraphicsFormat format)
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
