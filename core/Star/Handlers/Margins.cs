namespace VirtualPrinter.Star;

/// <summary>The print area, and where a line sits in it.</summary>
internal static class Margins
{
    /// <summary>36 mm.</summary>
    private const int NarrowestAreaDots = 288;

    /// <summary>51 mm.</summary>
    private const int NarrowPaperDots = 408;

    private static readonly string[] Alignments = ["Align left", "Centre", "Align right"];

    public static void Align(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        if (!printer.TryDigit(command[3], 0, Alignments.Length - 1, out var choice))
            return;
        var justification = (Justification)choice;
        printer.Explain($"{Alignments[choice]}");
        if (justification != printer.Settings.Justification && printer.RequireLineStart())
            printer.Settings = printer.Settings with { Justification = justification };
    }

    public static void Left(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        SetArea(printer, command[2] * printer.PitchDots, printer.Settings.LeftMarginDots + printer.Settings.AreaWidthDots);

    /// <summary>The right margin too counts from the left edge.</summary>
    public static void Right(StarInterpreter printer, ReadOnlySpan<byte> command) =>
        SetArea(printer, printer.Settings.LeftMarginDots, Math.Min(command[2] * printer.PitchDots, printer.PrintWidthDots));

    public static void PrintWidth(StarInterpreter printer, ReadOnlySpan<byte> command)
    {
        var choice = command[3].Digit();
        if (choice > 1)
        {
            printer.Report(Problem.NotDrawn, $"The print width that ESC RS A {choice} chooses is not known; the width stays.");
            return;
        }

        if (!printer.RequireLineStart())
            return;
        var dots = Math.Min(choice == 1 ? NarrowPaperDots : int.MaxValue, printer.Profile.WidthDots);
        printer.Own = printer.Own with { PrintWidthDots = dots };
        printer.Settings = printer.Settings with { LeftMarginDots = 0, AreaWidthDots = dots };
        printer.Explain($"Print width {dots} dots");
    }

    private static void SetArea(StarInterpreter printer, int left, int right)
    {
        var settings = printer.Settings;
        printer.Explain($"Print between dots {left} and {right}");
        if (left == settings.LeftMarginDots && right - left == settings.AreaWidthDots)
            return;
        if (right - left < NarrowestAreaDots)
            printer.Report(Problem.BadParameter, $"{printer.Current.Name} would leave less than 36 mm between the margins.");
        else if (printer.RequireLineStart())
            printer.Settings = settings with { LeftMarginDots = left, AreaWidthDots = right - left };
    }
}
