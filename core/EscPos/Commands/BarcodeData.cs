using static VirtualPrinter.Printing.ControlCodes;

namespace VirtualPrinter.EscPos;

/// <summary>
/// Where the data of GS k ends. A byte that the symbology lacks ends the command and is ordinary data, as is all after it.
/// Each answer holds whatever bytes come later, so a stream frames alike however it arrives.
/// </summary>
internal static class BarcodeData
{
    private const int LongestBarcode = 255;
    private const byte Code39Stop = (byte)'*';

    /// <summary>The length of d1 ... dk NUL, or more than there is while its end has not come.</summary>
    public static int TerminatedLength(Symbology type, ReadOnlySpan<byte> data)
    {
        var most = MostBytes(type);
        data = data[..Math.Min(data.Length, most)];
        var taken = Taken(type, data);
        if (EndsInStop(type, data[..taken]))
            return taken;
        if (taken == data.Length)
            return most;
        return data[taken] == Nul ? taken + 1 : taken;
    }

    /// <summary>How many of the counted bytes belong to the command; all of them while none has ended it.</summary>
    public static int CountedLength(EscPosInterpreter printer, Symbology type, int count, ReadOnlySpan<byte> data)
    {
        data = data[..Math.Min(data.Length, count)];
        if (type == Symbology.Code128 && !IsPlainCode128(printer, data))
        {
            var valid = Code128Syntax.Parse(data).ValidBytes;
            var mayGoOn = data.Length < count && data[valid..] is [] or [(byte)'{'];
            return mayGoOn ? count : valid;
        }

        var taken = Taken(type, data);
        return taken < data.Length || EndsInStop(type, data[..taken]) ? taken : count;
    }

    public static bool TakesCount(EscPosInterpreter printer, Symbology type, int count) =>
        type.TakesLength(count) || (type == Symbology.Code128 && count == 1 && ChoosesCodeSets(printer));

    /// <summary>Whether the data names no code set, on a printer that then chooses the sets itself.</summary>
    public static bool IsPlainCode128(EscPosInterpreter printer, ReadOnlySpan<byte> data) =>
        ChoosesCodeSets(printer) && data is not [(byte)'{', >= (byte)'A' and <= (byte)'C', ..];

    /// <summary>Code 39 may begin with its start character; any later one is the stop character.</summary>
    public static bool EndsInStop(Symbology type, ReadOnlySpan<byte> data) => type == Symbology.Code39 && data is [_, .., Code39Stop];

    /// <summary>After this many bytes the printer draws the barcode without waiting for NUL.</summary>
    public static int MostBytes(Symbology type) =>
        type switch
        {
            Symbology.UpcA or Symbology.UpcE => 12,
            Symbology.Ean13 => 13,
            Symbology.Ean8 => 8,
            _ => LongestBarcode,
        };

    private static bool ChoosesCodeSets(EscPosInterpreter printer) => printer.Profile.Quirks.Code128Plain || printer.InBematechMode;

    private static int Taken(Symbology type, ReadOnlySpan<byte> data)
    {
        var taken = 0;
        while (taken < data.Length && type.TakesCharacter((char)data[taken]) && !EndsInStop(type, data[..taken]))
            taken++;
        return taken;
    }
}
