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
        else if (printer.HasPendingLine)
            printer.Report(Problem.MidLine, "GS k came while the line held data, so its data prints as text.");
        else if (system < FirstCounted)
            PrintTerminated(printer, system, type, rest);
        else if (BarcodeData.TakesCount(printer, type, rest[0]))
            PrintCounted(printer, system, type, count: rest[0], rest[1..]);
        else
        {
            printer.Report(Problem.BadSymbol, $"{type.Name()} does not take a length of {rest[0]}. The data prints as text.");
            printer.Explain($"No barcode: {type.Name()} does not take a length of {rest[0]}");
        }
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

    private static void PrintTerminated(EscPosInterpreter printer, byte system, Symbology type, ReadOnlySpan<byte> sent)
    {
        var data = sent.TrimEnd(ControlCodes.Nul);
        var isWhole = data.Length < sent.Length || data.Length == BarcodeData.MostBytes(type) || BarcodeData.EndsInStop(type, data);
        Draw(printer, system, type, data, isWhole);
    }

    // Framing ends the command at a bad byte or a stop character, so fewer bytes may be present than were counted.
    private static void PrintCounted(EscPosInterpreter printer, byte system, Symbology type, int count, ReadOnlySpan<byte> data)
    {
        if (type == Symbology.Code128 && BarcodeData.IsPlainCode128(printer, data))
            type = Symbology.Code128Auto;
        if (type == Symbology.Code128 && data.IsEmpty)
        {
            printer.Report(Problem.BadSymbol, "Code 128 data must begin with {A, {B or {C. It prints as text.");
            printer.Explain($"No barcode: the Code 128 data names no code set");
            return;
        }

        var isStopped = BarcodeData.EndsInStop(type, data);
        if (isStopped && data.Length < count)
            printer.Report(Problem.WrongSymbol, $"The * at byte {data.Length} ends the Code 39 barcode. The rest prints as text.");
        Draw(printer, system, type, data, isWhole: isStopped || data.Length == count);
    }

    private static void Draw(EscPosInterpreter printer, byte system, Symbology type, ReadOnlySpan<byte> data, bool isWhole)
    {
        if (!printer.Profile.Barcodes.Types.Contains(system))
            printer.Report(Problem.NotOnModel, $"{printer.Profile.Name} has no barcode type {system} ({type.Name()}).");
        printer.BeginBlock(printer.Settings.BarcodeHeightDots);
        if (printer.Paper is not null)
            printer.Draw(new PrintBarcode(type, data.ToArray()) { IsAbandoned = !isWhole });
        if (isWhole)
            printer.Explain($"{type.Name()} barcode: {TextOf(type, data)}");
        else
            printer.Explain($"No barcode: {type.Name()} does not take the byte after “{TextOf(type, data)}”");
    }

    private static string TextOf(Symbology type, ReadOnlySpan<byte> data) =>
        type == Symbology.Code128 ? Code128Syntax.Parse(data).Text : Encoding.Latin1.GetString(data);
}
