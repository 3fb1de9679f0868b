namespace VirtualPrinter.EscPos;

/// <summary>
/// FS ( E: the NV graphics that the printer adds by itself at the top and the bottom of each receipt. A printer prints the top
/// logo as it cuts the receipt before. Here it waits for the first thing to print, so that it is in the job that it heads.
/// </summary>
internal sealed class AutomaticLogos(EscPosInterpreter printer)
{
    /// <summary>Begins the slot of a logo's key code, justification and, for the top one, lines to remove.</summary>
    private const string Chosen = "nv/logo/";

    /// <summary>Begins the slot that is filled while a logo is switched off.</summary>
    private const string SwitchedOff = Slots.Transient + "logo-off/";

    /// <summary>Filled from a receipt's first print to its cut. It is in memory because a receipt may span jobs.</summary>
    private const string ReceiptBegun = "kept/receipt-begun";

    private const string Top = "top";
    private const string Bottom = "bottom";
    private const int KeyBytes = 2;
    private const int JustificationAt = 2;

    /// <summary>Whether anything has printed since the last cut. Unlike the slot, it is kept while no logo is chosen.</summary>
    private bool hasPrinted;

    private enum Function
    {
        Cancel = 60,
        Transmit = 61,
        SetTop = 62,
        SetBottom = 63,
        Extended = 64,
        Switch = 65,
    }

    private bool AnyIsChosen => (printer.NonVolatile[Chosen + Top] ?? printer.NonVolatile[Chosen + Bottom]) is not null;

    // FS ( E pL pH fn m [parameters], where m is always 2
    public static void Run(EscPosInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (command.Body() is not [var number, 2, .. var data])
            printer.Refuse(command.Body().FirstOrZero());
        else if ((Function)number == Function.Transmit)
        {
            printer.Did(Effect.Query);
            printer.Unanswered("FS ( E function 61 is not answered: the reference does not give the form of its reply.");
        }
        else if (printer.InPageMode)
            printer.Report(Problem.WrongMode, "FS ( E is ignored in page mode.");
        else if (printer.RequireLineStart())
            printer.Logos.Change((Function)number, data);
    }

    /// <summary>The logo must come before a command that prints, moves along the line or opens a page.</summary>
    public void Before(CommandSpec spec)
    {
        if ((spec.Effect & Effect.Print) != 0 || spec.Name is "HT" or "ESC $" or "ESC \\" or "ESC L")
            BeforePrinting();
    }

    public void BeforePrinting()
    {
        hasPrinted = true;
        if (printer.NonVolatile.Size == 0 || !AnyIsChosen || printer.Recall(ReceiptBegun) is not null)
            return;
        printer.Remember(ReceiptBegun, new([1]));
        if (printer.AtLineStart && !printer.InPageMode)
            Print(Top);
    }

    public void BeforeCut()
    {
        hasPrinted = false;
        if (printer.Recall(ReceiptBegun) is null)
            return;
        printer.Forget(ReceiptBegun);
        Print(Bottom);
    }

    private static bool IsBinary(byte parameter) => parameter is (byte)'0' or (byte)'1';

    private static string Place(byte parameter) => parameter == '0' ? Top : Bottom;

    private void Change(Function function, ReadOnlySpan<byte> data)
    {
        switch (function)
        {
            case Function.Cancel when data is [var place, .. var word] && IsBinary(place) && word.SequenceEqual("CLR"u8):
                printer.Forget(Chosen + Place(place));
                printer.Explain($"Cancel the {Place(place)} logo");
                break;
            case Function.SetTop when data.Length == 4:
                Choose(Top, data);
                break;
            case Function.SetBottom when data.Length == 3:
                Choose(Bottom, data);
                break;
            case Function.Extended:
                printer.Explain($"When the top logo is printed; here it heads every receipt");
                break;
            case Function.Switch when data is [var place, var state] && IsBinary(place) && IsBinary(state):
                Switch(Place(place), isOn: state == '0');
                break;
            default:
                printer.Report(Problem.BadParameter, $"FS ( E function {(int)function} is unknown, or has wrong parameters.");
                break;
        }
    }

    // kc1 kc2 a, and n for the top logo
    private void Choose(string place, ReadOnlySpan<byte> data)
    {
        var justification = data[JustificationAt];
        if (!printer.Require(data[0].IsPrintable(), data[0]) || !printer.Require(data[1].IsPrintable(), data[1]))
            return;
        if (!printer.Require(justification is >= (byte)'0' and <= (byte)'2', justification))
            return;
        printer.Remember(Chosen + place, new(data.ToArray()));
        if (hasPrinted)
            printer.Remember(ReceiptBegun, new([1]));
        printer.Explain($"The {place} logo is NV graphic {Mnemonics.Hex(data[..KeyBytes])}");
    }

    private void Switch(string place, bool isOn)
    {
        if (isOn)
            printer.Forget(SwitchedOff + place);
        else
            printer.Remember(SwitchedOff + place, new([1]));
        printer.Explain($"The {place} logo {isOn.OnOff()}");
    }

    private void Print(string place)
    {
        if (printer.Recall(Chosen + place) is not { Bytes: [_, _, _, ..] choice } || printer.Recall(SwitchedOff + place) is not null)
            return;
        var slot = Slots.Keyed(Slots.NvGraphics, choice);
        var black = printer.Recall(slot)?.Image;
        var red = printer.Recall(slot + Slots.Red)?.Image;
        if ((black ?? red) is not { } either)
        {
            var key = Mnemonics.Hex(choice.AsSpan(0, KeyBytes));
            printer.Report(Problem.MissingImage, $"The {place} logo, NV graphic {key}, is not stored in this printer.");
            return;
        }

        if (choice is [_, _, _, > 0 and var lines])
            printer.Report(Problem.NotDrawn, $"The printer removes {lines} of the lines after the top logo; they are all shown here.");
        printer.Did(Effect.Print);
        printer.DotsFed += either.Height;

        // The logo keeps its own place, whatever margins the till has set.
        var tills = printer.Settings;
        printer.Settings = printer.Profile.PowerOn with { Justification = (Justification)choice[JustificationAt].Choice() };
        printer.Draw(new MoveAcross(0, Relative: false));
        printer.Draw(new PrintImage(black ?? new(0, 0)) { RedDots = red });
        printer.Settings = tills;
    }
}
