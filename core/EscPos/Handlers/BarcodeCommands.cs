using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>GS k and its settings.</summary>
internal static class BarcodeCommands
{
    /// <summary>From this barcode system on (function B), a count precedes the data. Below it (function A), NUL ends the data.</summary>
    public const byte FirstCounted = 65;

    private const byte LastCounted = 79;
    private const byte LastTerminated = 6;

    private static readonly string[] TextPositions = ["off", "above", "below", "above and below"];

    [Flags]
    private enum HriPosition
    {
        Above = 1,
        Below = 2,
        Both = Above | Below,
    }

    public static Symbology? TypeOf(int system) =>
        system switch
        {
            <= LastTerminated => (Symbology)system,
            >= FirstCounted and <= LastCounted => (Symbology)(system - FirstCounted),
            _ => null,
        };

    public static void Print(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var system = command[2];
        var rest = command[3..];
        if (TypeOf(system) is not { } type)
            printer.Refuse(system);
        else if (rest.IsEmpty)
            printer.Report(Problem.MidLine, "GS k came while the line held data, so its data prints as text.");
        else if (system < FirstCounted)
            Draw(printer, system, type, rest.TrimEnd(ControlCodes.Nul));
        else if (RequireCountedData(printer, type, count: rest[0], present: rest.Length - 1))
            Draw(printer, system, type, rest[1..]);
    }

    public static void Height(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var dots = command[2];
        if (printer.Require(dots > 0, dots))
            printer.Settings = printer.Settings with { BarcodeHeightDots = dots };
        printer.Explain($"Barcodes {dots} dots tall");
    }

    public static void Module(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var dots = command[2];
        var range = printer.Profile.Barcodes;
        if (printer.Require(dots >= range.NarrowestDots && dots <= range.WidestDots, dots))
            printer.Settings = printer.Settings with { BarcodeModuleDots = dots };
        printer.Explain($"Barcode module {dots} dots wide");
    }

    public static void Offset(EscPosInterpreter printer, ReadOnlySpan<byte> command) =>
        printer.Settings = printer.Settings with { BarcodeOffsetDots = command[2] };

    public static void TextPosition(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryChoice(command[2], last: (int)HriPosition.Both, out var position))
            return;
        var above = (position & (int)HriPosition.Above) != 0;
        var below = (position & (int)HriPosition.Below) != 0;
        printer.Settings = printer.Settings with { BarcodeTextAbove = above, BarcodeTextBelow = below };
        printer.Explain($"Barcode text {TextPositions[position]}");
    }

    public static void TextFont(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryChoice(command[2], last: printer.Profile.Fonts.Count - 1, out var font))
            return;
        printer.Settings = printer.Settings with { BarcodeFont = font };
        printer.Explain($"Barcode text in font {Parameters.FontLetter(font)}");
    }

    // Framing ends a Code 128 command at its first bad byte, so fewer bytes may be present than were counted.
    private static bool RequireCountedData(EscPosInterpreter printer, Symbology type, int count, int present)
    {
        if (!printer.Require(type.TakesLength(count), count))
            return false;
        if (present >= count)
            return true;
        var message =
            present == 0
                ? "Code 128 data must begin with {A, {B or {C. It prints as text."
                : $"Byte {present + 1} of the Code 128 data is not valid in its code set. The rest prints as text.";
        printer.Report(Problem.BadSymbol, message);
        return false;
    }

    private static void Draw(EscPosInterpreter printer, byte system, Symbology type, ReadOnlySpan<byte> data)
    {
        if (!printer.Profile.Barcodes.Types.Contains(system))
            printer.Report(Problem.NotOnModel, $"{printer.Profile.Name} has no barcode type {system} ({type.Name()}).");
        printer.BeginBlock(printer.Settings.BarcodeHeightDots);
        if (printer.Paper is not null)
            printer.Draw(new PrintBarcode(type, data.ToArray()));
        printer.Explain($"{type.Name()} barcode: {TextOf(type, data)}");
    }

    private static string TextOf(Symbology type, ReadOnlySpan<byte> data) =>
        type == Symbology.Code128 ? Code128Syntax.Parse(data).Text : Encoding.Latin1.GetString(data);
}
