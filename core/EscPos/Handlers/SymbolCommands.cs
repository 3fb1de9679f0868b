using System.Text;

namespace VirtualPrinter.EscPos;

/// <summary>GS ( k: stores, prints and measures two-dimensional symbols.</summary>
internal static class SymbolCommands
{
    public const int MostDataBytes = 7089;

    // The values of cn, which are in the order of Symbology
    private const byte Pdf417 = 48;
    private const byte DataMatrix = 54;

    /// <summary>Stands for a symbol's height in pacing, since only layout knows the real one.</summary>
    private const int RoughHeightDots = 100;
    private const int MostExplainedBytes = 200;

    private enum Function
    {
        Store = 80,
        Print = 81,
        TransmitSize = 82,
    }

    // GS ( k pL pH cn fn [parameters]
    public static void Run(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        var body = command.Body();
        if (body is not [>= Pdf417 and <= DataMatrix and var symbol, var number, .. var parameters])
        {
            printer.Refuse(body.FirstOrZero());
            return;
        }

        var type = Symbology.Pdf417 + (symbol - Pdf417);
        var function = (Function)number;
        if (function != Function.TransmitSize)
            printer.Did(Effect.Setting);
        switch (function)
        {
            case Function.Store when parameters is [_, .. var data] && data.Length is > 0 and <= MostDataBytes:
                printer.Remember(Slots.SymbolData(type), new(data.ToArray()));
                printer.Explain($"{type.Name()}: store “{Excerpt(type, data)}”, to be printed by function 81");
                break;
            case Function.Store:
                var sent = Math.Max(0, parameters.Length - 1);
                printer.Report(Problem.BadParameter, $"{type.Name()} stores 1 to {MostDataBytes:N0} bytes of data, not {sent:N0}.");
                break;
            case Function.Print:
                PrintStored(printer, type);
                break;
            case Function.TransmitSize:
                SendSize(printer, type);
                break;
            default:
                SymbolOptions.Set(printer, type, number, parameters);
                break;
        }
    }

    public static void Print(EscPosInterpreter printer, Symbology type, ReadOnlySpan<byte> data, SymbolSettings options)
    {
        if (!printer.Require(data.Length is > 0 and <= MostDataBytes, data.Length))
            return;
        printer.BeginBlock(RoughHeightDots);
        if (printer.Paper is not null)
            printer.Draw(new PrintSymbol(type, data.ToArray(), options));
        printer.Explain($"{type.Name()}: print {Excerpt(type, data)}");
    }

    /// <summary>The start of the data, without the bytes before it that choose a kind of symbol.</summary>
    private static string Excerpt(Symbology type, ReadOnlySpan<byte> data)
    {
        var kindBytes = type switch
        {
            Symbology.DataBarStacked => 1,
            Symbology.Composite => 2,
            _ => 0,
        };
        data = data[Math.Min(kindBytes, data.Length)..];
        var start = Encoding.UTF8.GetString(data[..Math.Min(data.Length, MostExplainedBytes)]);
        return data.Length > MostExplainedBytes ? start + "…" : start;
    }

    private static void PrintStored(EscPosInterpreter printer, Symbology type)
    {
        printer.Did(Effect.Print);
        if (printer.Recall(Slots.SymbolData(type)) is { } stored)
            Print(printer, type, stored.Bytes, printer.Settings.Symbols);
        else
            printer.Report(Problem.NothingStored, $"No {type.Name()} data is stored.");
    }

    private static void SendSize(EscPosInterpreter printer, Symbology type)
    {
        printer.Explain($"{type.Name()}: send the symbol's size");
        if (!printer.Answers() || printer.Host is null)
            return;
        var room = Math.Min(printer.Settings.AreaWidthDots, printer.Profile.WidthDots - printer.Settings.LeftMarginDots);
        var (width, height) = printer.Recall(Slots.SymbolData(type)) is { } stored
            ? printer.Host.Measure(new(type, stored.Bytes, printer.Settings.Symbols), room)
            : default;
        var printable = width > 0 && width <= room;
        printer.Reply(
            StatusBytes.Block(SizeIdentifier(type), $"{width}\u001F{height}\u001F1\u001F{(printable ? 0 : 1)}"),
            $"symbol of {width} x {height} dots, {(printable ? "" : "not ")}printable"
        );
    }

    private static byte SizeIdentifier(Symbology type) =>
        type switch
        {
            Symbology.Pdf417 => 0x2F,
            Symbology.Qr => 0x36,
            Symbology.MaxiCode => 0x37,
            Symbology.DataBarStacked => 0x4F,
            Symbology.Composite => 0x50,
            Symbology.Aztec => 0x58,
            Symbology.DataMatrix => 0x59,
            _ => throw new ArgumentOutOfRangeException(nameof(type)),
        };
}
