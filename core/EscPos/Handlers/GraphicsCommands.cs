using System.Text;
using Function = VirtualPrinter.Printing.GraphicsFunction;

namespace VirtualPrinter.EscPos;

/// <summary>GS ( L and GS 8 L: finds the function, and answers those that ask about the memory.</summary>
internal static class GraphicsCommands
{
    /// <summary>The length of GS 8 L p1 p2 p3 p4.</summary>
    public const int LongHeader = 7;

    private const int KeyBytes = StoredGraphics.KeyBytes;

    // What tells the replies apart
    private const byte NvCapacityIdentifier = 0x30;
    private const byte NvRemainingIdentifier = 0x31;
    private const byte DownloadRemainingIdentifier = 0x32;
    private const byte NvKeysIdentifier = 0x72;
    private const byte DownloadKeysIdentifier = 0x73;

    // GS ( L pL pH m fn [parameters], where m is always 48
    public static void Run(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var body = command[1] == '8' ? command[LongHeader..] : command.Body();
        if (body is not [48, var number, .. var data])
        {
            printer.Refuse(body.FirstOrZero());
            return;
        }

        var function = StoredGraphics.FunctionOf(number);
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
            case Function.TransmitNvKeys when data.SequenceEqual("KC"u8):
                SendKeys(printer, NvKeysIdentifier, printer.NonVolatile, Slots.NvGraphics);
                break;
            case Function.TransmitDownloadKeys when data.SequenceEqual("KC"u8):
                SendKeys(printer, DownloadKeysIdentifier, printer.Memory, Slots.DownloadedGraphics);
                break;
            default:
                StoredGraphics.Run(printer, number, data);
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
        if (!printer.Require(isKnown, (int)function) || !StoredGraphics.RequireKey(printer, key))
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
}
